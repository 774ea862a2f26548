package search

import (
	"cmp"
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/polynomial"
)

// guesses returns the splits that might help, the most promising first.
func (s *state) guesses(m model, premises []constraint) []split {
	var splits []split
	calls := s.calls()
	for _, call := range calls {
		for _, c := range s.unfoldSplits(call) {
			if s.folded() {
				c.cost += foldedCost
			} else if call.Kind == polynomial.Power && (s.Measure == nil || s.inducted) {
				c.cost += exponentCost
			}
			splits = append(splits, c)
		}
	}
	for _, c := range premises {
		splits = append(splits, split{constraint: c, cost: premiseCost})
	}
	for _, f := range s.facts {
		splits = slices.Concat(splits, s.factSplits(f), s.residueSplits(f), s.cofactorSplits(f), s.quotientSplits(f))
	}
	splits = slices.Concat(splits, s.argumentSplits(calls), s.periodSplits())
	if m.fractional != nil {
		bound := polynomial.Constant(m.fractional.Coefficient.Add(logic.NewInt(1)))
		splits = append(splits, split{constraint: nonNegative(s.Sub(monomial(logic.NewInt(1), m.fractional.Atoms), bound)), cost: fractionCost})
	}
	return s.rank(splits)
}

// folded reports whether to put off unfolding. An induction unfolds until it has a hypothesis.
func (s *state) folded() bool { return s.Folded && (s.Measure == nil || s.inducted) }

// rank sorts splits by cost, then by how often each was proposed.
func (s *state) rank(splits []split) []split {
	const most = 24
	type entry struct {
		split
		votes int
	}
	slices.SortStableFunc(splits, func(a, b split) int { return cmp.Compare(a.cost, b.cost) })
	var entries []entry
	for _, c := range splits {
		s.Spend(2 + len(entries)/4)
		if at := slices.IndexFunc(entries, func(e entry) bool { return same(e.constraint, c.constraint) }); at >= 0 {
			entries[at].votes++
		} else if len(entries) < most && !s.decided(c.constraint) {
			entries = append(entries, entry{split: c})
		}
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Or(cmp.Compare(a.cost, b.cost), cmp.Compare(b.votes, a.votes)) })
	splits = splits[:len(entries)]
	for i, e := range entries {
		splits[i] = e.split
	}
	return splits
}

// decided reports whether the constraint or its negation is among the facts.
func (s *state) decided(c constraint) bool {
	negation := s.Not(c)
	return slices.ContainsFunc(s.facts, func(f *fact) bool { return same(f.constraint, c) || same(f.constraint, negation) })
}

// factSplits proposes the two sides of a disequality, and for a fact that is
// not linear or an equation, which atoms are 0 and which exceed others.
func (s *state) factSplits(f *fact) []split {
	var splits []split
	if f.Relation == polynomial.NonZero {
		enter := func(s *state, g *fact, holds bool) {
			if s.facts = slices.DeleteFunc(s.facts, func(old *fact) bool { return old == f }); holds {
				g = s.sharpen(g, f, s.level+1)
			}
			g.goal = f.goal
			s.add(g)
		}
		if splits = append(splits, split{constraint: nonNegative(f.Poly), cost: unequalCost, enter: enter}); s.Folded && s.Measure == nil {
			splits[0].cost = 0
		}
	}
	if f.Poly.Degree() < 2 && f.Relation != polynomial.Zero {
		return splits
	}
	const most = 8
	plus, minus := sides(f.Poly)
	plus, minus = plus[:min(most, len(plus))], minus[:min(most, len(minus))]
	for _, m := range plus {
		for _, n := range minus {
			if a, b := outside(m.Atoms, n.Atoms), outside(n.Atoms, m.Atoms); a != nil && b != nil && len(m.Atoms)+len(n.Atoms) >= 2*f.Poly.Degree()-1 {
				c := s.order(a, b)
				if rest, _ := without(m.Atoms, []*atom{a}); len(rest) == 0 || len(rest) != len(n.Atoms)-1 || outside(rest, n.Atoms) != nil {
					c.cost += 2
				}
				if len(splits) < most && free(a) && free(b) {
					c = s.oneSided(s.oneSided(c, f, a, b), f, b, a)
				}
				splits = append(splits, c)
			}
		}
	}
	for _, m := range slices.Concat(plus, minus) {
		for _, a := range m.Atoms {
			if len(m.Atoms) > 1 || f.Poly.Degree() == 1 {
				splits = append(splits, s.atLeast(a, logic.NewInt(1), zeroCost))
			}
		}
	}
	return splits
}

// oneSided returns, in place of c, the split that puts a above b, if f plainly rules that out.
func (s *state) oneSided(c split, f *fact, a, b *atom) split {
	for margin := range int64(2) {
		if s.excludes(f, a, s.Shift(s.Add(a.Poly(), b.Poly()), margin)) {
			return split{constraint: nonNegative(s.Shift(s.Sub(a.Poly(), b.Poly()), -margin)), cost: oneSidedCost + max(s.age(a), s.age(b))}
		}
	}
	return c
}

// outside returns an atom that one product has more often than another.
func outside(atoms, others []*atom) *atom {
	for _, a := range atoms {
		var found bool
		if others, found = without(others, []*atom{a}); !found {
			return a
		}
	}
	return nil
}

func (s *state) order(a, b *atom) split {
	if a.ID() < b.ID() {
		a, b = b, a
	}
	return split{constraint: nonNegative(s.Sub(a.Poly(), b.Poly())), cost: orderCost + max(s.age(a), s.age(b))}
}

// argumentSplits proposes to order the arguments of two calls of one function,
// and to tell 0 from the rest in any argument, since laws often need either.
func (s *state) argumentSplits(calls []*atom) []split {
	const most = 8
	var splits []split
	calls = calls[:min(most, len(calls))]
	for i, call := range calls {
		for j, arg := range call.Args {
			for _, m := range arg {
				for _, a := range m.Atoms {
					splits = append(splits, s.atLeast(a, logic.NewInt(1), zeroCost))
				}
			}
			for _, other := range calls[:i] {
				if !alike(other, call) {
					continue
				}
				powers := call.Kind == polynomial.Power && (s.Measure == nil || s.inducted) && call.Args[1-j].Equal(other.Args[1-j])
				plus, minus := sides(s.Sub(arg, other.Args[j]))
				if plus.Degree() > 0 && minus.Degree() > 0 {
					if a, b := outside(plus[0].Atoms, minus[0].Atoms), outside(minus[0].Atoms, plus[0].Atoms); a != nil && b != nil {
						if splits = append(splits, s.order(a, b)); (s.folded() || powers) && free(a) && free(b) {
							splits[len(splits)-1].cost -= orderCost
						}
					}
				}
			}
		}
	}
	return splits
}
