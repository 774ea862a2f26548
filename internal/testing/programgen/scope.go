package programgen

import (
	"fmt"
	"strings"
)

// kind is what the generator knows of a type.
type kind uint8

const (
	number kind = iota
	unit
	// function is the type functionType. It can stand in an annotation, and so carry
	// a label out of its block.
	function
	procedure
	label
	// contract is a procedure with requires and ensures, which only a call uses.
	contract
)

const functionType = "proc({a} in nat(a); {b} out nat(b))"

// longestTerm bounds the terms that annotations repeat.
const longestTerm = 60

// name is a constant or a variable.
type name struct {
	text     string
	kind     kind
	term     string // a number's, or "" if it cannot be written
	variable bool
	frozen   bool   // the body's end depends on its present type
	steady   bool   // it keeps its kind, since a body without an annotation may leave it at any point
	in       []kind // a procedure's parameters
	out      []slot // a procedure's results, or a label's annotation
}

// role is how a body meets one entry of its annotation.
type role uint8

const (
	anyNumber   role = iota // nat(binder), for a binder of its own
	follower                // nat(s(binder)), for the binder of the entry at leader
	growing                 // start plus step, which a loop adds in each round
	anyFunction             // functionType
	anyUnit                 // (0 = 0)
)

// slot is one entry of an annotation, or one out parameter.
type slot struct {
	role        role
	text        string
	binder      string
	leader      int
	start, step name
}

// after returns the variable once a growing one has had its step added so many times.
func (s slot) after(times string) name {
	n := name{text: s.text, variable: true}
	switch s.role {
	case anyNumber:
		n.term = s.binder
	case follower:
		n.term = "s(" + s.binder + ")"
	case growing:
		n.term = s.start.term + " + (" + s.step.term + ")"
		if times != "" {
			n.term += " * (" + times + ")"
		}
	case anyFunction:
		n.kind = function
	case anyUnit:
		n.kind = unit
	}
	return n
}

// annotation returns the binders and the entries as text.
func annotation(slots []slot, times string) (binders, entries string) {
	var bound, typed []string
	for _, s := range slots {
		if s.role == anyNumber {
			bound = append(bound, s.binder)
		}
		n := s.after(times)
		typed = append(typed, n.text+":"+n.typeText())
	}
	if len(bound) > 0 {
		binders = "{" + strings.Join(bound, ", ") + "}"
	}
	return binders, strings.Join(typed, ", ")
}

func (n name) typeText() string {
	switch n.kind {
	case number:
		return "nat(" + n.term + ")"
	case function:
		return functionType
	}
	return "(0 = 0)"
}

func (n name) isNumber() bool   { return n.kind == number }
func (n name) isWritable() bool { return n.variable && !n.frozen && !n.steady }
func (n name) isSteady() bool   { return n.variable && !n.frozen && n.steady }
func (n name) hasTerm() bool    { return n.kind == number && n.term != "" && len(n.term) <= longestTerm }

// apply returns format filled with the terms, or "" if one cannot be written.
func apply(format string, operands ...name) string {
	terms := make([]any, len(operands))
	for i, operand := range operands {
		if !operand.hasTerm() {
			return ""
		}
		terms[i] = operand.term
	}
	return fmt.Sprintf(format, terms...)
}

// scope holds the names that a body sees. No two have the same text.
type scope struct {
	names []name
	depth int
	exits exits
}

// exits are the jumps without arguments that a body may make.
type exits struct {
	loop    *loopExits
	returns bool
	labels  []string
}

type loopExits struct{ breaks bool }

// set gives a name a new type.
func (s *scope) set(n name) {
	n.steady = n.steady || len(s.all(func(old name) bool { return old.text == n.text && old.steady })) > 0
	s.introduce(n)
}

// introduce adds a name, in place of any that it hides.
func (s *scope) introduce(n name) {
	for i := range s.names {
		if s.names[i].text == n.text {
			s.names[i] = n
			return
		}
	}
	s.names = append(s.names, n)
}

func (s *scope) all(wanted func(name) bool) []name {
	var found []name
	for _, n := range s.names {
		if wanted(n) {
			found = append(found, n)
		}
	}
	return found
}

func (s *scope) get(text string) name {
	return s.all(func(n name) bool { return n.text == text })[0]
}

// inner returns the scope of a body, before it is given its variables.
func (s *scope) inner() *scope {
	return &scope{names: s.all(func(n name) bool { return !n.variable }), depth: s.depth + 1}
}
