package induction

import (
	"maps"
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/solvers/internal/search"
)

// Along proves s by induction along the recursion of the measured functions that it
// calls: each call is unfolded once, and s is assumed of the arguments of the calls that this brings in.
func (p *Prover) Along(s logic.Sequent, plan Plan) *certificate.Lemma {
	if !slices.ContainsFunc(p.functionsOf(s), strides) {
		return nil
	}
	// A law that names a call would hide it from its equation.
	defer func(all []*search.Law) { p.Laws = all }(p.Laws)
	p.Laws = slices.DeleteFunc(slices.Clone(p.Laws), func(law *search.Law) bool { return law.Use == search.Define })
	if stronger, exists := withoutSubtraction(s); exists && p.Plausible(stronger) {
		if lemma := p.along(stronger, plan); lemma != nil {
			g := ground{Prover: p, Sequent: s}
			return g.with(search.Instantiate(instanceOf(&search.Law{Sequent: stronger, Lemma: lemma}, nil, nil))).conclude(nil, plan)
		}
	}
	return p.along(s, plan)
}

// withoutSubtraction strengthens the goal t - u = v to t = v + u, which also says that u is at most t.
func withoutSubtraction(s logic.Sequent) (stronger logic.Sequent, exists bool) {
	left, relation, right := s.Goal.Written()
	if right.Op() == logic.OpSub {
		left, right = right, left
	}
	if relation != logic.RelEqual || left.Op() != logic.OpSub || left.Right().Closed() {
		return s, false
	}
	s.Goal = logic.Claim{Left: left.Left(), Right: logic.Add(right, left.Right())}
	return s, true
}

func (p *Prover) along(s logic.Sequent, plan Plan) *certificate.Lemma {
	g := p.ground(s)
	calls := g.collect(func(t *logic.Term) bool {
		return t.Op() == logic.OpCall && strides(p.Theory.Lookup(t.Func())) && p.equation(p.Theory.Lookup(t.Func())) != nil
	})
	schemes := g.schemes(calls)
	if len(schemes) == 0 && len(calls) > 0 { // there is nothing to descend on, but unfolding may do
		return g.step(scheme{unfolded: calls}).conclude(nil, plan)
	}
	for i := range schemes {
		g.assess(&schemes[i], calls)
	}
	slices.SortStableFunc(schemes, func(a, b scheme) int { return min(a.misfits, 1) - min(b.misfits, 1) })
	for i, scheme := range schemes[:min(len(schemes), plan.Measures)] {
		if i == 1 { // the first is much the likeliest
			plan.Steps /= 4
		}
		if lemma := g.step(scheme).conclude(scheme.measure, plan); lemma != nil {
			return lemma
		}
	}
	return nil
}

// assess compares, at some large values, each call as the induction hypotheses have it with the
// call itself and with those that it unfolds to. Only one that the hypotheses change needs unfolding.
func (g ground) assess(s *scheme, calls []*logic.Term) {
	probe, at := sample{Prover: g.Prover, evaluator: &logic.Evaluator{Theory: g.Theory}}, logic.Valuation{}
	counting := g.counting()
	for i, v := range g.Vars() {
		if at[v] = logic.NewInt(int64(7919 + 1237*i*(i+4))); counting[v] != nil {
			at[v] = logic.NewInt(int64(3 + i))
		}
	}
	alike := func(call, other *logic.Term) bool {
		return slices.EqualFunc(call.Args(), other.Args(), func(t, u *logic.Term) bool {
			equal, _ := probe.value(logic.Compare(t, logic.RelEqual, u), at)
			return equal.Sign() > 0
		})
	}
	for _, call := range calls {
		f := g.Theory.Lookup(call.Func())
		if !slices.ContainsFunc(s.descents, func(d descent) bool { return !alike(call, d.of(call)) }) {
			continue
		}
		s.unfolded = append(s.unfolded, call)
		if law := g.equation(f); !slices.ContainsFunc(recursiveCalls(f, law.Goal.Right), func(inner *logic.Term) bool {
			return alike(replaced(inner, law.Head.Args(), call.Args()...), s.descents[0].of(call))
		}) {
			s.misfits++
		}
	}
}

// step returns the sequent with the equations of the calls that a scheme unfolds, and its hypotheses.
func (g ground) step(s scheme) ground {
	g.cases = s.cases
	for _, call := range s.unfolded {
		law := g.equation(g.Theory.Lookup(call.Func()))
		g = g.with(search.Instantiate(instanceOf(law, law.Head.Args(), call.Args())))
	}
	for _, d := range s.descents {
		own := itself(g.Sequent).at
		maps.Copy(own, d)
		for part := range s.measure {
			g = g.with(search.Inductive(&search.Law{Sequent: g.Sequent, At: own}, s.measure[:part+1]))
		}
	}
	return g
}

// functionsOf returns the functions that s rests on, nearest first.
func (p *Prover) functionsOf(s logic.Sequent) (functions []*logic.Function) {
	s.Walk(func(t *logic.Term) {
		if t.Op() == logic.OpCall && p.Theory.Lookup(t.Func()) != nil && len(functions) < MaxReach {
			functions = append(functions, p.Theory.Lookup(t.Func()))
		}
	})
	functions, _ = Reach(functions...)
	return functions
}
