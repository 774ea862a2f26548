package builtin

import (
	"github.com/loopw/loopw/solvers/internal/induction"
	"github.com/loopw/loopw/solvers/internal/lockstep"
	"github.com/loopw/loopw/solvers/internal/search"
)

// stage is one line of the strategy.
type stage struct {
	purpose string
	scope   scope
	// steps is the method's allowance, for each search where it makes several.
	// What it uses comes out of the problem's budget.
	steps  int
	method method
}

// method works on the attempt. It does nothing where it does not apply.
type method func(a *attempt, steps int)

// scope says which problems a stage is for.
type scope uint8

const (
	always scope = iota
	brief        // only those whose answer is merely for a warning
	full         // only the others
)

type (
	effort = search.Effort
	plan   = induction.Plan
)

// strategy is run from the top until a stage settles the problem. The cheap
// stages come first, so a method recurs with more effort further down. A stage
// keeps the laws that it discovers, and the hypotheses that it selects, for those after it.
var strategy = []stage{
	// Most obligations end here.
	{"sums of hypotheses, unfolding and linear reasoning", always, 1_000_000, (*attempt).simplify},
	{"the same with more hypotheses", always, 1_000_000, (*attempt).widen},
	{"a contradiction far from the goal", always, 20_000, (*attempt).findContradiction},
	{"the smallest counterexamples", always, 500, (*attempt).enumerate},
	{"a few cases", always, 8_000, split(effort{Depth: 2, Width: 1})},
	{"the hypothesis that rules a counterexample out", always, 1_000_000, (*attempt).refocus},
	{"the functions and lemmas that bear on the goal", always, 0, (*attempt).findFunctions},
	{"more cases, where no function needs an induction", always, 60_000, withoutFunctions(split(effort{Depth: 4, Width: 1}))},
	{"lemmas that fit the problem as it is written", always, 300_000, (*attempt).instantiate},
	{"a chain of lemmas from one side to the other", always, 200_000, (*attempt).chainEquations},
	{"the user's lemmas", always, 300_000, citing((*attempt).splitWithLaws)},
	{"the obvious induction", always, 8_000, induct(plan{Effort: effort{Depth: 2, Width: 1}, Measures: 1, Report: true})},
	{"long chains of hypotheses", always, budget / 2, (*attempt).followChains},
	{"a sign that the hypotheses can hold", brief, 2_000, (*attempt).refute},
	{"recursions run side by side", full, 2_000_000, inLockstep(lockstep.Plan{Reach: lockstep.Near, Counters: 1})},
	{"laws of common divisors", full, 200_000, (*attempt).byDivisors},
	{"induction along a definition", full, 600_000, along(effort{Depth: 2, Width: 1})},
	{"closed forms", always, discoveryBudget, discover(closedForms)},

	// Routine proofs and small counterexamples.
	{"counterexamples", full, 20_000, (*attempt).refute},
	{"more cases", full, 150_000, split(effort{Depth: 6, Width: 1})},
	{"every remainder of every variable", full, 6_000_000, (*attempt).byResidues},
	{"induction on another variable", full, 40_000, induct(plan{Effort: effort{Depth: 3, Width: 1}, Measures: 2, Report: true})},
	{"induction with a hypothesis at new calls", full, 50_000, induct(plan{Effort: effort{Depth: 6, Width: 1, Novelty: 2}, Measures: 1})},
	{"induction with the user's lemmas", full, 120_000, citing(induct(plan{Effort: effort{Depth: 3, Width: 1}, Measures: 2}))},
	{"the user's lemmas, few at a time", full, 1_200_000, (*attempt).fewAtATime},
	{"each value in a small range", full, 2_000_000, (*attempt).exhaust},
	{"counterexamples far out", full, 500_000, onSequence((*attempt).refuteFar)},
	{"formulas for recursive functions", full, 1_000_000, (*attempt).findFormulas},
	{"a counterexample beside a costly fact", full, 3_000_000, (*attempt).refuteBeside},
	{"the problem in those formulas", full, 3_000_000, (*attempt).byFormulas},
	{"a loop from any count", full, 1_000_000, (*attempt).resume},
	{"a meaning of the undefined functions that fails", full, 4_000, (*attempt).guessUndefined},
	{"recursions side by side, with more guesses", full, 2_000_000, inLockstep(lockstep.Plan{Reach: lockstep.Far, Counters: 1})},
	{"values of each function at 0 and 1", full, discoveryBudget, discover(specialValues)},
	{"induction with those values", full, 100_000, induct(plan{Effort: effort{Depth: 6, Width: 1}, Measures: 1})},
	{"larger counterexamples", full, 150_000, (*attempt).refute},
	{"long chains, if a counterexample has just failed", full, budget / 2, (*attempt).followChains},

	// Proofs that need a lemma which the user did not state.
	{"any values for the arguments", full, 1_000_000, (*attempt).generalise},
	{"laws of each function", full, discoveryBudget, discover(properties)},
	{"induction with those laws", full, 250_000, induct(plan{Effort: effort{Depth: 6, Width: 1}, Measures: 5})},
	{"induction along a definition, with those laws", full, 1_000_000, along(effort{Depth: 3, Width: 1})},
	{"closed forms of the calls at hand", full, discoveryBudget, discover(specialForms)},
	{"induction on a stronger claim", full, 200_000, induct(plan{Effort: effort{Depth: 6, Width: 1}, Measures: 2, Method: (*induction.Prover).Strengthen})},
	{"an equation that one side outgrows", full, 2_000_000, (*attempt).outgrow},
	{"ratios between neighbouring values", full, 2_000_000, (*attempt).byRatios},
	{"relations between functions", full, discoveryBudget, discover(relations)},
	{"recursions side by side, on any variable", full, 1_000_000, inLockstep(lockstep.Plan{Reach: lockstep.Far, Counters: 3})},
	{"few at a time, beside the laws", full, 1_200_000, (*attempt).fewAtATime},
	{"the user's lemmas beside the laws", full, 1_000_000, citing((*attempt).splitWithLaws)},
	{"induction with both", full, 300_000, citing(induct(plan{Effort: effort{Depth: 6, Width: 1}, Measures: 3}))},
	{"products with both", full, 600_000, citing(split(effort{Depth: 3, Width: 3, Novelty: 2, Folded: true}))},
	{"induction with both, at new calls", full, 600_000, citing(induct(plan{Effort: effort{Depth: 6, Width: 1, Novelty: 2}, Measures: 3}))},

	// Last resorts.
	{"a long evaluation", full, 5_000_000, (*attempt).evaluateAtLength},
	{"each term of a sequence, for some way", full, 500_000, onSequence((*attempt).enumerate)},
	{"products of hypotheses", full, 1_200_000, split(effort{Depth: 3, Width: 4, Novelty: 2, Folded: true})},
	{"induction with products", full, 1_000_000, induct(plan{Effort: effort{Depth: 4, Width: 2, Folded: true}, Measures: 1})},
	{"every hypothesis", full, budget / 2, (*attempt).useEveryHypothesis},
	{"long unfolding and evaluation", full, 5_000_000, (*attempt).calculate},
	{"an induction within an induction", full, 1_200_000, induct(plan{Effort: effort{Depth: 3, Width: 1, Novelty: 1}, Measures: 3, Nesting: 2})},
	{"costly counterexamples", full, 600_000, (*attempt).refute},
	{"induction with many cases", full, 1_200_000, induct(plan{Effort: effort{Depth: 10, Width: 1, Novelty: 2}, Measures: 4})},
	{"many cases", full, 3_000_000, split(effort{Depth: 16, Width: 2, Novelty: 4})},
	{"induction on every measure", full, 1_000_000, induct(plan{Effort: effort{Depth: 4, Width: 3, Novelty: 1}, Measures: 8})},
}

// asTheyStand comes first where instances of lemmas are among the hypotheses, which unfolding could only blur.
var asTheyStand = []stage{
	{"arithmetic, with every call left as it is", always, 100_000, (*attempt).leaveFolded},
}

// routinely is all that is tried with instances that no hint asked for.
var routinely = []stage{
	{"unfolding and a few cases", always, 200_000, split(effort{Depth: 3, Width: 1})},
}

// doubtingly only looks for a counterexample.
var doubtingly = []stage{
	{"unfolding and linear reasoning", always, 100_000, (*attempt).simplify},
	{"counterexamples", always, 100_000, (*attempt).refute},
}

// split is one search without induction.
func split(effort effort) method {
	return func(a *attempt, steps int) { a.split(effort, steps) }
}

// withoutFunctions is the method for the problems that call no defined function.
func withoutFunctions(m method) method {
	return func(a *attempt, steps int) {
		if len(a.functions) == 0 {
			m(a, steps)
		}
	}
}

// induct is induction by the plan.
func induct(p plan) method {
	return func(a *attempt, steps int) {
		metered := p
		metered.Steps = steps
		a.induct(metered)
	}
}

// citing is the method with the user's lemmas, on the budget for those.
func citing(m method) method {
	return func(a *attempt, steps int) { a.citing(func() { m(a, steps) }) }
}

// discover takes on the laws that find returns, and searches with them.
func discover(find func(*attempt) []*search.Law) method {
	return func(a *attempt, steps int) { a.discover(find, steps) }
}

func closedForms(a *attempt) []*search.Law   { return a.study.ClosedForms(a.functions) }
func specialValues(a *attempt) []*search.Law { return a.study.SpecialValues(a.functions) }
func properties(a *attempt) []*search.Law    { return a.study.Properties(a.functions) }
func specialForms(a *attempt) []*search.Law  { return a.study.SpecialForms(a.selected.Sequent) }
func relations(a *attempt) []*search.Law     { return a.study.Relations(a.selected.Sequent, a.functions) }
