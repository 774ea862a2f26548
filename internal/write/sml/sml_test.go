package sml_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/loopw/loopw/internal/testing/testenv"
	"github.com/loopw/loopw/internal/testing/testprogram"
	"github.com/loopw/loopw/internal/write/sml"
	"github.com/loopw/loopw/logic/functional"
)

func termOf(t *testing.T, text string) *functional.Program {
	t.Helper()
	return testprogram.Translate(t, testprogram.Derive(t, text))
}

// The report's listing differs in its line breaks, and in printing nothing at the end.
func TestTheReportsListing(t *testing.T) {
	read := func(name string) string {
		text, err := os.ReadFile(testenv.Shared(t, "reference", name))
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	got := string(sml.Program(termOf(t, read("add.loop"))))
	want := strings.Replace(read("add.sml.expected"), "in () end", `in Report [("N", ShowNat N)] end`, 1)
	if !slices.Equal(strings.Fields(got), strings.Fields(want)) {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

// The names are listed apart from the package's own list, from the Definition, the
// Basis and SML/NJ's top level.
const awkward = `abstype and andalso as case datatype do else end eqtype exception fn fun functor handle if include
	infix infixr let local nonfix of op open orelse raise rec sharing sig signature struct structure then type val where
	while with withtype abstraction funsig lazy overload before div mod o true false nil ref NONE SOME LESS EQUAL GREATER
	Bind Chr Div Domain Empty Fail Match Option Overflow Size Span Subscript Interrupt Io QUOTE ANTIQUOTE it print use int unit
	Succ Pred Equal AtMost Below Rec callcc throw ShowNat Report IntInf
	_ __ _x v_x v_x'1 x' x'' val'1 val'2 é u00E9 u00E9'1 résultat_1' 数 𝑥`

func TestNamesSurvive(t *testing.T) {
	t.Parallel()
	var program, want strings.Builder
	for i, name := range strings.Fields(awkward) {
		fmt.Fprintf(&program, "var %s := %d;\n", name, i)
		fmt.Fprintf(&want, "%s = %d\n", name, i)
	}
	program.WriteString(`var X := 1; cst X = 2; var X := 3; inc(X); dec(X);
		K: { for i := 0 until 3 { if i = 1 { }; if i <= 1 { }; if 1 < i { jump(K); }; }; };
		cst f = proc({é} in Y:nat(é); out Z:nat(é * é * (é * é))) { Z := Y; };`)
	want.WriteString("X = 1\nX = 3\n")
	output, err := testprogram.SML(t, sml.Library, string(sml.Program(termOf(t, program.String()))))
	if err != nil || !strings.HasSuffix(output, "\n"+want.String()) {
		t.Errorf("got %v\n%s\nwant\n%s", err, output, &want)
	}
}

// No parser makes such names, but a term need not come from one.
func TestTextStaysText(t *testing.T) {
	t.Parallel()
	term := termOf(t, "var A := 1; var B := 2; var C := 3; lemma l: 0 = 0 * 1;")
	term.Results[0].Name, term.Results[1].Name, term.Results[2].Name = "*) a", `(* "\`, "(*)"
	term.Lemmas[0].Name = "(*(*"
	if got, want := testprogram.RunSML(t, term)[0], "*) a = 1\n(* \"\\ = 2\n(*) = 3\n"; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}
