package lockstep

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/solvers/internal/fit"
	"github.com/loopw/loopw/solvers/internal/search"
)

// study adopts laws that simplify the calls which carry more than constants, from the
// innermost function out. One of those is the same as another function, or linear in what it carries.
func (p *Prover) study(s logic.Sequent) {
	var studied []*logic.Function
	for _, f := range p.carriers(s) {
		if slices.ContainsFunc(studied, func(g *logic.Function) bool { return slices.Contains(f.Group, g) }) {
			continue
		}
		if !slices.ContainsFunc(studied, func(g *logic.Function) bool { return p.twin(f, g) }) {
			p.linear(f)
			studied = append(studied, f)
		}
	}
}

// carriers returns the functions that have a call with variables both in its index and elsewhere, callees first.
func (p *Prover) carriers(s logic.Sequent) []*logic.Function {
	const maxFunctions = 64
	var begun, ended []*logic.Function
	carries := map[*logic.Function]bool{}
	var visit func(t *logic.Term, within []*logic.Function)
	visit = func(t *logic.Term, within []*logic.Function) {
		if p.Steps--; t.Op() != logic.OpCall || p.Steps < 0 || p.Theory.Lookup(t.Func()) == nil {
			return
		}
		f := p.Theory.Lookup(t.Func())
		if i, index := p.recursion(t); index != nil && !index.Closed() && !slices.Contains(within, f) && !with(t, i, logic.Zero()).Closed() {
			carries[f] = true
		}
		if slices.Contains(begun, f) || len(begun) == maxFunctions {
			return
		}
		begun = append(begun, f)
		for _, clause := range f.Clauses {
			walk([]*logic.Term{clause.Body}, func(t *logic.Term) { visit(t, f.Group) })
		}
		ended = append(ended, f)
	}
	s.Walk(func(t *logic.Term) { visit(t, nil) })
	return slices.DeleteFunc(ended, func(f *logic.Function) bool { return !carries[f] })
}

// twin adopts the law that f is g, if that is proved.
func (p *Prover) twin(f, g *logic.Function) bool {
	head := general(f.Func())
	if f.Func().Arity != g.Func().Arity || p.index(f.Func()) != p.index(g.Func()) {
		return false
	}
	s := logic.Sequent{Goal: logic.Claim{Left: head, Right: logic.Call(g.Name, head.Args()...)}}
	if !p.plausible(head, s.Goal) {
		return false
	}
	lemma := p.prove(s, Near)
	if lemma != nil {
		p.Laws = append(p.Laws, &search.Law{Sequent: s, Lemma: lemma, Use: search.Replace, Head: head})
	}
	return lemma != nil
}

// plausible tests a claim about a general call at some small values.
func (p *Prover) plausible(call *logic.Term, claim logic.Claim) bool {
	const points = 7
	evaluator := &logic.Evaluator{Theory: p.Theory}
	for point := range points {
		at := logic.Valuation{}
		for i, arg := range call.Args() {
			at[arg.Var()] = logic.NewInt(int64((2 + 3*i + point*(5+2*i)) % 13))
		}
		at[call.Args()[p.index(call.Func())].Var()] = logic.NewInt(int64(point))
		if holds, evaluated := p.value(evaluator, claim.Condition(), at); !evaluated {
			return point > points/2
		} else if holds.Sign() == 0 {
			return false
		}
	}
	return true
}

// linear adopts the laws that f and the functions of its group are linear in as many arguments as they are.
func (p *Prover) linear(f *logic.Function) {
	call, index := general(f.Func()), p.index(f.Func())
	if slices.ContainsFunc(f.Group, func(g *logic.Function) bool { return g.Func().Arity != f.Func().Arity || p.index(g.Func()) != index }) {
		return
	}
	var heads []*logic.Term
	for _, g := range f.Group {
		heads = append(heads, logic.Call(g.Name, call.Args()...))
	}
	var places []int
	var claims []logic.Claim
	for i := range call.Args() {
		if i == index {
			continue
		}
		if more := p.linearForms(heads, append(slices.Clip(places), i)); more != nil {
			places, claims = append(places, i), more
		}
	}
	if claims == nil {
		return
	}
	in := &induction{Prover: p, round: call.Args()[index].Var(), previous: variable("k")}
	for _, claim := range claims {
		in.candidates = append(in.candidates, &candidate{guess: guess{Claim: claim}})
	}
	together := in.establish(in.candidates)
	for i := 0; i < len(claims) && together != nil; i++ {
		s := logic.Sequent{Goal: claims[i]}
		if lemma := p.part(together, s); lemma != nil {
			p.Laws = append(p.Laws, &search.Law{Sequent: s, Lemma: lemma, Use: search.Simplify, Head: heads[i]})
		}
	}
}

// part proves one conjunct of a lemma.
func (p *Prover) part(conjunction *certificate.Lemma, s logic.Sequent) *certificate.Lemma {
	if conjunction.Goal.Equal(s.Goal) {
		return conjunction
	}
	return search.Composer{Steps: &p.Steps}.Follow(s, search.Citations{{Lemma: conjunction}})
}

// linearForms gives each call by its value where some arguments are 0, and a
// multiple of each of those. It returns nil unless all pass their tests.
func (p *Prover) linearForms(calls []*logic.Term, places []int) (claims []logic.Claim) {
	for _, call := range calls {
		origin := call
		for _, i := range places {
			origin = with(origin, i, logic.Zero())
		}
		sum := origin
		if p.plausible(call, logic.Claim{Left: origin, Right: logic.Zero()}) {
			sum = logic.Zero()
		}
		homogeneous := sum != origin
		for _, i := range places {
			slopes := p.slopes(call, origin, i, homogeneous)
			at := slices.IndexFunc(slopes, func(slope *logic.Term) bool {
				return p.plausible(call, logic.Claim{Left: with(origin, i, call.Args()[i]), Right: logic.Add(origin, logic.Mul(call.Args()[i], slope))})
			})
			if at < 0 {
				return nil
			} else if slopes[at] != logic.Zero() {
				sum = fit.AddMultiple(sum, 1, logic.Mul(call.Args()[i], slopes[at]))
			}
		}
		if claims = append(claims, logic.Claim{Left: call, Right: sum}); !p.plausible(call, claims[len(claims)-1]) {
			return nil
		}
	}
	return claims
}

// slopes returns what the factor of argument i might be, the simplest first.
func (p *Prover) slopes(call, origin *logic.Term, i int, homogeneous bool) []*logic.Term {
	slopes, unit := []*logic.Term{logic.Zero(), numeral(1)}, with(origin, i, numeral(1))
	if homogeneous {
		return append(slopes, unit)
	}
	_, index := p.recursion(call)
	first, _ := p.value(&logic.Evaluator{Theory: p.Theory}, logic.Sub(unit, origin), logic.Valuation{index.Var(): logic.NewInt(1)})
	slopes = append(slopes, logic.Pow(logic.Num(first), index))
	for _, arg := range origin.Args() {
		if arg != index && !arg.Closed() {
			slopes = append(slopes, logic.Pow(arg, index))
		}
	}
	return slopes
}
