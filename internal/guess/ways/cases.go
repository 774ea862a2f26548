package ways

import (
	"github.com/loopw/loopw/internal/guess/model"
	"github.com/loopw/loopw/logic"
)

const maxCases = 28

// Cases applies other ways to the states at which a condition holds, and proposes implications.
func Cases(ways ...Way) Way {
	return func(s *Site) []*logic.Term {
		var found termSet
		for _, condition := range s.cases() {
			part := s.where(func(state model.State) bool { return !s.Finder.Refutes(s.Loop, condition, state) })
			if len(part.States) == len(s.States) {
				continue
			}
			for _, way := range ways {
				for _, c := range way(part) {
					if s.Varies(c) && part.holds(c) && !s.holds(c) {
						found.add(logic.Implies(condition, c))
					}
				}
			}
		}
		return found.list
	}
}

// cases returns, each with its negation: the loop's tests, those as they are at its start, the
// conditions on the way to a goal, and that a variable has left its first value.
func (s *Site) cases() []*logic.Term {
	var found termSet
	add := func(c *logic.Term) {
		if c != nil && !c.Closed() && len(found.list) < maxCases {
			found.add(c, logic.Negate(c))
		}
	}
	fixed := s.FixedNamer()
	for _, c := range s.conditions {
		add(c)
		var start logic.Substitution
		start.BindAll(s.Vars, s.Start)
		add(fixed.Term(start.Term(c)))
	}
	for _, goal := range s.Goals {
		for _, c := range s.wayTo(goal) {
			add(c)
		}
	}
	for _, c := range s.own() {
		if c.Op() == logic.OpOr {
			add(c.Left())
		}
	}
	for k, v := range s.Vars {
		if first := fixed.Term(s.Start[k]); s.Changes(k) && first != nil {
			add(equal(v.Term(), first))
		}
	}
	// A test such as i = Limit parts the rounds before it from those after.
	for _, c := range s.conditions {
		if c.Op() != logic.OpAtMost {
			add(atMost(c.Left(), c.Right()))
		}
		if c.Op() != logic.OpBelow {
			add(below(c.Left(), c.Right()))
		}
	}
	return found.list
}
