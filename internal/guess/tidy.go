package guess

import (
	"slices"

	"github.com/loopw/loopw/logic"
)

// roots returns the duties that are proved with all that they rest on.
func (s *search) roots() []*duty {
	roots := slices.DeleteFunc(slices.Clone(s.goals), func(d *duty) bool { return !d.done })
	for _, l := range s.order {
		if l.measure != nil {
			roots = append(roots, l.measure.duties...)
		}
	}
	return roots
}

// closure returns the candidates on which the duties rest, in order, and the duties with theirs.
func closure(roots []*duty) (needed []*candidate, duties []*duty) {
	duties = slices.Clone(roots)
	for i := 0; i < len(duties); i++ {
		for _, c := range duties[i].support {
			if !slices.Contains(needed, c) {
				needed, duties = append(needed, c), append(duties, c.duties()...)
			}
		}
	}
	slices.SortFunc(needed, before)
	return needed, duties
}

// prune returns the candidates that the proof needs, after trying to do without each, the last proposed first.
func (s *search) prune() []*candidate {
	roots := s.roots()
	needed, duties := closure(roots)
	for _, doubted := range slices.Backward(slices.Clone(needed)) {
		if !slices.Contains(needed, doubted) {
			continue
		}
		s.revive()
		s.allowed = func(c *candidate) bool { return c != doubted && slices.Contains(needed, c) }
		supports := make([][]*candidate, len(duties))
		for i, d := range duties {
			supports[i] = d.support
		}
		if s.settle(roots...) {
			needed, duties = closure(roots)
			continue
		}
		for i, d := range duties {
			d.support, d.plausible, d.proved = supports[i], true, true
		}
	}
	s.allowed = nil
	return needed
}

// maxTold bounds the invariants of one loop that are proved only to be shown.
const maxTold = 4

// salvage returns invariants for a procedure that is not proved: those that prove a part
// of it, those from which a goal may follow with more work, and the plainest others.
func (s *search) salvage() []*candidate {
	needed, _ := closure(s.roots())
	keep := func(c *candidate) {
		if !slices.Contains(needed, c) && s.usable(c) && s.settle(c.duties()...) {
			needed, _ = closure([]*duty{{support: append(needed, c)}})
		}
	}
	s.revive()
	stuck := false
	for _, goal := range s.goals {
		for i := 0; !goal.done && i < len(goal.hopeful); i++ {
			keep(goal.hopeful[i])
		}
		stuck = stuck || !goal.done && goal.hopeful == nil
	}
	s.allowed = func(c *candidate) bool { return c.kind&plain != 0 }
	for i := 0; stuck && i < len(s.order); i++ {
		told := len(needed)
		for _, kind := range []kind{equation, bound} {
			for _, c := range s.order[i].pool {
				if c.kind == kind && c.tellsOfAVariable() && len(needed) < told+maxTold && !s.exhausted() && s.usable(c) && s.isNews(c, needed) {
					keep(c)
				}
			}
		}
	}
	return needed
}

// isNews reports whether c can fail where the others hold.
func (s *search) isNews(c *candidate, others []*candidate) bool {
	conditions := []*logic.Term{logic.Not(c.claim)}
	for _, other := range others {
		if other.loop == c.loop {
			conditions = append(conditions, other.claim)
		}
	}
	return s.Finder.Examples(conditions, 1, exampleAttempts, nil) != nil
}
