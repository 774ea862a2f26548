package builtin

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/solvers/internal/relevance"
	"github.com/loopw/loopw/solvers/internal/search"
)

const (
	// few hypotheses are all looked at from the start.
	few = 10
	// some is how many of a long list the methods after the first look at.
	some = 40
	// many is how many the first long chain takes in.
	many = 600
	// most is how many the last search does.
	most = 3_000
	// stepsForLink is what a chain may spend for each hypothesis.
	stepsForLink = 25_000
)

// look narrows the problem to the hypotheses nearest to its focus.
func (a *attempt) look(limit int) { a.selected, a.falsified, a.finder = a.near(limit), nil, nil }

func (a *attempt) near(limit int) relevance.Selection {
	s := logic.Sequent{Hypotheses: a.problem.Hypotheses, Goal: a.goal}
	if s.Hypotheses.Len() <= limit && a.settledPart == nil {
		return relevance.All(s)
	}
	return a.facts.Near(s, a.focus, limit)
}

// refocus turns to the hypothesis that keeps a counterexample to the goal's own
// part from being one to the whole. All hope of a proof is in a contradiction there.
func (a *attempt) refocus(steps int) {
	if a.falsified == nil || !a.selected.Closed {
		return
	}
	if a.refute(2_000); a.whole == nil || !a.proceed(0) {
		return
	}
	if obstacle, found := a.whole.Obstacle(); found {
		a.goal, a.focus, a.settledPart, a.chained = logic.Falsehood(), obstacle, a.falsified, false
		a.look(some)
		a.split(effort{}, steps)
	}
}

func (a *attempt) widen(steps int) {
	if !a.proceed(0) {
		return
	}
	if !a.selected.Closed || a.problem.Hypotheses.Len() > a.selected.Hypotheses.Len() && a.problem.Hypotheses.Len() <= some {
		a.look(some)
		a.split(effort{}, steps)
	}
}

func (a *attempt) chain(part relevance.Selection, steps int) {
	result := search.Chain(search.Task{Theory: a.theory, Sequent: part.Sequent, Positions: part.Positions, Steps: min(steps, a.left), Cancelled: a.cancelled})
	a.left, a.proof = a.left-result.Steps, result.Proof
}

// followChains takes in more and more hypotheses, once the nearest are known not to suffice.
func (a *attempt) followChains(steps int) {
	if (a.falsified != nil || a.exhausted) && !a.chained {
		a.followAllChains(steps)
	}
}

func (a *attempt) followAllChains(steps int) {
	for limit, closed := many, a.selected.Closed; !closed && a.proceed(0) && a.left > a.own/4; limit *= 6 {
		part := a.near(limit)
		a.chain(part, min(steps, stepsForLink*(few+part.Hypotheses.Len())))
		closed, a.chained = part.Closed, true
	}
}

// useEveryHypothesis is the last resort of a problem that has more than some.
func (a *attempt) useEveryHypothesis(steps int) {
	if !a.chained {
		a.followAllChains(steps)
	}
	if a.selected.Hypotheses.Len() < a.problem.Hypotheses.Len() && a.proceed(0) {
		near := a.selected
		falsified, finder := a.falsified, a.finder
		a.look(most)
		a.split(effort{Depth: 2, Width: 1}, steps)
		a.selected, a.falsified, a.finder = near, falsified, finder
	}
}

// findContradiction looks at the hypotheses that were not selected. Each is
// compared with its own neighbours, once for all the problems that have it, and
// outside their budgets.
func (a *attempt) findContradiction(steps int) {
	if a.selected.Hypotheses.Len() == a.problem.Hypotheses.Len() || !a.proceed(0) {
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
		// A disjunction is seldom what cannot hold, and refocus finds one that is.
		if proof == nil && facts.Newest().Left.Op() != logic.OpOr && !a.facts.Introduces(facts) {
			near := a.facts.Near(logic.Sequent{Hypotheses: facts, Goal: logic.Falsehood()}, facts.Newest(), few)
			proof = search.Run(search.Task{Theory: a.theory, Sequent: near.Sequent, Positions: near.Positions, Steps: steps}).Proof
		}
		a.contradictions.Store(facts, proof)
	}
	a.proof = proof
}
