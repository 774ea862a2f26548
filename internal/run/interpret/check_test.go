package interpret_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/loopw/loopw/internal/run/interpret"
	"github.com/loopw/loopw/internal/run/running"
	"github.com/loopw/loopw/internal/testing/programgen"
	"github.com/loopw/loopw/internal/testing/testprogram"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

func every(int) bool { return true }

func spell(values logic.Valuation) string {
	var items []string
	for v, n := range values {
		items = append(items, v.Name()+"="+n.String())
	}
	slices.Sort(items)
	return strings.Join(items, " ")
}

func outcome(results []running.Result, err error) string {
	if broken, ok := errors.AsType[*interpret.Broken](err); ok {
		return fmt.Sprintf("#%d at %s", broken.Obligation, spell(broken.Values()))
	} else if err != nil {
		return err.Error()
	}
	return strings.TrimSpace(running.Lines(results))
}

func TestCheckingRun(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"true", addition + "var N := 0; add(2, 3; N);", "N = 5"},
		{"a late round", "var X := 0; for i := 0 until 9 { if i < 5 { inc(X); }{x}X:nat(x); }X:nat(i);", "#1 at i=5 x=5"},
		{"a callee's out binder", `cst any = proc(; {v} out V:nat(v)) { V := 7; }; var X := 0; any(; X); cst H = * :> (v < 7);`, "#1 at v=7"},
		{"a binder that no number holds", `cst f = proc({g} in H:(0 = 0); out R:(g < 4)) { }; var R := *; f{3}(*; R); f{4}(*; R);`, "#1 at g=4"},
		{"a closure keeps its binders", `
			cst make = proc({n} in N:nat(n); out F:proc(; out (n < 2))) { F := proc(; out H:(n < 2)) { }; };
			var F := *; var G := *; make(2; F); make(1; G); G(; G); F(; F);`, "#1 at n=2"},
		{"a label that is entered again", `var X := 0; var F := *;
			K: { F := proc(; out U:$) { jump(K, 3, proc(; out V:$) { V := * :> $; })U:$; }; }{x}X:nat(x), F:proc(; out $);
			cst H = * :> (x < 3); jump(F);`, "#2 at x=3"},
		{"an undefined function", "cst H = * :> (f(1) = 2); cst G = * :> (1 = 2); var X := 1;", "X = 1"},
	} {
		checks := &interpret.Checks{Test: every}
		if got := outcome(interpret.Prepare(testprogram.Derive(t, c.text), checks).Run(t.Context(), 1000)); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestHypothesesMustHold(t *testing.T) {
	run := func(text string, checks interpret.Checks) string {
		return outcome(interpret.Prepare(testprogram.Derive(t, text), &checks).Run(t.Context(), 0))
	}
	second := func(n int) bool { return n == 2 }
	if got := run("cst H = * :> (1 = 3); cst G = * :> (1 = 2); var X := 1;", interpret.Checks{Test: second}); got != "X = 1" {
		t.Errorf("under a false hypothesis: %s", got)
	}
	assumed := interpret.Checks{Test: every, Assumed: func(f logic.Func) bool { return f.Name == "f" }}
	if got := run("cst H = * :> (f(1) = 3); cst G = * :> (1 = 2);", assumed); got != "#2 at " {
		t.Errorf("under an assumed hypothesis: %s", got)
	}
}

func prepareLast(t testing.TB, text string, checks *interpret.Checks) *interpret.Procedure {
	p := testprogram.Derive(t, text)
	var name *derivation.Name
	for _, step := range p.Steps {
		if constant, ok := step.(*derivation.Constant); ok {
			name = constant.Name
		}
	}
	procedure, err := interpret.PrepareProcedure(t.Context(), p, name, checks, 1000)
	if err != nil {
		t.Fatal(err)
	}
	return procedure
}

func TestManyCalls(t *testing.T) {
	var seen []string
	checks := &interpret.Checks{Test: every, Watch: func(n int) bool { return n == 3 }}
	checks.Observe = func(v interpret.Visit) { seen = append(seen, spell(v.Values())) }
	procedure := prepareLast(t, `cst Early = * :> (0 < 1); var Y := 0; { Y := 2; }{y}Y:nat(y);
		cst count = proc({n} in H:(y <= n), N:nat(n); {z} out Z:nat(z), Small:(z < 4)) {
			Z := 0; var U := *;
			for i := 0 until N { inc(Z); }{w}Z:nat(w), U:(unknown(w) = 1);
		};
		var Late := * :> (1 = 2);`, checks)
	for n, want := range []string{1: interpret.ErrUnmet.Error(), 2: "Z = 2\nSmall = *", 4: "Z = 4\nSmall = *", 2000: "stopped at the limit of 1000 steps"} {
		if want == "" {
			continue
		} else if got := outcome(procedure.Call(t.Context(), 1000, logic.NewInt(int64(n)))); got != want {
			t.Errorf("%d: got %s, want %s", n, got, want)
		}
	}
	if want := []string{"i=0 n=2 w=0 y=2", "i=1 n=2 w=1 y=2", "i=0 n=4 w=0 y=2"}; procedure.Arity != 1 || !slices.Equal(seen[:3], want) {
		t.Errorf("the arity is %d, and the visits %q", procedure.Arity, seen[:3])
	}
}

// Checks change no result, and break nothing in a true program.
func TestCheckingGeneratedPrograms(t *testing.T) {
	broken := 0
	for seed := range uint64(60) {
		p := testprogram.Derive(t, programgen.Program(seed))
		if want, err := interpret.Run(t.Context(), p, 20_000); err == nil {
			checking := interpret.Prepare(p, &interpret.Checks{Test: every})
			if got := outcome(checking.Run(t.Context(), 0)); got != outcome(want, nil) || len(checking.Untested()) > 0 {
				t.Errorf("seed %d: got %s, and untested are %v", seed, got, checking.Untested())
			}
		}
		p = testprogram.Derive(t, programgen.Faulty(seed))
		_, err := interpret.Prepare(p, &interpret.Checks{Test: every}).Run(t.Context(), 20_000)
		if found, ok := errors.AsType[*interpret.Broken](err); ok {
			broken++
			evaluator := logic.Evaluator{Theory: p.Theory, Fuel: 1 << 20}
			if refutes, err := evaluator.Refutes(p.Obligations[found.Obligation-1], found.Values()); !refutes {
				t.Errorf("seed %d: %s is no counterexample: %v", seed, outcome(nil, found), err)
			}
		}
	}
	if broken == 0 {
		t.Error("no fault was found")
	}
}
