package loopw_test

import (
	"path/filepath"
	"testing"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/internal/sketch"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/kernel"
)

// These hold that a verdict is about the text, whatever elaboration and inference add to it.

func TestTrueProgramsAreNotRefuted(t *testing.T) {
	const counts = `(in N:nat; out R:nat) requires N < f(0) requires f(0) < 3 ensures R < 3 { R := 0; for i := 0 until N { inc(R); }; };`
	c := certifier(t, "builtin")
	for name, text := range map[string]string{
		"a run cannot meet a requirement about an undefined function": "cst count = proc" + counts,
		"nor one about a generic function":                            "cst count = proc[f(_)]" + counts,
		"an annotation without binders restates the measure": `cst leave = proc(in A:nat, B:nat; out R:nat) requires A = B {
			R := A; while R > 0 decreases R { break; }R:nat(B); };`,
	} {
		if r := c.CertifyText(t.Context(), "true.loop", []byte(text)); r.Err != nil || r.Verdict != loopw.Certified && r.Verdict != loopw.Open {
			t.Errorf("%s, but it is %s: %v\n%s", name, r.Verdict, r.Err, messages(r))
		}
	}
}

func TestAGuessRenamesNoFunctionOfTheProgram(t *testing.T) {
	// The generic parameter takes the name f, so the derivation has another for the program's f.
	written := frontend.Infer(source.Input{Data: []byte(`cst first = proc[f(_)](; out R:nat) { R := 0; };
		cst second = proc(; out R:nat) requires f(0) = 1 { R := 0; for i := 0 until 2 { inc(R); }; assert f(0) = 1; };`)})
	loop := written.Sketch.Loops[0].Span.Start
	for _, request := range []sketch.Request{
		{Guesses: map[logic.Pos]sketch.Guess{loop: {Invariants: []string{"f(R) = f(R)"}}}},
		{Guesses: map[logic.Pos]sketch.Guess{loop: {Invariants: []string{"f(R) = f(R)"}}}, Definitions: "fun f(x) = 2;"},
	} {
		unit := written.With(request)
		if unit.Errors != nil {
			t.Fatal(unit.Errors)
		}
		asserted := unit.Obligations[len(unit.Obligations)-1]
		if _, undefined := unit.Derivation.Theory.Undefined(logic.Sequent{Goal: asserted.Goal}); !undefined || !asserted.Goal.Equal(asserted.Hypotheses.At(0)) {
			t.Errorf("with the definitions %q, the assertion is %s", request.Definitions, logic.Printer{}.Sequent(asserted.Sequent))
		}
	}
}

func TestAProofMayRepeatATypeWhereItsBindersAreTaken(t *testing.T) {
	unit := frontend.Infer(source.Input{Data: []byte(`cst same = proc(in N:nat; out R:nat) ensures R = N { R := N; };
		cst use = proc(in N:nat; out R:nat) { var P := same; for i := 0 until N { P := same; }; if N = 0 { P := same; }; P(N; R); };`)})
	text, err := frontend.WriteProof(unit.Derivation)
	if err == nil {
		_, err = kernel.Check(frontend.ReadProof(source.Input{Data: text}).Derivation)
	}
	if err != nil {
		t.Errorf("%v, in\n%s", err, text)
	}
}

func TestAFilesTheoryHidesItsImportsThoughOneImportsIt(t *testing.T) {
	root := t.TempDir()
	save(t, filepath.Join(root, "main.theory"), "fun f(x) = 1; lemma value: f(x) = 1;")
	save(t, filepath.Join(root, "other.loop"), `import "main.theory"; fun f(x) = 2; lemma value: f(x) = 2;`)
	asExpected(t, certifier(t, "builtin"), save(t, filepath.Join(root, "main.loop"), `import "other.loop"; assert f(0) = 1 by value;`))
}
