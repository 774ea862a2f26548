package lockstep

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/solvers/internal/search"
	"github.com/loopw/loopw/solvers/internal/subterm"
)

// study adopts laws that simplify the calls which carry more than constants, from the
// innermost function out. One of those is the same as another function, or has one of the forms.
func (p *Prover) study(s logic.Sequent) {
	var studied []*logic.Function
	for _, f := range p.carriers(s) {
		if slices.ContainsFunc(studied, func(g *logic.Function) bool { return slices.Contains(f.Group, g) }) {
			continue
		}
		if !slices.ContainsFunc(studied, func(g *logic.Function) bool { return p.twin(f, g) }) {
			p.simplify(f)
			studied = append(studied, f)
		}
	}
}

// carriers returns the functions of which some call carries a value, callees first.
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
		carries[f] = carries[f] || p.carries(t, slices.Contains(within, f))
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

// carries reports whether a call has an index without bound, and another argument that varies: in
// a recursive call, from round to round.
func (p *Prover) carries(call *logic.Term, recursive bool) bool {
	i, index := p.recursion(call)
	if index == nil || index.Closed() || index.Op() == logic.OpMod && index.Right().Closed() {
		return false
	}
	return slices.ContainsFunc(subterm.WithArg(call, i, logic.Zero()).Args(), func(arg *logic.Term) bool { return !arg.Closed() && (!recursive || arg.Var() == nil) })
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
			at[arg.Var()] = logic.NewInt(int64((2 + 3*i + point*(5+2*i)) % 13 * (1 + point%2*point*point*point)))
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

// simplify adopts the first of the forms that f and the functions of its group have.
func (p *Prover) simplify(f *logic.Function) {
	call, index := general(f.Func()), p.index(f.Func())
	if slices.ContainsFunc(f.Group, func(g *logic.Function) bool { return g.Func().Arity != f.Func().Arity || p.index(g.Func()) != index }) {
		return
	}
	var heads []*logic.Term
	for _, g := range f.Group {
		heads = append(heads, logic.Call(g.Name, call.Args()...))
	}
	for _, form := range forms {
		if claims := form(p, heads); claims != nil {
			p.adopt(claims, call.Args()[index].Var())
			return
		}
	}
}

// adopt proves claims together by induction on n, and makes each a law about its left side.
func (p *Prover) adopt(claims []logic.Claim, n *logic.Var) {
	in := &induction{Prover: p, round: n, previous: variable("k")}
	for _, claim := range claims {
		in.candidates = append(in.candidates, &candidate{guess: guess{Claim: claim}})
	}
	together := in.establish(in.candidates)
	if together == nil && len(claims) == 1 {
		together = p.generalised(logic.Sequent{Goal: claims[0]}, n, 60_000)
	}
	for i := 0; i < len(claims) && together != nil; i++ {
		s := logic.Sequent{Goal: claims[i]}
		if lemma := p.part(together, s); lemma != nil {
			p.Laws = append(p.Laws, &search.Law{Sequent: s, Lemma: lemma, Use: search.Simplify, Head: s.Goal.Left})
		}
	}
}

// generalised proves s by an induction in which the other variables may change, as a tail recursion needs.
func (p *Prover) generalised(s logic.Sequent, n *logic.Var, steps int) *certificate.Lemma {
	result := search.Run(search.Task{Theory: p.Theory, Sequent: s, Laws: p.Laws, Measure: []*logic.Term{n.Term()},
		Effort: search.Effort{Depth: 3, Width: 1, Novelty: 1}, Steps: min(steps, p.Steps)})
	if p.Steps -= result.Steps; result.Proof == nil {
		return nil
	}
	return &certificate.Lemma{Sequent: s, Proof: result.Proof}
}

// part proves one conjunct of a lemma.
func (p *Prover) part(conjunction *certificate.Lemma, s logic.Sequent) *certificate.Lemma {
	if conjunction.Goal.Equal(s.Goal) {
		return conjunction
	}
	return search.Composer{Steps: &p.Steps}.Follow(s, search.Citations{{Lemma: conjunction}})
}
