package logic

// Type is Absurd, a Claim, Nat, TypeVar or *Proc.
type Type interface{ isType() }

// Absurd is $, the type of no value.
type Absurd struct{}

// Nat is nat(Term), the type of the one number that Term denotes.
type Nat struct{ Term *Term }

// TypeVar stands for itself alone. Only one that is a Generic is ever instantiated.
type TypeVar struct{ Name string }

// Proc is proc({Forall} in In; {Exists} out Out).
// Forall is bound in In and Out, and Exists in Out.
type Proc struct {
	Forall []*Var
	In     []Type
	Exists []*Var
	Out    []Type
}

func (Absurd) isType()  {}
func (Claim) isType()   {}
func (Nat) isType()     {}
func (TypeVar) isType() {}
func (*Proc) isType()   {}

// Continuation returns proc({binders} in types; out $), the type of a label.
func Continuation(binders []*Var, types ...Type) *Proc {
	return &Proc{Forall: binders, In: types, Out: []Type{Absurd{}}}
}

// NeverReturns reports whether p is the type of a jump's target.
func (p *Proc) NeverReturns() bool {
	return len(p.Exists) == 0 && len(p.Out) == 1 && p.Out[0] == Absurd{}
}

// Fact returns what is known once a value of type t exists, if anything is.
func Fact(t Type) (Claim, bool) {
	switch t := t.(type) {
	case Absurd:
		return Falsehood(), true
	case Claim:
		return t, !t.Trivial()
	}
	return Claim{}, false
}

// EqualTypes reports whether a and b are the same up to their bound variables.
func EqualTypes(a, b Type) bool {
	if p, ok := a.(*Proc); ok && Type(p) == b {
		return true
	}
	equal := true
	return Correspond(a, b, (*Var).Fresh, func(t, u *Term) { equal = equal && Equal(t, u) }) && equal
}

// Correspond reports whether a and b have one shape, and calls visit on each
// pair of whole terms at the same place, left to right. The binders at one
// place are both replaced by the variable that rename gives for b's, which must
// be new to both types.
func Correspond(a, b Type, rename func(*Var) *Var, visit func(t, u *Term)) bool {
	var c correspondence
	return c.types(a, b, visitor{rename, visit})
}

type correspondence struct{ left, right Substitution }

// visitor is passed apart from the correspondence, which keeps its closures off the heap.
type visitor struct {
	rename func(*Var) *Var
	visit  func(t, u *Term)
}

func (c *correspondence) types(a, b Type, v visitor) bool {
	switch a := a.(type) {
	case Nat:
		b, ok := b.(Nat)
		if ok {
			v.visit(c.left.Term(a.Term), c.right.Term(b.Term))
		}
		return ok
	case Claim:
		b, ok := b.(Claim)
		if ok {
			v.visit(c.left.Term(a.Left), c.right.Term(b.Left))
			v.visit(c.left.Term(a.Right), c.right.Term(b.Right))
		}
		return ok
	case *Proc:
		b, ok := b.(*Proc)
		if !ok {
			return false
		}
		defer c.left.undo(len(c.left.bindings))
		defer c.right.undo(len(c.right.bindings))
		return c.under(a.Forall, b.Forall, a.In, b.In, v) && c.under(a.Exists, b.Exists, a.Out, b.Out, v)
	}
	return a != nil && a == b
}

func (c *correspondence) under(xs, ys []*Var, as, bs []Type, v visitor) bool {
	if len(xs) != len(ys) || len(as) != len(bs) {
		return false
	}
	for i, y := range ys {
		shared := v.rename(y).Term()
		c.left.Bind(xs[i], shared)
		c.right.Bind(y, shared)
	}
	for i, a := range as {
		if !c.types(a, bs[i], v) {
			return false
		}
	}
	return true
}
