package search

import (
	"slices"

	"github.com/loopw/loopw/logic/polynomial"
)

// truth is what is known of a constraint at little cost, from worst to best.
type truth uint8

const (
	plainlyFalse truth = iota
	falseInModel
	trueInModel
	plainlyTrue
)

// judge compares c with the rules, the facts as they are spelt, and the model.
// It looks at the first few parts only, and takes the model to fail the rest.
func (s *state) judge(c constraint) truth {
	parts := 32
	return s.judgeParts(c, &parts)
}

func (s *state) judgeParts(c constraint, left *int) truth {
	if *left--; *left < 0 {
		return falseInModel
	}
	if compound(c) {
		best := plainlyFalse
		for _, term := range slices.Backward(c.Poly) {
			if best = max(best, s.judgeParts(s.literal(term.Atoms[0]), left)); best == plainlyTrue {
				break
			}
		}
		if c.Relation == polynomial.Zero {
			return plainlyTrue - best
		}
		return best
	}
	c = s.Cut(constraint{Poly: s.normal(c.Poly), Relation: c.Relation})
	negation := s.Not(c)
	s.Spend(len(s.facts) / 4)
	switch {
	case c.True() || slices.ContainsFunc(s.facts, func(f *fact) bool { return implies(f.constraint, c) }):
		return plainlyTrue
	case c.False() || slices.ContainsFunc(s.facts, func(f *fact) bool { return implies(f.constraint, negation) }):
		return plainlyFalse
	case constraint{Poly: polynomial.Constant(s.model.of(c.Poly)), Relation: c.Relation}.True():
		return trueInModel
	}
	return falseInModel
}

// implies reports whether c is d, but for a stronger constant.
func implies(c, d constraint) bool {
	if c.Relation != d.Relation || c.Relation != polynomial.NonNegative {
		return same(c, d)
	}
	rest, constant := c.Poly.Split()
	other, otherConstant := d.Poly.Split()
	return rest.Equal(other) && constant.Cmp(otherConstant) <= 0
}

// narrow drops the clauses that plainly hold, and the literals that plainly fail.
// It also decides the conditionals that need no split, and reports whether it queued a fact.
// It works back from the newest clause, and stops soon after one that the model fails.
func (s *state) narrow() bool {
	const patience = 8
	var kept []*fact
	s.violated = nil
	unseen := s.clauses
	for left := patience; len(unseen) > 0 && left > 0; unseen = unseen[:len(unseen)-1] {
		f := unseen[len(unseen)-1]
		switch shorter, verdict := s.shorten(f); {
		case verdict == plainlyTrue:
		case shorter != f:
			s.add(shorter)
		default:
			if kept = append(kept, f); verdict <= falseInModel && (s.violated == nil || f.goal && !s.violated.goal) {
				s.violated = f
			}
		}
		if s.violated != nil {
			left--
		}
	}
	if len(unseen)+len(kept) < len(s.clauses) {
		s.Spend(len(unseen) / 16)
		slices.Reverse(kept)
		s.clauses = slices.Concat(unseen, kept)
	}
	if len(s.queue) == 0 {
		s.decideConditionals()
	}
	return len(s.queue) > 0
}

// shorten returns a clause without the literals that plainly fail, and the verdict on its best.
func (s *state) shorten(clause *fact) (shorter *fact, best truth) {
	shorter = clause
	for _, m := range clause.Poly {
		literal := s.literal(m.Atoms[0])
		verdict := s.judge(literal)
		if best = max(best, verdict); verdict == plainlyFalse {
			if fails := s.exclude(literal, s.level); fails != nil {
				shorter = s.indicate(shorter, m, false, fails)
			}
		}
	}
	return shorter, best
}
