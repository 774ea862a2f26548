package ways

import (
	"slices"

	"github.com/loopw/loopw/internal/guess/horn"
	"github.com/loopw/loopw/logic"
)

// Claims proposes what the program claims and what the loop tests, as it stands and with a
// name that changes for one of its terms: above all, the index for the bound.
func Claims(s *Site) []*logic.Term {
	var found termSet
	for _, template := range s.templates() {
		found.add(template)
		found.add(s.generalise(template, s.changing())...)
	}
	return found.list
}

// NearClaims is Claims with a name that is one off, or that counts down, and with one occurrence replaced at a time.
func NearClaims(s *Site) []*logic.Term {
	var found termSet
	for _, template := range s.templates() {
		for _, name := range s.changing() {
			found.add(s.generalise(template, shifted(name)[1:])...)
			for _, old := range subterms(template) {
				if old.Var() != nil && !s.Varies(old) {
					found.add(replace(template, old, logic.Sub(old, name)))
				}
				if old != name && old.Var() != nil {
					found.add(replaceEach(template, old, name)...)
				}
			}
		}
	}
	return found.list
}

// Forecasts proposes each claim of what a variable would be, if it took its one step as often as a written measure allows.
func Forecasts(s *Site) (list []*logic.Term) {
	at := slices.IndexFunc(s.Goals, func(goal *horn.Clause) bool { return goal.Obligation.Span == s.Decreases })
	if at < 0 {
		return nil
	}
	own, _ := s.Goals[at].Premise(s.Loop)
	if own.Loop == nil {
		return nil
	}
	measure := own.Namer().Term(s.Goals[at].Head.Condition.Right())
	for k, next := range s.next() {
		if measure == nil || next == nil || next.Op() != logic.OpAdd || next.Left() != s.Names[k].Term {
			continue
		}
		if step := s.express(next.Right()); step != nil {
			for _, claim := range s.own() {
				list = append(list, replace(claim, s.Vars[k].Term(), logic.Add(s.Vars[k].Term(), times(step, measure))))
			}
		}
	}
	return list
}

// generalise returns t with each of the fillers for each of its terms.
func (s *Site) generalise(t *logic.Term, fillers []*logic.Term) (list []*logic.Term) {
	for _, old := range subterms(t) {
		for _, filler := range fillers {
			if !logic.Equal(old, filler) {
				list = append(list, replace(t, old, filler))
			}
		}
	}
	s.Finder.Work += len(list) * t.Size() / 2
	return list
}

// templates returns the claims, the loop's tests either way, and what is known of the values that it starts from.
func (s *Site) templates() []*logic.Term {
	var found termSet
	found.add(s.own()...)
	for _, claim := range s.own() {
		for _, t := range subterms(claim) {
			// What is claimed of any divisor may be needed of its cofactor too.
			if t.Op() == logic.OpMod && t.Right().Var() != nil && !s.Varies(t) {
				found.add(replace(claim, t.Right(), logic.Div(t.Left(), t.Right())))
			}
		}
	}
	for _, c := range s.conditions {
		if c.Op() == logic.OpEqual {
			found.add(atMost(c.Left(), c.Right()), atMost(c.Right(), c.Left()), logic.Negate(c), c)
		} else if c.Left().Size()+c.Right().Size() > 2 { // the others are Bounds
			found.add(atMost(c.Left(), c.Right()), below(c.Right(), c.Left()), below(c.Left(), c.Right()))
		}
	}
	if len(s.Entries) > 0 {
		premises := s.Entries[0].Premises
		for _, premise := range premises[max(len(premises)-maxConditions, 0):] {
			if c := premise.Condition; c != nil && c.Size() <= maxClaimSize {
				if named := s.StartNamer().Term(c); named != nil && s.Varies(named) {
					found.add(named)
				}
			}
		}
	}
	return found.list
}

// Outcomes proposes each goal under the conditions that lead to it from the loop, with
// the end of the loop among them and without.
func Outcomes(s *Site) []*logic.Term {
	var found termSet
	for _, goal := range s.Goals {
		own, at := goal.Premise(s.Loop)
		if at < 0 || goal.Head.Condition.Size() > maxClaimSize {
			continue
		}
		claim, way := own.Namer().Term(goal.Head.Condition), s.wayTo(goal)
		for ; claim != nil && len(way) > 0; way = way[1:] {
			found.add(logic.Implies(conjunction(way), claim))
		}
	}
	return found.list
}

// wayTo returns the conditions between the loop and a goal that speak of its names alone.
func (s *Site) wayTo(goal *horn.Clause) (way []*logic.Term) {
	own, at := goal.Premise(s.Loop)
	if at < 0 {
		return nil
	}
	namer := own.Namer()
	for _, premise := range goal.Premises[at:] {
		if c := premise.Condition; c != nil && c.Size() <= maxClaimSize {
			if named := namer.Term(c); named != nil && !named.Closed() && !slices.ContainsFunc(way, func(d *logic.Term) bool { return logic.Equal(d, named) }) {
				way = append(way, named)
			}
		}
	}
	return way[max(len(way)-4, 0):]
}

func conjunction(list []*logic.Term) *logic.Term {
	if len(list) == 0 {
		return logic.Boolean(true)
	}
	all := list[0]
	for _, c := range list[1:] {
		all = logic.And(all, c)
	}
	return all
}
