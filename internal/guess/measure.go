package guess

import (
	"slices"

	"github.com/loopw/loopw/internal/guess/horn"
	"github.com/loopw/loopw/internal/guess/ways"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/obligations"
)

// measure is a term that may fall in every round of a while.
type measure struct {
	term   *logic.Term
	duties []*duty
}

func (l *loop) needsMeasure() bool { return l.While && !l.Measured && l.measure == nil }

func (l *loop) proposeMeasures() {
	if !l.needsMeasure() {
		return
	} else if len(l.Rounds) == 0 { // no round comes back
		l.measure = &measure{term: logic.Zero()}
		return
	}
	for _, term := range ways.Measures(l.Site) {
		m := &measure{term: term}
		for _, clause := range l.Rounds {
			own, _ := clause.Premise(l.Loop)
			if own.Loop == nil {
				return
			}
			m.duties = append(m.duties, &duty{clause: clause, goal: logic.Compare(clause.Head.At(term), logic.RelBelow, own.At(term)), lowers: true})
		}
		l.measures = append(l.measures, m)
	}
}

// findMeasure reports whether the loop has a measure, or needs none.
func (s *search) findMeasure(l *loop) bool {
	if !l.needsMeasure() {
		return true
	}
	if slices.ContainsFunc(s.order, func(inner *loop) bool { return inner != l && l.Holds(inner.Span) && inner.needsMeasure() }) {
		return false
	}
	for _, m := range l.measures {
		if s.settle(m.duties...) {
			l.measure = m
			s.forgetExamplesOfMeasures()
			return true
		}
	}
	return false
}

// forgetExamplesOfMeasures is for when a written measure can rest on one more that was found.
func (s *search) forgetExamplesOfMeasures() {
	for _, goal := range s.goals {
		if goal.clause.Obligation.Origin.Cause == obligations.Measure && !goal.done {
			goal.examples, goal.answers, goal.plausible = nil, nil, false
		}
	}
}

// bound returns what is known after a while within another loop: its measure has not risen.
func (m *measure) bound(after *horn.Atom) *logic.Term {
	start := horn.Atom{Loop: after.Loop, Args: after.Loop.Start}
	return logic.Compare(after.At(m.term), logic.RelAtMost, start.At(m.term))
}
