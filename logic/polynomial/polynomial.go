// Package polynomial holds the normal forms of terms: polynomials with integer
// coefficients over atoms, each of which stands for a natural number.
// The certificate checker rests on it, so it is trusted.
package polynomial

import (
	"cmp"
	"slices"

	"github.com/loopw/loopw/logic"
)

// Monomial is a coefficient times a product of atoms, the newest atom first.
type Monomial struct {
	Coefficient logic.Int
	Atoms       []*Atom
}

// Poly is a sum of monomials in descending Order, none with the coefficient 0.
// It never changes once made. Zero is nil.
type Poly []Monomial

// Order compares two products of one Ring's atoms, by degree first.
func Order(a, b []*Atom) int {
	if len(a) != len(b) {
		return cmp.Compare(len(a), len(b))
	}
	for i := range a {
		if a[i] != b[i] {
			return cmp.Compare(a[i].id, b[i].id)
		}
	}
	return 0
}

// Constant returns n as a polynomial.
func Constant(n logic.Int) Poly {
	if n.Sign() == 0 {
		return nil
	}
	return Poly{{Coefficient: n}}
}

// Split returns p without its constant term, and that term.
func (p Poly) Split() (Poly, logic.Int) {
	if last := len(p) - 1; last >= 0 && len(p[last].Atoms) == 0 {
		return p[:last:last], p[last].Coefficient
	}
	return p, logic.Int{}
}

// Atom returns the atom that p is, or nil.
func (p Poly) Atom() *Atom {
	if len(p) != 1 || len(p[0].Atoms) != 1 || !p[0].Coefficient.Equal(logic.NewInt(1)) {
		return nil
	}
	return p[0].Atoms[0]
}

// Degree returns the largest number of atoms in a monomial.
func (p Poly) Degree() int {
	if len(p) == 0 {
		return 0
	}
	return len(p[0].Atoms)
}

// Signed reports whether every coefficient has the sign. Then so has p, unless it is 0.
func (p Poly) Signed(sign int) bool {
	return !slices.ContainsFunc(p, func(m Monomial) bool { return m.Coefficient.Sign() != sign })
}

// Equal reports whether p and q are the same polynomial of one Ring.
func (p Poly) Equal(q Poly) bool {
	return slices.EqualFunc(p, q, func(m, n Monomial) bool {
		return m.Coefficient.Equal(n.Coefficient) && slices.Equal(m.Atoms, n.Atoms)
	})
}

// Add returns p + q.
func (r *Ring) Add(p, q Poly) Poly { return r.addScaled(p, logic.NewInt(1), q) }

// Sub returns p - q.
func (r *Ring) Sub(p, q Poly) Poly { return r.addScaled(p, logic.NewInt(-1), q) }

// Shift returns p + n.
func (r *Ring) Shift(p Poly, n int64) Poly { return r.Add(p, Constant(logic.NewInt(n))) }

// addScaled returns p + k*q, for k other than 0.
func (r *Ring) addScaled(p Poly, k logic.Int, q Poly) Poly {
	if len(q) == 0 {
		return p
	}
	r.Spend(2 + len(p))
	sum := make(Poly, 0, len(p)+len(q))
	for _, m := range q {
		for ; len(p) > 0 && Order(p[0].Atoms, m.Atoms) > 0; p = p[1:] {
			sum = append(sum, p[0])
		}
		m.Coefficient = r.times(k, m.Coefficient)
		if len(p) > 0 && slices.Equal(p[0].Atoms, m.Atoms) {
			m.Coefficient, p = m.Coefficient.Add(p[0].Coefficient), p[1:]
		}
		if m.Coefficient.Sign() != 0 {
			sum = append(sum, m)
		}
	}
	return append(sum, p...)
}

func (r *Ring) times(a, b logic.Int) logic.Int {
	m, n := a.BitLen()/64, b.BitLen()/64
	r.Spend(1 + m + n + m*n/64)
	return a.Mul(b)
}

// Mul returns p * q.
func (r *Ring) Mul(p, q Poly) Poly {
	switch {
	case len(p) == 0 || len(q) == 0:
		return nil
	case p.Degree() == 0:
		return r.addScaled(nil, p[0].Coefficient, q)
	}
	r.Spend(len(p) * len(q) * (p.Degree() + q.Degree()))
	product := make([]Monomial, 0, len(p)*len(q))
	for _, m := range p {
		for _, n := range q {
			product = append(product, Monomial{r.times(m.Coefficient, n.Coefficient), merge(m.Atoms, n.Atoms)})
		}
	}
	return r.collect(product)
}

func merge(a, b []*Atom) []*Atom {
	if len(a) == 0 {
		return b
	} else if len(b) == 0 {
		return a
	}
	atoms := slices.Concat(a, b)
	slices.SortFunc(atoms, func(x, y *Atom) int { return cmp.Compare(y.id, x.id) })
	return atoms
}

// collect returns the sum of the monomials, in their own memory.
func (r *Ring) collect(monomials []Monomial) Poly {
	r.Spend(2 + 2*len(monomials))
	slices.SortFunc(monomials, func(m, n Monomial) int { return Order(n.Atoms, m.Atoms) })
	sum := monomials[:0]
	for _, m := range monomials {
		if last := len(sum) - 1; last >= 0 && slices.Equal(sum[last].Atoms, m.Atoms) {
			m.Coefficient, sum = m.Coefficient.Add(sum[last].Coefficient), sum[:last]
		}
		if m.Coefficient.Sign() != 0 {
			sum = append(sum, m)
		}
	}
	return sum
}

// Relation is how a Constraint compares its polynomial with 0.
type Relation uint8

// The relations.
const (
	Zero Relation = iota
	NonZero
	NonNegative
)

// Constraint says that Poly stands in the Relation.
type Constraint struct {
	Poly     Poly
	Relation Relation
}

// Not returns the negation of c.
func (r *Ring) Not(c Constraint) Constraint {
	switch c.Relation {
	case Zero:
		return Constraint{c.Poly, NonZero}
	case NonZero:
		return Constraint{c.Poly, Zero}
	default:
		return Constraint{r.Sub(Constant(logic.NewInt(-1)), c.Poly), NonNegative}
	}
}

// True reports whether the signs of c's coefficients show that it holds.
func (c Constraint) True() bool {
	_, constant := c.Poly.Split()
	switch c.Relation {
	case Zero:
		return len(c.Poly) == 0
	case NonZero:
		return constant.Sign() != 0 && c.Poly.Signed(constant.Sign())
	default:
		return c.Poly.Signed(1)
	}
}

// False reports whether the signs of c's coefficients show that it fails.
func (c Constraint) False() bool {
	switch c.Relation {
	case Zero:
		return Constraint{c.Poly, NonZero}.True()
	case NonZero:
		return len(c.Poly) == 0
	default:
		return c.Poly.Signed(-1) && Constraint{c.Poly, NonZero}.True()
	}
}

// Cut returns a constraint equivalent to c over the integers, divided by the
// common factor of its coefficients: 2x - 1 >= 0 becomes x - 1 >= 0.
func (r *Ring) Cut(c Constraint) Constraint {
	rest, constant := c.Poly.Split()
	var factor logic.Int
	for _, m := range rest {
		words := m.Coefficient.BitLen() / 64
		r.Spend(1 + words*words/16)
		factor = factor.GCD(m.Coefficient)
	}
	if factor.BitLen() <= 1 {
		return c
	}
	constant, remainder := constant.DivMod(factor)
	if remainder.Sign() != 0 && c.Relation != NonNegative {
		return Constraint{Constant(remainder), c.Relation}
	}
	rest = slices.Clone(rest)
	for i := range rest {
		rest[i].Coefficient, _ = rest[i].Coefficient.DivMod(factor)
	}
	return Constraint{r.Add(rest, Constant(constant)), c.Relation}
}
