package builtin

import (
	"context"
	"fmt"
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/internal/counterexample"
	"github.com/loopw/loopw/solvers/internal/induction"
	"github.com/loopw/loopw/solvers/internal/relevance"
	"github.com/loopw/loopw/solvers/internal/search"
)

const (
	// budget is the steps for one problem, discovery included.
	budget = 24_000_000
	// few hypotheses are all looked at from the start.
	few = 10
	// some is how many of a long list the methods after the first look at.
	some = 40
	// many is how many the last look takes in.
	many = 600
)

// attempt is the work on one problem.
type attempt struct {
	*session
	ctx     context.Context
	theory  *logic.Theory
	problem solvers.Problem
	left    int

	selected relevance.Selection
	// falsified holds values that refute the selected part of the problem.
	falsified logic.Valuation
	finder    *counterexample.Finder // for that part
	functions []*logic.Function
	laws      []*search.Law
	study     induction.Study

	proof     *certificate.Proof
	values    logic.Valuation
	stuck     *logic.Sequent
	inducted  bool
	exhausted bool
}

// methods are tried in this order, the cheapest first.
var methods = [...]func(*attempt){
	(*attempt).simplify,
	(*attempt).widen,
	(*attempt).findContradiction,
	func(a *attempt) { a.enumerate(500) },
	func(a *attempt) { a.split(search.Effort{Depth: 2, Width: 1}, 8_000) },
	(*attempt).useLemmas,
	func(a *attempt) {
		a.induct(induction.Plan{Effort: search.Effort{Depth: 2, Width: 1}, Measures: 1, Steps: 8_000, Report: true})
	},
	func(a *attempt) {
		a.discover(func(s *induction.Study) []*search.Law { return s.ClosedForms(a.functions) })
	},
	(*attempt).followChains,
	func(a *attempt) { a.refute(20_000) },
	func(a *attempt) { a.split(search.Effort{Depth: 6, Width: 1}, 150_000) },
	func(a *attempt) {
		a.induct(induction.Plan{Effort: search.Effort{Depth: 3, Width: 1}, Measures: 2, Steps: 40_000, Report: true})
	},
	func(a *attempt) { a.refute(150_000) },
	func(a *attempt) {
		a.discover(func(s *induction.Study) []*search.Law { return s.Properties(a.functions) })
	},
	func(a *attempt) {
		a.induct(induction.Plan{Effort: search.Effort{Depth: 6, Width: 1}, Measures: 5, Steps: 250_000})
	},
	func(a *attempt) {
		a.discover(func(s *induction.Study) []*search.Law { return s.SpecialForms(a.selected.Sequent) })
	},
	func(a *attempt) {
		a.induct(induction.Plan{Effort: search.Effort{Depth: 6, Width: 1}, Measures: 2, Steps: 200_000, Strengthen: true})
	},
	func(a *attempt) {
		a.discover(func(s *induction.Study) []*search.Law { return s.Relations(a.selected.Sequent, a.functions) })
	},
	func(a *attempt) { a.split(search.Effort{Depth: 3, Width: 4, Novelty: 2, Folded: true}, 1_200_000) },
	(*attempt).useEveryHypothesis,
	func(a *attempt) {
		a.induct(induction.Plan{Effort: search.Effort{Depth: 3, Width: 1, Novelty: 1}, Measures: 3, Steps: 1_200_000, Nesting: 2})
	},
	func(a *attempt) { a.refute(600_000) },
	func(a *attempt) {
		a.induct(induction.Plan{Effort: search.Effort{Depth: 6, Width: 2, Folded: true}, Measures: 2, Steps: 1_000_000})
	},
	func(a *attempt) {
		a.induct(induction.Plan{Effort: search.Effort{Depth: 10, Width: 1, Novelty: 2}, Measures: 4, Steps: 1_200_000})
	},
	func(a *attempt) { a.split(search.Effort{Depth: 16, Width: 2, Novelty: 4}, 3_000_000) },
	func(a *attempt) {
		a.induct(induction.Plan{Effort: search.Effort{Depth: 4, Width: 3, Novelty: 1}, Measures: 8, Steps: 1_000_000})
	},
}

// briefMethods are those for a problem that is asked only for a warning.
var briefMethods = [...]func(*attempt){
	(*attempt).simplify,
	(*attempt).findContradiction,
	func(a *attempt) { a.split(search.Effort{Depth: 3, Width: 1}, 20_000) },
}

// solve tries the methods until one settles the problem.
func (a *attempt) solve() solvers.Answer {
	methods := methods[:]
	if a.problem.Brief {
		methods = briefMethods[:]
	}
	for _, method := range methods {
		if !a.proceed(0) {
			break
		}
		method(a)
	}
	return a.answer()
}

// proceed spends steps, and reports whether there is reason to go on.
func (a *attempt) proceed(steps int) bool {
	a.left -= steps
	return a.left > 0 && a.proof == nil && a.values == nil && a.ctx.Err() == nil
}

func (a *attempt) answer() solvers.Answer {
	answer := solvers.Answer{Steps: budget - a.left, Proof: a.proof}
	switch {
	case a.proof != nil:
		answer.Outcome = solvers.Proved
	case a.values != nil && !a.problem.Brief:
		answer.Outcome, answer.Values = solvers.Counterexample, a.values
	case a.ctx.Err() != nil:
		answer.Outcome, answer.Detail = solvers.OutOfTime, "the time ran out"
	case a.left <= 0 || a.exhausted:
		answer.Outcome, answer.Stuck = solvers.OutOfSteps, a.stuck
		answer.Detail = fmt.Sprintf("found no proof and no counterexample in %d million steps", (answer.Steps+999_999)/1_000_000)
	case a.inducted:
		answer.Detail, answer.Stuck = "induction leaves a case open, for which a lemma is missing", a.stuck
	default:
		answer.Detail, answer.Stuck = "arithmetic and the definitions leave a case open", a.stuck
	}
	return answer
}

// look narrows the problem to the hypotheses nearest to its goal.
func (a *attempt) look(limit int) { a.selected, a.falsified, a.finder = a.near(limit), nil, nil }

func (a *attempt) near(limit int) relevance.Selection {
	hypotheses := a.problem.Hypotheses
	switch {
	case hypotheses.Len() <= limit:
		return relevance.All(a.problem.Sequent)
	case a.problem.Goal.Equal(logic.Falsehood()):
		return a.facts.Near(a.problem.Sequent, hypotheses.Newest(), limit)
	default:
		return a.facts.Near(a.problem.Sequent, a.problem.Goal, limit)
	}
}

// simplify is the first look: unfolding, linear reasoning and the splits that
// are sure to help. Its budget is large for the sake of large terms.
func (a *attempt) simplify() {
	a.look(few)
	if a.selected.Hypotheses != nil {
		if a.chain(a.selected, 2_000); a.proof != nil {
			return
		}
	}
	for _, symbol := range relevance.Functions(a.selected.Sequent) {
		if f := a.theory.Lookup(symbol); f != nil {
			a.laws = append(a.laws, a.library.Summary(f)...)
		}
	}
	if a.problem.Brief {
		a.split(search.Effort{}, 20_000)
	} else if relevance.Small(a.selected.Sequent) {
		a.split(search.Effort{}, 1_000_000)
	} else {
		a.split(search.Effort{}, budget/2)
	}
}

func (a *attempt) widen() {
	if !a.selected.Closed || a.problem.Hypotheses.Len() > a.selected.Hypotheses.Len() && a.problem.Hypotheses.Len() <= some {
		a.look(some)
		a.split(search.Effort{}, 1_000_000)
	}
}

func (a *attempt) chain(part relevance.Selection, steps int) {
	result := search.Chain(search.Task{Theory: a.theory, Sequent: part.Sequent, Positions: part.Positions, Steps: min(steps, a.left)})
	a.left, a.proof = a.left-result.Steps, result.Proof
}

// followChains takes in more and more hypotheses, once the nearest are known not to suffice.
func (a *attempt) followChains() {
	for limit, closed := many, a.selected.Closed || a.falsified == nil; !closed && a.proceed(0) && a.left > budget/2; limit *= 6 {
		part := a.near(limit)
		a.chain(part, budget/2)
		closed = part.Closed
	}
}

// useEveryHypothesis is the last resort of a problem that has more than some.
func (a *attempt) useEveryHypothesis() {
	if !a.selected.Closed {
		a.look(many)
		a.split(search.Effort{Depth: 2, Width: 1}, budget/4)
		a.look(some)
	}
}

// split makes one search without induction.
func (a *attempt) split(effort search.Effort, steps int) {
	if a.falsified != nil {
		return
	}
	result := search.Run(search.Task{Theory: a.theory, Sequent: a.selected.Sequent, Positions: a.selected.Positions,
		Laws: a.laws, Effort: effort, Steps: min(steps, a.left), Test: a.tester(steps / 40), Report: effort.Depth == 0 && !a.problem.Brief})
	a.left -= result.Steps
	a.proof, a.exhausted = result.Proof, result.Exhausted
	if !a.inducted && effort.Depth == 0 {
		a.stuck = result.Stuck
	}
	a.confirm(result.Values)
}

// tester tests values on the selected part, until that has taken some steps.
func (a *attempt) tester(steps int) func(logic.Valuation) (bool, int) {
	return func(at logic.Valuation) (bool, int) {
		if steps <= 0 {
			return false, 0
		}
		finder := a.selectedFinder(steps)
		before := finder.Steps
		refutes := finder.Refutes(at)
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

func (a *attempt) shrink(finder *counterexample.Finder, values logic.Valuation) {
	if a.values = values; !a.problem.Brief {
		before := finder.Steps
		a.values = finder.Shrink(values, 40_000)
		a.left -= (finder.Steps - before) * search.EvaluationCost
	}
}

// enumerate tries the smallest values, which refute most slips.
func (a *attempt) enumerate(steps int) {
	if a.falsified == nil {
		finder := a.selectedFinder(steps)
		before := finder.Steps
		values := finder.Enumerate(steps, steps)
		a.left -= (finder.Steps - before) * search.EvaluationCost
		a.confirm(values)
	}
}

// refute looks for a counterexample by evaluation.
func (a *attempt) refute(steps int) {
	if a.falsified == nil {
		finder := a.selectedFinder(steps / 16)
		before := finder.Steps
		values := finder.Enumerate(steps, steps/2)
		if values == nil {
			values = finder.Repair(nil, steps/2)
		}
		a.left -= (finder.Steps - before) * search.EvaluationCost
		a.confirm(values)
	}
	if a.falsified == nil || a.values != nil {
		return
	}
	whole := counterexample.New(a.theory, a.problem.Sequent, max(steps/16, a.finder.Patience))
	start := a.falsified
	if !whole.Refutes(start) {
		start = whole.Repair(start, steps+20*whole.Steps)
	}
	if a.left -= min(whole.Steps*search.EvaluationCost, budget/8); start != nil {
		a.shrink(whole, start)
	}
}

// findContradiction looks at the hypotheses that were not selected. Each is
// compared with its own neighbours, once for all the problems that have it, and
// outside their budgets.
func (a *attempt) findContradiction() {
	if a.selected.Hypotheses.Len() == a.problem.Hypotheses.Len() {
		return
	}
	var proof *certificate.Proof
	var unknown []*logic.Facts
	for facts := a.problem.Hypotheses; facts != nil; facts = facts.Older() {
		if known, found := a.contradictions.Load(facts); found {
			proof = known.(*certificate.Proof)
			break
		}
		unknown = append(unknown, facts)
	}
	for _, facts := range slices.Backward(unknown) {
		if a.ctx.Err() != nil {
			return
		}
		if proof == nil {
			near := a.facts.Near(logic.Sequent{Hypotheses: facts, Goal: logic.Falsehood()}, facts.Newest(), few)
			proof = search.Run(search.Task{Theory: a.theory, Sequent: near.Sequent, Positions: near.Positions, Steps: 20_000}).Proof
		}
		a.contradictions.Store(facts, proof)
	}
	a.proof = proof
}

// useLemmas finds the functions that the problem rests on, and takes on the user's lemmas about them.
func (a *attempt) useLemmas() {
	symbols := relevance.Functions(a.selected.Sequent)
	for _, symbol := range symbols {
		if f := a.theory.Lookup(symbol); f != nil {
			a.functions = append(a.functions, f)
		}
	}
	a.functions, _ = induction.Reach(a.functions...)
	symbols = symbols[:min(len(symbols), induction.MaxReach)]
	for _, f := range a.functions {
		symbols = append(symbols, f.Func())
	}
	for _, index := range a.lemmas.About(a.problem.Lemmas, symbols) {
		lemma := a.problem.Lemmas[index].Sequent
		if at := relevance.Instance(lemma, a.selected.Sequent); at != nil {
			a.laws = append(a.laws, &search.Law{Sequent: lemma, Index: index, At: at})
		}
		a.laws = append(a.laws, &search.Law{Sequent: lemma, Index: index})
	}
	if len(a.laws) > 0 {
		a.splitWithLaws()
	}
}

func (a *attempt) splitWithLaws() {
	if a.split(search.Effort{Depth: 8, Width: 1}, 1_500_000); a.proceed(0) {
		a.split(search.Effort{Depth: 4, Width: 1, Folded: true}, 300_000)
	}
	if a.proceed(0) {
		a.split(search.Effort{Depth: 2, Width: 1, Novelty: 2}, 300_000)
	}
}

// discover takes on laws from the library, for at most two thirds of the budget.
func (a *attempt) discover(find func(*induction.Study) []*search.Law) {
	if a.falsified != nil || len(a.functions) == 0 {
		return
	}
	a.study.Library, a.study.Pay = &a.library, func(steps int) bool { return a.proceed(steps) && a.left > budget/3 }
	laws := slices.DeleteFunc(find(&a.study), func(law *search.Law) bool { return slices.Contains(a.laws, law) })
	if a.laws = append(laws, a.laws...); len(laws) > 0 && a.proceed(0) {
		a.splitWithLaws()
	}
}

// induct tries induction on the fewest hypotheses that might suffice: none,
// those connected with the goal, or all that are selected.
func (a *attempt) induct(plan induction.Plan) {
	if a.falsified != nil || len(a.functions) == 0 {
		return
	}
	prover := &induction.Prover{Theory: a.theory, Laws: a.laws, Steps: a.left, Cancelled: func() bool { return a.ctx.Err() != nil }}
	defer func() { a.left = prover.Steps }()
	parts := []relevance.Selection{{Sequent: logic.Sequent{Goal: a.problem.Goal}}, a.facts.Near(a.problem.Sequent, a.problem.Goal, few), a.selected}
	parts = slices.CompactFunc(parts, func(p, q relevance.Selection) bool { return slices.Equal(p.Positions, q.Positions) })
	for i, part := range parts {
		if !relevance.Small(part.Sequent) || i < len(parts)-1 && !prover.Plausible(part.Sequent) {
			continue
		}
		prove := prover.Prove
		if plan.Strengthen {
			prove = prover.Strengthen
		}
		if lemma := prove(part.Sequent, plan); lemma != nil {
			a.proof = search.Conclude(lemma, part.Positions)
			return
		}
		if prover.Stuck != nil {
			a.stuck, a.inducted = prover.Stuck, true
		}
	}
}
