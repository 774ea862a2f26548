package ways

import (
	"slices"

	"github.com/loopw/loopw/internal/guess/model"
	"github.com/loopw/loopw/logic"
)

const maxMeasures = 8

// Measures returns terms that fall in every round that was seen, the plainest first: the loop's
// variables, the differences that its conditions compare, sums of two or
// three of these, and the distance of a variable from a name or a constant.
func Measures(s *Site) []*logic.Term {
	var simple termSet
	for _, c := range s.conditions {
		for _, way := range []*logic.Term{c, logic.Negate(c)} {
			simple.add(differences(way)...)
		}
	}
	simple.add(s.changing()...)
	parts := slices.DeleteFunc(simple.list, func(t *logic.Term) bool { return !s.Varies(t) })
	var found termSet
	try := func(t *logic.Term) {
		if len(found.list) < maxMeasures && s.Falls(t) {
			found.add(t)
		}
	}
	for _, t := range parts {
		try(t)
	}
	for i, t := range parts {
		for _, u := range parts[:i] {
			try(logic.Add(u, t))
		}
	}
	for _, x := range s.changing() {
		for _, y := range s.all() {
			try(logic.Sub(y, x))
			try(logic.Sub(logic.Add(y, number(1)), x))
		}
		for _, c := range s.constants {
			try(logic.Sub(logic.Num(c), x))
		}
	}
	if len(found.list) > 0 {
		slices.SortStableFunc(found.list, func(t, u *logic.Term) int { return indicator(u.Var() != nil) - indicator(t.Var() != nil) })
		return found.list
	}
	for i, t := range parts {
		for j, u := range parts[:i] {
			try(logic.Add(logic.Mul(number(2), u), t))
			try(logic.Add(logic.Mul(number(2), t), u))
			for _, v := range parts[:j] {
				try(logic.Add(logic.Add(v, u), t))
			}
			// One counts the laps, and the other runs from a bound in each.
			for _, lap := range s.fixed() {
				try(logic.Add(logic.Mul(u, logic.Add(lap, number(1))), t))
				try(logic.Add(logic.Mul(t, logic.Add(lap, number(1))), u))
			}
		}
	}
	return found.list
}

// differences returns what is positive where a comparison holds.
func differences(c *logic.Term) []*logic.Term {
	switch c.Op() {
	case logic.OpBelow:
		return []*logic.Term{minus(c.Right(), c.Left())}
	case logic.OpAtMost:
		return []*logic.Term{minus(plus(c.Right(), number(1)), c.Left())}
	case logic.OpNot:
		t, u := c.Left().Left(), c.Left().Right()
		return []*logic.Term{minus(t, u), minus(u, t)}
	}
	return nil
}

// Falls reports whether t does so in every round that was seen.
func (s *Site) Falls(t *logic.Term) bool {
	return !slices.ContainsFunc(s.Moves, func(move [2]model.State) bool {
		before, known := s.Finder.Value(s.Loop, t, move[0])
		after, alsoKnown := s.Finder.Value(s.Loop, t, move[1])
		return known && alsoKnown && after.Cmp(before) >= 0
	})
}
