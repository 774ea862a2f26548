package proof

import (
	"strconv"

	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/logic"
)

// claim ::= $ | condition
func (r *reader) claim() logic.Claim {
	if r.take("$") {
		return logic.Falsehood()
	}
	return logic.Holds(r.condition())
}

func (r *reader) condition() *logic.Term { return r.mustHold(r.implication()) }

// mustHold refuses a term that has just been read, unless it is a condition. A parenthesis
// may open either, so the levels of a condition pass a lone term through.
func (r *reader) mustHold(t *logic.Term) *logic.Term {
	if !t.IsCondition() {
		r.unexpected(`"=", "<=" or "<"`)
	}
	return t
}

// condition ::= disjunction [==> condition]
func (r *reader) implication() *logic.Term {
	c := r.joined("||", logic.Or, func() *logic.Term { return r.joined("&&", logic.And, r.simpleCondition) })
	if c.IsCondition() && r.takeExtended("==>") {
		return r.made(logic.Implies(c, r.nested(r.condition)))
	}
	return c
}

func (r *reader) joined(sign string, join func(c, d *logic.Term) *logic.Term, part func() *logic.Term) *logic.Term {
	c := part()
	for c.IsCondition() && r.takeExtended(sign) {
		c = r.made(join(c, r.mustHold(part())))
	}
	return c
}

// true | false | !(condition) | term relation term ...
func (r *reader) simpleCondition() *logic.Term {
	switch {
	case r.takeExtended("true"):
		return logic.Boolean(true)
	case r.takeExtended("false"):
		return logic.Boolean(false)
	case r.takeExtended("!"):
		return r.made(logic.Not(r.parenthesised(r.condition)))
	}
	left := r.term()
	relation, related := r.relation()
	if !related {
		return left
	}
	right := r.term()
	chain := logic.Compare(left, relation, right)
	for r.extended {
		if relation, related = r.relation(); !related {
			break
		}
		left, right = right, r.term()
		chain = r.made(logic.Chain(chain, logic.Compare(left, relation, right)))
	}
	return chain
}

func (r *reader) relation() (relation logic.Relation, found bool) {
	for relation := range logic.RelAbove + 1 {
		if relation < logic.RelAbsurd && r.take(relation.String()) || relation > logic.RelAbsurd && r.takeExtended(relation.String()) {
			return relation, true
		}
	}
	return logic.RelEqual, false
}

func (r *reader) binder() *logic.Var { return r.variable(r.symbol()) }

// variable ::= x [#n]
//
// One spelling is one variable in the whole file. The kernel checks where it is in scope.
func (r *reader) variable(name syntax.Lexeme) *logic.Var {
	if r.take("#") {
		name.Text += "#" + strconv.Itoa(r.smallNumber())
	}
	return r.variableCalled(name.Text, r.since(name.Span.Start))
}

func (r *reader) variableCalled(spelling string, span logic.Span) *logic.Var {
	if r.variables[spelling] == nil {
		r.variables[spelling] = logic.NewVar(spelling, span)
	}
	return r.variables[spelling]
}

// pattern ::= x | numeral | s(pattern) | s^n(pattern)
func (r *reader) pattern() logic.Pattern {
	start := r.token.Span.Start
	switch t := r.term(); {
	case t.Op() == logic.OpNum:
		return logic.Pattern{Offset: t.Num()}
	case t.Op() == logic.OpVar:
		return logic.Pattern{Var: t.Var()}
	case t.Op() == logic.OpSucc && t.Left().Op() == logic.OpVar:
		return logic.Pattern{Var: t.Left().Var(), Offset: t.Num()}
	}
	r.fail(r.since(start), "this is not a pattern")
	return logic.Pattern{}
}

// term ::= term + product | term - product | product
func (r *reader) term() *logic.Term {
	for t := r.product(); ; {
		switch {
		case r.take("+"):
			t = r.made(logic.Add(t, r.product()))
		case r.take("-"):
			t = r.made(logic.Sub(t, r.product()))
		default:
			return t
		}
	}
}

// product ::= product * power | product / power | product % power | power
func (r *reader) product() *logic.Term {
	for t := r.power(); ; {
		switch {
		case r.take("*"):
			t = r.made(logic.Mul(t, r.power()))
		case r.takeExtended("/"):
			t = r.made(logic.Div(t, r.power()))
		case r.takeExtended("%"):
			t = r.made(logic.Mod(t, r.power()))
		default:
			return t
		}
	}
}

// power ::= atom [^ power]
func (r *reader) power() *logic.Term {
	t := r.made(r.atom())
	if r.takeExtended("^") {
		return r.made(logic.Pow(t, r.nested(r.power)))
	}
	return t
}

func (r *reader) made(t *logic.Term) *logic.Term {
	if t.Depth() > maxDepth {
		r.exceed("this term passes the depth limit of %d operations", maxDepth)
	}
	return t
}

// atom ::= numeral | (term) | @n | variable | s^n(term) | f(term, ...) | if condition then term else term
func (r *reader) atom() *logic.Term {
	switch {
	case r.token.IsNumeral():
		return logic.Num(r.number())
	case r.at("(") && r.extended:
		return r.parenthesised(r.implication)
	case r.at("("):
		return r.parenthesised(r.term)
	case r.takeExtended("if"):
		return r.nested(r.choice)
	case r.at("@"):
		s, span := r.reference()
		if s.term == nil {
			r.fail(span, "this is not a term")
		}
		return s.term
	case !r.token.IsName() && !r.at(escape):
		r.unexpected("a term")
	}
	switch name := r.symbol(); {
	case name.Text == "s" && r.startsSuccessors():
		r.next()
		return r.successors(r.number())
	case !r.at("("):
		return r.variable(name).Term()
	case name.Text == "s":
		return r.successors(logic.NewInt(1))
	case name.Text == "p":
		return logic.Pred(r.parenthesised(r.term))
	default:
		r.nest(1)
		args := between(r, "(", r.term, ")")
		r.nest(-1)
		r.applied(name, len(args))
		return logic.Call(name.Text, args...)
	}
}

func (r *reader) choice() *logic.Term {
	condition := r.condition()
	r.expect("then")
	then := r.term()
	r.expect("else")
	return logic.If(condition, then, r.term())
}

func (r *reader) number() logic.Int {
	n, _ := logic.ParseInt(r.digits())
	return n
}

func (r *reader) successors(count logic.Int) *logic.Term {
	t := logic.SuccN(r.parenthesised(r.term), count)
	r.spend(t.Num().BitLen() / 64)
	return t
}

func (r *reader) parenthesised(read func() *logic.Term) *logic.Term {
	r.nest(1)
	r.expect("(")
	t := read()
	r.expect(")")
	r.nest(-1)
	return t
}

// applied checks that a function keeps one arity.
func (r *reader) applied(function syntax.Lexeme, arity int) {
	if first, known := r.arities[function.Text]; !known {
		r.arities[function.Text] = arity
	} else if first != arity {
		r.fail(function.Span, "the number of arguments of %s is %d here, and %d above", function.Text, arity, first)
	}
}

// symbol reads the name of a variable or a function.
func (r *reader) symbol() syntax.Lexeme {
	r.takeExtended(escape)
	return r.name()
}

// startsSuccessors reports whether "^N(" follows, as it cannot where s is a variable.
func (r *reader) startsSuccessors() bool {
	ahead := *r.lexer
	return r.at("^") && (!r.extended || ahead.Next().IsNumeral() && ahead.Next().Text == "(")
}

func (r *reader) nested(read func() *logic.Term) *logic.Term {
	r.nest(1)
	t := read()
	r.nest(-1)
	return t
}
