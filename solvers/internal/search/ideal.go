package search

import (
	"github.com/loopw/loopw/logic/polynomial"
)

// The limits of Buchberger's algorithm: the pairs that it takes, and the monomials of two.
const maxPairs, maxPairLength = 16, 200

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
	t, done := s, pairs{}
	for range maxPairs {
		equations := make([]poly, len(t.facts))
		for i, f := range t.facts {
			if f.Relation == polynomial.Zero {
				equations[i] = f.Poly
			}
		}
		i, j, found := s.criticalPair(equations, done)
		if !found {
			break
		}
		if t == s {
			t = s.fork()
		}
		first, second := cofactors(equations[i], equations[j])
		t.add(t.combine([]*fact{t.facts[i], t.facts[j]}, first, second))
		if contradiction := t.saturate(); contradiction != nil {
			return contradiction
		}
	}
	return nil
}

// pairs is a set of pairs of polynomials, each known by where its first monomial lies.
type pairs map[[2]*polynomial.Monomial]bool

// criticalPair returns the two polynomials whose leading monomials overlap in the
// least common multiple, of those that are not done, and adds them to these.
func (p *prover) criticalPair(list []poly, done pairs) (first, second int, found bool) {
	least := 0
	for i, f := range list {
		if f.Degree() < 2 {
			continue
		}
		p.Spend(i)
		for j, g := range list[:i] {
			if g.Degree() < 2 || len(f)+len(g) > maxPairLength || done[[2]*polynomial.Monomial{&f[0], &g[0]}] {
				continue
			}
			more := len(lacking(f[0].Atoms, g[0].Atoms))
			if degree := f.Degree() + more; more < g.Degree() && (!found || degree < least) {
				first, second, found, least = i, j, true, degree
			}
		}
	}
	if found {
		done[[2]*polynomial.Monomial{&list[first][0], &list[second][0]}] = true
	}
	return first, second, found
}

// cofactors returns the monomials by which the leading ones of f and g cancel.
func cofactors(f, g poly) (first, second poly) {
	m, n := f[0], g[0]
	common := m.Coefficient.GCD(n.Coefficient)
	own, _ := n.Coefficient.DivMod(common)
	other, _ := m.Coefficient.Neg().DivMod(common)
	return monomial(own, lacking(m.Atoms, n.Atoms)), monomial(other, lacking(n.Atoms, m.Atoms))
}
