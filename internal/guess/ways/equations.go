package ways

import (
	"cmp"
	"slices"

	"github.com/loopw/loopw/internal/guess/relation"
	"github.com/loopw/loopw/internal/sketch"
	"github.com/loopw/loopw/logic"
)

const (
	// maxDegree is for equations in one name that changes, and lowDegree for the others.
	maxDegree, lowDegree = 7, 3
	// maxMonomials bounds the unknowns of one system of equations, and maxSummands an equation that is proposed.
	maxMonomials, maxSummands = 130, 12
	// spareStates is how many more states than unknowns make an equation worth believing.
	spareStates = 3
	maxRows     = 320
)

// Linear solves for the linear equations that the states satisfy.
func Linear(s *Site) []*logic.Term {
	t := s.table()
	t.independent(s.ordered())
	return t.found.list
}

// Relearnt is Linear, with the states at which induction has failed too. Those stand in for
// the ways through a loop that no run took, and for a loop that no run reached.
func Relearnt(s *Site) []*logic.Term {
	wider := s.thinned(maxRows - len(s.Learnt))
	if wider.States = slices.Concat(wider.States, s.Learnt); len(wider.States) == 0 && len(s.changing()) > 0 {
		return []*logic.Term{below(s.changing()[0], logic.Zero())} // this fails at a first state
	}
	return Linear(wider)
}

// Polynomial solves for equations of any small degree between the names that the loop computes with.
// It prefers those that give one variable by slower ones, as Y = 3 * i * i + 3 * i + 1 does.
func Polynomial(s *Site) []*logic.Term {
	t, used := s.table(), s.used()
	pending := t.independent(slices.DeleteFunc(s.ordered(), func(name *logic.Term) bool { return !used[name.Var()] }))
	degree := maxDegree
	for basis := []*logic.Term(nil); len(pending) > 0; {
		if basis, pending = append(basis, pending[0]), pending[1:]; s.Varies(basis[len(basis)-1]) {
			pending = t.sweep(basis, pending, degree, maxMonomials)
			degree = lowDegree
		}
	}
	return t.found.list
}

// Quadratic solves for equations of low degree between all the names.
func Quadratic(s *Site) []*logic.Term {
	t := s.table()
	t.sweep(t.independent(s.ordered()), nil, lowDegree, 2*maxMonomials)
	return t.found.list
}

// ordered returns the fixed names, the index, and then the others, the smallest first.
func (s *Site) ordered() []*logic.Term {
	size := map[*logic.Term]int{}
	for k, v := range s.Vars {
		for _, state := range s.States {
			if s.Names[k].Role == sketch.Assigned {
				size[v.Term()] += 1 + state[k].BitLen()
			}
		}
	}
	changing := s.changing()
	slices.SortStableFunc(changing, func(t, u *logic.Term) int { return cmp.Compare(size[t], size[u]) })
	return append(s.fixed(), changing...)
}

// monomial is a product of terms, with its values at the states.
type monomial struct {
	factors []*logic.Term
	column  relation.Column
}

func (m monomial) times(n monomial) monomial {
	return monomial{slices.Concat(m.factors, n.factors), m.column.Times(n.column)}
}

// table finds equations between monomials.
type table struct {
	*Site
	basis   relation.Basis
	members []monomial
	one     monomial
	columns map[*logic.Term]monomial
	found   termSet
}

func (s *Site) table() *table {
	part := s.thinned(maxRows)
	return &table{Site: part, columns: map[*logic.Term]monomial{}, one: monomial{column: slices.Repeat(relation.Column{1}, len(part.States))}}
}

// factor returns t as a monomial, unless its values are too costly.
func (t *table) factor(term *logic.Term) (m monomial, ok bool) {
	if m, known := t.columns[term]; known {
		return m, len(m.column) > 0
	}
	values := t.values(term)
	m = monomial{[]*logic.Term{term}, make(relation.Column, len(values))}
	for i, n := range values {
		m.column[i] = relation.Residue(n)
	}
	t.columns[term] = m
	return m, len(m.column) > 0
}

func (t *table) factors(names []*logic.Term) []monomial {
	list := make([]monomial, len(names))
	for i, name := range names {
		list[i], _ = t.factor(name)
	}
	return list
}

func (t *table) cut(n int) {
	t.basis.Cut(n)
	t.members = t.members[:n]
}

// full reports whether the states are too few for one more unknown.
func (t *table) full() bool { return len(t.members)+spareStates > len(t.States) }

// add reports whether m is independent of the members. If not, their equation is found.
func (t *table) add(m monomial) bool {
	coefficients, added := t.basis.Add(m.column)
	t.Finder.Work, t.basis.Work = t.Finder.Work+t.basis.Work/32, 0
	if added {
		t.members = append(t.members, m)
	} else if coefficients != nil {
		t.found.add(t.equation(append(slices.Clip(t.members), m), coefficients))
	}
	return added
}

// independent starts afresh, and returns the names that no linear equation gives by those before them.
func (t *table) independent(names []*logic.Term) (free []*logic.Term) {
	if t.cut(0); len(t.States) == 0 {
		return nil
	}
	t.add(t.one)
	for _, m := range t.factors(names) {
		if t.add(m) {
			free = append(free, m.factors[0])
		}
	}
	return free
}

// sweep starts afresh, and adds the monomials of the names degree by degree, but for
// the multiples of one that has an equation. It returns those of the others that none gives.
func (t *table) sweep(names, others []*logic.Term, degree, limit int) []*logic.Term {
	if t.cut(0); len(t.States) == 0 {
		return nil
	}
	t.add(t.one)
	type product struct {
		monomial
		powers []int
		last   int
	}
	factors, layer := t.factors(names), []product{{t.one, make([]int, len(names)), 0}}
	var given [][]int
	for range degree {
		var next []product
		for k, factor := range factors {
			for _, p := range layer {
				powers := slices.Clone(p.powers)
				powers[k]++
				if p.last > k || slices.ContainsFunc(given, func(g []int) bool { return divides(g, powers) }) {
					continue
				} else if t.full() || len(t.members) >= limit {
					return others
				}
				if m := p.times(factor); t.add(m) {
					next = append(next, product{m, powers, k})
				} else {
					given = append(given, powers)
				}
			}
		}
		layer = next
		others = slices.DeleteFunc(others, func(name *logic.Term) bool {
			defer t.cut(len(t.members))
			m, _ := t.factor(name)
			return !t.full() && !t.add(m)
		})
	}
	return others
}

func divides(a, b []int) bool {
	for k := range a {
		if a[k] > b[k] {
			return false
		}
	}
	return true
}

// equation returns the sum as an equation without a minus, the last monomial first. It
// returns nil for a long one, and for one that says nothing of what changes.
func (t *table) equation(monomials []monomial, coefficients []int64) *logic.Term {
	var sides [2]*logic.Term
	count := 0
	for i, c := range slices.Backward(coefficients) {
		if c != 0 {
			side := &sides[indicator(c < 0)]
			*side, count = plus(*side, t.product(max(c, -c), monomials[i].factors)), count+1
		}
	}
	left, right := sides[0], cmp.Or(sides[1], logic.Zero())
	if right.Var() != nil && t.Varies(right) && left.Var() == nil {
		left, right = right, left
	}
	if count > maxSummands || !t.Varies(left) && !t.Varies(right) {
		return nil
	}
	return equal(left, right)
}

// product writes what changes first, and three factors alike as a power.
func (t *table) product(coefficient int64, factors []*logic.Term) *logic.Term {
	factors = slices.Clone(factors)
	slices.SortStableFunc(factors, func(a, b *logic.Term) int { return indicator(t.Varies(b)) - indicator(t.Varies(a)) })
	result := number(coefficient)
	for len(factors) > 0 {
		alike := 1
		for alike < len(factors) && factors[alike] == factors[0] {
			alike++
		}
		if alike < 3 {
			result, factors = times(result, factors[0]), factors[1:]
		} else {
			result, factors = times(result, logic.Pow(factors[0], number(int64(alike)))), factors[alike:]
		}
	}
	return result
}
