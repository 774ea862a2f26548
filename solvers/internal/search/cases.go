package search

import (
	"cmp"
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/polynomial"
)

// split is a case distinction: the constraint holds, or it does not.
type split struct {
	constraint
	// cost ranks the splits that may be of no use; the least is tried first.
	cost int
	// finite says that it uses up a part of the problem's text, such as a disjunct or a row of a table.
	finite bool
	// enter adds the fact of one case to its state, if that takes more than add.
	enter func(s *state, f *fact, holds bool)
	// values, if given, are the cases in place of the two.
	values *values
}

// The costs of the kinds of split. Each earlier split of an atom adds ageCost.
const (
	oneSidedCost  = -3
	unfoldCost    = 0
	exponentCost  = 2
	residueCost   = 3
	premiseCost   = 5
	unequalCost   = 6
	orderCost     = 7
	zeroCost      = 8
	fractionCost  = 9
	foldedCost    = 12
	ageCost       = 4
	ageOfSplit    = 2
	maxSmallBound = 3
	// maxListed is the longest range that is gone through one by one, and not halved.
	maxListed = 32
)

func (s *state) atLeast(a *atom, bound logic.Int, cost int) split {
	return split{constraint: nonNegative(s.Sub(a.Poly(), polynomial.Constant(bound))), cost: cost + s.age(a)}
}

func (s *state) age(a *atom) int { return int(s.note(a).age) * ageCost / ageOfSplit }

// certain returns a split that brings the end nearer whatever else is done.
func (s *state) certain(m model) (split, bool) {
	atoms := s.atoms()
	if c, found := s.steepSplit(atoms); found {
		return c, true
	}
	if s.violated != nil {
		return s.clauseSplit(s.violated), true
	}
	if c, found := s.conditionalSplit(atoms); found {
		return c, true
	}
	if c, found := s.monusSplit(atoms, m); found {
		return c, true
	}
	if a := s.nextDivision(atoms); a != nil {
		return s.divisorSplit(a), true
	}
	for _, a := range atoms {
		if a.Kind != polynomial.Call {
			continue
		}
		if law := s.note(a).defining; law != nil {
			if s.ruleFor(a) == nil && law.Division != nil {
				return split{constraint: nonNegative(s.Shift(s.divisor(law, a), -1))}, true
			}
		} else if function := s.Theory.Lookup(a.Func()); function != nil && len(function.Group) == 0 {
			if splits := s.unfoldSplits(a); len(splits) > 0 {
				splits[0].finite = len(function.Cases) > maxFreeCases/2
				return splits[0], true
			}
		}
	}
	if c, found := s.boundedSplit(func(_ *atom, bound logic.Int) bool { return bound.Cmp(logic.NewInt(maxSmallBound)) <= 0 }); found {
		return c, true
	}
	if c, found := s.exponentSplit(); found {
		return c, true
	}
	return s.vanishingSplit()
}

// vanishingSplit finds a factor that must be 0, as one fact is false wherever it is positive.
func (s *state) vanishingSplit() (split, bool) {
	const maxProbed = 24
	for _, f := range s.facts {
		if f.Relation == polynomial.NonZero || f.Poly.Degree() < 2 || len(f.Poly) > maxProbed {
			continue
		}
		for _, a := range f.Poly[0].Atoms {
			if s.excludes(f, a, s.Shift(a.Poly(), 1)) {
				return s.atLeast(a, logic.NewInt(1), 0), true
			}
		}
	}
	return split{}, false
}

// excludes reports whether f is plainly false with q in place of a factor of its monomials.
func (s *state) excludes(f *fact, factor *atom, q poly) bool {
	return constraint{Relation: f.Relation, Poly: s.Map(f.Poly, func(a *atom) poly {
		if a == factor {
			return q
		}
		return a.Poly()
	})}.False()
}

// inherit makes a new atom as old as the youngest in q, and some more.
func (s *state) inherit(made *atom, q poly, more int32) {
	least := int32(-1)
	for _, m := range q {
		for _, a := range m.Atoms {
			if age := s.note(a).age; least < 0 || age < least {
				least = age
			}
		}
	}
	s.note(made).age = least + more
}

// boundedSplit splits the range of an atom that one fact bounds: the atom with
// the least bound, of those that are worth it.
func (s *state) boundedSplit(worth func(a *atom, bound logic.Int) bool) (c split, found bool) {
	var least logic.Int
	for _, f := range s.facts {
		rest, constant := f.Poly.Split()
		sign := rest[0].Coefficient.Sign()
		if f.Relation == polynomial.NonZero || sign > 0 && f.Relation != polynomial.Zero || !rest.Signed(sign) {
			continue
		}
		for _, m := range slices.Backward(rest) {
			a := m.Atoms[0]
			bound, _ := abs(constant).DivMod(abs(m.Coefficient))
			var border logic.Int // a product of different atoms bounds none of them until each is positive
			if a == m.Atoms[len(m.Atoms)-1] {
				bound = s.root(bound, len(m.Atoms))
				border, _ = bound.DivMod(logic.NewInt(2))
			}
			if (!found || bound.Cmp(least) < 0) && worth(a, bound) {
				c, found, least = s.atLeast(a, border.Add(logic.NewInt(1)), 0), true, bound
				if bound.Cmp(logic.NewInt(maxSmallBound)) > 0 && bound.Cmp(logic.NewInt(maxListed)) < 0 && len(m.Atoms) == 1 && len(rest) == 1 {
					c.values = &values{of: a, last: bound}
				}
			}
		}
	}
	return c, found
}

// unfoldSplits returns the splits that bring a call nearer to unfolding.
func (s *state) unfoldSplits(call *atom) []split {
	if slices.Contains(s.tried, call) {
		return nil
	}
	i, bound := s.blocker(call)
	if i < 0 {
		return s.guardSplits(call)
	}
	arg := call.Args[i]
	if s.gap(arg, bound).BitLen() > 1 {
		return []split{s.wideSplit(call, i, bound)}
	}
	var splits []split
	for j := len(arg) - 1; j >= 0; j-- {
		for _, a := range arg[j].Atoms {
			c := s.atLeast(a, logic.NewInt(1), unfoldCost)
			if !free(a) {
				c.cost += ageCost
			}
			splits = append(splits, c)
		}
	}
	return splits
}

// wideSplit asks whether argument i reaches a bound that is some way off.
// Where it does, the call equals one on the bound plus a new atom.
func (s *state) wideSplit(call *atom, i int, bound logic.Int) split {
	enter := func(s *state, f *fact, reaches bool) {
		if !reaches {
			s.add(f)
			return
		}
		excess, equation := s.name(f.Poly, f)
		s.inherit(excess, f.Poly, ageOfSplit)
		args := slices.Clone(call.Args)
		args[i] = s.Add(excess.Poly(), polynomial.Constant(bound))
		s.tried = append(s.tried, call)
		s.add(equation)
		s.queue = append(s.queue, rule{fact: s.congruence(call, s.Call(call.Name, args...).Atom(), []*fact{equation}), atom: call})
	}
	return split{constraint: nonNegative(s.Sub(call.Args[i], polynomial.Constant(bound))), enter: enter}
}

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

// congruences adds the equality of calls whose arguments the facts make equal.
func (s *state) congruences(m model) {
	calls := s.calls()
	s.Spend(len(calls) * len(calls))
	for i, a := range calls {
		for _, b := range calls[:i] {
			if !alike(a, b) || !slices.EqualFunc(a.Args, b.Args, func(p, q poly) bool { return m.of(p).Equal(m.of(q)) }) {
				continue
			}
			var equalities []*fact
			equal := slices.EqualFunc(a.Args, b.Args, func(p, q poly) bool {
				if p.Equal(q) {
					return true
				}
				equalities = append(equalities, s.entail(zero(s.Sub(p, q))))
				return equalities[len(equalities)-1] != nil
			})
			if equal && s.first(s.Call("=", a.Poly(), b.Poly())) {
				s.add(s.congruence(a, b, equalities))
			}
		}
	}
}

// first reports whether this case meets the key for the first time.
func (s *state) first(key poly) bool {
	if slices.Contains(s.tried, key.Atom()) {
		return false
	}
	s.tried = append(s.tried, key.Atom())
	return true
}
