package search

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/polynomial"
)

// chain adds hypotheses to the negated goal, one at a time, each to cancel a
// monomial. It finds less than a search does, but a chain of thousands of
// equations or inequalities takes it linear time.
type chain struct {
	*prover
	// holding lists the hypotheses by the first atom of each of their monomials.
	holding map[*atom][]*fact
	least   map[*atom]logic.Int  // the least constant so far of each sum, by a key for the rest
	open    [maxLink + 1][]*fact // sums to go on from, by their length
}

// maxLink bounds the monomials of a sum along the chain.
const maxLink = 12

// Chain tries to prove the task's sequent by adding up some of its hypotheses.
func Chain(task Task) Result {
	return attempt(task, func(p *prover) *fact {
		c := &chain{prover: p, holding: map[*atom][]*fact{}}
		hypotheses, denial := p.hypotheses(), p.denial()
		hypotheses = p.comparisons(hypotheses, denial)
		for _, f := range hypotheses {
			if f.False() {
				return f
			}
			for _, m := range f.Poly {
				if p.Spend(4); len(m.Atoms) > 0 {
					c.holding[m.Atoms[0]] = append(c.holding[m.Atoms[0]], f)
				}
			}
		}
		if denial.True() && len(hypotheses) > 0 {
			return c.follow(p.atLeastZero(hypotheses[len(hypotheses)-1]))
		}
		return c.refute(denial, 0)
	})
}

// comparisons returns the equations and inequalities in the facts, and the bounds
// of the clauses and conditionals if those are many.
func (p *prover) comparisons(facts []*fact, denial *fact) (list []*fact) {
	var clauses []*fact
	for _, f := range facts {
		list = p.conjuncts(list, f, 0)
	}
	list = slices.DeleteFunc(list, func(f *fact) bool {
		if isClause(f.constraint) {
			clauses = append(clauses, f)
		}
		return f.Relation == polynomial.NonZero && !f.False()
	})
	conditionals := p.choices(append(slices.Clip(list), denial), nil)
	if len(clauses)+len(conditionals) >= fewestForHulls {
		for _, clause := range clauses {
			list = append(list, p.hull(clause, 0, 0)...)
		}
		for _, a := range conditionals {
			list = append(list, p.branchBounds(a, 0)...)
		}
	}
	return list
}

// refute returns a contradiction between any fact and the hypotheses, or nil.
func (c *chain) refute(f *fact, level int) *fact {
	switch {
	case isClause(f.constraint):
		for _, m := range f.Poly {
			literal := c.assume(c.literal(m.Atoms[0]), level+1)
			contradiction := c.refute(literal, level+1)
			if contradiction == nil {
				return nil
			}
			f = c.indicate(f, m, false, c.discharge(literal, contradiction, level+1))
		}
		return f
	case compound(f.constraint):
		for _, part := range c.conjuncts(nil, f, level) {
			if contradiction := c.refute(part, level); contradiction != nil {
				return contradiction
			}
		}
		return nil
	case f.Relation == polynomial.NonZero:
		return c.bothSides(f, level, c.follow)
	case f.Relation == polynomial.Zero:
		if contradiction := c.follow(c.atLeastZero(f)); contradiction != nil {
			return contradiction
		}
		f = c.atLeastZero(c.scale(f, number(-1)))
	}
	return c.follow(f)
}

// follow returns a contradiction between the inequality and the hypotheses, or nil.
func (c *chain) follow(f *fact) *fact {
	c.least, c.open = map[*atom]logic.Int{}, [maxLink + 1][]*fact{}
	for ; f != nil && !f.False(); f = c.shortest() {
		for _, m := range c.targets(f) {
			for _, hypothesis := range c.holding[m.Atoms[0]] {
				if sum := c.cancel(f, m, hypothesis); sum != nil && sum.False() {
					return sum
				} else if sum != nil {
					c.keep(sum)
				}
			}
		}
	}
	return f
}

// targets returns the monomials to cancel next. A positive one must go, so the
// one with the fewest ways is enough; without any, each lower bound may help.
func (c *chain) targets(f *fact) poly {
	rest, _ := f.Poly.Split()
	if plus, _ := sides(rest); len(plus) > 0 {
		return poly{slices.MinFunc(plus, func(m, n polynomial.Monomial) int { return len(c.holding[m.Atoms[0]]) - len(c.holding[n.Atoms[0]]) })}
	}
	return rest
}

// cancel returns a sum of f and the hypothesis without the monomial, or nil.
func (c *chain) cancel(f *fact, m polynomial.Monomial, hypothesis *fact) *fact {
	c.Spend(2)
	own, other := m.Coefficient.Neg(), coefficientOf(hypothesis.Poly, m.Atoms)
	if other.Sign() < 0 {
		own = m.Coefficient
	}
	if other.Sign() == 0 || own.Sign() < 0 && hypothesis.Relation != polynomial.Zero {
		return nil
	}
	return c.cut(c.combine([]*fact{f, hypothesis}, polynomial.Constant(abs(other)), polynomial.Constant(own)))
}

// keep notes a sum to go on from, unless one as strong was met before.
func (c *chain) keep(sum *fact) {
	rest, constant := sum.Poly.Split()
	if len(rest) > maxLink || sum.True() {
		return
	}
	key := c.Call("", rest).Atom()
	if least, met := c.least[key]; !met || constant.Cmp(least) < 0 {
		c.least[key], c.open[len(rest)] = constant, append(c.open[len(rest)], sum)
	}
}

func (c *chain) shortest() *fact {
	for length, sums := range c.open {
		if len(sums) > 0 {
			c.open[length] = sums[1:]
			return sums[0]
		}
	}
	return nil
}
