package frontend_test

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/loopw/loopw/internal/input/reading"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/internal/testing/testenv"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/kernel"
)

func listed(t *testing.T, text string) string {
	t.Helper()
	unit := infer(text)
	if unit.Errors != nil {
		t.Fatal(unit.Sources.Render(unit.Errors[0], false))
	}
	if _, err := kernel.Check(unit.Derivation); err != nil {
		t.Fatal(err)
	}
	var sequents []string
	for _, o := range unit.Obligations {
		sequents = append(sequents, logic.Printer{Name: logic.DistinctNames()}.Sequent(o.Sequent))
	}
	return strings.Join(sequents, "; ")
}

func TestObligations(t *testing.T) {
	within := func(body string) string {
		return "cst f = proc({a, b} in A:nat(a), B:nat(b); out U:nat(0)) { U := 0; " + body + " };"
	}
	for _, c := range []struct{ name, program, want string }{
		{"a numeral is its successors", "cst X = 3 :> nat(s(s(1)));", ""},
		{"nothing is simplified", "cst X = 3 :> nat(1 + 2);", "3 = 1 + 2"},
		{"order is subtraction", "cst f = proc({a} in P:~(a < 2); out Q:~(s(a) - 2 = 0)) { Q := P; };", ""},
		{"an equality held is one more hypothesis", within("cst E = * :> (a = b) :> (b = a);"), "a = b; a = b |- b = a"},
		{"absurdity", within("cst F = * :> $; cst E = * :> (a = b);"), "$; $ |- a = b"},
		{"overwriting loses no fact", within("var E := * :> (a = b); E := 1; cst N = A :> nat(b);"), "a = b; a = b |- a = b"},
		{"a fact is listed once, and t = t never", within("cst E = * :> (a = b); cst F = E; cst G = * :> (a = a); cst N = A :> nat(0);"),
			"a = b; a = b |- a = a; a = b |- a = 0"},
		{"a body's facts end with it", within("var V := 0; { cst E = * :> (a = b); }V:nat(0); cst E = * :> (a = b); cst N = A :> nat(0);"), "a = b; a = b; a = b |- a = 0"},
		{"conversions at one point share their facts", within("var E := *; var F := *; { }E:(a = 0), F:(b = 0);"), "a = 0; b = 0"},
		{"loop", within("var Z := A; for i := 0 until B { inc(Z); }Z:nat(a + i); cst N = Z :> nat(0);"),
			"a = a + 0; i < b |- s(a + i) = a + s(i); a + b = 0"},
		{"if <", within("if A < B { U := 1; } else { U := 2; }U:nat(0);"), "a < b |- 1 = 0; b <= a |- 2 = 0"},
		{"if <=", within("if A <= B { U := 1; } else { U := 2; }U:nat(0);"), "a <= b |- 1 = 0; b < a |- 2 = 0"},
		{"if = without else", within("var Z := A; if A = B { }Z:nat(b);"), "a = b |- a = b; 0 < a - b + (b - a) |- a = b"},
		{"procedure types, pair by pair", "cst f = proc(in P:proc({x} in (x = 1); {y} out nat(x + y)); out Q:proc({u} in (2 = u); {v} out nat(v + u))) { Q := P; };",
			"u = 2; 1 = u; u + v = v + u"},
		{"plain nat(x) is matched first", "cst g = proc({x} in H:(x = 1), N:nat(s(x)), M:nat(x); out U:nat(0)) { U := 0; }; var U := *; g(*, 9, 5; U);", "5 = 1; 9 = 6"},
		{"matching descends through numerals", "cst g = proc({x} in N:nat(s(x)); out M:nat(x)) { M := 0 :> nat(x); }; var M := *; g(3; M); cst N = M :> nat(9);", "0 = x; 2 = 9"},
		{"an inner binder is new", within("cst g = proc({a}; out Z:nat(a)) { Z := A; };"), "a = a#2"},
		{"a call's binder hides no written one", within("cst g = proc(; {a} out Z:nat(a)) { Z := 1; }; var Z := *; g(; Z); cst N = A :> nat(a); cst M = Z :> nat(a);"), "a = a#2"},
		{"a lemma sees nothing of the program", "var X := 1; { }{v}X:nat(v); cst E = * :> (v = 1); lemma l: v < 2, v = v |- v = 1;", "v = 1; v < 2 |- v = 1"},
		{"a label does not capture", within("var Z := 1; K: { jump(K, A); }{a}Z:nat(a); cst N = A :> nat(a);"), "a = a#2"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := listed(t, c.program); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
		})
	}
}

func TestSharingKeepsHugeTermsSmall(t *testing.T) {
	doubling := "cst double = proc({x} in X:nat(x); out Z:nat(x + x)) { Z := X :> nat(x + x); };"
	calls := strings.Repeat("double(A; A); double(B; B);", 200)
	got := listed(t, doubling+"cst f = proc({n} in N:nat(n); {r} out A:nat(r), B:nat(r)) { A := N; B := N; "+calls+" };")
	if want := "x = x + x"; got != want {
		t.Errorf("got %s, want %s alone: the two results are one term", got, want)
	}
	if got := listed(t, "var X := 0; "+strings.Repeat("inc(X);", 200_000)+"cst N = X :> nat(200000);"); got != "" {
		t.Errorf("got %s, want no obligation", got)
	}
}

// Whatever the inferencer accepts, the kernel accepts; and nothing makes either panic.
func FuzzInfer(f *testing.F) {
	programs := errorPrograms(f)
	for _, name := range slices.Sorted(maps.Keys(programs)) {
		f.Add([]byte(strings.TrimLeft(programs[name], "\n")))
	}
	paths, _ := filepath.Glob(testenv.Repository(f, "testdata", "suite", "*", "*.loop"))
	surface, _ := filepath.Glob(testenv.Repository(f, "testdata", "surface", "*", "*", "*.loop"))
	for _, path := range append(paths, surface...) {
		text, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		unit, _ := reading.Full.Index(source.Input{Path: "fuzz.loop", Data: text})
		for _, d := range unit.Errors {
			if said := unit.Sources.Render(d, false); d.Span.Start == 0 || strings.Contains(said, "\x1b") {
				t.Errorf("a message without a place, or with an escape: %q", said)
			}
		}
		if unit.Errors == nil {
			if _, err := kernel.Check(unit.Derivation); err != nil {
				t.Errorf("the kernel refuses what was inferred: %v", err)
			}
		}
	})
}
