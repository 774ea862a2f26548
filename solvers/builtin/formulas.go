package builtin

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/solvers/internal/induction"
	"github.com/loopw/loopw/solvers/internal/relevance"
	"github.com/loopw/loopw/solvers/internal/search"
)

// A recursion is often / % ^ or a polynomial in disguise. As a formula it meets the
// methods for those, and has a value at a billion, where evaluation has none.

// findFormulas finds those of the problem's functions, each from those below it.
func (a *attempt) findFormulas(steps int) {
	if a.aside || !a.proceed(0) {
		return
	}
	steps = min(steps, a.left)
	prover := &induction.Prover{Theory: a.theory, Laws: slices.Clip(a.laws), Steps: steps, Cancelled: a.cancelled}
	for _, f := range slices.Backward(a.functions) {
		if law := prover.Formula(f); law != nil {
			a.formulas, prover.Laws = append(a.formulas, law), append(prover.Laws, law)
		}
	}
	a.left -= steps - prover.Steps
}

// spellOut returns a function that puts the formulas for their calls, also within plain abbreviations.
func (a *attempt) spellOut() func(*logic.Term) *logic.Term {
	const maxAbbreviations = 200
	done, opened := map[*logic.Term]*logic.Term{}, 0
	var spell func(*logic.Term) *logic.Term
	spellCall := func(t *logic.Term) *logic.Term {
		var at logic.Substitution
		if i := slices.IndexFunc(a.formulas, func(law *search.Law) bool {
			return law.Head.Func() == t.Func() && (!law.Head.Closed() || logic.Equal(law.Head, t))
		}); i >= 0 {
			at.BindAll(a.formulas[i].Vars(), t.Args())
			return at.Term(a.formulas[i].Goal.Right)
		}
		f := a.theory.Lookup(t.Func())
		if opened++; f == nil || len(f.Group) > 0 || len(f.Clauses) > 1 || opened > maxAbbreviations {
			return t
		}
		for i, pattern := range f.Clauses[0].Patterns {
			at.Bind(pattern.Var, t.Args()[i])
		}
		if body := spell(f.Clauses[0].Body); body != f.Clauses[0].Body {
			return at.Term(body)
		}
		return t
	}
	spell = func(t *logic.Term) *logic.Term {
		if done[t] == nil {
			spelt := t.Map(spell)
			if spelt.Op() == logic.OpCall {
				spelt = spellCall(spelt)
			}
			done[t] = spelt
		}
		return done[t]
	}
	return spell
}

// byFormulas solves the problem with the formulas in it, and takes the answer back.
func (a *attempt) byFormulas(steps int) {
	if len(a.formulas) == 0 || !a.provable() || !relevance.Small(a.selected.Sequent) {
		return
	}
	spelt := search.MapTerms(a.selected.Sequent, a.spellOut())
	allowed := steps
	if len(relevance.Functions(spelt)) > 0 { // the later stages would do much the same again
		allowed /= 3
	}
	answer := a.solveAside(spelt, allowed)
	if answer.Values != nil {
		a.falsified = answer.Values
		if a.refuteByProof(a.falsified, steps); a.values == nil && a.selected.Hypotheses.Len() == a.problem.Hypotheses.Len() {
			a.limit, a.limitSteps = "it seems false, but only at values that pass the limits of evaluation", budget
		}
	}
	if answer.Proof == nil {
		return
	}
	bridge := func(from logic.Claim, position int, to logic.Claim) *certificate.Proof {
		result := search.Run(search.Task{Theory: a.theory, Sequent: logic.Sequent{Hypotheses: logic.FactsOf(from), Goal: to}, Positions: []int{position},
			Laws: a.formulas, Effort: effort{Depth: 2, Width: 1}, Steps: steps / 10})
		a.left -= result.Steps
		return result.Proof
	}
	instance := restated(spelt, answer.Proof, nil)
	for i, position := range a.selected.Positions {
		premise := &instance.Premises[i]
		if premise.Proof = bridge(a.selected.Hypotheses.At(i), position, premise.Claim); premise.Proof == nil {
			return
		}
	}
	a.graft([]*search.Instance{instance}, bridge(instance.Claim(), a.problem.Hypotheses.Len(), a.goal))
}

// byRatios uses the ratios between neighbouring values of the functions that have no formula.
func (a *attempt) byRatios(steps int) {
	if !a.provable() {
		return
	}
	steps = min(steps, a.left)
	prover := &induction.Prover{Theory: a.theory, Laws: slices.Clip(a.laws), Steps: steps, Cancelled: a.cancelled}
	var ratios []*search.Law
	for _, f := range a.functions {
		if !slices.ContainsFunc(a.formulas, func(law *search.Law) bool { return law.Head.Func() == f.Func() }) {
			ratios = append(ratios, prover.Ratios(f)...)
		}
	}
	a.left -= steps - prover.Steps
	a.fit(ratios, steps/4)
	for ratio := range slices.Chunk(ratios, 1) {
		a.with(ratio, func() { a.induct(plan{Effort: effort{Depth: 6, Width: 1, Novelty: 2}, Measures: 2, Steps: steps / 20}) })
	}
}
