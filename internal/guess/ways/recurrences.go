package ways

import (
	"slices"
	"strconv"

	"github.com/loopw/loopw/internal/guess/horn"
	"github.com/loopw/loopw/internal/sketch"
	"github.com/loopw/loopw/logic"
)

// Recurrences states the exact invariant of a loop that counts: each variable is a function
// of the number of rounds, which is defined as the body is. What is left is an induction.
//
//	var X := A; for i := 0 until N { X := 2 * X + i; };
//	fun p_X(0, a) = a | p_X(s(n), a) = 2 * p_X(n, a) + n;      X = p_X(i, A)
func Recurrences(s *Site) (list []*logic.Term) {
	summary := s.summarise()
	for k, v := range s.Vars {
		if summary.counter < 0 || k == summary.counter || !s.Changes(k) {
			continue
		}
		start := s.express(s.Start[summary.counter])
		if start == nil {
			return nil
		}
		if value := summary.value(k, minus(s.Vars[summary.counter].Term(), start), s.express); value != nil {
			list = append(list, equal(v.Term(), value))
		}
	}
	return list
}

// summary has the functions for the variables of a loop, by their positions.
type summary struct {
	// counter is the position of a name that each round raises by one, or -1.
	counter   int
	functions map[int]recurrence
}

// recurrence is a function of the number of rounds and of some values from before the loop.
// Without a name it is just its one input: the variable never changes.
type recurrence struct {
	name   string
	inputs []*logic.Term
}

// value returns that of name number k after so many rounds, with each input as write gives it, or nil.
func (m *summary) value(k int, rounds *logic.Term, write func(*logic.Term) *logic.Term) *logic.Term {
	f, defined := m.functions[k]
	args := []*logic.Term{rounds}
	for _, input := range f.inputs {
		args = append(args, write(input))
	}
	switch {
	case !defined || slices.Contains(args, nil):
		return nil
	case f.name == "":
		return args[1]
	}
	return logic.Call(f.name, args...)
}

// valueAt returns a term for argument k of the loop's invariant, in its counter and the values from before it, or nil.
func (s *Site) valueAt(k int, args []*logic.Term) *logic.Term {
	summary := s.summarise()
	if summary.counter < 0 || k == summary.counter {
		return nil
	}
	return summary.value(k, minus(args[summary.counter], s.Start[summary.counter]), func(t *logic.Term) *logic.Term { return t })
}

func (s *Site) summarise() *summary {
	if s.summary != nil {
		return s.summary
	}
	s.summary = &summary{counter: -1}
	next := s.next()
	made := &summary{counter: s.counter(next), functions: map[int]recurrence{}}
	if made.counter < 0 {
		return s.summary
	}
	for k := range s.Names {
		if !s.Changes(k) || k == made.counter {
			continue
		}
		if next[k] == s.Names[k].Term {
			made.functions[k] = recurrence{inputs: []*logic.Term{s.Start[k]}}
		} else if inputs, complete := s.inputs(k, made.counter, next); complete {
			made.functions[k] = recurrence{s.Name(s.Loop, s.Names[k].Text), inputs}
		}
	}
	var definitions []logic.Definition
	for k := range s.Names {
		if made.functions[k].name != "" {
			definitions = append(definitions, s.define(made, k, next[k]))
		}
	}
	if s.Define(definitions...) {
		s.summary = made
	}
	return s.summary
}

// next returns the value of each name that changes after a round, or nil where that is not known.
func (s *Site) next() []*logic.Term {
	rounds, next := s.rounds(), make([]*logic.Term, len(s.Names))
	everywhere := func(c *logic.Term) bool {
		return !slices.ContainsFunc(rounds, func(r round) bool { return indexOf(r.guard, c) < 0 })
	}
	for k := range next {
		for _, r := range slices.Backward(rounds) {
			if next[k] = choice(slices.DeleteFunc(slices.Clone(r.guard), everywhere), r.next[k], next[k]); next[k] == nil {
				break
			}
		}
	}
	return next
}

func (s *Site) counter(next []*logic.Term) int {
	if k := slices.IndexFunc(s.Names, func(name sketch.Name) bool { return name.Role == sketch.Index }); k >= 0 && len(s.Steps) > 0 {
		return k
	}
	for k, name := range s.Names {
		if next[k] != nil && (logic.Equal(next[k], logic.Succ(name.Term)) || logic.Equal(next[k], logic.Add(name.Term, number(1)))) {
			return k
		}
	}
	return -1
}

// inputs returns the values from before the loop on which name number k depends, and whether that is all that it depends on.
func (s *Site) inputs(k, counter int, next []*logic.Term) (inputs []*logic.Term, complete bool) {
	var found termSet
	for reached, i := []int{k}, 0; i < len(reached); i++ {
		j := reached[i]
		if !s.Start[j].Closed() {
			found.add(s.Start[j])
		}
		if j == counter {
			continue
		} else if next[j] == nil {
			return nil, false
		}
		for _, v := range horn.Vars(next[j]) {
			if at := s.position(v.Term()); at < 0 {
				found.add(v.Term())
			} else if !slices.Contains(reached, at) {
				reached = append(reached, at)
			}
		}
	}
	return found.list, true
}

// define returns the definition of the function for name number k.
func (s *Site) define(m *summary, k int, next *logic.Term) logic.Definition {
	f, rounds := m.functions[k], logic.NewVar("n", logic.Span{})
	patterns := parameters(len(f.inputs))
	parameter := func(t *logic.Term) *logic.Term {
		if t.Closed() {
			return t
		}
		return patterns[indexOf(f.inputs, t)].Term()
	}
	var before logic.Substitution
	for _, v := range horn.Vars(next) {
		switch at := s.position(v.Term()); at {
		case -1:
			before.Bind(v, parameter(v.Term()))
		case m.counter:
			before.Bind(v, plus(parameter(s.Start[at]), rounds.Term()))
		default:
			before.Bind(v, m.value(at, rounds.Term(), parameter))
		}
	}
	return logic.Definition{Name: f.name, Clauses: []logic.Clause{
		{Patterns: append([]logic.Pattern{{}}, patterns...), Body: parameter(s.Start[k])},
		{Patterns: append([]logic.Pattern{{Var: rounds, Offset: logic.NewInt(1)}}, patterns...), Body: before.Term(next)},
	}}
}

// parameters returns the patterns a, b, c and so on.
func parameters(count int) []logic.Pattern {
	const letters = "abcdefgh"
	patterns := make([]logic.Pattern, count)
	for i := range patterns {
		name := letters[i%len(letters):][:1]
		if i >= len(letters) {
			name += strconv.Itoa(i / len(letters))
		}
		patterns[i].Var = logic.NewVar(name, logic.Span{})
	}
	return patterns
}
