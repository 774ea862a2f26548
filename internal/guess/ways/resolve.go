package ways

import (
	"slices"

	"github.com/loopw/loopw/internal/guess/horn"
	"github.com/loopw/loopw/logic"
)

// maxResolved bounds the size of a term that is read off premises, and the work on it.
const maxResolved = 1500

// resolver reads off premises the term for a variable that they define: by an
// equality, by the ways through an if, or as the result of a loop.
type resolver struct {
	// Procedure, if nil, leaves the results of loops unknown.
	*Procedure
	// given chooses the terms that stay as they are.
	given func(*logic.Term) bool
	work  int
}

// term returns t in the given terms alone, or nil.
func (r *resolver) term(t *logic.Term, premises []horn.Atom) *logic.Term {
	if r.work++; t == nil || t.Closed() || r.given(t) {
		return t
	} else if r.work > 20*maxResolved || t.Size() > maxResolved {
		return nil
	} else if t.Var() != nil {
		return r.variable(t, premises)
	}
	resolved := horn.MapAll(t, func(part *logic.Term) *logic.Term { return r.term(part, premises) })
	if resolved == nil || resolved.Size() > maxResolved {
		return nil
	}
	return resolved
}

func (r *resolver) variable(v *logic.Term, premises []horn.Atom) (value *logic.Term) {
	for i := 0; i < len(premises) && value == nil; i++ {
		switch c := premises[i].Condition; {
		case c == nil:
			if k := slices.Index(premises[i].Args, v); k >= 0 && r.Procedure != nil && premises[i].Loop.Changes(k) {
				value = r.term(r.sites[premises[i].Loop].valueAt(k, premises[i].Args), slices.Concat(premises[:i], premises[i+1:]))
			}
		case c.Op() == logic.OpEqual && c.Left() == v:
			value = r.term(c.Right(), premises[:i])
		case c.Op() == logic.OpEqual && c.Right() == v:
			value = r.term(c.Left(), premises[:i])
		case c.Op() == logic.OpOr && slices.Contains(horn.Vars(c), v.Var()):
			value = r.byCases(v, horn.Disjuncts(c), premises[:i])
		}
	}
	return value
}

func (r *resolver) byCases(v *logic.Term, cases []*logic.Term, before []horn.Atom) (value *logic.Term) {
	for _, c := range slices.Backward(cases) {
		var guard []*logic.Term
		premises := slices.Clip(before)
		for _, conjunct := range horn.Conjuncts(c) {
			if test := r.term(conjunct, before); test != nil {
				guard = append(guard, test)
			}
			premises = append(premises, horn.Atom{Condition: conjunct})
		}
		if value = choice(guard, r.variable(v, premises), value); value == nil {
			return nil
		}
	}
	return value
}

// choice returns "if guard then t else otherwise". It is nil if t is, and just t if nothing else is left.
func choice(guard []*logic.Term, t, otherwise *logic.Term) *logic.Term {
	if t == nil || otherwise == nil || logic.Equal(t, otherwise) {
		return t
	}
	return logic.If(conjunction(guard), t, otherwise)
}

// round is one way through the body of a loop, in the values at its start and those from outside.
type round struct {
	guard []*logic.Term
	// next has the value of each name that changes. It is nil where the premises do not give it.
	next []*logic.Term
}

func (s *Site) rounds() (list []round) {
	for _, step := range s.Steps {
		r := resolver{Procedure: s.Procedure, given: func(t *logic.Term) bool { return s.Outer[t.Var()] || s.position(t) >= 0 }}
		way := round{next: make([]*logic.Term, len(s.Names))}
		for k := range s.Names {
			if s.Changes(k) {
				way.next[k] = r.term(step.Head.Args[k], step.Premises)
			}
		}
		for i, premise := range step.Premises {
			if c := premise.Condition; c != nil {
				if test := r.term(c, step.Premises[:i]); test != nil {
					way.guard = append(way.guard, test)
				}
			}
		}
		list = append(list, way)
	}
	return list
}

// position returns that of the name that changes whose value t is as a round starts, or -1.
func (s *Site) position(t *logic.Term) int {
	for k, name := range s.Names {
		if s.Changes(k) && name.Term == t {
			return k
		}
	}
	return -1
}

// express writes a term from before the loop in the names that never change, or returns nil.
func (s *Site) express(t *logic.Term) *logic.Term {
	if len(s.Entries) == 0 {
		return nil
	}
	namer := s.FixedNamer()
	r := resolver{Procedure: s.Procedure, given: func(t *logic.Term) bool { return namer.Term(t) != nil }}
	if t = r.term(t, s.Entries[0].Premises); t == nil {
		return nil
	}
	return namer.Term(t)
}
