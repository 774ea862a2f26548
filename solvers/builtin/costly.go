package builtin

import (
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/internal/counterexample"
	"github.com/loopw/loopw/solvers/internal/relevance"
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
	if _, undefined := a.theory.Undefined(a.problem.Sequent); undefined {
		return // a formula may do without the argument that holds it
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

func ofNumerals(t *logic.Term) bool {
	for part := range t.Parts {
		if part.Op() != logic.OpNum {
			return false
		}
	}
	return t.Closed()
}

// evaluateAtLength evaluates the calls of numerals that a search had no steps for, and takes their values for formulas.
func (a *attempt) evaluateAtLength(steps int) {
	const afterwards = 1_000_000
	if a.aside || a.limit == "" || !a.provable() || !relevance.Small(a.selected.Sequent) {
		return
	}
	fuel, known := min(steps, a.left), len(a.formulas)
	evaluator := logic.Evaluator{Theory: a.theory, Fuel: fuel}
	failed := false
	var visit func(*logic.Term) *logic.Term
	visit = func(t *logic.Term) *logic.Term {
		if t = t.Map(visit); !ofNumerals(t) || failed || a.cancelled() {
			return t
		}
		value, err := evaluator.Value(t, nil)
		if err != nil {
			a.limit, a.limitSteps, failed = search.EvaluationLimit(t, &evaluator, fuel, err), budget, true
			return t
		}
		if t.Op() == logic.OpCall {
			a.formulas = append(a.formulas, search.Evaluated(t, value))
		}
		return logic.Num(value)
	}
	search.MapTerms(a.selected.Sequent, visit)
	if a.left -= fuel - max(evaluator.Fuel, 0); len(a.formulas) > known && !failed {
		a.limit = ""
		a.byFormulas(afterwards)
	}
}
