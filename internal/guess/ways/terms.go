package ways

import (
	"slices"

	"github.com/loopw/loopw/logic"
)

func number(n int64) *logic.Term { return logic.Num(logic.NewInt(n)) }

func equal(t, u *logic.Term) *logic.Term  { return logic.Compare(t, logic.RelEqual, u) }
func atMost(t, u *logic.Term) *logic.Term { return logic.Compare(t, logic.RelAtMost, u) }
func below(t, u *logic.Term) *logic.Term  { return logic.Compare(t, logic.RelBelow, u) }

// plus returns t + u as a person would write it. A nil t is the empty sum.
func plus(t, u *logic.Term) *logic.Term {
	switch {
	case t == nil || isNumber(t, 0):
		return u
	case isNumber(u, 0):
		return t
	case t.Op() == logic.OpNum && u.Op() == logic.OpNum:
		return logic.Num(t.Num().Add(u.Num()))
	}
	return logic.Add(t, u)
}

// times is plus for products.
func times(t, u *logic.Term) *logic.Term {
	switch {
	case t == nil || isNumber(t, 1):
		return u
	case isNumber(u, 1):
		return t
	}
	return logic.Mul(t, u)
}

func minus(t, u *logic.Term) *logic.Term {
	if isNumber(u, 0) {
		return t
	}
	return logic.Sub(t, u)
}

func isNumber(t *logic.Term, n int64) bool {
	return t.Op() == logic.OpNum && t.Num().Equal(logic.NewInt(n))
}

// subterms returns those of the terms that are numbers and hold a variable, each once.
func subterms(terms ...*logic.Term) []*logic.Term {
	var found termSet
	var w logic.Walker
	for _, term := range terms {
		w.Walk(term, func(t *logic.Term) {
			if !t.Closed() && !t.IsCondition() {
				found.add(t)
			}
		})
	}
	return found.list
}

// replace returns t with u for each occurrence of old.
func replace(t, old, u *logic.Term) *logic.Term {
	if logic.Equal(t, old) {
		return u
	}
	return t.Map(func(part *logic.Term) *logic.Term { return replace(part, old, u) })
}

// replaceEach returns t with u for the first occurrence of old, for the second, and so on.
func replaceEach(t, old, u *logic.Term) (list []*logic.Term) {
	for target := 0; ; target++ {
		seen := 0
		var visit func(*logic.Term) *logic.Term
		visit = func(part *logic.Term) *logic.Term {
			if !logic.Equal(part, old) {
				return part.Map(visit)
			}
			if seen++; seen-1 == target {
				return u
			}
			return part
		}
		changed := visit(t)
		if seen <= target {
			return list
		}
		list = append(list, changed)
	}
}

// shifted returns t, t + 1 and t - 1.
func shifted(t *logic.Term) []*logic.Term {
	return []*logic.Term{t, logic.Add(t, number(1)), logic.Sub(t, number(1))}
}

func isComparison(t *logic.Term) bool {
	return t.Op() == logic.OpEqual || t.Op() == logic.OpAtMost || t.Op() == logic.OpBelow
}

// termSet is terms in the order in which they were added, each once.
type termSet struct {
	list []*logic.Term
	seen logic.TermMap[bool]
}

func (s *termSet) has(t *logic.Term) bool {
	_, found := s.seen.Get(t)
	return found
}

// add passes over nil.
func (s *termSet) add(terms ...*logic.Term) {
	for _, t := range terms {
		if t != nil && !s.has(t) {
			s.seen.Set(t, true)
			s.list = append(s.list, t)
		}
	}
}

func indexOf(list []*logic.Term, t *logic.Term) int {
	return slices.IndexFunc(list, func(u *logic.Term) bool { return logic.Equal(t, u) })
}
