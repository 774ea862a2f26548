package coq

import (
	"strings"

	"github.com/loopw/loopw/logic"
)

// level is how loosely a place binds, in the numbers of Coq's grammar.
type level int

const (
	atomLevel        level = 0
	applicationLevel level = 10
	powerLevel       level = 30
	productLevel     level = 40
	sumLevel         level = 50
	relationLevel    level = 70
	negationLevel    level = 75
	andLevel         level = 80
	orLevel          level = 85
	implicationLevel level = 99
	anyLevel         level = 200
)

// operator is how a binary operator is written between terms, as a function, and in module C.
type operator struct {
	sign, function, constructor string
	level                       level
}

var operators = [...]operator{
	logic.OpAdd: {"+", "Nat.add", "C.Add", sumLevel}, logic.OpSub: {"-", "Nat.sub", "C.Sub", sumLevel},
	logic.OpMul: {"*", "Nat.mul", "C.Mul", productLevel}, logic.OpDiv: {"/", "Nat.div", "C.Div", productLevel},
	logic.OpMod: {"mod", "Nat.modulo", "C.Mod", productLevel}, logic.OpPow: {"^", "Nat.pow", "C.Pow", powerLevel},
	logic.OpEqual: {"=?", "Nat.eqb", "C.Equal", relationLevel}, logic.OpAtMost: {"<=?", "Nat.leb", "C.AtMost", relationLevel},
	logic.OpBelow: {"<?", "Nat.ltb", "C.Below", relationLevel},
	logic.OpAnd:   {"&&", "", "C.And", productLevel}, logic.OpOr: {"||", "", "C.Or", sumLevel},
}

// spelledSuccessors is how many S are spelt out; more are written as a sum. To see that
// 5 + S t is 6 + t Coq may compute t, so a program, which is substituted into, spells many more.
const spelledSuccessors, successorsInPrograms = 4, 100

func placed(text string, own, place level) string {
	if own > place {
		return "(" + text + ")"
	}
	return text
}

// atom returns t fit to be an argument.
func (s *scope) atom(t *logic.Term) string { return s.term(t, atomLevel) }

// term returns t as a nat.
func (s *scope) term(t *logic.Term, place level) string {
	if !s.whole && s.named(t) {
		return s.shared(t)
	}
	return s.spell(t, place)
}

func (s *scope) spell(t *logic.Term, place level) string {
	application := func(head string, args ...string) string {
		if len(args) == 0 {
			return head
		}
		return placed(head+" "+strings.Join(args, " "), applicationLevel, place)
	}
	if n, is := numeral(t); is && (large(n) || s.binary && n.BitLen() > shortLiteralBits) {
		return application("N.to_nat", n.String())
	}
	switch t.Op() {
	case logic.OpNum:
		return t.Num().String()
	case logic.OpVar:
		return s.variable(t.Var())
	case logic.OpSucc:
		if n, small := t.Num().Int64(); small && (n <= spelledSuccessors || s.binary && n <= successorsInPrograms) {
			return application("S", strings.Repeat("(S ", int(n)-1)+s.atom(t.Left())+strings.Repeat(")", int(n)-1))
		}
		return s.spell(logic.Add(logic.Num(t.Num()), t.Left()), place) // which computes to successors
	case logic.OpPred:
		return application("Nat.pred", s.atom(t.Left()))
	case logic.OpCall:
		return application(s.function(t.Func()), each(t.Args(), s.atom)...)
	case logic.OpAdd, logic.OpSub, logic.OpMul, logic.OpDiv, logic.OpMod, logic.OpPow:
		return infix(t, s.term, place)
	default:
		condition, then, otherwise := branches(t)
		return placed("if "+s.test(condition, anyLevel)+" then "+s.term(then, anyLevel)+" else "+s.term(otherwise, anyLevel), anyLevel, place)
	}
}

// branches returns the parts of a conditional, or of a condition that stands as a number.
func branches(t *logic.Term) (condition, then, otherwise *logic.Term) {
	if t.IsCondition() {
		return t, logic.Succ(logic.Zero()), logic.Zero()
	}
	return t.Branches()
}

func infix(t *logic.Term, operand func(*logic.Term, level) string, place level) string {
	o := operators[t.Op()]
	left, right := o.level, o.level-1
	if t.Op() == logic.OpPow {
		left, right = right, left
	} else if o.level == relationLevel {
		left = right
	}
	return placed(operand(t.Left(), left)+" "+o.sign+" "+operand(t.Right(), right), o.level, place)
}

// test returns a condition as a bool. It has no regard to spelling, so equal terms are convertible.
func (s *scope) test(c *logic.Term, place level) string {
	switch c.Op() {
	case logic.OpNot:
		return placed("negb "+s.test(c.Left(), atomLevel), applicationLevel, place)
	case logic.OpAnd, logic.OpOr:
		return infix(c, s.test, place)
	default:
		return infix(c, s.term, place)
	}
}

// proposition returns a condition as a Coq user would state it.
func (s *scope) proposition(c *logic.Term, place level) string {
	connective := func(left *logic.Term, sign string, own level) string {
		return placed(s.proposition(left, own-1)+sign+s.proposition(c.Right(), own), own, place)
	}
	switch c.Notation() {
	case logic.AsTrue:
		return "True"
	case logic.AsFalse:
		return "False"
	case logic.AsNegation:
		return placed("~ "+s.proposition(c.Left(), atomLevel), negationLevel, place)
	case logic.AsConjunction, logic.AsChain:
		return connective(c.Left(), ` /\ `, andLevel)
	case logic.AsDisjunction:
		return connective(c.Left(), ` \/ `, orLevel)
	case logic.AsImplication:
		return connective(c.Left().Left(), " -> ", implicationLevel)
	default:
		left, relation, right, _ := c.Comparison()
		sign := relation.String()
		if relation == logic.RelUnequal {
			sign = "<>"
		}
		return placed(s.term(left, sumLevel)+" "+sign+" "+s.term(right, sumLevel), relationLevel, place)
	}
}

// claim returns c as it was written.
func (s *scope) claim(c logic.Claim, place level) string { return s.proposition(c.Condition(), place) }

// equality returns c as the kernel sees it. Programs pass proofs of these, on which spelling and substitution have no effect.
func (s *scope) equality(c logic.Claim, place level) string {
	return placed(s.term(c.Left, sumLevel)+" = "+s.term(c.Right, sumLevel), relationLevel, place)
}
