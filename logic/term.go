package logic

import (
	"math"
	"math/bits"
	"sync/atomic"
)

// Op is the head symbol of a term.
type Op uint8

// The head symbols, with the accessors that apply to each.
const (
	OpNum  Op = iota // Num
	OpVar            // Var
	OpSucc           // s applied Num times to Left, which is neither OpNum nor OpSucc
	OpPred           // p(Left)
	OpAdd            // Left + Right
	OpSub            // Left - Right, or 0 where Right is the larger
	OpMul            // Left * Right
	OpCall           // Func applied to Args
	OpDiv            // Left / Right, rounded down, or 0 where Right is 0
	OpMod            // Left % Right, or Left where Right is 0
	OpPow            // Left ^ Right, where 0 ^ 0 is 1
	OpIf             // one of the Branches, as their condition holds or not

	// A condition is 1 where it holds and 0 elsewhere. See condition.go.

	OpEqual  // Left = Right
	OpAtMost // Left <= Right
	OpBelow  // Left < Right
	OpAnd    // the conditions Left && Right; Right is evaluated only where Left holds
	OpOr     // the conditions Left || Right; Right is evaluated only where Left fails
	OpNot    // the condition Left fails
)

// MaxDepth bounds the depth of the terms of a program, so that recursion over
// them fits on the stack.
const MaxDepth = 500_000

// Term is a term over the natural numbers.
//
// Terms share their parts, so one may stand for a tree of 2^200 leaves: a walk
// must remember the Large terms that it has seen. Equal terms need not be the
// same pointer. Each carries a hash of its structure instead, which spares a
// table of all terms that every goroutine would have to lock.
type Term struct {
	op          Op
	marks       uint8 // openMark, and below it a condition's spelling: a field more would make every term a quarter larger
	size        uint16
	depth       int32
	hash        uint64
	left, right *Term
	num         Int
	symbol      *symbol
	twin        atomic.Pointer[Term] // a term already found equal to this one
}

// openMark is set in a term that holds a variable.
const openMark = 0x80

type symbol struct {
	variable *Var
	function string
	args     []*Term
}

// Var is a term variable. Its identity is its address: the name is for people,
// and two variables of one name are different.
type Var struct {
	term   Term
	symbol symbol
	span   Span
	name   string
}

// Func is a function symbol. One name at two arities makes two unrelated symbols.
type Func struct {
	Name  string
	Arity int
}

var variablesMade atomic.Uint64

// NewVar returns a variable that no term holds yet, bound at span.
func NewVar(name string, span Span) *Var {
	v := &Var{name: name, span: span}
	v.symbol.variable = v
	v.term = Term{op: OpVar, marks: openMark, size: 1, depth: 1, symbol: &v.symbol, hash: mix(uint64(OpVar), variablesMade.Add(1))}
	return v
}

// Name returns the name that the user gave v.
func (v *Var) Name() string { return v.name }

// Span returns where v was bound.
func (v *Var) Span() Span { return v.span }

// Term returns v as a term.
func (v *Var) Term() *Term { return &v.term }

// Fresh returns a new variable of the same name and origin.
func (v *Var) Fresh() *Var { return NewVar(v.name, v.span) }

var zero, one = numeral(Int{}), numeral(NewInt(1))

// Zero returns the numeral 0.
func Zero() *Term { return zero }

// Num returns the numeral n. It panics if n is negative.
func Num(n Int) *Term {
	switch {
	case n.Sign() < 0:
		panic("logic: negative numeral")
	case n.Sign() == 0:
		return zero
	case n.Equal(one.num):
		return one
	}
	return numeral(n)
}

func numeral(n Int) *Term {
	return &Term{op: OpNum, size: 1, depth: 1, num: n, hash: mix(uint64(OpNum), n.hash())}
}

// Succ returns s(t).
func Succ(t *Term) *Term { return SuccN(t, one.num) }

// SuccN returns s applied n times to t. It panics if n is negative.
func SuccN(t *Term, n Int) *Term {
	switch {
	case n.Sign() < 0:
		panic("logic: negative count of successors")
	case n.Sign() == 0:
		return t
	case t.op == OpNum:
		return Num(t.num.Add(n))
	case t.op == OpSucc:
		t, n = t.left, t.num.Add(n)
	}
	s := &Term{op: OpSucc, size: 1, left: t, num: n, hash: mix(uint64(OpSucc), n.hash())}
	return s.include(t)
}

// Pred returns p(t).
func Pred(t *Term) *Term {
	p := &Term{op: OpPred, size: 1, left: t, hash: uint64(OpPred)}
	return p.include(t)
}

// Add returns t + u.
func Add(t, u *Term) *Term { return binary(OpAdd, t, u) }

// Sub returns t - u.
func Sub(t, u *Term) *Term { return binary(OpSub, t, u) }

// Mul returns t * u.
func Mul(t, u *Term) *Term { return binary(OpMul, t, u) }

// Div returns t / u.
func Div(t, u *Term) *Term { return binary(OpDiv, t, u) }

// Mod returns t % u.
func Mod(t, u *Term) *Term { return binary(OpMod, t, u) }

// Pow returns t ^ u.
func Pow(t, u *Term) *Term { return binary(OpPow, t, u) }

// If returns "if condition then t else u". Between 1 and 0, that is the condition itself.
func If(condition, t, u *Term) *Term {
	condition = asCondition(condition)
	if Equal(t, one) && Equal(u, zero) {
		return condition
	}
	c := &Term{op: OpIf, size: 1, hash: uint64(OpIf), symbol: &symbol{args: []*Term{condition, t, u}}}
	return c.include(condition).include(t).include(u)
}

func binary(op Op, t, u *Term) *Term {
	b := &Term{op: op, size: 1, left: t, right: u, hash: uint64(op)}
	return b.include(t).include(u)
}

// Call returns the function called name applied to args.
func Call(name string, args ...*Term) *Term {
	c := &Term{op: OpCall, size: 1, depth: 1, hash: uint64(OpCall), symbol: &symbol{function: name, args: append([]*Term(nil), args...)}}
	for i := range len(name) {
		c.hash = mix(c.hash, uint64(name[i]))
	}
	for _, arg := range args {
		c.include(arg)
	}
	return c
}

// include accounts for one part of a term under construction.
func (t *Term) include(part *Term) *Term {
	t.marks |= part.marks & openMark
	t.size = uint16(min(int(t.size)+int(part.size), math.MaxUint16))
	t.depth = max(t.depth, part.depth+1)
	t.hash = mix(t.hash, part.hash)
	return t
}

func mix(h, x uint64) uint64 {
	high, low := bits.Mul64(h^0x9e3779b97f4a7c15, 0xbf58476d1ce4e5b9)
	high, low = bits.Mul64(high^low^x, 0x94d049bb133111eb)
	return high ^ low
}

// Op returns t's head symbol.
func (t *Term) Op() Op { return t.op }

// Num returns the value of an OpNum, or the count of an OpSucc.
func (t *Term) Num() Int { return t.num }

// Left returns the first or only operand of an operator.
func (t *Term) Left() *Term { return t.left }

// Right returns the second operand of an operator.
func (t *Term) Right() *Term { return t.right }

// Var returns the variable that t is, or nil.
func (t *Term) Var() *Var {
	if t.op != OpVar {
		return nil
	}
	return t.symbol.variable
}

// Func returns the function symbol of an OpCall.
func (t *Term) Func() Func { return Func{t.symbol.function, len(t.symbol.args)} }

// Args returns the arguments of an OpCall. The caller must not change them.
func (t *Term) Args() []*Term { return t.symbol.args }

// Branches returns the parts of an OpIf.
func (t *Term) Branches() (condition, then, otherwise *Term) {
	return t.symbol.args[0], t.symbol.args[1], t.symbol.args[2]
}

// Parts yields t's operands or arguments, left to right.
func (t *Term) Parts(yield func(*Term) bool) {
	if t.op == OpCall || t.op == OpIf {
		for _, arg := range t.symbol.args {
			if !yield(arg) {
				return
			}
		}
	} else if t.left != nil && yield(t.left) && t.right != nil {
		yield(t.right)
	}
}

// Closed reports whether t holds no variable.
func (t *Term) Closed() bool { return t.marks&openMark == 0 }

// Size returns the number of nodes of t as a tree, up to 65,535.
func (t *Term) Size() int { return int(t.size) }

// Depth returns the height of t.
func (t *Term) Depth() int { return int(t.depth) }

// Large reports whether remembering t is cheaper than walking it again.
func (t *Term) Large() bool { return t.size > 32 }

// Hash is the same for equal terms. It differs from run to run, so nothing may
// be ordered by it.
func (t *Term) Hash() uint64 { return t.hash }

// Map returns t with f applied to each of its parts; t itself if none changes.
func (t *Term) Map(f func(*Term) *Term) *Term {
	switch t.op {
	case OpNum, OpVar:
	case OpSucc:
		if left := f(t.left); left != t.left {
			return SuccN(left, t.num)
		}
	case OpPred:
		if left := f(t.left); left != t.left {
			return Pred(left)
		}
	case OpNot:
		if left := f(t.left); left != t.left {
			return Not(left).spelt(t.spelling())
		}
	case OpAnd, OpOr:
		if left, right := f(t.left), f(t.right); left != t.left || right != t.right {
			return connective(t.op, left, right).spelt(t.spelling())
		}
	case OpAdd, OpSub, OpMul, OpDiv, OpMod, OpPow, OpEqual, OpAtMost, OpBelow:
		if left, right := f(t.left), f(t.right); left != t.left || right != t.right {
			return binary(t.op, left, right).spelt(t.spelling())
		}
	case OpCall, OpIf:
		args, changed := make([]*Term, len(t.symbol.args)), false
		for i, arg := range t.symbol.args {
			args[i] = f(arg)
			changed = changed || args[i] != arg
		}
		if changed && t.op == OpIf {
			return If(args[0], args[1], args[2])
		} else if changed {
			return Call(t.symbol.function, args...)
		}
	}
	return t
}

// Walker visits the subterms of many terms, and the Large ones only once.
// The zero value is ready for use.
type Walker struct{ seen map[*Term]bool }

// Walk calls visit on t and its subterms, each before its parts.
func (w *Walker) Walk(t *Term, visit func(*Term)) {
	if t.Large() {
		if w.seen[t] {
			return
		}
		if w.seen == nil {
			w.seen = map[*Term]bool{}
		}
		w.seen[t] = true
	}
	visit(t)
	for part := range t.Parts {
		w.Walk(part, visit)
	}
}
