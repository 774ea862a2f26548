package elaborate

import (
	"strings"

	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/logic"
)

// The nodes here take the place of their namesakes in package syntax. An
// Annotation that is nil is a hole, which the inferencer fills.

// generated starts a name that no program can write.
const generated = "#"

// Generated returns what a generated name is for, if text is one.
func Generated(text string) (purpose string, ok bool) { return strings.CutPrefix(text, generated) }

// Body is a sequence.
type Body struct {
	syntax.At
	Commands []syntax.Command
	// Finish, if not empty, is a label: a jump to it ends the body at once, and
	// owes what the closing brace owes.
	Finish string
	// Open is true if the body sees the variables around it, whatever its annotation.
	Open bool
}

// End returns the closing brace.
func (b *Body) End() logic.Span { return logic.Span{Start: b.Span.End - 1, End: b.Span.End} }

// Procedure has a signature without contract: every parameter has a full type.
type Procedure struct {
	syntax.Elaborated
	Generics  []syntax.Generic
	Signature *syntax.Signature
	Body      Body
}

// Block is a block. Where the Annotation is a hole, the Label is only ever the
// target of a jump without arguments, from the same procedure.
type Block struct {
	syntax.Elaborated
	Label      *syntax.Ident
	Body       Body
	Annotation *syntax.Annotation
	// Around is the loop that the block was made for, if any.
	Around *Loop
}

// If compares two numbers by =, <= or <. Else may be nil.
type If struct {
	syntax.Elaborated
	Left       syntax.Expr
	Relation   logic.Relation
	Right      syntax.Expr
	Then       Body
	Else       *Body
	Annotation *syntax.Annotation
}

// Loop is for Counter := 0 until Bound { Prologue Body }.
type Loop struct {
	syntax.Elaborated
	Keyword    logic.Span
	Terms      *syntax.Terms
	Counter    syntax.Ident
	Bound      syntax.Expr
	Annotation *syntax.Annotation
	// Invariants hold as each round starts and after the last, beside the annotation.
	Invariants []*Clause
	// Account, unless nil, is one more invariant, about the generated names. Only
	// a Deduce or an Exhausted relies on it.
	Account syntax.Formula
	// Prologue sees the variables around the loop, whatever its annotation.
	Prologue []syntax.Command
	Body     Body

	// Index is the loop's own. If that is not the Counter, the variable Next has
	// its value as a round starts.
	Index, Next *syntax.Ident
	// While is true of a while. Its Measure, unless nil, must fall in every round.
	While   bool
	Measure *Measure
}

// Clause is a claim in which program names come before term variables. As a
// Type, it is that of the parameter for a requires or an ensures.
type Clause struct {
	syntax.Elaborated
	Claim syntax.Formula
	// Text is the claim on one line, for messages.
	Text    string
	Guessed bool
}

// Measure is a term that is read as in a Clause. As an Expr, it is one more than
// that term's value, for which the variables of the Annotation may stand.
type Measure struct {
	syntax.Elaborated
	Term       syntax.Term
	Text       string
	Guessed    bool
	Annotation *syntax.Annotation
}

// Assert is cst _ = * :> (Clause).
type Assert struct {
	syntax.Elaborated
	Clause *Clause
	Hints  []syntax.Hint
}

// Deduce makes a fact of a claim that follows from the Account of the loop around or before it.
type Deduce struct {
	syntax.Elaborated
	Claim syntax.Formula
}

// Exhausted stands where a while has used up its rounds. It must never be reached.
type Exhausted struct {
	syntax.Elaborated
	Loop *Loop
}
