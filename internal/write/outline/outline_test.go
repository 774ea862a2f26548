package outline_test

import (
	"strings"
	"testing"

	"github.com/loopw/loopw/internal/testing/testprogram"
	"github.com/loopw/loopw/internal/write/outline"
)

func TestOutlinesOfLargeProgramsAreLinear(t *testing.T) {
	t.Parallel()
	for _, shape := range testprogram.Shapes() {
		n := min(shape.Size, 2000)
		p := testprogram.Derive(t, shape.Text(n))
		const budgets = 5 << 20
		for _, text := range [][]byte{outline.Listing(p, false), outline.Listing(p, true), outline.Erased(p)} {
			if len(text) > budgets+1500*n || !strings.Contains(string(text), "var X := ") {
				t.Errorf("%s: %d bytes at size %d", shape.Name, len(text), n)
			}
		}
	}
}

func TestWideLettersKeepTheColumn(t *testing.T) {
	got := string(outline.Listing(testprogram.Derive(t, "var 数 := 0; var é := 0; var abc := 0;"), false))
	if want := "var 数 := 0;    [数:nat(0)]\nvar é := 0;     [é:nat(0)]\nvar abc := 0;   [abc:nat(0)]\n"; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestClaimsAreSpeltAsWritten(t *testing.T) {
	p := testprogram.Derive(t, `var X := 3; var Y := (if X > 2 then 1 else 0) * 2;
		if 1 < X <= Y || X != 0 { }; if (if X = 0 then 1 else 2) < Y { };
		cst f = proc({n} in H:(n >= 1 ==> n != 0); out Z:(true)) { };`)
	got := string(outline.Listing(p, true))
	for _, want := range []string{"var Y := (if X > 2 then 1 else 0) * 2;", "if 1 < X <= Y || X != 0 {", "if (if X = 0 then 1 else 2) < Y {",
		"Forall n.(((n >= 1 ==> n != 0)) => (true))"} {
		if !strings.Contains(got, want) {
			t.Errorf("%s is missing:\n%s", want, got)
		}
	}
}
