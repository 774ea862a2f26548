package smt

import (
	"context"
	"flag"
	"testing"
	"time"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/smt/internal/encode"
)

var worlds = flag.Uint64("worlds", 40, "random theories for each property")

// With the variables pinned, a fact that is encoded wrongly shows as the proof
// of a false claim, or as a model of the negation of a true one.
func TestSolversAgreeWithEvaluation(t *testing.T) {
	for _, name := range []string{"z3", "cvc5"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			solver, settled := installed(t, name), uint64(0)
			for seed := range *worlds {
				w := newWorld(seed, int(seed%4))
				session := solver.Session(w.theory)
				holds, fails := w.claims()
				for want, goal := range map[solvers.Outcome]logic.Claim{solvers.Asserted: holds, solvers.Counterexample: fails} {
					problem := solvers.Problem{Sequent: logic.Sequent{Hypotheses: w.pinned(), Goal: goal}, Lemmas: w.lemmas()}
					switch answer := solve(t, session, problem, 2*time.Second); answer.Outcome {
					case want:
						settled++
					case solvers.OutOfTime:
					default:
						t.Errorf("seed %d: %v: got %+v", seed, problem.Sequent, answer)
					}
				}
			}
			if settled < *worlds {
				t.Errorf("only %d of %d problems were settled", settled, 2**worlds)
			}
		})
	}
}

// Solve stops at the first model, so this asks the later queries directly.
func TestNoQueryProvesWhatIsFalse(t *testing.T) {
	for _, name := range []string{"z3", "cvc5-ind"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			solver := installed(t, name).(*pool)
			for seed := range *worlds / 4 {
				w := newWorld(1000+seed, 1+int(seed%3))
				known, _ := w.claims()
				_, fails := w.claims()
				problem := solvers.Problem{Sequent: logic.Sequent{Hypotheses: w.pinned().With(known), Goal: fails}, Lemmas: w.lemmas()}
				encoder := encode.Encoder{Theory: w.theory}
				for _, query := range []encode.Query{
					encoder.Ground(problem, encode.Effort{Depth: 6}),
					encoder.Ground(problem, encode.Effort{Depth: 1, Quantify: true}),
					encoder.Axiomatic(problem),
				} {
					ctx, cancel := context.WithTimeout(t.Context(), 120*time.Millisecond)
					var a attempt
					a.session = &session{pool: solver}
					if err := a.prove(ctx, query); a.settled() || err != nil && ctx.Err() == nil {
						t.Errorf("seed %d: got %+v, %v for\n%s", seed, a.answer, err, query.Text)
					}
					cancel()
				}
			}
		})
	}
}
