package builtin_test

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/loopw/loopw/internal/testlogic"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/builtin"
)

// solve returns the answer, once its certificate or counterexample is confirmed.
func solve(t testing.TB, theory *logic.Theory, session solvers.Session, problem solvers.Problem) solvers.Answer {
	t.Helper()
	answer := session.Solve(context.Background(), problem)
	switch answer.Outcome {
	case solvers.Proved:
		if _, err := certificate.NewChecker(theory).Check(problem.Sequent, problem.Lemmas, answer.Proof); err != nil {
			t.Fatalf("%s: the checker refuses the proof: %v", problem.Sequent, err)
		}
	case solvers.Counterexample:
		evaluator := logic.Evaluator{Theory: theory, Fuel: 30_000_000}
		if refutes, err := evaluator.Refutes(problem.Sequent, answer.Values); !refutes {
			t.Fatalf("%s: the values are no counterexample (%v)", problem.Sequent, err)
		}
	}
	return answer
}

func TestProblems(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join("testdata", "*.loop"))
	if len(paths) == 0 {
		t.Fatal("there are no problems")
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		theory, lemmas := testlogic.Read(t, string(text))
		session := builtin.New().Session(theory)
		for _, lemma := range lemmas {
			t.Run(strings.TrimSuffix(filepath.Base(path), ".loop")+"/"+lemma.Name, func(t *testing.T) {
				want := solvers.Proved
				if strings.HasPrefix(lemma.Name, "no_") {
					want = solvers.Counterexample
				}
				if answer := solve(t, theory, session, solvers.Problem{Sequent: lemma.Sequent}); answer.Outcome != want {
					t.Errorf("%s: outcome %d, want %d: %s; stuck at %v", lemma.Sequent, answer.Outcome, want, answer.Detail, answer.Stuck)
				}
			})
		}
	}
}
