package guess

import (
	"slices"

	"github.com/loopw/loopw/internal/guess/horn"
	"github.com/loopw/loopw/internal/guess/ways"
	"github.com/loopw/loopw/logic"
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
		l.measures = append(l.measures, l.newMeasure(term))
	}
}

func (l *loop) newMeasure(term *logic.Term) *measure {
	m, start := &measure{term: term}, horn.Atom{Loop: l.Loop}
	for _, name := range l.Names {
		start.Args = append(start.Args, name.Term)
	}
	for _, clause := range l.Rounds {
		m.duties = append(m.duties, &duty{clause: clause, goal: logic.Compare(clause.Head.At(term), logic.RelBelow, start.At(term)), lowers: true})
	}
	return m
}

// findMeasure reports whether the loop has a measure, or needs none.
func (s *search) findMeasure(l *loop) bool {
	if slices.ContainsFunc(s.within(l), (*loop).needsMeasure) {
		return false
	}
	for i := 0; l.needsMeasure() && i < len(l.measures); i++ {
		if m := l.measures[i]; s.settle(m.duties...) || i == 0 && s.share(l, m.term, m.duties) && s.settle(m.duties...) {
			l.measure = m
		}
	}
	for _, goal := range s.goals {
		if own, at := goal.clause.Premise(l.Loop); at >= 0 && goal.clause.Obligation.Span == l.Decreases && !goal.done {
			if goal.done = s.settle(goal); !goal.done {
				s.share(l, own.Namer().Term(goal.goal.Right()), []*duty{goal})
			}
		}
	}
	return !l.needsMeasure()
}

func (s *search) within(l *loop) []*loop {
	return slices.DeleteFunc(slices.Clone(s.order), func(inner *loop) bool { return inner == l || !l.Holds(inner.Span) })
}

// share gives a loop's measure to those of the loops within it in which that falls too, and
// reports whether there is one. No clause can name a value from before an inner loop, so
// its measure is all that tells the outer one of its progress.
func (s *search) share(l *loop, term *logic.Term, duties []*duty) (shared bool) {
	for _, inner := range slices.Backward(s.within(l)) {
		if term == nil || inner.measure == nil || logic.Equal(inner.measure.term, term) || !inner.Knows(term) || !inner.Falls(term) {
			continue
		}
		if inner.offered == nil || !logic.Equal(inner.offered.term, term) {
			inner.offered = inner.newMeasure(term)
		}
		if s.settle(inner.offered.duties...) {
			inner.measure, shared = inner.offered, true
		}
	}
	for i := 0; shared && i < len(duties); i++ {
		*duties[i] = duty{clause: duties[i].clause, goal: duties[i].goal, lowers: duties[i].lowers}
	}
	return shared
}

// bound returns what is known after a while within another loop: its measure has not risen.
func (m *measure) bound(after *horn.Atom) *logic.Term {
	start := horn.Atom{Loop: after.Loop, Args: after.Loop.Start}
	return logic.Compare(after.At(m.term), logic.RelAtMost, start.At(m.term))
}
