// Package derivation is the data that the inferencer hands to the kernel: the
// program with every type, instance and conversion written out, so that checking
// it takes no search. Nothing here is trusted until the kernel has accepted it.
package derivation

import "github.com/loopw/loopw/logic"

// Program is the derivation of a whole file.
type Program struct {
	Theory *logic.Theory
	Steps  []Step
	// Obligations holds obligation number n at index n-1.
	Obligations []logic.Sequent
	// Advice is what the program says of how to prove an obligation, by its number.
	// It only steers the search.
	Advice map[int]logic.Advice
	// Files divide the obligations of a program that imports others, which come first.
	Files []File
}

// File says which lemmas to offer the obligations of one file: its own, and those of what it imports.
type File struct {
	// End is the number of its last obligation. It starts where the one before ends.
	End int
	// Imports are positions of earlier files.
	Imports []int
	// Library is true of the standard library, of which a lemma needs a proof only if another rests on it.
	Library bool
}

// Name is one declaration of a constant or a variable. Every use points to it,
// so two declarations of one text are told apart by address.
type Name struct {
	Text string
	Span logic.Span
	// Generated is true of a name that the program did not write. It is only for display.
	Generated bool
}

// Typed is a name with its type at some point.
type Typed struct {
	Name *Name
	Type logic.Type
}

// Annotation lists the variables that a body sees, and their types once it has
// ended, for some values of the binders. After the command, the binders are
// the names of those values.
type Annotation struct {
	Binders []*logic.Var
	Vars    []Typed
}

// Conversion takes a value from the type that it has to the type To.
type Conversion struct {
	To logic.Type
	// Fresh stands for the binders of two procedure types, in the order of
	// logic.Correspond.
	Fresh []*logic.Var
	// By cites the obligation for each equality that it needs, left to right.
	By []int
}

// Instance fits some values to types under binders: a term for each binder,
// then a conversion for each value.
type Instance struct {
	Terms       []*logic.Term
	Conversions []Conversion
}

// Body is a sequence, and how its variables meet their annotation at its end.
type Body struct {
	Steps []Step
	Exit  Instance
	End   logic.Span // the closing brace
}

// At is where a step or an expression stands in the source.
type At struct{ Span logic.Span }

// Where returns the span.
func (a At) Where() logic.Span { return a.Span }

// Expr is *Numeral, *Star, *Use, *Instantiation, *Arithmetic, *Procedure or *Coercion.
type Expr interface {
	Where() logic.Span
	// Type returns the type that the derivation claims for the expression.
	Type() logic.Type
}

// Numeral is a number.
type Numeral struct {
	At
	Value *logic.Term // an OpNum
}

// Star is *.
type Star struct{ At }

// Use reads a constant or a variable.
type Use struct {
	At
	Name *Name
	Has  logic.Type
}

// Instantiation reads a generic constant, with an argument for each of its Generics.
type Instantiation struct {
	At
	Name *Name
	Args []logic.GenericArg
	Has  logic.Type
}

// Arithmetic computes Term, in which each of the Params stands for the number
// that the operand at its position holds. Term has no other variable.
type Arithmetic struct {
	At
	Term     *logic.Term
	Params   []*logic.Var
	Operands []*Use
	Has      *logic.Term // Term, with the operands' terms for the Params
}

// Procedure is a procedure's text. The binders of Signature are those that its
// body uses.
type Procedure struct {
	At
	Signature *logic.Proc
	In, Out   []*Name
	Body      Body
	// Generics are only for the value of a Constant. Their names are free nowhere in the program.
	Generics []logic.Generic
}

// Coercion is Value :> Conversion.To.
type Coercion struct {
	At
	Value      Expr
	Conversion Conversion
}

// Type returns nat(n).
func (e *Numeral) Type() logic.Type { return logic.Nat{Term: e.Value} }

// Type returns (0 = 0).
func (*Star) Type() logic.Type { return logic.Truth() }

// Type returns the name's type where it is read.
func (e *Use) Type() logic.Type { return e.Has }

// Type returns the constant's type with the arguments for its parameters.
func (e *Instantiation) Type() logic.Type { return e.Has }

// Type returns nat(Has).
func (e *Arithmetic) Type() logic.Type { return logic.Nat{Term: e.Has} }

// Type returns the signature.
func (e *Procedure) Type() logic.Type { return e.Signature }

// Type returns the type that was asked for.
func (e *Coercion) Type() logic.Type { return e.Conversion.To }

// Step is *Constant, *Variable, *Assign, *Count, *Block, *Loop, *If, *Call,
// *Jump or *Lemma.
type Step interface {
	Where() logic.Span
	isStep()
}

// Constant is cst Name = Value.
type Constant struct {
	At
	Name  *Name
	Value Expr
}

// Variable is var Name := Value, where that makes a new variable.
type Variable struct {
	At
	Name  *Name
	Value Expr
}

// Assign is Name := Value.
type Assign struct {
	At
	Name    *Name
	Value   Expr
	WithVar bool // written with var, over a visible variable
}

// Count is inc or dec.
type Count struct {
	At
	Down  bool
	After Typed
}

// Block is a block, or a labelled block if Label is not nil.
type Block struct {
	At
	Label      *Name
	Annotation Annotation
	Body       Body
}

// Loop is for Index := 0 until Bound. Counter is the index as a term variable.
// In the body, the annotation's binders name the values at the start of a round.
type Loop struct {
	At
	Index      *Name
	Counter    *logic.Var
	Bound      Expr
	Annotation Annotation
	Entry      Instance     // to the annotation at 0
	Body       Body         // ends in the annotation at s(Counter)
	After      []logic.Type // the annotation at the bound
}

// If compares two numbers. A missing else is a body without steps. Any other
// claim is tested as an Arithmetic condition that equals 1.
type If struct {
	At
	Left       Expr
	Relation   logic.Relation
	Right      Expr
	Annotation Annotation
	Then, Else Body
}

// Call is Callee(Args; Results).
type Call struct {
	At
	Callee   Expr
	Args     []Expr
	Instance Instance
	Fresh    []*logic.Var // for the callee's out binders
	Results  []Typed
}

// Jump is jump(Target, Args) After.
type Jump struct {
	At
	Target   Expr
	Args     []Expr
	Instance Instance
	After    []Typed
	// Exhausted marks the end of a while that has outrun its measure. It is only
	// for the message of a run that gets there.
	Exhausted bool
}

// Lemma gives obligation By a name, under which later ones may use it.
type Lemma struct {
	At
	Name string
	By   int
}

func (*Constant) isStep() {}
func (*Variable) isStep() {}
func (*Assign) isStep()   {}
func (*Count) isStep()    {}
func (*Block) isStep()    {}
func (*Loop) isStep()     {}
func (*If) isStep()       {}
func (*Call) isStep()     {}
func (*Jump) isStep()     {}
func (*Lemma) isStep()    {}
