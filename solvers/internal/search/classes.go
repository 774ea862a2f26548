package search

import (
	"slices"

	"github.com/loopw/loopw/logic/polynomial"
)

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

// complete adds to the ideal by Buchberger's algorithm, and reports whether there was anything to add.
func (q *quotientRing) complete() (grown bool) {
	done := pairs{}
	for range maxPairs {
		rests := make([]poly, len(q.ideal))
		for i, c := range q.ideal {
			rests[i] = c.rest
		}
		i, j, found := q.criticalPair(rests, done)
		if !found {
			break
		}
		first, second := cofactors(rests[i], rests[j])
		c := q.plusMultiple(q.plusMultiple(class{}, first, q.ideal[i]), second, q.ideal[j])
		q.ideal, grown = append(q.ideal, c), true
		q.reduce()
	}
	return grown
}
