package search

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/polynomial"
)

func conditional(a *atom) bool { return a.Kind == polynomial.IfZero || a.Kind == polynomial.IfNatural }

// choose proves that a conditional is its first branch, from its guard, or else
// its second, from the negation.
func (p *prover) choose(a *atom, first bool, guard *fact) *fact {
	if first {
		return p.expand(a, 1, a.Args[1], guard)
	}
	return p.expand(a, 0, a.Args[2], guard)
}

// decide returns the equation of a conditional, if prove settles its guard.
func (p *prover) decide(a *atom, prove func(constraint) *fact) *fact {
	if guard := a.Guard(); guard.True() || guard.False() {
		return p.choose(a, guard.True(), nil)
	} else if holds := prove(guard); holds != nil {
		return p.choose(a, true, holds)
	} else if fails := prove(p.Not(guard)); fails != nil {
		return p.choose(a, false, fails)
	}
	return nil
}

func (s *state) undecided(a *atom) bool { return conditional(a) && s.ruleFor(a) == nil }

// decideConditionals queues the equations of those whose guards the facts plainly settle.
func (s *state) decideConditionals() {
	if !s.met.conditionals {
		return
	}
	for _, a := range s.atoms() {
		if !s.undecided(a) {
			continue
		}
		if verdict := s.judge(a.Guard()); verdict == plainlyTrue || verdict == plainlyFalse {
			if equation := s.decide(a, s.entail); equation != nil && s.novel(s.Call("if", a.Poly())) {
				s.queue = append(s.queue, rule{equation, a, true})
			}
		}
	}
}

// conditionalSplit asks for the guard of an outermost conditional, or for the
// first comparison that the guard depends on.
func (s *state) conditionalSplit(atoms []*atom) (split, bool) {
	at := slices.IndexFunc(atoms, s.undecided)
	if at < 0 {
		return split{}, false
	}
	chosen := atoms[at]
	for inner := chosen; inner != nil; inner = s.liveWalk().within(chosen, s.undecided) {
		chosen = inner
	}
	// A disequality comes second, as the negation of x >= 1 does.
	c, swapped := chosen.Guard(), chosen.Kind == polynomial.IfZero
	if swapped {
		c = s.Not(c)
	}
	enter := func(s *state, f *fact, holds bool) {
		s.queue = append(s.queue, rule{s.choose(chosen, holds != swapped, f), chosen, true}, rule{fact: f})
	}
	return split{constraint: c, finite: true, enter: enter}, true
}

// isGuarded reports whether f's recursion ends only thanks to a condition. A call
// of such a function unfolds only where the conditions are decided.
func (p *prover) isGuarded(f *logic.Function) bool {
	guarded, known := p.guarded[f]
	if known || len(f.Group) == 0 {
		return guarded
	}
	for _, clause := range f.Clauses {
		var conditions, unshrinking bool
		new(logic.Walker).Walk(clause.Body, func(t *logic.Term) {
			p.Spend(1)
			conditions = conditions || t.Op() == logic.OpIf || t.IsCondition()
			unshrinking = unshrinking || t.Op() == logic.OpCall && slices.Contains(f.Group, p.Theory.Lookup(t.Func())) && !shrinks(clause, t)
		})
		guarded = guarded || conditions && unshrinking
	}
	if p.guarded == nil {
		p.guarded = map[*logic.Function]bool{}
	}
	p.guarded[f] = guarded
	return guarded
}

// Strides reports whether f's recursion goes where its patterns do not lead: it ends by
// a measure, or subtracts from an argument or divides it.
func Strides(f *logic.Function) (strides bool) {
	const maxClauses = 8
	if f.Measure != nil || len(f.Group) != 1 || len(f.Clauses) > maxClauses {
		return f.Measure != nil
	}
	for _, clause := range f.Clauses {
		new(logic.Walker).Walk(clause.Body, func(t *logic.Term) {
			if t.Op() != logic.OpCall || t.Func() != f.Func() {
				return
			}
			for i, arg := range t.Args() {
				own := clause.Patterns[i].Var
				strides = strides || own != nil && (dividend(f, arg) == own || arg.Op() == logic.OpSub && Inspects(f, i) && arg.Left().Var() == own)
			}
		})
	}
	return strides
}

// dividend returns the variable that t divides, by / or by a callee of f that counts in steps above 1; or nil.
func dividend(f *logic.Function, t *logic.Term) *logic.Var {
	if t.Op() == logic.OpDiv {
		return t.Left().Var()
	}
	if t.Op() == logic.OpCall && len(t.Args()) == 1 && slices.ContainsFunc(f.Callees, func(g *logic.Function) bool {
		return g.Func() == t.Func() && g != f && slices.ContainsFunc(g.Clauses, func(c logic.Clause) bool {
			return c.Patterns[0].Var != nil && c.Patterns[0].Offset.BitLen() > 1
		})
	}) {
		return t.Args()[0].Var()
	}
	return nil
}

// shrinks reports whether an argument of the call is a proper part of the clause's pattern in its place.
func shrinks(clause logic.Clause, call *logic.Term) bool {
	for i, arg := range call.Args()[:min(len(call.Args()), len(clause.Patterns))] {
		var offset logic.Int
		if arg.Op() == logic.OpSucc {
			arg, offset = arg.Left(), arg.Num()
		}
		if pattern := clause.Patterns[i]; pattern.Var != nil && arg.Var() == pattern.Var && offset.Cmp(pattern.Offset) < 0 {
			return true
		}
	}
	return false
}

// unfoldGuarded is unfold, and decides each conditional that guards a recursive
// call. If prove cannot, it returns the comparison that stands in the way.
func (p *prover) unfoldGuarded(call *atom, function *logic.Function, prove func(constraint) *fact) (equation *fact, obstacle *atom) {
	sealed := p.Sealed && Strides(function)
	if equation = p.unfold(call, function, prove); equation == nil || !p.isGuarded(function) && !sealed {
		return equation, nil
	}
	given := p.walk().collect(nil, call.Poly())
	recursive := func(a *atom) bool {
		return a.Kind == polynomial.Call && slices.Contains(function.Group, p.Theory.Lookup(a.Func())) && (a == call || !slices.Contains(given, a))
	}
	recurs := func(q poly) bool { return p.walk().find(q, recursive) != nil }
	guards := func(a *atom) bool {
		return conditional(a) && (recurs(a.Args[1]) || recurs(a.Args[2]) || compound(a.Guard()) && len(a.Args[0]) > 1 && recurs(a.Args[0]))
	}
	for {
		atoms := p.liveWalk().collect(nil, p.Sub(call.Poly(), equation.Poly))
		at := slices.IndexFunc(atoms, guards)
		if at < 0 && sealed && slices.ContainsFunc(atoms, recursive) {
			return nil, nil
		} else if at < 0 {
			return equation, nil
		}
		a, value := p.decideWithin(atoms[at], prove)
		if value == nil && sealed {
			return nil, nil
		} else if value == nil {
			return nil, a
		}
		if slices.Contains(given, a) { // rewriting it would change the call
			return nil, nil
		}
		equation = p.rewrite(equation, a, value)
	}
}

// decideWithin decides a conditional or else a part of its guard. Failing that, it returns the first comparison in the guard.
func (p *prover) decideWithin(a *atom, prove func(constraint) *fact) (*atom, *fact) {
	guard := a.Guard()
	if !compound(guard) {
		return a, p.decide(a, prove)
	}
	var first *atom
	for _, m := range slices.Backward(guard.Poly) {
		part, value := p.decideWithin(m.Atoms[0], prove)
		if value != nil {
			return part, value
		} else if first == nil {
			first = part
		}
	}
	return first, nil
}

// guardSplits proposes the comparison that keeps a guarded call from unfolding.
func (s *state) guardSplits(call *atom) []split {
	function := s.Theory.Lookup(call.Func())
	if function == nil || !s.isGuarded(function) {
		return nil
	}
	_, obstacle := s.unfoldGuarded(call, function, s.entail)
	if obstacle == nil {
		return nil
	}
	c := split{constraint: obstacle.Guard(), cost: unfoldCost}
	if c.Poly = s.normal(c.Poly); c.Relation == polynomial.Zero && c.Poly.Signed(1) {
		c.constraint = nonNegative(s.Shift(c.Poly, -1))
	} else if c.Relation == polynomial.Zero || c.Poly.Degree() > 0 && c.Poly[0].Coefficient.Sign() < 0 {
		c.constraint = s.Not(c.constraint)
	}
	for _, a := range s.walk().collect(nil, c.Poly) {
		c.cost = max(c.cost, unfoldCost+s.age(a))
	}
	return []split{c}
}
