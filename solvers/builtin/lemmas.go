package builtin

import (
	"cmp"
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers/internal/relevance"
	"github.com/loopw/loopw/solvers/internal/search"
)

// circle is some of the user's lemmas, with steps that nothing else may use. The
// file's own lemmas are one circle and all together are another, so no lemma
// costs a proof that needs none, and no imported lemma one that needs none of those.
type circle struct {
	laws []*search.Law // the likeliest first
	left int
}

// findLemmas fills the circles with the lemmas about the symbols.
func (a *attempt) findLemmas(symbols []logic.Func) {
	own, imported := a.lemmas.About(a.problem.Lemmas, symbols)
	a.circles[0].laws = a.lawsOf(a.named, own)
	if len(imported) > 0 {
		a.circles[1].laws = a.lawsOf(a.named, own, imported)
	}
}

func (a *attempt) lawsOf(lists ...[]int) (laws []*search.Law) {
	for _, index := range slices.Concat(lists...) {
		if !slices.ContainsFunc(laws, func(law *search.Law) bool { return law.Index == index }) {
			laws = append(laws, &search.Law{Sequent: a.problem.Lemmas[index].Sequent, Index: index})
		}
	}
	return laws
}

// inCircles runs a method with each circle's lemmas, on that circle's budget.
func (a *attempt) inCircles(method func(lemmas []*search.Law)) {
	for i := range a.circles {
		if c := &a.circles[i]; len(c.laws) > 0 {
			a.left, c.left = c.left, a.left
			method(c.laws)
			a.left, c.left = c.left, a.left
		}
	}
}

// citing runs methods with the user's lemmas among the laws.
func (a *attempt) citing(methods func()) {
	a.inCircles(func(lemmas []*search.Law) { a.with(lemmas, methods) })
}

func (a *attempt) with(lemmas []*search.Law, methods func()) {
	const maxLaws = 40
	own := a.laws
	a.laws = slices.Concat(lemmas[:min(len(lemmas), maxLaws)], own)
	methods()
	a.laws = own
}

// fewAtATime tries the likeliest lemmas in small groups, and then each alone from the lightest on, lest the others crowd them out.
func (a *attempt) fewAtATime(steps int) {
	const largest = 4
	a.inCircles(func(lemmas []*search.Law) {
		var groups [][]*search.Law
		for size := 1; size < len(lemmas) && size <= largest; size *= 2 {
			groups = append(groups, lemmas[:size])
		}
		lightest := slices.SortedStableFunc(slices.Values(lemmas[1:]), func(l, m *search.Law) int {
			return cmp.Compare(relevance.Weight(l.Sequent), relevance.Weight(m.Sequent))
		})
		groups = slices.AppendSeq(groups, slices.Chunk(lightest, 1))
		floor := a.left - steps
		for _, group := range groups {
			if a.left <= floor || !a.provable() {
				return
			}
			a.with(group, func() {
				a.split(effort{Depth: 4, Width: 1}, steps/60)
				a.split(effort{Depth: 2, Width: 1, Novelty: 2}, steps/60)
				a.induct(plan{Effort: effort{Depth: 3, Width: 1}, Measures: 2, Steps: steps / 60})
				a.induct(plan{Effort: effort{Depth: 6, Width: 1, Novelty: 2}, Measures: 2, Steps: steps / 30})
			})
		}
	})
}

// instantiate takes for hypotheses the instances of lemmas that speak of what the
// problem does, as if they were hints. It sees what unfolding would hide from a search.
func (a *attempt) instantiate(steps int) {
	a.inCircles(func(lemmas []*search.Law) { a.fit(lemmas, steps) })
}

// fit is instantiate for any laws.
func (a *attempt) fit(laws []*search.Law, steps int) {
	const perLaw, closest, most = 3, 2, 12
	if !a.provable() || !relevance.Small(a.selected.Sequent) {
		return
	}
	type candidate struct {
		law   search.Law
		known int
	}
	var candidates []candidate
	subject := relevance.NewSubject(a.selected.Sequent, min(steps, a.left))
	for _, law := range laws {
		matches := subject.Matches(law.Sequent, nil)
		for _, match := range matches[:min(len(matches), perLaw)] {
			if c := (candidate{*law, match.Known}); match.Novel == 0 {
				c.law.At = match.Terms
				candidates = append(candidates, c)
			}
		}
	}
	a.left -= subject.Steps()
	slices.SortStableFunc(candidates, func(c, d candidate) int { return cmp.Compare(d.known, c.known) })
	var instances []*search.Instance
	for i := range min(len(candidates), most) {
		if instances = append(instances, search.Instantiate(&candidates[i].law)); len(instances) == closest && len(candidates) > closest {
			a.assume(instances, steps/2)
		}
	}
	a.assume(instances, steps)
}

// assume looks briefly for a proof that has the instances for hypotheses.
func (a *attempt) assume(instances []*search.Instance, steps int) {
	if len(instances) == 0 || !a.provable() {
		return
	}
	given := a.problem.Sequent
	for _, instance := range instances {
		given.Hypotheses = given.Hypotheses.With(instance.Claim())
	}
	answer := a.inner(given, min(steps, a.left)).follow(asTheyStand, routinely)
	a.left -= answer.Steps
	a.graft(instances, answer.Proof)
}

// leaveFolded is a search that takes every function for undefined.
func (a *attempt) leaveFolded(steps int) {
	a.aim()
	a.look(some)
	if a.provable() {
		result := search.Run(search.Task{Theory: new(logic.Theory), Sequent: a.selected.Sequent, Positions: a.selected.Positions,
			Effort: effort{Depth: 2, Width: 1}, Steps: min(steps, a.left)})
		a.left, a.proof = a.left-result.Steps, result.Proof
	}
}
