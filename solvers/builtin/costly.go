package builtin

import (
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/internal/counterexample"
	"github.com/loopw/loopw/solvers/internal/search"
)

// patience is the fuel after which an evaluation counts as too costly.
const patience = 100_000

func (a *attempt) evaluate(t *logic.Term, at logic.Valuation) (logic.Int, bool) {
	evaluator := logic.Evaluator{Theory: a.theory, Fuel: patience}
	value, err := evaluator.Value(t, at)
	a.left -= (patience - max(evaluator.Fuel, 0)) * search.EvaluationCost
	return value, err == nil
}

// refuteBeside looks for a counterexample without the hypotheses that are too
// costly to evaluate even at 0, and then proves those.
func (a *attempt) refuteBeside(steps int) {
	if _, undefined := a.theory.Undefined(a.problem.Sequent); undefined || a.aside || a.problem.Hypotheses.Len() > many {
		return
	}
	rest := logic.Sequent{Goal: a.problem.Goal}
	for _, claim := range a.problem.Hypotheses.List() {
		if !a.proceed(0) {
			return
		} else if _, cheap := a.evaluate(claim.Key(), nil); cheap {
			rest.Hypotheses = rest.Hypotheses.With(claim)
		}
	}
	if rest.Hypotheses.Len() < a.problem.Hypotheses.Len() {
		answer := a.inner(rest, steps/4).follow(doubtingly)
		if a.left -= answer.Steps; answer.Values != nil {
			a.refuteByProof(answer.Values, steps)
		}
	}
}

// refuteByProof makes a counterexample of values at which some claims are too
// costly to evaluate. It proves what their sides are there.
func (a *attempt) refuteByProof(values logic.Valuation, steps int) {
	if !a.proceed(0) || a.problem.Hypotheses.Len() > many {
		return
	}
	var at logic.Substitution
	for _, v := range a.problem.Vars() {
		at.Bind(v, logic.Num(values[v]))
	}
	spell, floor := a.spellOut(), a.left-steps
	var shortcuts []solvers.Shortcut
	// known returns the value of t. Without a formula, it tries to prove the one wanted, if any is.
	known := func(t *logic.Term, wanted *logic.Int) *logic.Int {
		value, evaluated := a.evaluate(t, values)
		if evaluated {
			return &value
		}
		if value, evaluated = a.evaluate(spell(t), values); evaluated {
			wanted = &value
		}
		if wanted == nil || a.left <= floor {
			return nil
		}
		proof := a.solveAside(logic.Sequent{Goal: logic.Claim{Left: at.Term(t), Right: logic.Num(*wanted)}}, a.left-floor).Proof
		if shortcuts = append(shortcuts, solvers.Shortcut{Term: t, Value: *wanted, Proof: proof}); proof == nil {
			return nil
		}
		return wanted
	}
	for _, claim := range a.problem.Hypotheses.List() {
		right := known(claim.Right, nil)
		if left := known(claim.Left, right); left == nil {
			return
		} else if right == nil && known(claim.Right, left) == nil || right != nil && !left.Equal(*right) {
			return
		}
	}
	t, relation, u := a.problem.Goal.Written()
	if left, right := known(t, nil), known(u, nil); left != nil && right != nil {
		if counterexample.New(a.theory, logic.Sequent{Goal: logic.Relate(logic.Num(*left), relation, logic.Num(*right))}, patience).Refutes(nil) {
			a.values, a.shortcuts = values, shortcuts
		}
	}
}
