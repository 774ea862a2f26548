// Package ways proposes invariants and measures for a loop, a file for each way.
// A proposal is a term in the loop's Vars. It may well be false, or of no use.
package ways

import (
	"slices"

	"github.com/loopw/loopw/internal/guess/horn"
	"github.com/loopw/loopw/internal/guess/model"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/obligations"
)

// Way proposes invariants.
type Way func(*Site) []*logic.Term

// Procedure is what the sites of one system share.
type Procedure struct {
	*horn.System
	Finder *model.Finder
	// Define adds definitions to the Theory, and reports whether they were accepted.
	Define func(...logic.Definition) bool
	// Name returns a name for a new function, which tells of a subject in a loop.
	Name func(loop *horn.Loop, subject string) string

	constants []logic.Int
	sites     map[*horn.Loop]*Site
	// claims are what the goals say, in the names of any of the loops, and parts are their terms.
	claims, parts []*logic.Term
	ladder        map[int64]string
}

// Site is a loop, with what is known of it.
type Site struct {
	*horn.Loop
	*Procedure
	model.Sample
	// Learnt are states that no candidate could rule out, though no run reached them.
	Learnt []model.State

	// conditions are the comparisons that a round makes.
	conditions []*logic.Term
	summary    *summary
}

// Limits on what is read from a program's text.
const (
	maxConstants  = 24
	maxClaims     = 24
	maxConditions = 16
	maxClaimSize  = 80
)

// Survey runs the loops of a system, for at most so much work, and returns their sites in order.
func Survey(system *horn.System, work int) (*Procedure, []*Site) {
	p := &Procedure{System: system, constants: constants(system), sites: map[*horn.Loop]*Site{}, ladder: map[int64]string{}}
	p.Finder = model.NewFinder(system.Theory, p.constants)
	samples := p.Finder.Explore(system.Loops, work)
	var sites []*Site
	for _, l := range system.Loops {
		p.sites[l] = &Site{Loop: l, Procedure: p, Sample: *samples[l], conditions: conditions(l)}
		sites = append(sites, p.sites[l])
	}
	p.readGoals()
	return p, sites
}

// constants returns the numerals above 1 in the clauses, in order.
func constants(system *horn.System) (list []logic.Int) {
	clauses := slices.Clone(system.Goals)
	for _, l := range system.Loops {
		clauses = slices.Concat(clauses, l.Entries, l.Steps)
	}
	for _, clause := range clauses {
		clause.Walk(func(t *logic.Term) {
			if n := t.Num(); n.BitLen() > 1 && n.BitLen() < 63 && len(list) < maxConstants && !slices.ContainsFunc(list, n.Equal) {
				list = append(list, n)
			}
		})
	}
	slices.SortFunc(list, logic.Int.Cmp)
	return list
}

// conditions returns the comparisons in the rounds of a loop that speak of its names alone.
func conditions(l *horn.Loop) []*logic.Term {
	var found termSet
	for _, step := range l.Steps {
		own, at := step.Premise(l)
		if at < 0 {
			continue
		}
		namer := own.Namer()
		step.Walk(func(t *logic.Term) {
			if isComparison(t) && t.Size() <= maxClaimSize && len(found.list) < maxConditions {
				if named := namer.Term(t); named != nil && !named.Closed() && !logic.Equal(named.Left(), named.Right()) && !found.has(logic.Negate(named)) {
					found.add(named)
				}
			}
		})
	}
	return found.list
}

// readGoals writes each goal, or else what it can of it, in the names of each loop before it.
func (p *Procedure) readGoals() {
	var claims, parts termSet
	for _, goal := range p.Goals {
		for _, premise := range goal.Premises {
			claim := goal.Head.Condition
			if premise.Loop == nil || goal.Obligation.Origin.Cause == obligations.Measure || claim.Size() > maxClaimSize || len(claims.list) >= maxClaims {
				continue
			}
			namer := premise.Namer()
			for _, part := range subterms(claim) {
				parts.add(namer.Term(part))
			}
			// Where an if or a break comes between, the goal speaks of the values that those give.
			r := resolver{given: func(t *logic.Term) bool { return namer.Term(t) != nil }}
			if resolved := r.term(claim, goal.Premises); resolved == claim {
				claims.add(namer.Term(claim))
			} else if resolved != nil && resolved.Size() <= maxClaimSize {
				claims.add(branches(namer.Term(resolved), 2)...)
			}
		}
	}
	p.claims, p.parts = claims.list, parts.list
}

// branches returns t with each branch in the place of a conditional, for so many of those.
func branches(t *logic.Term, depth int) []*logic.Term {
	parts := subterms(t)
	at := slices.IndexFunc(parts, func(part *logic.Term) bool { return part.Op() == logic.OpIf })
	if at < 0 || depth == 0 {
		return []*logic.Term{t}
	}
	_, then, otherwise := parts[at].Branches()
	return append(branches(replace(t, parts[at], then), depth-1), branches(replace(t, parts[at], otherwise), depth-1)...)
}

// changing returns the names that may differ from round to round, and fixed the others.
func (s *Site) changing() []*logic.Term { return s.names(true) }
func (s *Site) fixed() []*logic.Term    { return s.names(false) }

// all returns both, with the fixed first.
func (s *Site) all() []*logic.Term { return append(s.fixed(), s.changing()...) }

// maxNames bounds the names of each kind that are combined with each other.
const maxNames = 14

func (s *Site) names(changing bool) (list []*logic.Term) {
	for k, v := range s.Vars {
		if s.Changes(k) == changing {
			list = append(list, v.Term())
		}
	}
	if len(list) > maxNames {
		used := s.used()
		slices.SortStableFunc(list, func(t, u *logic.Term) int { return indicator(used[u.Var()]) - indicator(used[t.Var()]) })
		list = list[:maxNames]
	}
	return list
}

func indicator(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// Knows reports whether every variable of t is a name of the loop.
func (s *Site) Knows(t *logic.Term) bool {
	return !slices.ContainsFunc(horn.Vars(t), func(v *logic.Var) bool { return !slices.Contains(s.Vars, v) })
}

// Varies reports whether t has a name that changes.
func (s *Site) Varies(t *logic.Term) bool {
	if v := t.Var(); v != nil {
		k := slices.Index(s.Vars, v)
		return k >= 0 && s.Changes(k)
	}
	for part := range t.Parts {
		if s.Varies(part) {
			return true
		}
	}
	return false
}

// used returns the names on which the values that the loop computes may depend: not those that only end it.
func (s *Site) used() map[*logic.Var]bool {
	read := map[*logic.Var]bool{}
	for _, l := range s.Loops {
		if !s.Holds(l.Span) {
			continue
		}
		var terms []*logic.Term
		for _, step := range l.Steps {
			for k := range l.Names {
				if l.Changes(k) {
					terms = append(terms, l.Start[k], step.Head.Args[k])
				}
			}
			for _, premise := range step.Premises {
				if c := premise.Condition; c != nil && (l != s.Loop || c.Op() == logic.OpOr || c.Op() == logic.OpEqual) {
					terms = append(terms, c)
				}
			}
		}
		for _, v := range horn.Vars(terms...) {
			read[v] = true
		}
	}
	used := map[*logic.Var]bool{}
	for k, name := range s.Names {
		used[s.Vars[k]] = s.Changes(k) || slices.ContainsFunc(horn.Vars(name.Term), func(v *logic.Var) bool { return read[v] })
	}
	return used
}

// own returns the claims that speak of the loop's names alone.
func (s *Site) own() []*logic.Term {
	return slices.DeleteFunc(slices.Clone(s.claims), func(c *logic.Term) bool { return !s.Knows(c) })
}

// holds reports whether no state refutes c.
func (s *Site) holds(c *logic.Term) bool {
	for _, state := range slices.Backward(s.States) {
		if s.Finder.Refutes(s.Loop, c, state) {
			return false
		}
	}
	return true
}

// values returns those of t at the states, or nil if one is too costly.
func (s *Site) values(t *logic.Term) []logic.Int {
	list, k := make([]logic.Int, len(s.States)), slices.Index(s.Vars, t.Var())
	for i, state := range s.States {
		if k >= 0 {
			list[i] = state[k]
		} else if n, known := s.Finder.Value(s.Loop, t, state); known {
			list[i] = n
		} else {
			return nil
		}
	}
	return list
}

// where returns the site with only some of its states.
func (s *Site) where(keep func(model.State) bool) *Site {
	part := *s
	part.States = slices.DeleteFunc(slices.Clone(s.States), func(state model.State) bool { return !keep(state) })
	return &part
}

// thinned returns the site with at most so many of its states, evenly spread.
func (s *Site) thinned(count int) *Site {
	part := *s
	if len(s.States) > count {
		part.States = make([]model.State, count)
		for i := range count {
			part.States[i] = s.States[i*len(s.States)/count]
		}
	}
	return &part
}
