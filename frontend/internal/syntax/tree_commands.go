package syntax

import "github.com/loopw/loopw/logic"

// Command is *Binding, *Count, *Block, *Loop, *While, *If, *Call, *Jump, *Exit,
// *Assert, *Witness, *Definition, *Lemma or *Import.
// Its span stops before its semicolon.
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

// Loop is for{Terms} Index := From until Bound. Terms may be nil, and From is nil for the numeral 0.
type Loop struct {
	At
	Terms      *Terms
	Index      Ident
	From       Expr
	Bound      Expr
	Invariants []Assertion
	Body       Body
	Annotation Annotation
}

// While is a loop on a condition. Measure may be nil.
type While struct {
	At
	Condition  Formula
	Invariants []Assertion
	Measure    *Measure
	Body       Body
	Annotation Annotation
}

// If is a branch, one more for each else if, and an Else that may be nil.
type If struct {
	At
	Branches   []Branch
	Else       *Body
	Annotation Annotation
}

// Branch is if Condition Body.
type Branch struct {
	At
	Condition Formula
	Body      Body
}

// Call is Callee{Terms}(Args; Results). Terms may be nil.
type Call struct {
	At
	Callee  Expr
	Terms   *Terms
	Args    []Expr
	Results []Result
}

// Result is Name, or var Name. The parser takes _ for a name like any other.
type Result struct {
	At
	Name     Ident
	Declares bool
}

// ExitKind tells the jumps that have no label.
type ExitKind uint8

// The kinds of Exit.
const (
	Break ExitKind = iota
	Continue
	Return
)

func (k ExitKind) String() string { return [...]string{"break", "continue", "return"}[k] }

// Exit is break, continue or return.
type Exit struct {
	At
	Kind ExitKind
}

// Assert is assert Claim by Hints.
type Assert struct {
	At
	Claim Formula
	Hints []Hint
}

// Import is import "Path". PathSpan has the quotes.
type Import struct {
	At
	Path     string
	PathSpan logic.Span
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

// Clause is Head Measure = Body. The arguments of Head are meant to be patterns. Measure may be nil.
type Clause struct {
	At
	Head    *Apply
	Measure *Measure
	Body    Term
}

// Lemma is lemma Name: Hypotheses |- Goal Measure by Hints. Measure may be nil.
type Lemma struct {
	At
	Name       Ident
	Hypotheses []Formula
	Goal       Formula
	Measure    *Measure
	Hints      []Hint
}

func (*Binding) isCommand()    {}
func (*Count) isCommand()      {}
func (*Block) isCommand()      {}
func (*Loop) isCommand()       {}
func (*While) isCommand()      {}
func (*Exit) isCommand()       {}
func (*Assert) isCommand()     {}
func (*Import) isCommand()     {}
func (*If) isCommand()         {}
func (*Call) isCommand()       {}
func (*Jump) isCommand()       {}
func (*Witness) isCommand()    {}
func (*Definition) isCommand() {}
func (*Lemma) isCommand()      {}
