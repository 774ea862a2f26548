package reply

import (
	"errors"
	"io"
	"reflect"
	"strings"
	"testing"
)

func TestRead(t *testing.T) {
	for _, c := range []struct {
		output, text string
		err          error
	}{
		{output: "unsat", text: "unsat"},
		{output: "; a remark\r\n sat\r\n", text: "sat"},
		{output: "((x.1 3)\n (|a ) b| (- 4)))", text: "((x.1 3) (|a ) b| (- 4)))"},
		{output: `"say ""no"" ;" next`, text: `say "no" ;`},
		{output: `(error "unsat)`, err: io.EOF},
		{output: ")", err: ErrMalformed},
		{output: "un\x00sat", err: ErrMalformed},
		{output: strings.Repeat("(", 1000), err: ErrEndless},
		{output: "(" + strings.Repeat("a ", maxParts+1), err: ErrEndless},
		{output: strings.Repeat("\n", MaxBytes+1), err: ErrEndless},
	} {
		expr, err := NewReader(strings.NewReader(c.output)).Read()
		if !errors.Is(err, c.err) || err == nil && expr.Text() != c.text {
			t.Errorf("%.40q reads as %q, %v; want %q, %v", c.output, expr.Text(), err, c.text, c.err)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, seed := range []string{"unsat\n", `(error "line 1: ""x""")`, "((x.1 0)\n (y.2 (- 3)))", "(|a b|\"\" \"\"())", "; c\n(:version \"1\")", "\"", "a|"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, output string) {
		for reader := NewReader(strings.NewReader(output)); ; {
			expr, err := reader.Read()
			if err != nil {
				return
			}
			again, err := NewReader(strings.NewReader(expr.String())).Read()
			if err != nil || !reflect.DeepEqual(expr, again) || again.Text() != expr.Text() {
				t.Fatalf("%q, printed and read again, is %q, %v", expr, again, err)
			}
		}
	})
}
