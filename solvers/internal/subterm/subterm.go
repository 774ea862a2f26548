// Package subterm finds and replaces the parts of a term, for the searches.
package subterm

import (
	"slices"

	"github.com/loopw/loopw/logic"
)

// Any reports whether t, or a term within it, passes the test.
func Any(t *logic.Term, test func(*logic.Term) bool) (found bool) {
	new(logic.Walker).Walk(t, func(part *logic.Term) { found = found || test(part) })
	return found
}

// HasVar reports whether v occurs in t.
func HasVar(t *logic.Term, v *logic.Var) bool {
	return Any(t, func(part *logic.Term) bool { return part.Var() == v })
}

// HasCall reports whether t calls a function.
func HasCall(t *logic.Term) bool {
	return Any(t, func(part *logic.Term) bool { return part.Op() == logic.OpCall })
}

// Vars returns the variables of t, each once, in the order in which they occur.
func Vars(t *logic.Term) []*logic.Var {
	return logic.Sequent{Goal: logic.Claim{Left: t, Right: logic.Zero()}}.Vars()
}

// WithArg returns the call with another argument i.
func WithArg(call *logic.Term, i int, arg *logic.Term) *logic.Term {
	args := slices.Clone(call.Args())
	args[i] = arg
	return logic.Call(call.Func().Name, args...)
}
