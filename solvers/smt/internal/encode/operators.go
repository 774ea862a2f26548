package encode

import (
	"slices"

	"github.com/loopw/loopw/logic"
)

// operator is one that SMT-LIB lacks, or leaves unspecified where LoopW does not.
type operator uint8

const (
	monus operator = iota
	quotient
	remainder
	power
)

var operators = [...]struct{ name, declaration string }{
	monus:     {"monus", "(define-fun monus ((a Int) (b Int)) Int (ite (<= a b) 0 (- a b)))"},
	quotient:  {"quotient", "(define-fun quotient ((a Int) (b Int)) Int (ite (= b 0) 0 (div a b)))"},
	remainder: {"remainder", "(define-fun remainder ((a Int) (b Int)) Int (ite (= b 0) a (mod a b)))"},
	power:     {"power", "(declare-fun power (Int Int) Int)"},
}

// native are the operators that mean in SMT-LIB what they do in LoopW.
var native = [...]string{
	logic.OpAdd: "+", logic.OpEqual: "=", logic.OpAtMost: "<=", logic.OpBelow: "<",
	logic.OpAnd: "and", logic.OpOr: "or", logic.OpNot: "not",
}

func (s *scope) operate(o operator, left, right string) string {
	s.uses[o] = true
	return apply(operators[o].name, left, right)
}

// spell writes the head of t, and its parts by their names if they have any.
func (s *scope) spell(t *logic.Term) string {
	switch t.Op() {
	case logic.OpNum:
		return t.Num().String()
	case logic.OpSucc:
		return apply("+", s.term(t.Left()), t.Num().String())
	case logic.OpPred:
		return s.operate(monus, s.term(t.Left()), "1")
	case logic.OpSub:
		return s.operate(monus, s.term(t.Left()), s.term(t.Right()))
	case logic.OpMul:
		return s.product(t)
	case logic.OpDiv, logic.OpMod:
		return s.divide(t)
	case logic.OpPow:
		return s.raise(t)
	case logic.OpCall:
		return s.application(t)
	case logic.OpIf:
		condition, then, otherwise := t.Branches()
		return apply("ite", s.expression(condition), s.term(then), s.term(otherwise))
	case logic.OpAnd, logic.OpOr, logic.OpNot:
		return apply(native[t.Op()], parts(t, s.expression)...)
	default:
		return apply(native[t.Op()], parts(t, s.term)...)
	}
}

func parts(t *logic.Term, write func(*logic.Term) string) (written []string) {
	for part := range t.Parts {
		written = append(written, write(part))
	}
	return written
}

// application writes a call or a power with its uninterpreted symbol.
func (s *scope) application(t *logic.Term) string {
	args := parts(t, s.term)
	if t.Op() == logic.OpPow {
		return s.operate(power, args[0], args[1])
	}
	return apply(s.function(t.Func()), args...)
}

// constant returns the value of a numeral, or of a little arithmetic on numerals.
func constant(t *logic.Term) (value logic.Int, known bool) {
	const fuel = 10_000
	if t.Op() == logic.OpNum || !t.Closed() || t.Large() {
		return t.Num(), t.Op() == logic.OpNum
	}
	evaluator := logic.Evaluator{Theory: &logic.Theory{}, Fuel: fuel}
	value, err := evaluator.Value(t, nil)
	return value, err == nil && value.BitLen() <= longestValue
}

// The linear logics have no div and no mod, and only the product of a numeral
// and a declared constant. So other factors, and the results of dividing by a
// numeral, are given constants. Under a quantifier they cannot be.

func (s *scope) product(t *logic.Term) string {
	left, leftKnown := constant(t.Left())
	right, rightKnown := constant(t.Right())
	switch {
	case leftKnown && rightKnown:
		return left.Mul(right).String()
	case leftKnown && !s.bound:
		return apply("*", left.String(), s.factor(t.Right()))
	case rightKnown && !s.bound:
		return apply("*", s.factor(t.Left()), right.String())
	}
	s.nonlinear = true
	return apply("*", parts(t, s.term)...)
}

// factor returns a name for t. In a nonlinear script it is only an abbreviation,
// through which a solver still sees an identity of polynomials.
func (s *scope) factor(t *logic.Term) string {
	if t.Op() == logic.OpVar {
		return s.name(t)
	}
	name, known := s.factors.Get(t)
	if !known {
		value := s.term(t)
		name = s.symbol("factor")
		s.factors.Set(t, name)
		s.declarations = append(s.declarations, declaration{
			general: apply("define-fun", name, "() Int", value),
			linear:  apply("declare-const", name, "Int") + "\n" + apply("assert", apply("=", name, value)),
		})
	}
	return name
}

// division names the results of dividing one term by a positive numeral.
type division struct{ quotient, remainder string }

func (s *scope) divide(t *logic.Term) string {
	divisor, known := constant(t.Right())
	if !known || divisor.Sign() == 0 || s.bound {
		o := quotient
		if s.nonlinear = true; t.Op() == logic.OpMod {
			o = remainder
		}
		return s.operate(o, s.term(t.Left()), s.term(t.Right()))
	}
	d := s.division(t.Left(), divisor)
	if t.Op() == logic.OpMod {
		return d.remainder
	}
	return d.quotient
}

func (s *scope) division(t *logic.Term, divisor logic.Int) division {
	key := logic.Div(t, logic.Num(divisor))
	d, known := s.divisions.Get(key)
	if !known {
		dividend, n := s.term(t), divisor.String()
		d = division{s.symbol("quotient"), s.symbol("remainder")}
		s.divisions.Set(key, d)
		s.declare("declare-const", d.quotient, "Int")
		s.declare("declare-const", d.remainder, "Int")
		s.assert(apply("and", apply("=", dividend, apply("+", apply("*", n, d.quotient), d.remainder)), natural(d.remainder), apply("<", d.remainder, n)))
	}
	return d
}

func (s *scope) raise(t *logic.Term) string {
	if value, known := constant(t); known {
		return value.String()
	}
	switch count, small := smallExponent(t); {
	case !small:
		return s.application(t)
	case count == 0:
		return "1"
	case count == 1:
		return s.term(t.Left())
	case t.Left().IsCondition():
		return s.term(t.Left()) // it is 0 or 1
	default:
		s.nonlinear = true
		return apply("*", slices.Repeat([]string{s.name(t.Left())}, count)...)
	}
}
