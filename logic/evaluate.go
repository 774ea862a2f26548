package logic

import (
	"errors"
	"fmt"
	"slices"
)

// Valuation gives variables their values. One that it leaves out is 0.
type Valuation map[*Var]Int

// Reasons why evaluation yields no value.
var (
	ErrOutOfFuel = errors.New("evaluation ran out of fuel")
	ErrUndefined = errors.New("a function has no definition")
	ErrNegative  = errors.New("a variable has a negative value")
	ErrHugePower = fmt.Errorf("a power passes the size limit of %d bits", MaxPowerBits)
)

// MaxEvaluationDepth bounds the nesting of operations in an evaluation, in which a call
// counts for three. Past it the error is ErrOutOfFuel, though some Fuel is left.
const MaxEvaluationDepth = MaxDepth + 100_000

const (
	rememberedArity = 4
	rememberedCost  = 64
)

// Evaluator computes the values of terms. It is for one goroutine at a time.
type Evaluator struct {
	Theory *Theory
	// Fuel goes down by one for each step, and by more for large numbers.
	Fuel  int
	depth int
	calls map[callKey]Int // the costly calls so far, which makes Fibonacci linear
	err   error
}

type callKey struct {
	function *Function
	args     [rememberedArity]int64
}

// frame holds the variables of one term: a valuation's, or a clause's.
type frame struct {
	valuation Valuation
	patterns  []Pattern
	args      []Int
	known     map[*Term]Int
}

// Value returns the value of t.
func (e *Evaluator) Value(t *Term, at Valuation) (Int, error) {
	e.err = nil
	value := e.value(t, &frame{valuation: at})
	return value, e.err
}

// Refutes reports whether the hypotheses of s are true at the values and its
// goal is false. It is never true of an s that mentions an undefined function.
func (e *Evaluator) Refutes(s Sequent, at Valuation) (bool, error) {
	e.err = nil
	f := &frame{valuation: at}
	holds := func(c Claim) bool { return e.value(c.Left, f).Equal(e.value(c.Right, f)) }
	refutes := !holds(s.Goal)
	for h := s.Hypotheses; refutes && h != nil; h = h.older {
		refutes = holds(h.claim)
	}
	if refutes && e.err == nil {
		// A branch that was not taken may hold one.
		if _, undefined := e.Theory.Undefined(s); undefined {
			e.err = ErrUndefined
		}
	}
	return refutes && e.err == nil, e.err
}

func (e *Evaluator) spend(fuel int) bool {
	if e.Fuel -= fuel; e.err == nil && (e.Fuel < 0 || e.depth > MaxEvaluationDepth) {
		e.err = ErrOutOfFuel
	}
	return e.err == nil
}

func (e *Evaluator) value(t *Term, f *frame) Int {
	if !e.spend(1) {
		return Int{}
	}
	if t.Large() {
		if value, known := f.known[t]; known {
			return value
		}
	}
	e.depth++
	value := e.compute(t, f)
	e.depth--
	e.spend(words(value))
	if t.Large() {
		if f.known == nil {
			f.known = map[*Term]Int{}
		}
		f.known[t] = value
	}
	return value
}

func words(n Int) int { return n.BitLen() / 64 }

func (e *Evaluator) compute(t *Term, f *frame) Int {
	switch t.op {
	case OpNum:
		return t.num
	case OpVar:
		return e.variable(t.Var(), f)
	case OpCall:
		return e.call(t, f)
	case OpSucc:
		return e.value(t.left, f).Add(t.num)
	case OpPred:
		return e.value(t.left, f).Monus(one.num)
	case OpIf:
		condition, then, otherwise := t.Branches()
		if e.holds(condition, f) {
			return e.value(then, f)
		}
		return e.value(otherwise, f)
	case OpAnd:
		return indicator(e.holds(t.left, f) && e.holds(t.right, f))
	case OpOr:
		return indicator(e.holds(t.left, f) || e.holds(t.right, f))
	case OpNot:
		return indicator(!e.holds(t.left, f))
	default:
		return e.operate(t.op, e.value(t.left, f), e.value(t.right, f))
	}
}

func (e *Evaluator) holds(condition *Term, f *frame) bool { return e.value(condition, f).Sign() != 0 }

func indicator(holds bool) Int {
	if holds {
		return one.num
	}
	return Int{}
}

// operate applies an operator that needs both its operands. What is slower than
// linear is paid for before it is done.
func (e *Evaluator) operate(op Op, left, right Int) Int {
	if (op == OpMul || op == OpDiv || op == OpMod) && !e.spend(words(left)*words(right)/32) {
		return Int{}
	}
	switch op {
	case OpAdd:
		return left.Add(right)
	case OpSub:
		return left.Monus(right)
	case OpMul:
		return left.Mul(right)
	case OpDiv:
		return left.Div(right)
	case OpMod:
		return left.Mod(right)
	case OpEqual:
		return indicator(left.Equal(right))
	case OpAtMost:
		return indicator(left.Cmp(right) <= 0)
	case OpBelow:
		return indicator(left.Cmp(right) < 0)
	default:
		return e.power(left, right)
	}
}

func (e *Evaluator) power(base, exponent Int) Int {
	bits, fits := base.powerBits(exponent)
	if !fits {
		if e.err == nil {
			e.err = ErrHugePower
		}
		return Int{}
	}
	if half := int(bits / 128); !e.spend(half * half / 32) {
		return Int{}
	}
	value, _ := base.Pow(exponent)
	return value
}

func (e *Evaluator) variable(v *Var, f *frame) Int {
	for i, pattern := range f.patterns {
		if pattern.Var == v {
			return f.args[i].Sub(pattern.Offset)
		}
	}
	value := f.valuation[v]
	if value.Sign() < 0 {
		e.err = ErrNegative
	}
	return value
}

func (e *Evaluator) call(t *Term, f *frame) Int {
	function := e.Theory.Lookup(t.Func())
	if function == nil {
		e.err = ErrUndefined
		return Int{}
	}
	args := make([]Int, len(t.Args()))
	key, memorable := callKey{function: function}, len(args) <= rememberedArity
	for i, arg := range t.Args() {
		args[i] = e.value(arg, f)
		if memorable {
			key.args[i], memorable = args[i].Int64()
		}
	}
	if value, known := e.calls[key]; known && memorable {
		return value
	}
	before := e.Fuel
	value := e.apply(function, args)
	if memorable && e.err == nil && before-e.Fuel > rememberedCost {
		if e.calls == nil {
			e.calls = map[callKey]Int{}
		}
		e.calls[key] = value
	}
	return value
}

func (e *Evaluator) apply(function *Function, args []Int) Int {
	for i := 0; e.spend(1); i++ {
		if clause := &function.Clauses[i]; slices.EqualFunc(clause.Patterns, args, Pattern.Matches) {
			e.depth += 2 // a call takes more stack than an operator
			value := e.value(clause.Body, &frame{patterns: clause.Patterns, args: args})
			e.depth -= 2
			return value
		}
	}
	return Int{}
}
