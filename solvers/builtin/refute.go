package builtin

import (
	"maps"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers/internal/counterexample"
	"github.com/loopw/loopw/solvers/internal/relevance"
	"github.com/loopw/loopw/solvers/internal/search"
)

// tester tests values on the selected part, until that has taken some steps.
// Where the search has many cases, it also tries the smallest values once.
func (a *attempt) tester(steps int) func(logic.Valuation) (bool, int) {
	const manyCases, smallest = 12, 1_000
	cases := 0
	return func(at logic.Valuation) (bool, int) {
		if steps <= 0 {
			return false, 0
		}
		finder := a.selectedFinder(steps)
		before := finder.Steps
		refutes := finder.Refutes(at)
		if cases++; cases == manyCases && !refutes {
			small := finder.Enumerate(smallest, min(smallest, steps))
			maps.Copy(at, small)
			refutes = small != nil
		}
		steps -= finder.Steps - before
		return refutes, (finder.Steps - before) * search.EvaluationCost
	}
}

func (a *attempt) selectedFinder(patience int) *counterexample.Finder {
	if a.finder == nil {
		a.finder = counterexample.New(a.theory, a.selected.Sequent, patience)
	}
	a.finder.Patience = patience
	return a.finder
}

// confirm takes values that refute the selected part. Unless that is the whole,
// they are only a start for refute.
func (a *attempt) confirm(values logic.Valuation) {
	if a.falsified = values; values != nil && a.selected.Hypotheses.Len() == a.problem.Hypotheses.Len() {
		a.shrink(a.finder, values)
	}
}

// charged makes a search with the finder, and pays for its steps.
func (a *attempt) charged(finder *counterexample.Finder, find func() logic.Valuation) logic.Valuation {
	before := finder.Steps
	values := find()
	a.left -= (finder.Steps - before) * search.EvaluationCost
	return values
}

func (a *attempt) shrink(finder *counterexample.Finder, values logic.Valuation) {
	if a.values = values; !a.problem.Brief {
		a.values = a.charged(finder, func() logic.Valuation { return finder.Shrink(values, min(40_000, a.own/100)) })
	}
}

// enumerate tries the smallest values, which refute most slips.
func (a *attempt) enumerate(steps int) {
	if a.provable() {
		finder := a.selectedFinder(steps)
		a.confirm(a.charged(finder, func() logic.Valuation { return finder.Enumerate(steps, steps) }))
	}
}

// refute looks for a counterexample by evaluation.
func (a *attempt) refute(steps int) {
	if a.provable() {
		finder := a.selectedFinder(steps / 16)
		a.confirm(a.charged(finder, func() logic.Valuation {
			if values := finder.Enumerate(steps, steps/2); values != nil {
				return values
			}
			return finder.Repair(nil, steps/2)
		}))
	}
	if a.falsified == nil || !a.proceed(0) || a.problem.Brief {
		return
	}
	a.whole = counterexample.New(a.theory, a.problem.Sequent, max(steps/16, a.finder.Patience))
	start := maps.Clone(a.falsified)
	if maps.Copy(start, a.settledPart); !a.whole.Refutes(start) {
		steps += max(10*a.whole.Steps, min(40*a.whole.Steps, 500_000))
		// A chain of hypotheses may be easier to meet from its beginning.
		if afresh := a.whole.Repair(nil, steps); afresh != nil {
			start = afresh
		} else {
			start = a.whole.Repair(start, steps)
		}
	}
	if a.left -= min(a.whole.Steps*search.EvaluationCost, budget/8); start != nil {
		a.shrink(a.whole, start)
	}
}

// guessUndefined gives the functions without a definition a meaning or two. If the
// problem fails under one, no proof exists, though nothing is refuted either.
func (a *attempt) guessUndefined(steps int) {
	if !a.provable() || !relevance.Small(a.problem.Sequent) {
		return
	}
	undefined, found := a.theory.Undefined(a.problem.Sequent)
	for slope := int64(0); found && slope < 2 && a.hopeless == ""; slope++ {
		var define func(*logic.Term) *logic.Term
		define = func(t *logic.Term) *logic.Term {
			if t = t.Map(define); t.Op() != logic.OpCall || a.theory.Lookup(t.Func()) != nil {
				return t
			}
			sum := logic.Zero()
			for _, arg := range t.Args() {
				sum = logic.Add(sum, arg)
			}
			return logic.Mul(logic.Num(logic.NewInt(slope)), logic.Succ(sum))
		}
		finder := counterexample.New(a.theory, search.MapTerms(a.problem.Sequent, define), steps/4)
		if finder.Enumerate(steps, steps) != nil || finder.Repair(nil, steps) != nil {
			a.hopeless = "it does not hold whatever " + undefined.Name + " is"
		}
		a.left -= finder.Steps * search.EvaluationCost
	}
}
