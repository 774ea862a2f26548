// Package sketch is what the inferencer tells of the loops that lack an
// annotation or a measure, and what it may be told of them in return.
// Whatever it is told becomes an annotation, which the kernel checks.
package sketch

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/obligations"
)

// Loop is a loop with no written annotation, or a while with no written measure.
type Loop struct {
	// Span is the whole command, and Body its braces.
	Span, Body logic.Span
	// Keyword is its first word, and Decreases its written measure, if it has one.
	Keyword, Decreases logic.Span
	// While tells a while from a for. Annotated is true if it has a written
	// annotation, and Measured if it has a written measure.
	While, Annotated, Measured bool
	// Owner is the top-level constant that holds it, or empty.
	Owner string
	// Earlier is the last such loop that was begun before it, in its own procedure or one around that.
	Earlier *Loop
	// Assigns are the term variables for values that only its invariant tells of.
	Assigns []*logic.Var
	// Leaks is true if a round may end the loop or learn a fact, so that even
	// without an assignment the earlier rounds matter.
	Leaks bool

	// Unknown and Names are set under Request.Unknowns. The loop then has one more
	// invariant, Unknown(Names...) = 1, for a function that has no definition.
	Unknown logic.Func
	Names   []Name
}

// Name is a number that a clause of a loop can name.
type Name struct {
	Text string
	Role Role
	// Term is its value as a round starts.
	Term *logic.Term
}

// Role is what a Name is to its loop.
type Role uint8

// The roles.
const (
	Assigned Role = iota // a variable that the loop assigns
	Index                // the index of the loop itself
	Fixed                // a constant, or a variable that the loop does not assign
	Ghost                // a term variable that no program name holds
)

// Sketch is the loops of a program, in the order in which they begin.
type Sketch struct {
	Loops []*Loop
	// Last has, for the number of an obligation, the last loop that was begun before it.
	// Earlier leads to the others on which it may depend.
	Last map[int]*Loop
}

// Depends returns the loops, the nearest first, for which better invariants might prove
// obligation n, which is s. If there is one, values that make s false may be values that no run reaches.
func (k *Sketch) Depends(n int, s logic.Sequent) (loops []*Loop) {
	if k == nil || k.Last[n] == nil {
		return nil
	}
	mentioned := map[*logic.Var]bool{}
	for _, v := range s.Vars() {
		mentioned[v] = true
	}
	for loop := k.Last[n]; loop != nil; loop = loop.Earlier {
		if !loop.Annotated && (loop.Leaks || slices.ContainsFunc(loop.Assigns, func(v *logic.Var) bool { return mentioned[v] })) {
			loops = append(loops, loop)
		}
	}
	return loops
}

// Doubts reports whether a guess, or the lack of one, may be to blame if the obligation is not proved.
func (k *Sketch) Doubts(o obligations.Obligation) bool {
	if k == nil || k.Last[o.Number] == nil {
		return false
	} else if o.Origin.Cause == obligations.Termination || o.Origin.Clause != nil && o.Origin.Clause.Guessed {
		return true
	}
	loops := k.Depends(o.Number, o.Sequent)
	if o.Origin.Cause == obligations.InvariantEntry { // its own loop has begun, and has had no round
		loops = slices.DeleteFunc(loops, func(l *Loop) bool { return l == k.Last[o.Number] })
	}
	return len(loops) > 0
}

// Request adds to what a program says of its loops.
type Request struct {
	// Guesses are by the start of the loop's Span.
	Guesses map[logic.Pos]Guess
	// Definitions is source text: the "fun" and "lemma" commands that the guesses need.
	Definitions string
	// Unknowns gives each loop an unknown invariant, so that the obligations are
	// the Horn clauses that its invariant must satisfy.
	Unknowns bool
}

// Guess is clauses for one loop, as source text without their keywords.
type Guess struct {
	Invariants []string
	// Measure counts only for a while that has none.
	Measure string
	// Likely are only for messages: they held in every run, and were not proved.
	Likely []string
}

// Clauses returns the guess as it is written.
func (g Guess) Clauses() (clauses []string) {
	for _, invariant := range g.Invariants {
		clauses = append(clauses, "invariant "+invariant)
	}
	if g.Measure != "" {
		clauses = append(clauses, "decreases "+g.Measure)
	}
	return clauses
}
