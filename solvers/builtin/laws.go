package builtin

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers/internal/induction"
	"github.com/loopw/loopw/solvers/internal/relevance"
	"github.com/loopw/loopw/solvers/internal/search"
)

// summarise takes on the summaries of functions that stand on many others.
func (a *attempt) summarise() {
	for _, symbol := range relevance.Functions(a.selected.Sequent) {
		if f := a.theory.Lookup(symbol); f != nil {
			a.laws = append(a.laws, a.library.Summary(f, a.cancelled)...)
		}
	}
}

// findFunctions finds the functions that the problem rests on, and the user's lemmas about them.
func (a *attempt) findFunctions(int) {
	if !a.provable() {
		return
	}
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
	// Any unfolding may bring a product.
	a.findLemmas(slices.Concat(symbols, relevance.Operators(a.selected.Sequent), []logic.Func{{}}))
}

func (a *attempt) splitWithLaws(steps int) {
	a.split(effort{Depth: 8, Width: 1}, steps)
	a.split(effort{Depth: 4, Width: 1, Folded: true}, steps*3/10)
	a.split(effort{Depth: 2, Width: 1, Novelty: 2}, steps*3/10)
}

// discover takes on laws from the library, until the problem has used so many steps.
func (a *attempt) discover(find func(*attempt) []*search.Law, steps int) {
	if len(a.functions) == 0 || !a.provable() {
		return
	}
	a.study.Library, a.study.Pay = &a.library, func(cost int) bool { return a.proceed(cost) && a.left >= a.own-steps }
	laws := slices.DeleteFunc(find(a), func(law *search.Law) bool { return slices.Contains(a.laws, law) })
	if a.laws = append(laws, a.laws...); len(laws) > 0 {
		a.splitWithLaws(1_000_000)
	}
}

// induct tries induction on the fewest hypotheses that might suffice: none,
// those connected with the goal, or all that are selected.
func (a *attempt) induct(plan induction.Plan) {
	if !a.provable() || len(a.functions) == 0 && !hasPower(a.selected.Sequent) {
		return
	}
	prover := &induction.Prover{Theory: a.theory, Laws: a.laws, Steps: a.left, Cancelled: a.cancelled}
	defer func() { a.left = prover.Steps }()
	parts := []relevance.Selection{{Sequent: logic.Sequent{Goal: a.goal}}, a.facts.Near(logic.Sequent{Hypotheses: a.problem.Hypotheses, Goal: a.goal}, a.focus, few), a.selected}
	parts = slices.CompactFunc(parts, func(p, q relevance.Selection) bool { return slices.Equal(p.Positions, q.Positions) })
	for i, part := range parts {
		if !relevance.Small(part.Sequent) || i < len(parts)-1 && !prover.Plausible(part.Sequent) {
			continue
		}
		prove := (*induction.Prover).Prove
		if plan.Method != nil {
			prove = plan.Method
		}
		if lemma := prove(prover, part.Sequent, plan); lemma != nil {
			a.proof = search.Conclude(lemma, part.Positions)
			return
		}
		if prover.Stuck != nil {
			a.noteStuck(prover.Stuck)
			a.inducted = true
		}
	}
}
