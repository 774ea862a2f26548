package coq

import (
	"strings"

	"github.com/loopw/loopw/logic"
)

// scope is the names within one sentence. A variable or a function that it has not
// bound becomes a parameter of the sentence, which whoever cites that then supplies.
type scope struct {
	*file
	parameters
	variables map[*logic.Var]string
	unknowns  map[logic.Func]string
	taken     map[string]bool
	numbering map[string]int
	undo      []func()
	// whole turns sharing off.
	whole bool
	// binary has all but the smallest numerals written as the large ones are.
	binary bool
	// closed says that the parameters are settled. Any other function may then be any at all.
	closed bool
}

// parameters are what a sentence leaves open.
type parameters struct {
	funcs []logic.Func
	vars  []*logic.Var
}

func (f *file) newScope() *scope {
	return &scope{file: f, variables: map[*logic.Var]string{}, unknowns: map[logic.Func]string{}, taken: map[string]bool{}, numbering: map[string]int{}}
}

// lasting returns a new name for the whole sentence.
func (s *scope) lasting(name string) string {
	name = distinct(name, s.numbering, func(name string) bool { return s.taken[name] || s.globals[name] })
	s.taken[name], s.locals[name] = true, true
	return name
}

// local returns a new name that lasts until the scope is left.
func (s *scope) local(name string) string {
	name = s.lasting(name)
	s.undo = append(s.undo, func() { delete(s.taken, name) })
	return name
}

// enter returns a function that forgets whatever has been bound since.
func (s *scope) enter() (leave func()) {
	mark := len(s.undo)
	return func() {
		for ; len(s.undo) > mark; s.undo = s.undo[:len(s.undo)-1] {
			s.undo[len(s.undo)-1]()
		}
	}
}

// set gives a key a value until the scope is left.
func set[Key comparable](s *scope, names map[Key]string, key Key, value string) string {
	hidden := names[key]
	names[key], s.undo = value, append(s.undo, func() { names[key] = hidden })
	return value
}

func (s *scope) bind(v *logic.Var) string { return set(s, s.variables, v, s.local(v.Name())) }

func (s *scope) variable(v *logic.Var) string {
	if s.variables[v] == "" {
		s.variables[v], s.vars = s.lasting(v.Name()), append(s.vars, v)
	}
	return s.variables[v]
}

func (s *scope) function(f logic.Func) string {
	switch {
	case s.unknowns[f] != "":
	case s.functions[f] != nil:
		return s.functions[f].name
	case s.closed && f.Arity == 0:
		return "0"
	case s.closed:
		return "(fun" + strings.Repeat(" _", f.Arity) + " => 0)"
	default:
		s.unknowns[f], s.funcs = s.lasting(f.Name), append(s.funcs, f)
	}
	return s.unknowns[f]
}

func functionType(arity int) string { return strings.Repeat("nat -> ", arity) + "nat" }

// functionBinders declares the functions that are parameters, each after a blank.
func (s *scope) functionBinders() (text string) {
	for _, f := range s.funcs {
		text += " (" + s.function(f) + " : " + functionType(f.Arity) + ")"
	}
	return text
}

// numberBinders declares the names as numbers, after a blank.
func numberBinders(names []string) string {
	if len(names) == 0 {
		return ""
	}
	return " (" + strings.Join(names, " ") + " : nat)"
}

// arguments returns what this sentence has for the parameters of another.
func (s *scope) arguments(of parameters) []string {
	return append(each(of.funcs, s.function), each(of.vars, s.variable)...)
}

func each[Item, Result any](items []Item, f func(Item) Result) []Result {
	results := make([]Result, len(items))
	for i, item := range items {
		results[i] = f(item)
	}
	return results
}

// apply returns an application, fit to be an argument itself.
func apply(head string, args ...string) string {
	if len(args) == 0 {
		return head
	}
	return "(" + head + " " + strings.Join(args, " ") + ")"
}

// abstraction returns a function of binders that each follow a blank, or the body if there are none.
func abstraction(binders, body string) string {
	if binders == "" {
		return body
	}
	return "(fun" + binders + " => " + body + ")"
}

func list(items []string) string { return "[" + strings.Join(items, "; ") + "]" }
