package search

import (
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
// Or it finds one that cannot be, in an equation x + 1 = a * q, which then gives x.
func (s *state) vanishingSplit() (split, bool) {
	const maxProbed = 24
	for _, f := range s.facts {
		if f.Relation == polynomial.NonZero || f.Poly.Degree() < 2 || len(f.Poly) > maxProbed {
			continue
		}
		for _, a := range f.Poly[0].Atoms {
			if s.excludes(f, a, s.Shift(a.Poly(), 1)) || isSuccessor(f) && s.excludes(f, a, nil) {
				return s.atLeast(a, logic.NewInt(1), 0), true
			}
		}
	}
	return split{}, false
}

// isSuccessor reports whether one side of an equation is x + 1.
func isSuccessor(f *fact) bool {
	plus, minus := sides(f.Poly)
	return f.Relation == polynomial.Zero && slices.ContainsFunc([]poly{plus, minus}, func(side poly) bool {
		rest, constant := side.Split()
		return unit(constant) && rest.Atom() != nil && free(rest.Atom())
	})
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
