package smt

import (
	"testing"
	"time"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/obligations/dispatch"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/builtin"
)

// conjecture returns a random sequent of which a few points find no fault, or
// now and then any at all: nearly all random ones are plainly false.
func (w *world) conjecture() logic.Sequent {
	claim := func() logic.Claim {
		return logic.Relate(w.term(w.vars, 3), logic.Relation(w.IntN(3)), w.term(w.vars, 3))
	}
	for points := w.IntN(12); ; {
		s := logic.Sequent{Goal: claim()}
		for range w.IntN(3) {
			s.Hypotheses = s.Hypotheses.With(claim())
		}
		faulted := s.Goal.Left.Closed() || s.Goal.Trivial()
		for i := 0; i < points && !faulted; i++ {
			at := logic.Valuation{}
			for _, v := range w.vars {
				at[v.Var()] = logic.NewInt(int64(w.IntN(4)))
			}
			evaluator := logic.Evaluator{Theory: w.theory, Fuel: 2000}
			refutes, err := evaluator.Refutes(s, at)
			faulted = refutes || err != nil
		}
		if !faulted {
			return s
		}
	}
}

func TestTheBuiltinProverAgreesWithZ3(t *testing.T) {
	t.Parallel()
	z3, both := installed(t, "z3"), map[dispatch.Status]int{}
	for seed := range 3 * *worlds {
		w := newWorld(2000+seed, max(int(seed%5)-2, 0))
		problem := solvers.Problem{Sequent: w.conjecture(), Steps: 100_000}
		ours := dispatch.NewPanel(w.theory, builtin.New()).Solve(t.Context(), problem, time.Second)
		if ours.Fault != nil {
			t.Errorf("seed %d: %v: %v", seed, problem.Sequent, ours.Fault)
		}
		if ours.Status == dispatch.Open {
			continue
		}
		switch theirs := dispatch.NewPanel(w.theory, z3).Solve(t.Context(), problem, 300*time.Millisecond); theirs.Status {
		case ours.Status:
			both[ours.Status]++
		case dispatch.Open:
		default:
			t.Errorf("seed %d: %v is %s by builtin and %s by Z3", seed, problem.Sequent, ours.Status, theirs.Status)
		}
	}
	if least := int(*worlds / 4); both[dispatch.Proved] < least || both[dispatch.Refuted] < least {
		t.Errorf("too few were settled by both: %v", both)
	}
}
