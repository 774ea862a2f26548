package ways

import (
	"slices"

	"github.com/loopw/loopw/logic"
)

// Bounds compares each name that changes with the constants of the text, and with each other name.
func Bounds(s *Site) []*logic.Term {
	var found termSet
	for _, x := range s.changing() {
		values := s.values(x)
		found.add(s.compare(x, logic.Zero(), values, s.values(logic.Zero()))...)
		for _, y := range s.all() {
			if y != x {
				found.add(s.compare(x, y, values, s.values(y))...)
			}
		}
	}
	return found.list
}

// compare returns the bounds on x - y, from above and from below, that the values allow.
func (s *Site) compare(x, y *logic.Term, xs, ys []logic.Int) []*logic.Term {
	return append(s.above(x, y, xs, ys), s.above(y, x, ys, xs)...)
}

// above returns x <= y + c for the least few c that the values allow, of the small numbers and those near a constant.
func (s *Site) above(x, y *logic.Term, xs, ys []logic.Int) (list []*logic.Term) {
	var most logic.Int
	for i := range xs {
		if gap := xs[i].Sub(ys[i]); i == 0 || gap.Cmp(most) > 0 {
			most = gap
		}
	}
	s.Finder.Work += len(xs) / 8
	one := logic.NewInt(1)
	offsets := []logic.Int{one.Neg(), {}, one}
	if x.Closed() || y.Closed() {
		for _, c := range s.constants {
			offsets = append(offsets, c, c.Add(one), c.Sub(one), c.Neg(), c.Sub(one).Neg())
		}
		// A count that passes its bound by less than one step, or the one run that there is.
		if len(xs) > 0 && (most.BitLen() <= 2 || y.Closed() && s.isNear(most)) {
			offsets = append(offsets, most)
		}
	} else if most.BitLen() <= 2 || s.isNear(most) || s.isNear(most.Neg()) {
		offsets = append(offsets, most)
	}
	slices.SortFunc(offsets, logic.Int.Cmp)
	for _, c := range slices.CompactFunc(offsets, logic.Int.Equal) {
		if len(xs) > 0 && c.Cmp(most) < 0 || isNumber(x, 0) && c.Sign() >= 0 || isNumber(y, 0) && c.Sign() < 0 {
			continue
		}
		switch {
		case c.Equal(one.Neg()):
			list = append(list, below(x, y))
		case c.Sign() < 0:
			list = append(list, atMost(plus(x, logic.Num(c.Neg())), y))
		case isNumber(y, 0) && !s.isConstant(c) && s.isConstant(c.Add(one)):
			list = append(list, below(x, logic.Num(c.Add(one))))
		default:
			list = append(list, atMost(x, plus(y, logic.Num(c))))
		}
	}
	return list
}

func (s *Site) isConstant(n logic.Int) bool { return slices.ContainsFunc(s.constants, n.Equal) }

// isNear reports whether n is within one constant of another.
func (s *Site) isNear(n logic.Int) bool {
	return slices.ContainsFunc(s.constants, func(c logic.Int) bool {
		gap := n.Sub(c)
		return gap.BitLen() <= 1 || gap.Sign() > 0 && gap.Cmp(s.constants[0]) <= 0 || s.isConstant(gap) || s.isConstant(gap.Add(logic.NewInt(1)))
	})
}

// maxSummed bounds the names of which Sums takes three at a time.
const maxSummed = 8

// Sums compares each name with the sums, the small multiples and the products of others.
func Sums(s *Site) []*logic.Term {
	names, used := s.all(), s.used()
	if len(names) > maxSummed {
		names = slices.DeleteFunc(names, func(name *logic.Term) bool { return !used[name.Var()] })
		names = names[max(len(names)-maxSummed, 0):]
	}
	var forms []*logic.Term
	for i, y := range names {
		for _, c := range append([]logic.Int{logic.NewInt(2)}, s.constants[:min(len(s.constants), 4)]...) {
			forms = append(forms, logic.Mul(logic.Num(c), y))
		}
		for j, z := range names {
			if i < j {
				forms = append(forms, logic.Add(y, z))
			}
			if i <= j {
				forms = append(forms, logic.Mul(y, z))
			}
			if i != j {
				forms = append(forms, logic.Add(logic.Mul(number(2), y), z))
			}
		}
	}
	var found termSet
	for _, form := range forms {
		values, parts := s.values(form), subterms(form)
		for _, x := range append(slices.Clip(names), logic.Zero()) {
			if values == nil || slices.Contains(parts, x) || !s.Varies(x) && !s.Varies(form) {
				continue
			}
			if xs := s.values(x); touch(xs, values) || x.Closed() && form.Op() == logic.OpAdd {
				found.add(s.compare(x, form, xs, values)...)
			}
		}
	}
	return found.list
}

// touch reports whether two terms come close at some state where they are not small. A loose bound is seldom inductive.
func touch(xs, ys []logic.Int) bool {
	for i := range xs {
		if xs[i].BitLen() > 1 && xs[i].Sub(ys[i]).BitLen() <= 1 {
			return true
		}
	}
	return false
}
