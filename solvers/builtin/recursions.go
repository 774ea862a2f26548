package builtin

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/solvers/internal/induction"
	"github.com/loopw/loopw/solvers/internal/lockstep"
	"github.com/loopw/loopw/solvers/internal/relevance"
	"github.com/loopw/loopw/solvers/internal/search"
)

// inLockstep runs the problem's recursions side by side, with the laws that rewrite.
func inLockstep(plan lockstep.Plan) method {
	return func(a *attempt, steps int) {
		if !a.provable() || !relevance.Small(a.selected.Sequent) || len(a.functions) == 0 && !hasPower(a.selected.Sequent) {
			return
		}
		steps = min(steps, a.left)
		laws := slices.DeleteFunc(slices.Clone(a.laws), func(law *search.Law) bool { return law.Use != search.Replace && law.Use != search.Simplify })
		prover := &lockstep.Prover{Theory: a.theory, Laws: laws, Steps: steps, Cancelled: func() bool { return a.ctx.Err() != nil }}
		if lemma := prover.Prove(a.selected.Sequent, plan); lemma != nil {
			a.proof = search.Conclude(lemma, a.selected.Positions)
		}
		a.left -= steps - prover.Steps
	}
}

// along is induction along the recursion of functions that stride.
func along(effort effort) method {
	inductive := induct(plan{Effort: effort, Measures: 5, Method: (*induction.Prover).Along})
	return func(a *attempt, steps int) {
		if slices.ContainsFunc(a.functions, search.Strides) {
			inductive(a, steps)
		}
	}
}

// byDivisors uses the laws of those functions that give a common divisor of their arguments.
func (a *attempt) byDivisors(steps int) {
	laws := map[logic.Func][]*search.Law{}
	a.discover(func(a *attempt) []*search.Law {
		for _, f := range a.functions {
			if found := a.study.Divisors(f); len(found) > 0 {
				laws[f.Func()] = found
			}
		}
		return nil // they are not for matching
	}, discoveryBudget)
	if len(laws) > 0 {
		a.induct(plan{Effort: effort{Depth: 3, Width: 1}, Steps: steps, Method: func(p *induction.Prover, s logic.Sequent, plan plan) *certificate.Lemma {
			return p.ByDivisors(s, laws, plan)
		}})
	}
}

// hasPower reports whether an exponent varies in s, which makes an induction worth trying.
func hasPower(s logic.Sequent) (found bool) {
	if relevance.Small(s) {
		s.Walk(func(t *logic.Term) { found = found || t.Op() == logic.OpPow && !t.Right().Closed() })
	}
	return found
}

// onSequence is a search for counterexamples, where the problem has functions and one variable.
// Its steps are of evaluation, and take at most a quarter of the budget that is left.
func onSequence(m method) method {
	return func(a *attempt, steps int) {
		if len(a.functions) > 0 && a.provable() && relevance.Small(a.selected.Sequent) && len(a.selected.Vars()) == 1 {
			m(a, min(steps, a.left/(4*search.EvaluationCost)))
		}
	}
}

func (a *attempt) refuteFar(steps int) {
	finder := a.selectedFinder(steps / 4)
	a.confirm(a.charged(finder, func() logic.Valuation { return finder.Far(steps) }))
}
