package search

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/polynomial"
	"github.com/loopw/loopw/solvers/internal/simplex"
)

const (
	maxCuts     = 4
	maxProducts = 60
)

// model gives a value to each monomial, as if they were independent.
type model struct {
	values     poly                 // the value is the coefficient
	fractional *polynomial.Monomial // one whose value had to be rounded down
}

func (m model) of(q poly) logic.Int {
	rest, sum := q.Split()
	for _, term := range rest {
		sum = sum.Add(term.Coefficient.Mul(coefficientOf(m.values, term.Atoms)))
	}
	return sum
}

// monomials returns the monomials of the facts, but for the constant, in order.
func (p *prover) monomials(facts []*fact) poly {
	var all poly
	for _, f := range facts {
		rest, _ := f.Poly.Split()
		all = append(all, rest...)
	}
	p.Spend(3 * len(all))
	slices.SortFunc(all, func(m, n polynomial.Monomial) int { return polynomial.Order(n.Atoms, m.Atoms) })
	return slices.CompactFunc(all, func(m, n polynomial.Monomial) bool { return slices.Equal(m.Atoms, n.Atoms) })
}

// system is facts as linear inequalities over their monomials.
type system struct {
	*simplex.Tableau
	variables poly
	rows      []*fact // an equation stands twice, the second time negated
}

func (p *prover) system(facts []*fact) system {
	y := system{variables: p.monomials(facts)}
	slices.Reverse(y.variables) // a solution prefers the simplest
	var rows [][]logic.Int
	for _, f := range facts {
		if f.Relation == polynomial.NonZero {
			continue
		}
		p.Spend(4 + len(y.variables)/2)
		cells := make([]logic.Int, len(y.variables)+1)
		rest, constant := f.Poly.Split()
		for j := len(y.variables) - 1; len(rest) > 0; j-- {
			if slices.Equal(y.variables[j].Atoms, rest[0].Atoms) {
				cells[j], rest = rest[0].Coefficient, rest[1:]
			}
		}
		cells[len(y.variables)] = constant
		rows, y.rows = append(rows, cells), append(y.rows, f)
		if f.Relation == polynomial.Zero {
			negated := make([]logic.Int, len(cells))
			for j, cell := range cells {
				negated[j] = cell.Neg()
			}
			rows, y.rows = append(rows, negated), append(y.rows, f)
		}
	}
	y.Tableau = simplex.New(len(y.variables), rows, p.Spend)
	return y
}

// sum returns the inequality that the factors make of the system's quantities.
func (p *prover) sum(y system, factors []logic.Int) *fact {
	var natural poly
	for j := len(y.variables) - 1; j >= 0; j-- {
		if factors[j].Sign() != 0 {
			natural = append(natural, polynomial.Monomial{Coefficient: factors[j], Atoms: y.variables[j].Atoms})
		}
	}
	facts, multipliers := []*fact{p.square(number(1))}, []poly{natural}
	for i, f := range y.rows {
		factor := factors[len(y.variables)+i]
		if f.Relation == polynomial.Zero && i > 0 && y.rows[i-1] == f {
			factor = factor.Neg()
		}
		if factor.Sign() != 0 {
			facts, multipliers = append(facts, f), append(multipliers, polynomial.Constant(factor))
		}
	}
	return p.combine(facts, multipliers...)
}

// linear returns a contradiction among the facts by linear reasoning over the
// integers, or else a model. It ignores disequalities.
func (p *prover) linear(facts []*fact, cuts int) (*fact, model) {
	y := p.system(facts)
	if factors := y.Solve(); factors != nil {
		return p.sum(y, factors), model{}
	}
	values, fractional := y.Solution()
	if fractional >= 0 && cuts > 0 {
		return p.linear(append(slices.Clip(facts), p.cut(p.sum(y, y.Cut(fractional)))), cuts-1)
	}
	m := model{values: y.variables}
	for j, value := range values {
		m.values[j].Coefficient = value
	}
	if fractional >= 0 {
		rounded := m.values[fractional]
		m.fractional = &rounded
	}
	slices.Reverse(m.values)
	return nil, m
}

// contradict returns a contradiction between f and the state, by linear reasoning.
func (s *state) contradict(f *fact, level int) *fact {
	f = s.cut(s.normalise(f))
	for !f.False() && !f.True() {
		reduced := s.reduce(f)
		if reduced == f {
			return s.contradictReduced(f, s.facts, level)
		}
		f = s.cut(reduced)
	}
	if f.True() {
		return nil
	}
	return f
}

func (s *state) contradictReduced(f *fact, facts []*fact, level int) *fact {
	if f.Relation != polynomial.NonZero {
		if len(facts) == 0 {
			return nil
		}
		contradiction, _ := s.linear(append(slices.Clip(facts), f), 1)
		return contradiction
	}
	below := s.assume(s.Not(nonNegative(f.Poly)), level+1)
	contradiction := below
	if !below.False() {
		contradiction = s.contradictReduced(below, facts, level+1)
	}
	if contradiction == nil {
		return nil
	}
	above := s.sharpen(s.discharge(below, contradiction, level+1), f, level+1)
	if above.False() {
		return above
	}
	return s.contradictReduced(above, facts, level)
}

// entail proves c from the state without a case split, or returns nil.
func (s *state) entail(c constraint) *fact {
	assumption := s.assume(s.Not(c), s.level+1)
	if contradiction := s.contradict(assumption, s.level+1); contradiction != nil {
		return s.discharge(assumption, contradiction, s.level+1)
	}
	return nil
}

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
		if facts = append(facts, s.squares(f)...); len(facts) > limit {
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
			contradiction = s.contradictReduced(f, facts, s.level)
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
