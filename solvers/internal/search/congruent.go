package search

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/polynomial"
)

// residue is a value that is below a modulus. Where it is a remainder, dividend = modulus * quotient + value.
type residue struct{ value, modulus, dividend, quotient poly }

// noteBound takes a hypothesis r < d for a sign that r is a remainder.
func (s *state) noteBound(f *fact) {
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

// class is a polynomial reduced modulo the equations and a modulus. It differs
// from where it started by the equation, if any, and a multiple of the modulus.
type class struct {
	rest     poly
	equation *fact
}

// quotientRing reduces classes by the equations of a state, modulo one polynomial.
type quotientRing struct {
	*prover
	modulus poly
	// ideal holds classes that are 0, and values those that are being compared.
	ideal, values []class
}

func (q *quotientRing) plusMultiple(c class, factor poly, d class) class {
	c.rest = q.Add(c.rest, q.Mul(factor, d.rest))
	switch {
	case d.equation == nil:
	case c.equation == nil:
		c.equation = q.scale(d.equation, factor)
	default:
		c.equation = q.plus(c.equation, factor, d.equation)
	}
	return c
}

// reduceBy takes multiples of d from c, until the monomial lead of d divides none of c's.
func (q *quotientRing) reduceBy(c, d class, lead polynomial.Monomial) class {
	for {
		q.Spend(1 + len(c.rest)/2)
		var factor poly
		for _, m := range c.rest {
			if atoms, divides := without(m.Atoms, lead.Atoms); divides {
				if times, _ := m.Coefficient.DivMod(lead.Coefficient); times.Sign() != 0 {
					factor = append(factor, polynomial.Monomial{Coefficient: times.Neg(), Atoms: atoms})
				}
			}
		}
		if factor == nil {
			return c
		}
		c = q.plusMultiple(c, factor, d)
	}
}

// reduceAll reduces every other class by one of the ideal, and reports whether that changed any.
func (q *quotientRing) reduceAll(by int, lead polynomial.Monomial) (changed bool) {
	d := q.ideal[by]
	for _, list := range [...][]class{q.ideal[:by], q.ideal[by+1:], q.values} {
		for i, c := range list {
			list[i] = q.reduceBy(c, d, lead)
			changed = changed || !list[i].rest.Equal(c.rest)
		}
	}
	return changed
}

// solvable returns the newest atom that stands once in q, alone and with the coefficient 1 or -1.
func solvable(q poly) (polynomial.Monomial, bool) {
	for i, m := range q {
		if len(m.Atoms) == 1 && unit(m.Coefficient) &&
			!slices.ContainsFunc(q[:i], func(n polynomial.Monomial) bool { return slices.Contains(n.Atoms, m.Atoms[0]) }) {
			return m, true
		}
	}
	return polynomial.Monomial{}, false
}

// reduce eliminates an atom by each class of the ideal that allows it, and divides by the others.
func (q *quotientRing) reduce() {
	const maxPasses = 6
	for pass, changed := 0, true; changed && pass < maxPasses; pass++ {
		changed = false
		for i := 0; i < len(q.ideal); i++ {
			rest := q.ideal[i].rest
			if lead, found := solvable(rest); found || len(rest) == 0 {
				changed = found && q.reduceAll(i, lead) || changed
				q.ideal = slices.Delete(q.ideal, i, i+1)
				i--
			} else if i == 0 || pass > 0 {
				changed = q.reduceAll(i, rest[0]) || changed
			}
		}
		changed = changed || pass == 0
	}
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
		if q.reduce(); s.equateCongruent(&q, values) {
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
	return len(s.queue) > 0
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

// cancel queues q = 0 for an equation factor * q = 0, where the factor is the value of a
// variable or a power and is plainly positive. It reports whether it found one.
func (s *state) cancel() bool {
	for _, f := range s.facts {
		if f.Relation != polynomial.Zero || f.Poly.Degree() < 2 {
			continue
		}
		for _, r := range s.rules {
			factor := s.Sub(r.atom.Poly(), r.Poly)
			if division(r.atom) || factor.Degree() == 0 || factor.Degree() >= f.Poly.Degree() || !zero(factor).False() {
				continue
			}
			if cofactor, rest := s.longDivide(f.Poly, factor); len(rest) == 0 && s.novel(s.Call("*", cofactor)) {
				unequal := s.assume(s.Not(zero(cofactor)), s.level+1)
				s.add(s.discharge(unequal, s.combine([]*fact{unequal, f}, factor, number(-1)), s.level+1))
				return true
			}
		}
	}
	return false
}

// complete looks for a contradiction among the consequences of the equations that Buchberger's
// algorithm finds. A disequality whose polynomial is in their ideal then reduces to 0.
func (s *state) complete() *fact {
	const maxPairs, maxLength = 24, 200
	t, done := s, map[[2]*fact]bool{}
	for range maxPairs {
		f, g := t.criticalPair(done)
		if f == nil || len(f.Poly)+len(g.Poly) > maxLength {
			return nil
		}
		if t == s {
			t = s.fork()
		}
		done[[2]*fact{f, g}] = true
		m, n := f.Poly[0], g.Poly[0]
		t.add(t.combine([]*fact{f, g}, monomial(n.Coefficient, lacking(m.Atoms, n.Atoms)), monomial(m.Coefficient.Neg(), lacking(n.Atoms, m.Atoms))))
		if contradiction := t.saturate(); contradiction != nil {
			return contradiction
		}
	}
	return nil
}

// criticalPair returns the two equations whose leading monomials overlap in the least common multiple.
func (s *state) criticalPair(done map[[2]*fact]bool) (first, second *fact) {
	least := 0
	for i, f := range s.facts {
		if f.Relation != polynomial.Zero || f.Poly.Degree() < 2 {
			continue
		}
		s.Spend(i)
		for _, g := range s.facts[:i] {
			if g.Relation != polynomial.Zero || done[[2]*fact{f, g}] {
				continue
			}
			more := len(lacking(f.Poly[0].Atoms, g.Poly[0].Atoms))
			if degree := f.Poly.Degree() + more; more < g.Poly.Degree() && (first == nil || degree < least) {
				first, second, least = f, g, degree
			}
		}
	}
	return first, second
}

// content returns the greatest common divisor of q's coefficients.
func content(q poly) (common logic.Int) {
	for _, m := range q {
		common = common.GCD(m.Coefficient)
	}
	return common
}
