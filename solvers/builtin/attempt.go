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
	budget = 20_000_000
	// citingBudget is the steps with the file's lemmas, and importedBudget those with imported ones too.
	citingBudget, importedBudget = 6_000_000, 3_000_000
	// discoveryBudget is how much of budget may be gone before discovery stops.
	discoveryBudget = budget * 4 / 5
)

// attempt is the work on one problem.
type attempt struct {
	*session
	ctx     context.Context
	theory  *logic.Theory
	problem solvers.Problem
	// left is what remains of the budget in use.
	left int
	// own is the problem's budget, and total that with the circles'.
	own, total int
	circles    [2]circle
	named      []int // the lemmas that hints name, and leave to be matched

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
	formulas  []*search.Law // that give functions without recursion
	aside     bool          // the problem only serves another
	study     induction.Study

	proof     *certificate.Proof
	values    logic.Valuation
	shortcuts []solvers.Shortcut
	stuck     []logic.Sequent // the latest cases to stay open
	// limit is the one of depth or size that the longest search met, which had limitSteps.
	limit      string
	limitSteps int
	hopeless   string // why there is no proof, though there is no counterexample
	chained    bool
	inducted   bool
	exhausted  bool
}

func (s *session) attempt(ctx context.Context, problem solvers.Problem) *attempt {
	a := &attempt{session: s, ctx: ctx, problem: problem, theory: s.library.Theory}
	allowed := func(steps int) int {
		if problem.Steps > 0 {
			steps = min(steps, problem.Steps)
		}
		a.total += steps
		return steps
	}
	a.own, a.circles[0].left, a.circles[1].left = allowed(budget), allowed(citingBudget), allowed(importedBudget)
	a.left = a.own
	return a
}

// inner returns an attempt at a part of the problem, with steps of its own, and a third as many for lemmas.
func (a *attempt) inner(s logic.Sequent, steps int) *attempt {
	inner := a.attempt(a.ctx, solvers.Problem{Sequent: s, Lemmas: a.problem.Lemmas, Steps: min(steps, a.own)})
	inner.named = a.named
	for i := range inner.circles {
		spared := inner.circles[i].left * 2 / 3
		inner.circles[i].left, inner.total = inner.circles[i].left-spared, inner.total-spared
	}
	return inner
}

// follow runs the stages of the tables.
func (a *attempt) follow(tables ...[]stage) solvers.Answer {
	for _, stage := range slices.Concat(tables...) {
		if a.ended() {
			break
		}
		if stage.scope == always || (stage.scope == brief) == a.problem.Brief {
			stage.method(a, stage.steps)
		}
	}
	return a.answer()
}

// ended reports whether no stage has anything left to do, whatever its budget.
func (a *attempt) ended() bool {
	return a.proof != nil || a.values != nil || a.hopeless != "" || a.ctx.Err() != nil
}

func (a *attempt) cancelled() bool { return a.ctx.Err() != nil }

// proceed spends steps, and reports whether there is reason to go on.
func (a *attempt) proceed(steps int) bool {
	a.left -= steps
	return a.left > 0 && !a.ended()
}

// provable reports whether there is reason to look for a proof from the selected part.
func (a *attempt) provable() bool { return a.falsified == nil && a.proceed(0) }

func (a *attempt) answer() solvers.Answer {
	answer := solvers.Answer{Steps: a.total - a.left - a.circles[0].left - a.circles[1].left, Proof: a.proof}
	switch {
	case a.proof != nil:
		answer.Outcome = solvers.Proved
	case a.values != nil && !a.problem.Brief:
		answer.Outcome, answer.Values, answer.Shortcuts = solvers.Counterexample, a.values, a.shortcuts
	case a.ctx.Err() != nil:
		answer.Outcome, answer.Detail = solvers.OutOfTime, "the time ran out"
	case a.hopeless != "":
		answer.Detail = a.hopeless
	case a.limit != "":
		answer.Outcome, answer.Detail = solvers.OutOfSteps, a.limit
	case !relevance.Small(a.selected.Sequent) && len(relevance.Functions(a.selected.Sequent)) > 0:
		answer.Outcome, answer.Detail = solvers.OutOfSteps, "it passes the size limit of "+relevance.SizeLimit+" for induction"
	case a.left <= 0 || a.exhausted:
		answer.Outcome = solvers.OutOfSteps
		answer.Detail = fmt.Sprintf("found no proof and no counterexample in %d million steps", (answer.Steps+999_999)/1_000_000)
	case a.inducted:
		answer.Detail = "induction leaves a case open, for which a lemma is missing"
	default:
		answer.Detail = "arithmetic and the definitions leave a case open"
	}
	return answer
}

// aim starts from the problem's goal, or from its newest hypothesis if that is $.
func (a *attempt) aim() {
	if a.goal, a.focus = a.problem.Goal, a.problem.Goal; a.problem.Hypotheses != nil && a.goal.Equal(logic.Falsehood()) {
		a.focus = a.problem.Hypotheses.Newest()
	}
}

// simplify is the first look: sums of hypotheses, then unfolding, linear reasoning
// and the splits that are sure to help.
func (a *attempt) simplify(steps int) {
	a.aim()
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
		a.split(effort{}, steps)
	}
}

// split makes one search without induction.
func (a *attempt) split(effort search.Effort, steps int) { a.search(effort, steps, steps/40) }

// exhaust tries each value of the bounded variables.
func (a *attempt) exhaust(steps int) {
	if a.provable() && relevance.Small(a.selected.Sequent) {
		result := search.Exhaust(search.Task{Theory: a.theory, Sequent: a.selected.Sequent, Positions: a.selected.Positions,
			Effort: effort{Depth: 2, Width: 1}, Steps: min(steps, a.left), Cancelled: a.cancelled})
		a.left, a.proof = a.left-result.Steps, result.Proof
	}
}

// calculate is a search without cases that evaluates at length.
func (a *attempt) calculate(steps int) { a.search(effort{}, steps, steps/5) }

// search is split, with the steps of evaluation for the values that its cases suggest.
func (a *attempt) search(effort search.Effort, steps, evaluation int) {
	if !a.provable() {
		return
	}
	result := search.Run(search.Task{Theory: a.theory, Sequent: a.selected.Sequent, Positions: a.selected.Positions, Laws: a.laws,
		Effort: effort, Steps: min(steps, a.left), Cancelled: a.cancelled, Test: a.tester(evaluation),
		Report: effort.Depth == 0 && !a.inducted && !a.problem.Brief})
	a.left -= result.Steps
	a.proof, a.exhausted = result.Proof, result.Exhausted
	if a.noteStuck(result.Stuck); result.Limit != "" && steps >= a.limitSteps {
		a.limit, a.limitSteps = result.Limit, steps
	}
	a.confirm(result.Values)
}
