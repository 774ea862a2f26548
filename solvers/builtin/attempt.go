package builtin

import (
	"context"
	"fmt"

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
	budget = 20_000_000
	// citingBudget is the steps with the user's lemmas. It is apart, so that one
	// more lemma in a file does not cost another obligation its proof.
	citingBudget = 6_000_000
)

// attempt is the work on one problem.
type attempt struct {
	*session
	ctx     context.Context
	theory  *logic.Theory
	problem solvers.Problem
	// left and spare are what remains of the budget in use and of the other.
	left, spare int

	// goal is the problem's, until only a contradiction can prove that. The hypotheses are selected around focus.
	goal, focus logic.Claim
	settledPart logic.Valuation // the counterexample to the problem's goal, once it is given up
	whole       *counterexample.Finder

	selected relevance.Selection
	// falsified holds values that refute the selected part of the problem.
	falsified logic.Valuation
	finder    *counterexample.Finder // for that part
	functions []*logic.Function      // those that it rests on
	laws      []*search.Law
	citable   []*search.Law // the user's lemmas that bear on it
	study     induction.Study

	proof     *certificate.Proof
	values    logic.Valuation
	stuck     *logic.Sequent
	hopeless  string // why there is no proof, though there is no counterexample
	chained   bool
	inducted  bool
	exhausted bool
}

// effort abbreviates the table below.
type effort = search.Effort

// solve tries the methods, the cheapest first. Once one has settled the problem,
// or the steps are used up, the rest do nothing.
func (a *attempt) solve() solvers.Answer {
	a.simplify()
	if !a.proceed(0) {
		return a.answer()
	}
	a.widen()
	a.findContradiction()
	a.enumerate(500)
	a.split(effort{Depth: 2, Width: 1}, 8_000)
	a.refocus()
	a.findFunctions()
	a.citing(a.splitWithLaws)
	a.induct(induction.Plan{Effort: effort{Depth: 2, Width: 1}, Measures: 1, Steps: 8_000, Report: true})
	if a.followChains(); a.problem.Brief {
		a.refute(2_000)
	}
	a.discover(func(s *induction.Study) []*search.Law { return s.ClosedForms(a.functions) })
	if a.problem.Brief {
		return a.answer()
	}

	a.refute(20_000)
	a.split(effort{Depth: 6, Width: 1}, 150_000)
	a.induct(induction.Plan{Effort: effort{Depth: 3, Width: 1}, Measures: 2, Steps: 40_000, Report: true})
	a.citing(func() { a.induct(induction.Plan{Effort: effort{Depth: 3, Width: 1}, Measures: 2, Steps: 120_000}) })
	a.guessUndefined()
	a.refute(150_000)
	a.followChains()
	a.discover(func(s *induction.Study) []*search.Law { return s.Properties(a.functions) })
	a.induct(induction.Plan{Effort: effort{Depth: 6, Width: 1}, Measures: 5, Steps: 250_000})
	a.discover(func(s *induction.Study) []*search.Law { return s.SpecialForms(a.selected.Sequent) })
	a.induct(induction.Plan{Effort: effort{Depth: 6, Width: 1}, Measures: 2, Steps: 200_000, Strengthen: true})
	a.discover(func(s *induction.Study) []*search.Law { return s.Relations(a.selected.Sequent, a.functions) })
	a.citing(func() {
		a.splitWithLaws()
		a.induct(induction.Plan{Effort: effort{Depth: 6, Width: 1}, Measures: 3, Steps: 300_000})
		a.split(effort{Depth: 3, Width: 3, Novelty: 2, Folded: true}, 600_000)
		a.induct(induction.Plan{Effort: effort{Depth: 6, Width: 1, Novelty: 2}, Measures: 3, Steps: 600_000})
	})

	a.split(effort{Depth: 3, Width: 4, Novelty: 2, Folded: true}, 1_200_000)
	a.induct(induction.Plan{Effort: effort{Depth: 4, Width: 2, Folded: true}, Measures: 1, Steps: 1_000_000})
	a.useEveryHypothesis()
	a.search(effort{}, 5_000_000, 1_000_000)
	a.induct(induction.Plan{Effort: effort{Depth: 3, Width: 1, Novelty: 1}, Measures: 3, Steps: 1_200_000, Nesting: 2})
	a.refute(600_000)
	a.induct(induction.Plan{Effort: effort{Depth: 10, Width: 1, Novelty: 2}, Measures: 4, Steps: 1_200_000})
	a.split(effort{Depth: 16, Width: 2, Novelty: 4}, 3_000_000)
	a.induct(induction.Plan{Effort: effort{Depth: 4, Width: 3, Novelty: 1}, Measures: 8, Steps: 1_000_000})
	return a.answer()
}

// proceed spends steps, and reports whether there is reason to go on.
func (a *attempt) proceed(steps int) bool {
	a.left -= steps
	return a.left > 0 && a.proof == nil && a.values == nil && a.hopeless == "" && a.ctx.Err() == nil
}

// provable reports whether there is reason to look for a proof from the selected part.
func (a *attempt) provable() bool { return a.falsified == nil && a.proceed(0) }

func (a *attempt) answer() solvers.Answer {
	answer := solvers.Answer{Steps: budget + citingBudget - a.left - a.spare, Proof: a.proof}
	switch {
	case a.proof != nil:
		answer.Outcome = solvers.Proved
	case a.values != nil && !a.problem.Brief:
		answer.Outcome, answer.Values = solvers.Counterexample, a.values
	case a.ctx.Err() != nil:
		answer.Outcome, answer.Detail = solvers.OutOfTime, "the time ran out"
	case a.hopeless != "":
		answer.Detail = a.hopeless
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

// simplify is the first look: sums of hypotheses, then unfolding, linear reasoning
// and the splits that are sure to help.
func (a *attempt) simplify() {
	if a.goal, a.focus = a.problem.Goal, a.problem.Goal; a.problem.Hypotheses != nil && a.goal.Equal(logic.Falsehood()) {
		a.focus = a.problem.Hypotheses.Newest()
	}
	if a.look(few); a.selected.Hypotheses != nil {
		a.chain(a.selected, 2_000)
	}
	switch {
	case a.proof != nil:
	case a.problem.Brief:
		a.split(effort{}, 20_000)
	case !relevance.Small(a.selected.Sequent):
		a.split(effort{}, budget*3/4) // reading it may take that much
	default:
		a.summarise()
		a.split(effort{}, 1_000_000)
	}
}

// split makes one search without induction.
func (a *attempt) split(effort search.Effort, steps int) { a.search(effort, steps, steps/40) }

// search is split, with the steps of evaluation for the values that its cases suggest.
func (a *attempt) search(effort search.Effort, steps, evaluation int) {
	if !a.provable() {
		return
	}
	result := search.Run(search.Task{Theory: a.theory, Sequent: a.selected.Sequent, Positions: a.selected.Positions, Laws: a.laws,
		Effort: effort, Steps: min(steps, a.left), Test: a.tester(evaluation), Report: effort.Depth == 0 && !a.inducted && !a.problem.Brief})
	a.left -= result.Steps
	a.proof, a.exhausted = result.Proof, result.Exhausted
	if result.Stuck != nil {
		a.stuck = result.Stuck
	}
	a.confirm(result.Values)
}
