package ways

import (
	"slices"

	"github.com/loopw/loopw/internal/guess/horn"
	"github.com/loopw/loopw/logic"
)

// maxTails bounds the variables of one loop for which a function is defined.
const maxTails = 4

// Tails states the exact invariant of a while: what a variable will be at the end, as a
// function that goes on as the loop does, is what it was going to be at the start.
//
//	while B != 0 { cst R = A % B; A := B; B := R; };
//	fun p_lastA(a, b) = if b != 0 then p_lastA(b, a % b) else a;      p_lastA(A, B) = p_lastA(X, Y)
func Tails(s *Site) (list []*logic.Term) {
	if !s.While || s.summarise().counter >= 0 && len(s.summary.functions) > 0 {
		return nil
	}
	rounds, claimed := s.rounds(), horn.Vars(s.own()...)
	for k, v := range s.Vars {
		if s.Changes(k) && slices.Contains(claimed, v) && len(list) < maxTails {
			if c := s.tail(k, rounds); c != nil {
				list = append(list, c)
			}
		}
	}
	return list
}

func (s *Site) tail(k int, rounds []round) *logic.Term {
	inputs := s.tailInputs(k, rounds)
	name, patterns := s.Name(s.Loop, "last"+s.Names[k].Text), parameters(len(inputs))
	var inside logic.Substitution
	now, first := make([]*logic.Term, len(inputs)), make([]*logic.Term, len(inputs))
	for i, v := range inputs {
		inside.Bind(v, patterns[i].Term())
		if at := s.position(v.Term()); at >= 0 {
			now[i], first[i] = s.Vars[at].Term(), s.express(s.Start[at])
		} else {
			now[i] = s.express(v.Term())
			first[i] = now[i]
		}
	}
	if inputs == nil || slices.Contains(first, nil) {
		return nil
	}
	body := s.Names[k].Term
	for _, r := range slices.Backward(rounds) {
		args := make([]*logic.Term, len(inputs))
		for i, v := range inputs {
			if args[i] = v.Term(); s.position(args[i]) >= 0 {
				args[i] = r.next[s.position(args[i])]
			}
		}
		body = logic.If(conjunction(r.guard), logic.Call(name, args...), body)
	}
	if !s.Define(logic.Definition{Name: name, Clauses: []logic.Clause{{Patterns: patterns, Body: inside.Term(body)}}}) {
		return nil
	}
	return equal(logic.Call(name, now...), logic.Call(name, first...))
}

// tailInputs returns the variables on which the last value of name number k depends, or nil if that is not known.
func (s *Site) tailInputs(k int, rounds []round) []*logic.Var {
	terms := []*logic.Term{s.Names[k].Term}
	for _, r := range rounds {
		terms = append(terms, r.guard...)
	}
	for known := 0; ; {
		inputs := horn.Vars(terms...)
		if len(inputs) == known {
			return inputs
		}
		for _, v := range inputs[known:] {
			for _, r := range rounds {
				if at := s.position(v.Term()); at >= 0 {
					terms = append(terms, r.next[at])
				}
			}
		}
		if known = len(inputs); slices.Contains(terms, nil) {
			return nil
		}
	}
}
