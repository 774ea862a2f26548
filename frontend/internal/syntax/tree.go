// Package syntax turns source text into a tree. It knows the grammar alone:
// names, scope and types are the inferencer's business.
package syntax

import "github.com/loopw/loopw/logic"

// File is a program or a theory.
type File struct {
	Commands []Command
	Comments []logic.Span // in order, with their delimiters and no line end
}

// At is the text that a node covers.
type At struct{ Span logic.Span }

// Where returns the span.
func (a At) Where() logic.Span { return a.Span }

// Ident is a name. Its text has accents composed and ligatures spelt out.
// As a Term it is a term variable, as a Type a type variable, and as an Expr a
// constant or a variable.
type Ident struct {
	At
	Text string
}

// Numeral is a number, as a Term or an Expr. Digits has no _.
type Numeral struct {
	At
	Digits string
}

// Term is *Ident, *Numeral, *Apply, *Binary, *Conditional, *Paren or *Operand.
type Term interface {
	Where() logic.Span
	isTerm()
}

// Apply is Func(Args), s and p included.
type Apply struct {
	At
	Func Ident
	Args []Term
}

// Binary applies one of + - * / % ^.
type Binary struct {
	At
	Op          logic.Op
	Left, Right Term
}

// Paren is a term in parentheses.
type Paren struct {
	At
	Inner Term
}

// Conditional is if Condition then Then else Else.
type Conditional struct {
	At
	Condition  Formula
	Then, Else Term
}

// Operand is an expression that is no term, such as a coercion. It stands only
// as a whole side of a branch's condition that is one =, <= or <.
type Operand struct {
	At
	Value Expr
}

// Formula is a claim of the language: *Claim, *Chain, *Connective, *Negation, *Boolean or *Group.
type Formula interface {
	Where() logic.Span
	isFormula()
}

// Chain is two comparisons or more, as in a < b <= c. It has one term more than relations.
type Chain struct {
	At
	Terms     []Term
	Relations []logic.Relation
}

// ConnectiveKind tells the connectives apart.
type ConnectiveKind uint8

// The kinds of Connective.
const (
	And     ConnectiveKind = iota // &&
	Or                            // ||
	Implies                       // ==>
)

// Connective joins two formulas.
type Connective struct {
	At
	Kind        ConnectiveKind
	Left, Right Formula
}

// Negation is !(Inner).
type Negation struct {
	At
	Inner Formula
}

// Boolean is true or false.
type Boolean struct {
	At
	Value bool
}

// Group is a formula in parentheses. As a Type, its Inner is not a *Claim.
type Group struct {
	At
	Inner Formula
}

// Assertion is a requires, an ensures or an invariant. Its span starts at the keyword.
type Assertion struct {
	At
	Claim Formula
}

// Measure is decreases Terms. A loop's has one term.
type Measure struct {
	At
	Terms []Term
}

// Hint is Lemma, or Lemma(Name := Term, ...).
type Hint struct {
	At
	Lemma  Ident
	Values []HintValue
}

// HintValue is Name := Term.
type HintValue struct {
	At
	Name Ident
	Term Term
}

// Type is *Absurd, *Claim, *Group, *Nat, *Not, *Ident or *Signature.
type Type interface {
	Where() logic.Span
	isType()
}

// Absurd is $ as a type.
type Absurd struct{ At }

// Claim relates two terms. As a Type it stands in parentheses. In a lemma it
// may be $, with the relation RelAbsurd and no terms.
type Claim struct {
	At
	Left     Term
	Relation logic.Relation
	Right    Term
}

// Nat is nat(Term). Term is nil for a parameter that is just nat.
type Nat struct {
	At
	Term Term
}

// Not is ~Type.
type Not struct {
	At
	Type Type
}

// Signature is proc({Forall} in In; {Exists} out Out) Requires Ensures. As a
// Type, a parameter may have no name, and then its Name is the zero value.
type Signature struct {
	At
	Forall            []Ident
	In                []Typed
	Exists            []Ident
	Out               []Typed
	Requires, Ensures []Assertion
}

// Typed is Name:Type.
type Typed struct {
	At
	Name Ident
	Type Type
}

// Expr is *Numeral, *Ident, *Star, *Arithmetic, *Coercion, *Procedure or *Instantiation.
type Expr interface {
	Where() logic.Span
	isExpr()
}

// Star is *.
type Star struct{ At }

// Arithmetic is a term over program names that is not just a name or a numeral.
type Arithmetic struct {
	At
	Term Term
}

// Instantiation is Name[Args], a use of a generic constant.
type Instantiation struct {
	At
	Name Ident
	Args []GenericArg
}

// GenericArg is a Type, or else (Params) => Body.
type GenericArg struct {
	At
	Type   Type
	Params []Ident
	Body   Term
}

// Generic is a type variable, or else a function Name(_, ...) of the Arity.
type Generic struct {
	At
	Name     Ident
	Function bool
	Arity    int
}

// Coercion is Value :> Type.
type Coercion struct {
	At
	Value    Expr
	Operator logic.Span
	Type     Type
}

// Procedure is a signature with a body, and with proc[Generics] if it has any.
type Procedure struct {
	At
	Generics  []Generic
	Signature Signature
	Body      Body
}

// Body is { Commands }.
type Body struct {
	At
	Commands []Command
}

// End returns the closing brace.
func (b *Body) End() logic.Span { return logic.Span{Start: b.Span.End - 1, End: b.Span.End} }

// Annotation is {Binders} Vars.
type Annotation struct {
	Binders []Ident
	Vars    []Typed
}

// Terms is {List}, the terms given for some binders.
type Terms struct {
	At
	List []Term
}

func (*Ident) isTerm()       {}
func (*Numeral) isTerm()     {}
func (*Apply) isTerm()       {}
func (*Binary) isTerm()      {}
func (*Paren) isTerm()       {}
func (*Conditional) isTerm() {}
func (*Operand) isTerm()     {}

func (*Claim) isFormula()      {}
func (*Chain) isFormula()      {}
func (*Connective) isFormula() {}
func (*Negation) isFormula()   {}
func (*Boolean) isFormula()    {}
func (*Group) isFormula()      {}

func (*Absurd) isType()    {}
func (*Claim) isType()     {}
func (*Group) isType()     {}
func (*Nat) isType()       {}
func (*Not) isType()       {}
func (*Ident) isType()     {}
func (*Signature) isType() {}

func (*Numeral) isExpr()       {}
func (*Ident) isExpr()         {}
func (*Star) isExpr()          {}
func (*Arithmetic) isExpr()    {}
func (*Instantiation) isExpr() {}
func (*Coercion) isExpr()      {}
func (*Procedure) isExpr()     {}
