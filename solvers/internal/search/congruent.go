package search

import (
	"slices"

	"github.com/loopw/loopw/logic/polynomial"
)

// residue is a value that is below a modulus. Where it is a remainder, dividend = modulus * quotient + value.
type residue struct{ value, modulus, dividend, quotient poly }

// noteBound takes a hypothesis r < d for a sign that r is a remainder.
// It takes an equation between powers and a multiple of a variable for a congruence.
func (s *state) noteBound(f *fact) {
	if f.Relation == polynomial.Zero && slices.ContainsFunc(f.Poly, func(m polynomial.Monomial) bool {
		return len(m.Atoms) > 0 && m.Atoms[0].Kind == polynomial.Power
	}) {
		for _, m := range f.Poly {
			if len(m.Atoms) == 1 && free(m.Atoms[0]) && !unit(m.Coefficient) {
				s.bounded = append(s.bounded, residue{modulus: polynomial.Constant(abs(m.Coefficient)), dividend: monomial(abs(m.Coefficient), m.Atoms), quotient: m.Atoms[0].Poly()})
			}
		}
	}
	if f.Relation != polynomial.NonNegative || len(f.Poly) > 4 {
		return
	}
	if modulus, value := sides(s.Shift(f.Poly, 1)); value.Atom() != nil && len(modulus) > 0 {
		s.bounded = append(s.bounded, residue{value: value, modulus: modulus})
	}
}

// residues returns the values that are known to be below a modulus, in normal form.
// A mere bound counts only where an equation has a multiple of it.
func (s *state) residues() (list []residue) {
	const most = 24
	for _, r := range s.bounded[max(0, len(s.bounded)-most):] {
		if r.modulus = s.normal(r.modulus); len(r.modulus) > 0 && !isOne(r.modulus) && (r.dividend != nil || s.multiplies(r.modulus)) {
			r.value = s.normal(r.value)
			list = append(list, r)
		}
	}
	return list
}

func (s *state) multiplies(modulus poly) bool {
	lead := modulus[0]
	return slices.ContainsFunc(s.facts, func(f *fact) bool {
		s.Spend(1 + len(f.Poly)/2)
		return f.Relation == polynomial.Zero && slices.ContainsFunc(f.Poly, func(m polynomial.Monomial) bool {
			rest, divides := without(m.Atoms, lead.Atoms)
			return divides && len(rest) > 0 && abs(m.Coefficient).Mod(lead.Coefficient).Sign() == 0
		})
	})
}

// compareResidues queues the equality of residues that are congruent, and reports whether it found any.
func (s *state) compareResidues() bool {
	residues := s.residues()
	for i, first := range residues {
		alike := func(r residue) bool { return r.modulus.Equal(first.modulus) }
		if slices.ContainsFunc(residues[:i], alike) {
			continue
		}
		q := quotientRing{prover: s.prover, modulus: first.modulus, ideal: []class{{rest: first.modulus}}, values: []class{{}}}
		for _, f := range s.facts {
			if f.Relation == polynomial.Zero {
				q.ideal = append(q.ideal, class{f.Poly, f})
			}
		}
		values := []poly{nil}
		for _, r := range residues[i:] {
			if alike(r) && !slices.ContainsFunc(values, r.value.Equal) {
				values, q.values = append(values, r.value), append(q.values, class{rest: r.value})
			}
		}
		if q.reduce(); s.equateCongruent(&q, values) || q.modulus.Degree() > 0 && q.complete() && s.equateCongruent(&q, values) {
			return true
		}
	}
	return false
}

func (s *state) equateCongruent(q *quotientRing, values []poly) bool {
	for _, c := range q.ideal {
		if c.equation != nil && s.Cut(c.equation.constraint).False() {
			s.add(c.equation)
			return true
		}
	}
	for i, c := range q.values {
		if j := slices.IndexFunc(q.values, func(d class) bool { return d.rest.Equal(c.rest) }); j < i {
			s.equate(s.Sub(values[i], values[j]), q.plusMultiple(c, number(-1), q.values[j]).equation, q.modulus)
		} else if c.rest.Signed(1) {
			s.equate(s.Sub(values[i], c.rest), c.equation, q.modulus)
		}
	}
	if len(s.queue) == 0 && q.modulus.Degree() > 0 {
		s.equateShifted(q, values)
	}
	return len(s.queue) > 0
}

// equateShifted is for residues u and v where u is congruent to v + e, and e is at most the
// modulus. Then u is that sum, or wraps round once. If the facts do not say which, it proposes a split.
func (s *state) equateShifted(q *quotientRing, values []poly) {
	const most = 5
	for i, c := range q.values[:min(len(values), most)] {
		for j, d := range q.values[:min(len(values), most)] {
			shift := s.Sub(c.rest, d.rest)
			if min(i, j) == 0 || len(shift) == 0 || len(shift) > 2 || !shift.Signed(1) || s.entail(nonNegative(s.Sub(q.modulus, shift))) == nil {
				continue
			}
			sum, equation := s.Add(values[j], shift), q.plusMultiple(c, number(-1), d).equation
			if wraps := nonNegative(s.Sub(sum, q.modulus)); s.entail(wraps) != nil {
				s.equate(s.Sub(values[i], wraps.Poly), equation, q.modulus)
			} else if s.entail(s.Not(wraps)) != nil {
				s.equate(s.Sub(values[i], sum), equation, q.modulus)
			} else {
				s.wraps = append(s.wraps, split{constraint: wraps})
			}
		}
	}
}

// equate queues difference = 0, if it is smaller than the modulus on both sides. It
// and the equation must add up to a multiple of the modulus.
func (s *state) equate(difference poly, equation *fact, modulus poly) {
	if equation == nil {
		equation = s.squeeze(nil, nil, nil)
	}
	multiple, rest := s.longDivide(s.Add(difference, equation.Poly), modulus)
	if len(rest) > 0 || len(multiple) == 0 || len(difference) == 0 || !s.novel(s.Call("%", difference, modulus)) {
		return
	}
	var bounds [2]*fact
	for i, sign := range [...]poly{number(-1), number(1)} {
		below := s.entail(s.Not(nonNegative(s.Sub(s.Mul(sign, difference), modulus))))
		if below == nil {
			s.deduced = s.deduced[:len(s.deduced)-1]
			return
		}
		beyond := s.assume(nonNegative(s.Shift(s.Mul(sign, multiple), -1)), s.level+1)
		bounds[i] = s.discharge(beyond, s.combine([]*fact{beyond, below, equation}, modulus, number(1), s.Sub(nil, sign)), s.level+1)
	}
	none := s.squeeze(multiple, bounds[0], bounds[1])
	s.add(s.plus(s.scale(none, modulus), number(-1), equation), none)
}
