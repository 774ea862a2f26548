package search

import (
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/logic/polynomial"
)

// unresolved reports whether a is a subtraction that no case has decided.
func (s *state) unresolved(a *atom) bool { return a.Kind == polynomial.Monus && s.ruleFor(a) == nil }

// monusSplit chooses an innermost subtraction, if possible one that the model gets wrong.
func (s *state) monusSplit(atoms []*atom, m model) (split, bool) {
	var chosen *atom
	for _, a := range atoms {
		if s.unresolved(a) && !m.of(a.Poly()).Equal(m.of(a.Args[0]).Monus(logic.Int{})) {
			chosen = a
			break
		} else if s.unresolved(a) && chosen == nil {
			chosen = a
		}
	}
	if chosen == nil {
		return split{}, false
	}
	for inner := chosen; inner != nil; inner = s.walk().within(chosen, s.unresolved) {
		chosen = inner
	}
	difference := chosen.Args[0]
	var margin poly // puts the border where it makes x = 0 one of the cases
	if _, constant := difference.Split(); constant.Sign() > 0 {
		margin = number(1)
	}
	enter := func(s *state, f *fact, positive bool) {
		if !positive {
			bound := s.plus(f, s.Sub(number(1), margin), s.square(number(1)))
			s.queue = append(s.queue, rule{s.subtract(chosen, false, bound), chosen, true}, rule{fact: f})
			return
		}
		value := s.subtract(chosen, true, s.plus(f, margin, s.square(number(1))))
		slack, equation := s.name(f.Poly, f)
		s.inherit(slack, difference, 0)
		s.queue = append(s.queue, rule{s.plus(value, number(1), equation), chosen, true}, rule{fact: equation})
	}
	return split{constraint: nonNegative(s.Sub(difference, margin)), enter: enter}, true
}

// subtract proves max(q, 0) = q from q >= 0, or else max(q, 0) = 0 from -q >= 0.
func (p *prover) subtract(a *atom, positive bool, bound *fact) *fact {
	step, value := certificate.Step{Rule: certificate.Subtract, Polys: a.Args}, poly(nil)
	if positive {
		step.Index, value = 1, a.Args[0]
	}
	return p.derive(zero(p.Sub(a.Poly(), value)), step, bound)
}

// lowerBound proves max(q, 0) >= q.
func (p *prover) lowerBound(a *atom, level int) *fact {
	below := p.assume(p.Not(nonNegative(p.Sub(a.Poly(), a.Args[0]))), level+1)
	positive := p.plus(below, p.Shift(a.Poly(), 1), p.square(number(1)))
	return p.discharge(below, p.plus(below, number(1), p.subtract(a, true, positive)), level+1)
}

// upperBound proves that max(q, 0) is at most the positive part of q.
func (p *prover) upperBound(a *atom, level int) *fact {
	plus, _ := sides(a.Args[0])
	above := p.assume(p.Not(nonNegative(p.Sub(plus, a.Poly()))), level+1)
	positive := p.assume(nonNegative(a.Args[0]), level+2)
	negative := p.discharge(positive, p.plus(above, number(-1), p.subtract(a, true, positive)), level+2)
	vanishes := p.subtract(a, false, p.plus(negative, number(1), p.square(number(1))))
	return p.discharge(above, p.plus(above, number(-1), vanishes), level+1)
}
