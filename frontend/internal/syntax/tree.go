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

// Numeral is a number, as a Term or an Expr.
type Numeral struct {
	At
	Digits string
}

// Term is *Ident, *Numeral, *Apply, *Binary or *Paren.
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

// Binary is a sum, a difference or a product.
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

// Type is *Absurd, *Claim, *Nat, *Not, *Ident or *Signature.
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

// Nat is nat(Term).
type Nat struct {
	At
	Term Term
}

// Not is ~Type.
type Not struct {
	At
	Type Type
}

// Signature is proc({Forall} in In; {Exists} out Out). As a Type, its
// parameters have no names.
type Signature struct {
	At
	Forall []Ident
	In     []Typed
	Exists []Ident
	Out    []Typed
}

// Typed is Name:Type.
type Typed struct {
	At
	Name Ident
	Type Type
}

// Expr is *Numeral, *Ident, *Star, *Coercion or *Procedure.
type Expr interface {
	Where() logic.Span
	isExpr()
}

// Star is *.
type Star struct{ At }

// Coercion is Value :> Type.
type Coercion struct {
	At
	Value    Expr
	Operator logic.Span
	Type     Type
}

// Procedure is a signature with a body.
type Procedure struct {
	At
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

// Command is *Binding, *Count, *Block, *Loop, *If, *Call, *Jump, *Witness,
// *Definition or *Lemma. Its span stops before its semicolon.
type Command interface {
	Where() logic.Span
	isCommand()
}

// BindingKind tells the three ways to give a name a value.
type BindingKind uint8

// The kinds of Binding.
const (
	Assignment BindingKind = iota // X := e
	Constant                      // cst X = e
	Variable                      // var X := e
)

// Binding gives Name the Value.
type Binding struct {
	At
	Kind  BindingKind
	Name  Ident
	Value Expr
}

// Count is inc(Name), or dec(Name) if Down.
type Count struct {
	At
	Down bool
	Name Ident
}

// Block is a block, with a label unless that is nil.
type Block struct {
	At
	Label      *Ident
	Body       Body
	Annotation Annotation
}

// Loop is for{Terms} Index := 0 until Bound. Terms may be nil.
type Loop struct {
	At
	Terms      *Terms
	Index      Ident
	Bound      Expr
	Body       Body
	Annotation Annotation
}

// If compares two numbers. Else may be nil.
type If struct {
	At
	Left       Expr
	Relation   logic.Relation
	Right      Expr
	Then       Body
	Else       *Body
	Annotation Annotation
}

// Call is Callee{Terms}(Args; Results). Terms may be nil.
type Call struct {
	At
	Callee  Expr
	Terms   *Terms
	Args    []Expr
	Results []Ident
}

// Jump is jump{Terms}(Target, Args) After. Terms may be nil.
type Jump struct {
	At
	Terms  *Terms
	Target Expr
	Args   []Expr
	After  []Typed
}

// Witness is witness {Terms}.
type Witness struct {
	At
	Terms *Terms
}

// Definition is fun and its clauses, of which there is at least one.
type Definition struct {
	At
	Clauses []Clause
}

// Clause is Head = Body. The arguments of Head are meant to be patterns.
type Clause struct {
	At
	Head *Apply
	Body Term
}

// Lemma is lemma Name: Hypotheses |- Goal.
type Lemma struct {
	At
	Name       Ident
	Hypotheses []*Claim
	Goal       *Claim
}

func (*Ident) isTerm()   {}
func (*Numeral) isTerm() {}
func (*Apply) isTerm()   {}
func (*Binary) isTerm()  {}
func (*Paren) isTerm()   {}

func (*Absurd) isType()    {}
func (*Claim) isType()     {}
func (*Nat) isType()       {}
func (*Not) isType()       {}
func (*Ident) isType()     {}
func (*Signature) isType() {}

func (*Numeral) isExpr()   {}
func (*Ident) isExpr()     {}
func (*Star) isExpr()      {}
func (*Coercion) isExpr()  {}
func (*Procedure) isExpr() {}

func (*Binding) isCommand()    {}
func (*Count) isCommand()      {}
func (*Block) isCommand()      {}
func (*Loop) isCommand()       {}
func (*If) isCommand()         {}
func (*Call) isCommand()       {}
func (*Jump) isCommand()       {}
func (*Witness) isCommand()    {}
func (*Definition) isCommand() {}
func (*Lemma) isCommand()      {}
