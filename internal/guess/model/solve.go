package model

import (
	"slices"

	"github.com/loopw/loopw/internal/guess/horn"
	"github.com/loopw/loopw/logic"
)

// constraint is a comparison, a disjunction of its branches, or the invariant of a loop.
type constraint struct {
	test        *expr
	left, right *expr
	branches    [][]*constraint
	invariant   *horn.Atom
}

// conjuncts returns the constraints of a condition.
func (f *Finder) conjuncts(c *logic.Term) []*constraint {
	list := f.constraints[c]
	if list != nil {
		return list
	}
	for _, part := range horn.Conjuncts(inward(c)) {
		next := &constraint{test: f.expr(part)}
		switch {
		case part.Op() == logic.OpOr:
			for _, branch := range horn.Disjuncts(part) {
				next.branches = append(next.branches, f.conjuncts(branch))
			}
		case part.Op() == logic.OpNot:
			next.left, next.right = f.expr(part.Left().Left()), f.expr(part.Left().Right())
		default:
			next.left, next.right = f.expr(part.Left()), f.expr(part.Right())
		}
		list = append(list, next)
	}
	f.constraints[c] = list
	return list
}

// inward moves each negation inward, until it stands only before an equality.
func inward(c *logic.Term) *logic.Term {
	if c.Op() == logic.OpAnd || c.Op() == logic.OpOr {
		return c.Map(inward)
	} else if c.Op() != logic.OpNot {
		return c
	}
	switch inner := c.Left(); inner.Op() {
	case logic.OpAnd:
		return logic.Or(inward(logic.Not(inner.Left())), inward(logic.Not(inner.Right())))
	case logic.OpOr:
		return logic.And(inward(logic.Not(inner.Left())), inward(logic.Not(inner.Right())))
	case logic.OpNot:
		return inward(inner.Left())
	default:
		return logic.Negate(inner)
	}
}

// Examples returns up to count valuations under which all the conditions hold. It gives up after so many
// attempts without one. Most of them stay close to values that near gives, unless that is nil.
func (f *Finder) Examples(conditions []*logic.Term, count, attempts int, near func() logic.Valuation) (found []logic.Valuation) {
	var all []*constraint
	for _, c := range conditions {
		all = append(all, f.conjuncts(c)...)
	}
	defer func() { f.hints = nil }()
	vars := horn.Vars(conditions...)
	scales := [...]int64{6, 3, 12, 4, 40}
	for i, left := 0, attempts; left > 0 && len(found) < count; i, left = i+1, left-1 {
		f.scale, f.patience, f.hints = scales[i%len(scales)], 24, nil
		values := logic.Valuation{}
		if near != nil {
			values = near()
		}
		for _, v := range vars {
			if n, hinted := values[v]; hinted && i%3 != 2 && f.random.IntN(len(vars)+1) > 0 {
				f.hints = append(f.hints, hint{f.slots[v], n})
			}
		}
		f.solve(all, func() bool {
			for _, v := range vars {
				if slot := f.slots[v]; f.bound[slot] {
					values[v] = f.values[slot]
				}
			}
			found, left = append(found, values), left+1
			return true
		})
	}
	return found
}

// Near returns values for the variables of a clause from states that its loops have reached.
func (f *Finder) Near(c *horn.Clause) logic.Valuation {
	values := logic.Valuation{}
	for _, premise := range slices.Backward(c.Premises) {
		if premise.Loop == nil || len(f.loop(premise.Loop).States) == 0 {
			continue
		}
		// Of a few states, take the one that agrees most with the later loops.
		var best State
		states, most := f.loop(premise.Loop).States, -1
		for range 1 + min(len(values), 1)*40 {
			state, agreed := states[f.random.IntN(len(states))], 0
			for k, arg := range premise.Args {
				if n, known := values[arg.Var()]; known && n.Equal(state[k]) {
					agreed++
				}
			}
			if f.Work++; agreed > most {
				best, most = state, agreed
			}
		}
		for k, arg := range premise.Args {
			if _, known := values[arg.Var()]; !known && arg.Var() != nil {
				values[arg.Var()] = best[k]
			}
		}
	}
	return values
}

// solve binds variables until the constraints hold, and then calls done, until that
// returns true. It leaves the variables as they were.
//
// A constraint is taken as soon as it can be tested or defines a variable. Only where
// none can is a branch or a value chosen.
func (f *Finder) solve(pending []*constraint, done func() bool) bool {
	if len(pending) == 0 {
		return done()
	}
	f.Work += 1 + len(pending)/8
	for i, c := range pending {
		switch {
		case c.invariant != nil:
			if f.unbound(f.loop(c.invariant.Loop).needs) < 0 {
				return f.reach(c.invariant, func() bool { return f.solve(without(pending, i), done) })
			}
		case f.unbound(c.test.slots) < 0:
			if n, known := f.value(c.test); !known || n.Sign() == 0 {
				return false
			}
			return f.solve(without(pending, i), done)
		case c.branches != nil && i == 0:
			return f.branch(c.branches, pending[1:], done)
		case c.test.term.Op() == logic.OpEqual:
			if slot, from := f.definition(c); from != nil {
				n, known := f.value(from)
				return known && f.with(slot, n, func() bool { return f.solve(without(pending, i), done) })
			}
		}
	}
	return f.choose(f.open(pending), pending, done)
}

func without(list []*constraint, i int) []*constraint {
	if i == 0 {
		return list[1:]
	}
	return slices.Concat(list[:i], list[i+1:])
}

// unbound returns the first of the slots that is not bound, or -1.
func (f *Finder) unbound(slots []int) int {
	for _, slot := range slots {
		if !f.bound[slot] {
			return slot
		}
	}
	return -1
}

func (f *Finder) with(slot int, n logic.Int, then func() bool) bool {
	f.values[slot], f.bound[slot] = n, true
	solved := then()
	f.bound[slot] = false
	return solved
}

// definition returns the variable that is one side of an equality, if the other side has a value.
func (f *Finder) definition(c *constraint) (slot int, from *expr) {
	for _, sides := range [2][2]*expr{{c.left, c.right}, {c.right, c.left}} {
		if sides[0].term.Var() != nil && f.unbound(sides[1].slots) < 0 {
			return sides[0].slots[0], sides[1]
		}
	}
	return 0, nil
}

func (f *Finder) branch(branches [][]*constraint, rest []*constraint, done func() bool) bool {
	first := f.random.IntN(len(branches))
	for i := range branches {
		branch := branches[(first+i)%len(branches)]
		// A branch whose guard is false costs no patience.
		if slices.ContainsFunc(branch, f.fails) {
			continue
		}
		if f.solve(slices.Concat(branch, rest), done) {
			return true
		}
		if f.patience--; f.patience < 0 {
			break
		}
	}
	return false
}

func (f *Finder) fails(c *constraint) bool {
	if f.unbound(c.test.slots) >= 0 {
		return false
	}
	n, known := f.value(c.test)
	return !known || n.Sign() == 0
}
