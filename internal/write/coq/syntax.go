package coq

import (
	"slices"
	"strconv"
	"strings"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/polynomial"
)

// numbering gives things the numbers by which module C knows them, from 0.
type numbering[Thing comparable] struct {
	things  []Thing
	numbers map[Thing]int
}

func (n *numbering[Thing]) of(thing Thing) string {
	if _, known := n.numbers[thing]; !known {
		if n.numbers == nil {
			n.numbers = map[Thing]int{}
		}
		n.numbers[thing], n.things = len(n.things), append(n.things, thing)
	}
	return strconv.Itoa(n.numbers[thing])
}

// syntax writes the parts of one sequent as data of module C. What that data means
// must compute to just what a scope writes for them.
type syntax struct {
	functions *numbering[logic.Func]
	variables numbering[*logic.Var]
}

func newSyntax(functions *numbering[logic.Func], l *lemma) *syntax {
	x := &syntax{functions: functions}
	for _, v := range l.vars {
		x.variables.of(v)
	}
	return x
}

func (x *syntax) sequent(l *lemma) string {
	return "C.Sequent " + strconv.Itoa(len(l.vars)) + " " + list(each(l.Hypotheses.List(), x.claim)) + " " + x.claim(l.Goal)
}

func (x *syntax) claim(c logic.Claim) string {
	if vanishes(c) {
		return apply("C.Vanishes", x.term(c.Left.Left()), x.term(c.Left.Right()))
	}
	return x.condition(c.Condition())
}

func (x *syntax) condition(c *logic.Term) string {
	switch notation := c.Notation(); {
	case notation == logic.AsTrue:
		return "C.Yes"
	case notation == logic.AsFalse:
		return "C.No"
	case notation == logic.AsImplication:
		return apply("C.Implies", x.condition(c.Left().Left()), x.condition(c.Right()))
	case c.Op() == logic.OpNot:
		return apply("C.Not", x.condition(c.Left()))
	case c.Op() == logic.OpAnd || c.Op() == logic.OpOr:
		return apply(operators[c.Op()].constructor, x.condition(c.Left()), x.condition(c.Right()))
	}
	return apply(operators[c.Op()].constructor, x.term(c.Left()), x.term(c.Right()))
}

func (x *syntax) term(t *logic.Term) string {
	if n, is := numeral(t); is {
		return apply("C.Num", n.String())
	}
	switch t.Op() {
	case logic.OpVar:
		return apply("C.Var", x.variables.of(t.Var()))
	case logic.OpSucc:
		return apply("C.Op C.Add", apply("C.Num", t.Num().String()), x.term(t.Left()))
	case logic.OpPred:
		return apply("C.Pred", x.term(t.Left()))
	case logic.OpCall:
		return apply("C.Call", x.functions.of(t.Func()), chain("C.Arg", each(t.Args(), x.term), "C.End"))
	case logic.OpAdd, logic.OpSub, logic.OpMul, logic.OpDiv, logic.OpMod, logic.OpPow:
		return apply("C.Op", operators[t.Op()].constructor, x.term(t.Left()), x.term(t.Right()))
	default:
		condition, then, otherwise := branches(t)
		return apply("C.If", x.condition(condition), x.term(then), x.term(otherwise))
	}
}

// chain writes a list with constructors of its own, which Coq reads faster than its notation.
func chain(link string, items []string, end string) string {
	var b strings.Builder
	for _, item := range items {
		b.WriteString("(" + link + " " + item + " ")
	}
	return b.String() + end + strings.Repeat(")", len(items))
}

func atomNumber(a *polynomial.Atom) string { return strconv.Itoa(a.ID() + 1) }

// poly writes p with its monomials in the order of module C, which takes no account of degree.
func poly(p polynomial.Poly) string {
	p = slices.Clone(p)
	slices.SortFunc(p, func(m, n polynomial.Monomial) int {
		return slices.CompareFunc(n.Atoms, m.Atoms, func(a, b *polynomial.Atom) int { return a.ID() - b.ID() })
	})
	return chain("C.T", each(p, func(m polynomial.Monomial) string {
		coefficient := m.Coefficient.String()
		if m.Coefficient.Sign() < 0 {
			coefficient = "(" + coefficient + ")"
		}
		return coefficient + " " + chain("C.X", each(m.Atoms, atomNumber), "C.U")
	}), "C.O")
}

func constraint(c polynomial.Constraint) string {
	return [...]string{polynomial.Zero: "C.Zero ", polynomial.NonZero: "C.NonZero ", polynomial.NonNegative: "C.Natural "}[c.Relation] + poly(c.Poly)
}

func (x *syntax) atom(a *polynomial.Atom) string {
	head := [...]string{
		polynomial.Monus: "C.Monus", polynomial.Product: "C.Product", polynomial.Quotient: "C.Quotient", polynomial.Division: "C.Division",
		polynomial.Remainder: "C.Remainder", polynomial.Power: "C.Power", polynomial.IfZero: "C.IfZero", polynomial.IfNatural: "C.IfNatural",
	}[a.Kind]
	switch a.Kind {
	case polynomial.Variable:
		head = apply("C.Unknown", x.variables.of(a.Var)) // one that the sequent lacks is 0
	case polynomial.Call:
		head = apply("C.Application", x.functions.of(a.Func()))
	}
	return "C.Atom " + atomNumber(a) + " " + head + " " + list(each(a.Args, poly))
}
