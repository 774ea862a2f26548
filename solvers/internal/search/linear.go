package search

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/polynomial"
	"github.com/loopw/loopw/solvers/internal/simplex"
)

const maxCuts = 4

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

// suits reports whether c holds in the model, or can be made to by a monomial
// of which the model's facts say nothing.
func (m model) suits(c constraint) bool {
	for _, term := range c.Poly {
		helps := c.Relation == polynomial.NonZero || c.Relation == polynomial.NonNegative && term.Coefficient.Sign() > 0
		if _, constrained := position(m.values, term.Atoms); helps && len(term.Atoms) > 0 && !constrained {
			return true
		}
	}
	return m.fractional == nil && constraint{Poly: polynomial.Constant(m.of(c.Poly)), Relation: c.Relation}.True()
}

// monomials returns the monomials of the facts, but for the constant, in order.
func (p *prover) monomials(facts []*fact) poly {
	all, merged := p.merging[0][:0], p.merging[1]
	for _, f := range facts {
		p.Spend(1 + (len(all)+len(f.Poly))/3)
		rest, _ := f.Poly.Split()
		merged = merged[:0]
		older := all
		for len(older) > 0 && len(rest) > 0 {
			order := polynomial.Order(older[0].Atoms, rest[0].Atoms)
			if order < 0 {
				merged = append(merged, rest[0])
			} else {
				merged, older = append(merged, older[0]), older[1:]
			}
			if order <= 0 {
				rest = rest[1:]
			}
		}
		all, merged = append(append(merged, older...), rest...), all
	}
	p.merging = [2]poly{all, merged}
	return slices.Clone(all)
}

// system is facts as linear inequalities over their monomials.
type system struct {
	*simplex.Tableau
	variables poly
	rows      []*fact // an equation stands twice, the second time negated
}

func (p *prover) system(facts []*fact) system {
	y := system{variables: p.monomials(facts), rows: make([]*fact, 0, len(facts)+2)}
	slices.Reverse(y.variables) // a solution prefers the simplest
	for _, f := range facts {
		switch f.Relation {
		case polynomial.Zero:
			y.rows = append(y.rows, f, f)
		case polynomial.NonNegative:
			y.rows = append(y.rows, f)
		}
	}
	y.Tableau = simplex.New(len(y.variables), len(y.rows), p.Spend)
	for i, f := range y.rows {
		p.Spend(1 + len(f.Poly)/2 + len(y.variables)/8)
		j := len(y.variables) - 1
		for _, m := range f.Poly {
			if len(m.Atoms) == 0 {
				j = len(y.variables)
			}
			for len(m.Atoms) > 0 && !slices.Equal(y.variables[j].Atoms, m.Atoms) {
				j--
			}
			y.Set(i, j, y.signed(i, m.Coefficient))
		}
	}
	return y
}

// signed returns n, negated if row i is the second of an equation.
func (y system) signed(i int, n logic.Int) logic.Int {
	if i > 0 && y.rows[i].Relation == polynomial.Zero && y.rows[i-1] == y.rows[i] {
		return n.Neg()
	}
	return n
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
		if factor := y.signed(i, factors[len(y.variables)+i]); factor.Sign() != 0 {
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
	if compound(f.constraint) {
		return s.contradictParts(f, level)
	}
	f = s.cut(s.normalise(f))
	for !f.False() && !f.True() {
		reduced := s.reduce(f)
		if reduced == f {
			return s.contradictFacts(f, level)
		}
		f = s.cut(reduced)
	}
	if f.True() {
		return nil
	}
	return f
}

// contradictFacts is contradict for a fact that is simplified already. Most
// questions end at once, as the last model of the facts suits this one too.
func (s *state) contradictFacts(f *fact, level int) *fact {
	if s.model != nil && s.model.suits(f.constraint) {
		return nil
	}
	return s.contradictAmong(f, s.facts, level)
}

func (p *prover) contradictAmong(f *fact, facts []*fact, level int) *fact {
	refute := func(f *fact) *fact {
		if f.False() {
			return f
		} else if len(facts) == 0 {
			return nil
		}
		contradiction, _ := p.linear(append(slices.Clip(facts), f), 1)
		return contradiction
	}
	if f.Relation == polynomial.NonZero {
		return p.bothSides(f, level, refute)
	}
	return refute(f)
}

// bothSides refutes a disequality, by refuting each of the two inequalities.
func (p *prover) bothSides(disequality *fact, level int, refute func(*fact) *fact) *fact {
	below := p.assume(p.Not(nonNegative(disequality.Poly)), level+1)
	contradiction := refute(below)
	if contradiction == nil {
		return nil
	}
	return refute(p.sharpen(p.discharge(below, contradiction, level+1), disequality, level+1))
}

// entail proves c from the state without a case split, or returns nil.
func (s *state) entail(c constraint) *fact { return s.exclude(s.Not(c), s.level) }
