package search

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/polynomial"
)

const (
	// maxModulus bounds the cases on one remainder.
	maxModulus = 1024
	// ageOfResidue keeps a quotient from being divided in its turn for ever.
	ageOfResidue = 3 * ageOfSplit
)

// residueSplits proposes cases on an atom's remainder, where an equation says
// that its products are a multiple of a small number.
func (s *state) residueSplits(f *fact) []split {
	rest, _ := f.Poly.Split()
	if f.Relation != polynomial.Zero || f.Poly.Degree() < 2 {
		return nil
	}
	for _, multiple := range slices.Backward(rest) {
		modulus := abs(multiple.Coefficient)
		if len(multiple.Atoms) > 1 || unit(modulus) || modulus.Cmp(logic.NewInt(maxModulus)) > 0 ||
			slices.ContainsFunc(rest, func(m polynomial.Monomial) bool {
				return len(m.Atoms) > 1 && slices.Contains(m.Atoms, multiple.Atoms[0])
			}) {
			continue
		}
		for _, m := range rest {
			if len(m.Atoms) == 1 || abs(m.Coefficient).Mod(modulus).Sign() == 0 {
				continue
			}
			if a := slices.MinFunc(m.Atoms, func(a, b *atom) int { return s.age(a) - s.age(b) }); s.note(a).age < ageOfResidue {
				c := s.residueSplit(a, modulus.Div(modulus.GCD(m.Coefficient)))
				c.cost += max(0, modulus.BitLen()-5)
				return []split{c}
			}
		}
	}
	return nil
}

// residueSplit has a case for each remainder of the atom.
func (s *state) residueSplit(a *atom, modulus logic.Int) split {
	quotient, remainder, facts := s.divide(a.Poly(), polynomial.Constant(modulus), nil)
	s.note(quotient.Atom()).age = s.note(a).age + ageOfSplit
	return split{constraint: nonNegative(s.Shift(remainder, -1)), cost: residueCost + s.age(a),
		values: &values{of: remainder.Atom(), last: modulus.Sub(logic.NewInt(1)), given: facts}}
}

// steepSplit returns the cases on the remainder of an atom, if a high power of it stands in a
// remainder by a small number. It comes before any naming, which would multiply that power out.
func (s *state) steepSplit(atoms []*atom) (split, bool) {
	const leastDegree, maxCaseBits = 4, 10
	for _, a := range atoms {
		if a.Kind != polynomial.Remainder || len(a.Args[1]) == 0 || a.Args[1].Degree() > 0 || !s.undivided(a) {
			continue
		}
		dividend := a.Args[0]
		if inner := dividend.Atom(); inner != nil && inner.Kind == polynomial.Monus {
			dividend = inner.Args[0]
		}
		if len(s.walk().collect(nil, dividend))*content(a.Args[1]).BitLen() > maxCaseBits {
			continue
		}
		for _, m := range dividend {
			if len(m.Atoms) >= leastDegree && m.Atoms[0] == m.Atoms[leastDegree-1] && s.note(m.Atoms[0]).age < ageOfResidue {
				c := s.residueSplit(m.Atoms[0], content(a.Args[1]))
				s.note(s.Quotient(m.Atoms[0].Poly(), a.Args[1]).Atom()).age = ageOfResidue
				return c, true
			}
		}
	}
	return split{}, false
}

// smallResidueSplit has a case for each value of a remainder by a very small number.
func (s *state) smallResidueSplit() (split, bool) {
	for _, r := range s.residues() {
		if _, modulus := r.modulus.Split(); r.modulus.Degree() == 0 && modulus.Cmp(logic.NewInt(maxSmallBound+1)) <= 0 && r.value.Degree() > 0 && r.dividend != nil {
			return s.atLeast(r.value[0].Atoms[0], logic.NewInt(1), 0), true
		}
	}
	return split{}, false
}

// values is a split with a case for each value of an atom, from 0 to the last, and one for the rest.
type values struct {
	of    *atom
	last  logic.Int
	given []*fact // to add in each case, once the atom has its value
}

// enumerate refutes each case of v. The bound of the cases so far stays out of the
// state, where it would make every polynomial shift.
func (s *state) enumerate(v *values, depth int) *fact {
	above := s.natural(v.of.Poly())
	for {
		t := s.fork()
		t.guessed = s.shown != nil
		if _, least := above.Poly.Split(); least.Neg().Cmp(v.last) > 0 {
			t.add(above)
			t.add(v.given...)
			t.queue = append(t.queue, s.queue...)
			return t.refute(depth)
		}
		t.level++
		assumption := s.assume(nonNegative(s.Sub(nil, above.Poly)), t.level)
		t.add(s.squeeze(above.Poly, above, assumption))
		t.add(v.given...)
		t.queue = append(t.queue, s.queue...)
		contradiction := t.refute(depth)
		if contradiction == nil || !contradiction.open.has(t.level) {
			return contradiction
		}
		above = s.discharge(assumption, contradiction, t.level)
		if len(assumption.Poly) == 1 {
			above.step.Index = CaseSplit
		}
	}
}

// factorSplit tries each value of the smaller factor, where an equation gives a
// product of two atoms, plus multiples of each, as a constant.
func (s *state) factorSplit() (split, bool) {
	const maxFactorBits = 17
	for _, f := range s.facts {
		rest, constant := f.Poly.Split()
		if f.Relation != polynomial.Zero || len(rest) != 3 || rest.Degree() != 2 || !rest.Signed(rest[0].Coefficient.Sign()) ||
			!slices.Equal(rest[0].Atoms, slices.Concat(rest[1].Atoms, rest[2].Atoms)) {
			continue
		}
		v := &values{of: rest[0].Atoms[0], last: s.root(abs(constant).Div(abs(rest[0].Coefficient)), 2)}
		for _, m := range rest[1:] {
			if bound := abs(constant).Div(abs(m.Coefficient)); bound.Cmp(v.last) <= 0 {
				v.of, v.last = m.Atoms[0], bound
			}
		}
		if v.last.BitLen() <= maxFactorBits {
			return split{values: v}, true
		}
	}
	return split{}, false
}

// rangeSplit splits the range of an atom where linear reasoning cannot take its place.
func (s *state) rangeSplit() (split, bool) {
	if c, found := s.factorSplit(); found {
		return c, true
	}
	return s.boundedSplit(s.entangled)
}
