package search

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/polynomial"
)

const maxProducts = 60

// nonlinear looks for a contradiction among the facts and their products.
func (s *state) nonlinear() *fact {
	present := s.monomials(s.facts)
	if present.Degree() < 2 {
		return nil
	}
	facts := slices.Clone(s.facts)
	limit := len(facts) + maxProducts
	for i, f := range s.facts {
		if f.Relation == polynomial.NonZero {
			continue
		}
		for _, factor := range s.factors(f, present) {
			facts = append(facts, s.scale(f, poly{factor}))
		}
		for _, g := range s.facts[:i+1] {
			if min(f.Relation, g.Relation) == polynomial.NonNegative && f.Poly.Degree()+g.Poly.Degree() <= present.Degree() {
				facts = append(facts, s.multiply(f, g))
			}
		}
		if facts = append(append(facts, s.squares(f)...), s.binomials(f)...); len(facts) > limit {
			facts = facts[:limit]
			break
		}
	}
	if len(facts) == len(s.facts) {
		return nil
	}
	contradiction, _ := s.linear(facts, 0)
	for _, f := range s.facts {
		if contradiction == nil && f.Relation == polynomial.NonZero {
			contradiction = s.contradictAmong(f, facts, s.level)
		}
	}
	return contradiction
}

// factors returns the monomials that take one of f's to another that is present.
func (s *state) factors(f *fact, present poly) poly {
	var factors poly
	own, _ := f.Poly.Split()
	s.Spend(len(own) * len(present) / 2)
	for i := len(present) - 1; i >= 0 && len(factors) < maxProducts/4; i-- {
		for _, m := range own {
			rest, divides := without(present[i].Atoms, m.Atoms)
			if divides && len(rest) > 0 && len(rest)+own.Degree() <= present.Degree()+1 &&
				!slices.ContainsFunc(factors, func(n polynomial.Monomial) bool { return slices.Equal(n.Atoms, rest) }) {
				factors = append(factors, polynomial.Monomial{Coefficient: logic.NewInt(1), Atoms: rest})
			}
		}
	}
	return factors
}

// squares completes the squares of a quadratic fact, one atom after another.
func (s *state) squares(f *fact) []*fact {
	var squares []*fact
	for q := f.Poly; q.Degree() == 2 && len(squares) < 4; {
		at := slices.IndexFunc(q, func(m polynomial.Monomial) bool { return len(m.Atoms) == 2 && m.Atoms[0] == m.Atoms[1] })
		if at < 0 {
			break
		}
		derivative := monomial(q[at].Coefficient, q[at].Atoms[:1])
		for _, m := range q {
			if rest, divides := without(m.Atoms, q[at].Atoms[:1]); divides {
				derivative = s.Add(derivative, monomial(m.Coefficient, rest))
			}
		}
		square := s.square(derivative)
		squares = append(squares, square)
		q = s.Sub(s.Mul(polynomial.Constant(q[at].Coefficient.Mul(logic.NewInt(4))), q), square.Poly)
	}
	return squares
}

// binomials returns (m - n)^2 for the monomials m^2, n^2 and m*n of a fact that
// is more than quadratic.
func (s *state) binomials(f *fact) (squares []*fact) {
	const most = 6
	var roots []poly
	for _, m := range f.Poly {
		var root []*atom
		for i := 0; i+1 < len(m.Atoms) && m.Atoms[i] == m.Atoms[i+1]; i += 2 {
			root = append(root, m.Atoms[i])
		}
		if len(root) > 1 && 2*len(root) == len(m.Atoms) && m.Coefficient.Sign() < 0 && len(roots) < most {
			roots = append(roots, monomial(logic.NewInt(1), root))
		}
	}
	for i, m := range roots {
		for _, n := range roots[:i] {
			if coefficientOf(f.Poly, s.Mul(m, n)[0].Atoms).Sign() > 0 {
				squares = append(squares, s.square(s.Sub(m, n)))
			}
		}
	}
	return squares
}

// cofactorSplits proposes the sign of q, where a fact is about a * q + n for an atom a.
func (s *state) cofactorSplits(f *fact) []split {
	rest, constant := f.Poly.Split()
	if f.Poly.Degree() < 3 || rest.Signed(1) || rest.Signed(-1) {
		return nil
	}
	for _, a := range rest[len(rest)-1].Atoms {
		if slices.ContainsFunc(rest, func(m polynomial.Monomial) bool { return !slices.Contains(m.Atoms, a) }) {
			continue
		}
		var cofactor poly
		for _, m := range rest {
			m.Atoms, _ = without(m.Atoms, []*atom{a})
			cofactor = append(cofactor, m)
		}
		if constant.Sign() > 0 {
			cofactor = s.Sub(nil, cofactor)
		}
		if c := nonNegative(s.Shift(cofactor, -1)); s.entail(c) == nil && s.entail(s.Not(c)) == nil {
			return []split{{constraint: c, cost: orderCost}, s.atLeast(a, logic.NewInt(1), orderCost)}
		}
	}
	return nil
}

// quotientSplits proposes k >= q, where an equation has k * d on one side and q * d on the other.
func (s *state) quotientSplits(f *fact) (splits []split) {
	if f.Relation != polynomial.Zero || f.Poly.Degree() < 3 {
		return nil
	}
	plus, minus := sides(f.Poly)
	for _, pair := range [...][2]poly{{plus, minus}, {minus, plus}} {
		if pair[0].Degree() != 2 {
			continue
		}
		for _, k := range pair[0][0].Atoms {
			divisor, _ := s.takeMultiples(pair[0], k.Poly())
			if k.Kind != polynomial.Quotient || s.contains(divisor, k) || s.contains(pair[1], k) {
				continue
			}
			if quotient, _ := s.takeMultiples(pair[1], divisor); quotient.Degree() > 1 {
				splits = append(splits, split{constraint: nonNegative(s.Sub(k.Poly(), quotient)), cost: oneSidedCost + s.age(k)})
			}
		}
	}
	return splits
}
