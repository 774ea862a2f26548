package search

import (
	"slices"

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

// estimate looks for a contradiction that needs only the bounds of the
// subtractions, where there are too many for a case on each.
func (s *state) estimate() *fact {
	const fewest, most = 4, 256
	atoms := slices.DeleteFunc(s.atoms(), func(a *atom) bool { return !s.unresolved(a) })
	if len(atoms) < fewest || len(atoms) > most {
		return nil
	}
	facts := slices.Clone(s.facts)
	for _, a := range atoms {
		facts = append(facts, s.lowerBound(a), s.upperBound(a))
	}
	contradiction, _ := s.linear(facts, 0)
	return contradiction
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
func (s *state) lowerBound(a *atom) *fact {
	below := s.assume(s.Not(nonNegative(s.Sub(a.Poly(), a.Args[0]))), s.level+1)
	positive := s.plus(below, s.Shift(a.Poly(), 1), s.square(number(1)))
	return s.discharge(below, s.plus(below, number(1), s.subtract(a, true, positive)), s.level+1)
}

// upperBound proves that max(q, 0) is at most the positive part of q.
func (s *state) upperBound(a *atom) *fact {
	plus, _ := sides(a.Args[0])
	above := s.assume(s.Not(nonNegative(s.Sub(plus, a.Poly()))), s.level+1)
	positive := s.assume(nonNegative(a.Args[0]), s.level+2)
	negative := s.discharge(positive, s.plus(above, number(-1), s.subtract(a, true, positive)), s.level+2)
	vanishes := s.subtract(a, false, s.plus(negative, number(1), s.square(number(1))))
	return s.discharge(above, s.plus(above, number(-1), vanishes), s.level+1)
}
