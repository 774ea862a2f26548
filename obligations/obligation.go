// Package obligations holds what a program leaves to be proved, as values.
package obligations

import (
	"fmt"
	"slices"

	"github.com/loopw/loopw/logic"
)

// Obligation is a sequent that a derivation cites, with where and why it arose.
type Obligation struct {
	// Number counts from 1, in the order in which the obligations arose.
	Number int
	logic.Sequent
	// Span is where it is reported: the :>, the call or jump, the for, the
	// closing brace, or the lemma.
	Span   logic.Span
	Origin Origin
	// Denied holds each claim c for which a parameter around has the type ~c. None is a hypothesis.
	Denied *logic.Facts
}

// Origin is why an obligation arose: a value of type Has had to be of type
// Wanted. Both are nil for a lemma.
type Origin struct {
	Cause Cause
	// Argument counts from 1, at a call or a jump.
	Argument int32
	// Subject names the variable, the callee, the jump's target or the lemma.
	// It is empty for what has no name.
	Subject string
	// Focus is the text that asks for the conversion.
	Focus       logic.Span
	Has, Wanted logic.Type
	// Clause is what the program claims, for the causes from Requirement to Measure.
	Clause *Clause
	// Generics are those of the generic constants in which it arose.
	Generics *Generics
	// Claims, unless nil, are those within two procedure types of which the goal equates a side each.
	Claims *[2]logic.Claim
}

// Generics is the parameters of a generic constant, and of those around it. It may be nil.
type Generics struct {
	List  []logic.Generic
	Outer *Generics
}

// Bind reports whether f is one of the parameters.
func (g *Generics) Bind(f logic.Func) bool {
	return g != nil && (slices.Contains(g.List, logic.Generic{Name: f.Name, Function: true, Arity: f.Arity}) || g.Outer.Bind(f))
}

// Clause is a claim or a measure in the program's own words.
type Clause struct {
	Text string
	// Values are those of the names in it. In a loop, Before has them as the round starts.
	Values, Before []Value
	// Reached is the return or the continue at which it must hold, if that is not the end of a body.
	Reached logic.Span
	// Guessed is true if loopw found the clause, and the program does not state it.
	Guessed bool
}

// Value is the term that a program's name stands for at some point.
type Value struct {
	Name string
	Term *logic.Term
}

// Cause is the kind of place where a type is converted, or a lemma.
type Cause uint8

// The causes.
const (
	Coercion Cause = iota
	CallArgument
	JumpArgument
	LoopEntry
	LoopRound
	BlockEnd
	BranchEnd
	MissingElse
	ProcedureEnd
	Lemma
	Requirement    // a call leaves out an argument that is a claim
	Promise        // an ensures
	Assertion      // an assert
	InvariantEntry // an invariant clause, when the loop starts
	InvariantRound // an invariant clause, at the end of a round
	Measure        // a while's measure falls
	Termination    // a while has no measure, so this cannot be proved
	Bookkeeping    // elaboration carries a fact along; this is true whatever the program
)

// String says what the obligation asks, as in "the loop body keeps the invariant of Z".
func (o Origin) String() string {
	subject, _, verb, object := o.clause()
	return subject + " " + verb + object
}

// Denied says that the obligation fails, with an auxiliary such as "does not" or "may not".
func (o Origin) Denied(auxiliary string) string {
	subject, infinitive, _, object := o.clause()
	return subject + " " + auxiliary + " " + infinitive + object
}

func (o Origin) clause() (subject, infinitive, verb, object string) {
	named := func(otherwise string) string {
		if o.Subject == "" {
			return otherwise
		}
		return o.Subject
	}
	text := ""
	if o.Clause != nil {
		text = o.Clause.Text
	}
	switch o.Cause {
	case Requirement:
		return "the call", "meet", "meets", " the requirement " + text + " of " + named("the procedure")
	case Promise:
		return named("the procedure"), "ensure", "ensures", " " + text
	case Assertion:
		return "the assertion " + text, "hold", "holds", ""
	case InvariantEntry:
		return "the invariant " + text, "hold", "holds", " when the loop starts"
	case InvariantRound:
		return "the loop", "keep", "keeps", " its invariant " + text
	case Measure:
		return "the loop", "lower", "lowers", " its measure " + text
	case Termination:
		return "the loop", "end", "ends", ""
	case Bookkeeping:
		return "what is known", "carry", "carries", " over"
	case CallArgument:
		return fmt.Sprintf("argument %d of %s", o.Argument, named("the call")), "have", "has", " its parameter's type"
	case JumpArgument:
		return fmt.Sprintf("argument %d of the jump", o.Argument), "have", "has", " the type that " + named("its target") + " takes"
	case LoopEntry:
		return "the invariant of " + o.Subject, "hold", "holds", " when the loop starts"
	case LoopRound:
		return "the loop body", "keep", "keeps", " the invariant of " + o.Subject
	case BlockEnd:
		return "the block", "give", "gives", " " + o.Subject + " its annotated type"
	case BranchEnd:
		return "the branch", "give", "gives", " " + o.Subject + " its annotated type"
	case MissingElse:
		return "skipping the branch", "leave", "leaves", " " + o.Subject + " with its annotated type"
	case ProcedureEnd:
		return "the procedure", "give", "gives", " " + o.Subject + " its declared type"
	case Lemma:
		return "lemma " + o.Subject, "hold", "holds", ""
	default:
		return named("the value"), "have", "has", ` the type after ":>"`
	}
}

// Assumptions are what a procedure or a lemma takes for granted while it
// concludes something other than $. If they are contradictory, it says nothing.
type Assumptions struct {
	Claims *logic.Facts
	Span   logic.Span
	// Lemma is the lemma's name, or empty for a procedure.
	Lemma string
}
