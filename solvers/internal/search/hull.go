package search

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/polynomial"
)

// The hull of a clause is inequalities that hold whichever literal does. Along a
// row of ifs they add up, where the cases would multiply.

const (
	// fewestForHulls is the number of open choices from which that is worth the work.
	fewestForHulls = 4
	maxHullFacts   = 48 // of one literal
	maxHullDepth   = 12
)

// hull returns that of a clause. It makes assumptions above the level.
func (p *prover) hull(clause *fact, level, depth int) []*fact {
	if depth > maxHullDepth {
		return nil
	}
	assumptions, cases := make([]*fact, len(clause.Poly)), make([][]*fact, len(clause.Poly))
	for i, m := range clause.Poly {
		assumptions[i] = p.assume(p.literal(m.Atoms[0]), level+2)
		cases[i] = p.inequalities(assumptions[i], level+2, depth)
	}
	var hull []*fact
	for _, bound := range p.candidates(cases) {
		beyond, rest := p.assume(p.Not(nonNegative(bound)), level+1), clause
		for i, m := range clause.Poly {
			contradiction := p.contradictCase(beyond, cases[i])
			if contradiction == nil {
				break
			}
			rest = p.indicate(rest, m, false, p.discharge(assumptions[i], contradiction, level+2))
		}
		if rest.False() {
			hull = append(hull, p.discharge(beyond, rest, level+1))
		}
	}
	return hull
}

// inequalities returns what a literal implies, with each equation as two.
func (p *prover) inequalities(literal *fact, level, depth int) (list []*fact) {
	for _, f := range p.conjuncts(nil, literal, level) {
		switch {
		case isClause(f.constraint):
			list = append(list, p.hull(f, level, depth+1)...)
		case f.Relation == polynomial.Zero:
			list = append(list, p.atLeastZero(f), p.atLeastZero(p.scale(f, number(-1))))
		case f.Relation == polynomial.NonNegative:
			list = append(list, f)
		}
	}
	list = slices.DeleteFunc(list, (*fact).True)
	for _, m := range p.monomials(list) {
		if a := m.Atoms[0]; len(m.Atoms) == 1 && a.Kind == polynomial.Monus {
			list = append(list, p.lowerBound(a, level), p.upperBound(a, level))
		}
	}
	return list[max(0, len(list)-maxHullFacts):]
}

func (p *prover) contradictCase(f *fact, facts []*fact) *fact {
	for _, g := range facts {
		if p.Spend(1); covers(p.Not(f.constraint).Poly, g.Poly) {
			return p.plus(f, number(1), g)
		}
	}
	contradiction, _ := p.linear(append(slices.Clip(facts), f), 0)
	return contradiction
}

// covers reports whether no coefficient of p is below that of q.
func covers(p, q poly) bool {
	return !slices.ContainsFunc(q, func(m polynomial.Monomial) bool { return coefficientOf(p, m.Atoms).Cmp(m.Coefficient) < 0 }) &&
		!slices.ContainsFunc(p, func(m polynomial.Monomial) bool { return m.Coefficient.Cmp(coefficientOf(q, m.Atoms)) < 0 })
}

// upper returns the polynomial with the larger of each two coefficients.
func (p *prover) upper(q, r poly) poly {
	excess, _ := sides(p.Sub(r, q))
	return p.Add(q, excess)
}

// candidates returns what might not be negative in every case: the bounds of each,
// the weakest of two that bound the same, and the sum of two that move in opposite ways.
func (p *prover) candidates(cases [][]*fact) (list []poly) {
	add := func(q poly) {
		if p.Spend(1 + len(list)/2); !q.Signed(1) && len(list) < maxHullFacts && !slices.ContainsFunc(list, q.Equal) {
			list = append(list, q)
		}
	}
	first, last := cases[0], cases[len(cases)-1]
	firsts, lasts := p.project(first, p.monomials(last)), p.project(last, p.monomials(first))
	var moved, moves []poly
	for _, q := range firsts {
		for _, r := range lasts {
			if weakest := p.upper(q, r); len(weakest) <= max(len(q), len(r)) && negatives(weakest) == max(negatives(q), negatives(r)) {
				add(weakest)
				moved, moves = append(moved, q), append(moves, p.Sub(r, q))
			}
		}
	}
	for i, move := range moves[:min(len(moves), maxHullFacts)] {
		for j, other := range moves[:i] {
			if len(move) > 0 && len(p.Add(move, other)) == 0 {
				add(p.Add(moved[i], moved[j]))
			}
		}
	}
	for _, q := range slices.Concat(firsts, lasts) {
		if len(q) > 2 || len(q) == 2 && len(q[1].Atoms) > 0 { // a bound by a constant is the weakest above, or a guard
			add(q)
		}
	}
	return list
}

func negatives(q poly) (count int) {
	for _, m := range q {
		if m.Coefficient.Sign() < 0 && len(m.Atoms) > 0 {
			count++
		}
	}
	return count
}

// project returns the polynomials of the facts, and their sums that cancel a monomial which is not shared.
func (p *prover) project(facts []*fact, shared poly) (list []poly) {
	for _, f := range facts {
		list = append(list, f.Poly)
	}
	for _, m := range p.monomials(facts) {
		if _, found := position(shared, m.Atoms); found {
			continue
		}
		known := list
		for _, q := range known {
			for _, r := range known {
				up, down := coefficientOf(q, m.Atoms), coefficientOf(r, m.Atoms).Neg()
				if p.Spend(1); up.Sign() > 0 && down.Sign() > 0 && len(list) < maxHullFacts {
					if sum := p.Add(p.Mul(polynomial.Constant(down), q), p.Mul(polynomial.Constant(up), r)); sum.Degree() > 0 {
						list = append(list, sum)
					}
				}
			}
		}
	}
	return list
}

// choices returns the conditionals that are terms of the facts and rules, or of each other's branches.
func (p *prover) choices(facts []*fact, rules []rule) (list []*atom) {
	seen := map[*atom]bool{}
	add := func(q poly) {
		p.Spend(1 + len(q)/2)
		for _, m := range q {
			if len(m.Atoms) == 1 && conditional(m.Atoms[0]) && !seen[m.Atoms[0]] {
				seen[m.Atoms[0]], list = true, append(list, m.Atoms[0])
			}
		}
	}
	for _, f := range facts {
		add(f.Poly)
	}
	for _, r := range rules {
		add(r.Poly)
	}
	for i := 0; i < len(list); i++ {
		add(list[i].Args[1])
		add(list[i].Args[2])
	}
	return list
}

// branchBounds proves that a conditional lies between the least and the greatest coefficients of its branches.
func (p *prover) branchBounds(a *atom, level int) (bounds []*fact) {
	for _, sign := range [...]poly{number(1), number(-1)} {
		limit := p.upper(p.Mul(sign, a.Args[1]), p.Mul(sign, a.Args[2]))
		beyond := p.assume(p.Not(nonNegative(p.Sub(limit, p.Mul(sign, a.Poly())))), level+1)
		guard := p.assume(a.Guard(), level+2)
		fails := p.discharge(guard, p.plus(beyond, p.Sub(nil, sign), p.choose(a, true, guard)), level+2)
		bounds = append(bounds, p.discharge(beyond, p.plus(beyond, p.Sub(nil, sign), p.choose(a, false, fails)), level+1))
	}
	return bounds
}

// estimate looks for a contradiction that needs only the bounds of the subtractions,
// conditionals and clauses, where there are too many for a case on each.
func (s *state) estimate() *fact {
	const most, mostInCase = 256, 48
	atoms := slices.DeleteFunc(s.atoms(), func(a *atom) bool { return !s.unresolved(a) })
	if s.met.conditionals {
		atoms = append(atoms, slices.DeleteFunc(s.choices(s.facts, s.rules), func(a *atom) bool { return !s.undecided(a) })...)
	}
	if count := len(atoms) + len(s.clauses); count < fewestForHulls || count > most || s.level > 0 && len(s.clauses) > mostInCase {
		return nil
	}
	facts := slices.Clone(s.facts)
	for _, a := range atoms {
		if conditional(a) {
			facts = append(facts, s.branchBounds(a, s.level)...)
		} else {
			facts = append(facts, s.lowerBound(a, s.level), s.upperBound(a, s.level))
		}
	}
	for _, clause := range s.clauses {
		hull, known := s.hulls[clause]
		if !known {
			if hull = s.hull(clause, s.level, 0); s.hulls == nil {
				s.hulls = map[*fact][]*fact{}
			}
			s.hulls[clause] = hull
		}
		for _, f := range hull {
			if f = s.normalise(f); !f.True() {
				facts = append(facts, f)
			}
		}
	}
	contradiction, m := s.linear(facts, 0)
	for _, f := range s.facts {
		if contradiction == nil && f.Relation == polynomial.NonZero && m.of(f.Poly).Equal(logic.Int{}) {
			contradiction = s.contradictAmong(f, facts, s.level)
		}
	}
	return contradiction
}
