package model

import (
	"slices"

	"github.com/loopw/loopw/logic"
)

const (
	// draws is how many random values a variable gets before its boundaries.
	draws = 2
	// boundaryBits bounds the search for a boundary.
	boundaryBits = 96
)

// open returns the variable to choose next: one of the first constraint, and if
// possible none that an equality would define later.
func (f *Finder) open(pending []*constraint) int {
	first := pending[0]
	if first.invariant != nil {
		return f.unbound(f.loop(first.invariant.Loop).needs)
	}
	slots := first.test.slots
	for range len(pending) {
		slot := f.anyUnbound(slots)
		at := slices.IndexFunc(pending, func(c *constraint) bool { return f.source(c, slot) != nil })
		if at < 0 {
			return slot
		}
		slots = f.source(pending[at], slot).slots
	}
	return f.anyUnbound(slots)
}

// source returns the other side of an equality of which the slot is one side, if that awaits other variables.
func (f *Finder) source(c *constraint, slot int) *expr {
	if c.invariant != nil || c.test.term.Op() != logic.OpEqual {
		return nil
	}
	for _, sides := range [2][2]*expr{{c.left, c.right}, {c.right, c.left}} {
		if sides[0].term.Var() != nil && sides[0].slots[0] == slot && !slices.Contains(sides[1].slots, slot) && f.unbound(sides[1].slots) >= 0 {
			return sides[1]
		}
	}
	return nil
}

func (f *Finder) anyUnbound(slots []int) int {
	from := f.random.IntN(len(slots))
	if slot := f.unbound(slots[from:]); slot >= 0 {
		return slot
	}
	return f.unbound(slots)
}

// choose tries values for a variable: the root of an equality in which it alone is
// open, random ones, and those at which a comparison turns.
func (f *Finder) choose(slot int, pending []*constraint, done func() bool) bool {
	var decided []*constraint
	f.bound[slot] = true
	for _, c := range pending {
		if c.left != nil && slices.Contains(c.test.slots, slot) && f.unbound(c.test.slots) < 0 {
			decided = append(decided, c)
		}
	}
	f.bound[slot] = false
	var tried []logic.Int
	try := func(n logic.Int) bool {
		if f.patience < 0 || n.Sign() < 0 || slices.ContainsFunc(tried, n.Equal) {
			return false
		}
		tried = append(tried, n)
		return f.with(slot, n, func() bool {
			if slices.ContainsFunc(decided, f.fails) {
				return false
			}
			solved := f.solve(pending, done)
			f.patience--
			return solved
		})
	}
	for _, hint := range f.hints {
		if hint.slot == slot && (try(hint.value) || try(hint.value.Add(logic.NewInt(2*f.random.Int64N(2)-1)))) {
			return true
		}
	}
	for range draws {
		if try(f.draw()) {
			return true
		}
	}
	for _, i := range f.random.Perm(len(decided)) {
		turn := f.boundary(decided[i], slot)
		if try(turn.Add(f.draw())) || try(turn.Sub(f.draw())) || try(turn) || try(turn.Sub(logic.NewInt(1))) || try(turn.Add(logic.NewInt(1))) {
			return true
		}
	}
	for n := range int64(2 + 2*min(len(decided), 1)) {
		if try(logic.NewInt(n)) {
			return true
		}
	}
	f.patience--
	return false
}

func (f *Finder) draw() logic.Int {
	if len(f.constants) > 0 && f.random.IntN(8) == 0 {
		return f.constants[f.random.IntN(len(f.constants))].Add(logic.NewInt(f.random.Int64N(4))).Monus(logic.NewInt(1))
	}
	return logic.NewInt(f.random.Int64N(1 + f.scale>>f.random.IntN(2)))
}

// boundary returns the least value of the slot at which the sides of a comparison
// are not ordered as they are at 0, supposing that they cross once. Else it returns 0.
func (f *Finder) boundary(c *constraint, slot int) logic.Int {
	gap := func(n logic.Int) (logic.Int, bool) {
		f.values[slot] = n
		left, known := f.value(c.left)
		right, alsoKnown := f.value(c.right)
		return left.Sub(right), known && alsoKnown
	}
	one, two := logic.NewInt(1), logic.NewInt(2)
	start, known := gap(logic.Int{})
	if !known || start.Sign() == 0 {
		return logic.Int{}
	}
	crossed := func(n logic.Int) bool {
		g, known := gap(n)
		return !known || g.Sign() != start.Sign()
	}
	// Most comparisons are linear in the variable, and one step shows where they turn.
	low, high := logic.Int{}, logic.NewInt(4)
	if next, _ := gap(one); !next.Equal(start) {
		root, _ := start.DivMod(start.Sub(next))
		if root.Sign() < 0 {
			return logic.Int{}
		} else if g, known := gap(root); known && g.Sign() == 0 {
			return root
		}
		high = root.Add(one)
	}
	for !crossed(high) {
		if low, high = high, high.Mul(high.Add(one)); high.BitLen() > boundaryBits {
			return logic.Int{}
		}
	}
	for range boundaryBits {
		middle := low.Add(high).Div(two)
		if middle.Equal(low) {
			break
		}
		if crossed(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}
