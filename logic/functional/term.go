// Package functional is Gödel's System T with continuations and dependent types,
// the translation of derivations into it, and its type checker.
//
// The checker is a second opinion on the kernel: the two share package logic and
// nothing else. A procedure type reads here as a formula,
//
//	Forall x.(A1 & ... & An => Exists y.(B1 & ... & Bm))
//
// so a Term yields a tuple under existential binders, which a Binding takes apart.
package functional

import "github.com/loopw/loopw/logic"

// Program is let Bindings in Results.
type Program struct {
	Bindings []Binding
	// Results are the top-level variables that the user wrote, at the end, in order of declaration.
	Results []*Variable
	Lemmas  []Lemma
	// Obligations holds obligation number n at index n-1.
	Obligations []logic.Sequent
	// Theory defines the functions that an Arithmetic may call. If it is nil, there is none.
	Theory *logic.Theory
}

// Lemma gives a name to obligation By, which no term cites.
type Lemma struct {
	Span logic.Span
	Name string
	By   int
}

// Binding is val {Opens} Variables = Term. It says that Term proves the types of
// the variables for some values of Opens, and names those values.
type Binding struct {
	Span      logic.Span
	Opens     []*logic.Var
	Variables []*Variable
	Term      Term
}

// Value has no effect. It is *Variable, Numeral, Unit, Successor, Predecessor,
// *Arithmetic, *Function, *Instance or *Coercion.
type Value interface{ isValue() }

// Variable is bound once and never assigned. Its identity is its address.
type Variable struct {
	Name string
	Type logic.Type
}

// Numeral is a number.
type Numeral struct{ Value logic.Int }

// Unit is the proof of 0 = 0.
type Unit struct{}

// Successor is one more than a number.
type Successor struct{ Of Value }

// Predecessor is one less than a number, or 0.
type Predecessor struct{ Of Value }

// Arithmetic is Term, in which each of the Params stands for the number at its
// position in Operands.
type Arithmetic struct {
	Span     logic.Span
	Term     *logic.Term
	Params   []*logic.Var
	Operands []Value
}

// Function is fn Parameters => Body.
type Function struct {
	Span       logic.Span
	Type       *logic.Proc
	Parameters []*Variable
	Body       *Let
	// Generics are second-order quantifiers over Type. A function that has any is all that its Binding binds.
	Generics []logic.Generic
}

// Instance is a variable that is bound to a generic function, with an argument for each of its Generics.
type Instance struct {
	Span logic.Span
	Of   *Variable
	Args []logic.GenericArg
}

// Coercion gives Value the type To, by the obligations that it cites.
type Coercion struct {
	Span  logic.Span
	Value Value
	To    logic.Type
	// Fresh stands for the binders of two function types, in the order of
	// logic.Correspond.
	Fresh []*logic.Var
	By    []int
}

// Term is *Tuple, *Let, *Apply, *Rec, *If, *Callcc or *Throw.
type Term interface{ isTerm() }

// Tuple is some values, with a term for each binder over their types.
type Tuple struct {
	Span   logic.Span
	Terms  []*logic.Term
	Values []Value
}

// Let is let Bindings in Result end.
type Let struct {
	Bindings []Binding
	Result   Tuple
}

// Apply calls a function.
type Apply struct {
	Function  Value
	Arguments Tuple
}

// Rec is primitive recursion: Rec (Bound, Base, fn Index => fn State => Step).
// The types of State are the invariant at Counter, for some values of Opens.
type Rec struct {
	Bound   Value
	Base    Tuple
	Counter *logic.Var
	Index   *Variable
	Opens   []*logic.Var
	State   []*Variable
	Step    *Let
}

// If compares two numbers.
type If struct {
	Left       Value
	Relation   logic.Relation
	Right      Value
	Then, Else *Let
}

// Callcc is callcc (fn Continuation => Body).
type Callcc struct {
	Continuation *Variable
	Body         *Let
}

// Throw calls a function that proves $, and so has every type.
type Throw struct {
	Target    Value
	Arguments Tuple
	// Exhausted marks the one after the last round that a loop's measure allows.
	Exhausted bool
}

func (*Variable) isValue()   {}
func (Numeral) isValue()     {}
func (Unit) isValue()        {}
func (Successor) isValue()   {}
func (Predecessor) isValue() {}
func (*Arithmetic) isValue() {}
func (*Function) isValue()   {}
func (*Instance) isValue()   {}
func (*Coercion) isValue()   {}

func (*Tuple) isTerm()  {}
func (*Let) isTerm()    {}
func (*Apply) isTerm()  {}
func (*Rec) isTerm()    {}
func (*If) isTerm()     {}
func (*Callcc) isTerm() {}
func (*Throw) isTerm()  {}

func typesOf(variables []*Variable) []logic.Type {
	types := make([]logic.Type, len(variables))
	for i, v := range variables {
		types[i] = v.Type
	}
	return types
}
