package proof

import (
	"strconv"

	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/logic"
)

// shared is what a number such as @1 stands for: one of a term, a type and some facts.
type shared struct {
	term  *logic.Term
	typ   logic.Type
	facts *logic.Facts
	// The size and the height of a type.
	work, nesting int
}

// copyWork is what a binder or a part of a term weighs where it is made anew.
const copyWork = 8

// (term | type | facts) @n = ...;
func (r *reader) sharedPart() {
	r.rule = r.name().Text
	r.expect("@")
	r.expect(strconv.Itoa(len(r.shared) + 1))
	r.expect("=")
	var s shared
	before := r.work
	r.deepest = 0
	switch r.rule {
	case "term":
		s.term = r.term()
	case "facts":
		s.facts = r.facts()
	default:
		r.procs++ // it may come to stand in one
		s.typ = r.typ()
		r.procs--
	}
	s.work, s.nesting = r.work-before, r.deepest
	r.shared = append(r.shared, s)
	r.expect(";")
}

// @n
func (r *reader) reference() (shared, logic.Span) {
	start := r.token.Span.Start
	r.expect("@")
	n := r.smallNumber()
	if n < 1 || n > len(r.shared) {
		r.fail(r.since(start), "@%d is not defined above", n)
	}
	return r.shared[n-1], r.since(start)
}

// facts ::= (@n | claim), claim, ...
func (r *reader) facts() (facts *logic.Facts) {
	if r.at("@") {
		lexer, token := *r.lexer, r.token
		s, _ := r.reference()
		if facts = s.facts; facts == nil { // it is the first term of a claim
			*r.lexer, r.token = lexer, token
		}
	}
	for facts == nil || r.take(",") {
		facts = facts.With(r.claim())
	}
	return facts
}

// claim ::= $ | term relation term
func (r *reader) claim() logic.Claim {
	if r.take("$") {
		return logic.Falsehood()
	}
	return logic.Relate(r.term(), r.relation(), r.term())
}

func (r *reader) relation() logic.Relation {
	for relation := range logic.RelAbsurd {
		if r.take(relation.String()) {
			return relation
		}
	}
	r.unexpected(`"=", "<=" or "<"`)
	return logic.RelEqual
}

// type ::= $ | (claim) | nat(term) | ~type | F | proc(...) | @n
func (r *reader) typ() logic.Type {
	r.spend(1)
	switch {
	case r.take("$"):
		return logic.Absurd{}
	case r.take("("):
		claim := r.claim()
		r.expect(")")
		r.weigh(claim.Left)
		r.weigh(claim.Right)
		return claim
	case r.take("nat"):
		number := r.parenthesised()
		r.weigh(number)
		return logic.Nat{Term: number}
	case r.take("~"):
		r.enterProc(1)
		negated := r.typ()
		r.enterProc(-1)
		return logic.Continuation(nil, negated)
	case r.at("proc"):
		return r.signature(r.typ, r.typ)
	case r.at("@"):
		return r.sharedType()
	case !r.token.IsName():
		r.unexpected("a type")
	}
	return logic.TypeVar{Name: r.name().Text}
}

func (r *reader) sharedType() logic.Type {
	s, span := r.reference()
	if s.typ == nil {
		r.fail(span, "this is not a type")
	}
	r.spend(s.work)
	r.nest(s.nesting)
	r.nest(-s.nesting)
	return s.typ
}

func (r *reader) enterProc(levels int) {
	r.procs += levels
	r.nest(levels)
}

// weigh counts a term of a procedure type, which is copied whenever the type's binders are renamed.
func (r *reader) weigh(t *logic.Term) {
	if r.procs > 0 && !t.Closed() {
		new(logic.Walker).Walk(t, func(part *logic.Term) {
			if r.spend(1); part.Large() {
				r.spend(copyWork)
			}
		})
	}
}

// proc([{x, ...}] [in parameter, ...]; [{x, ...}] out parameter, ...)
func (r *reader) signature(in, out func() logic.Type) *logic.Proc {
	r.enterProc(1)
	r.expect("proc")
	r.expect("(")
	p := &logic.Proc{Forall: braced(r, r.binder)}
	if r.take("in") {
		p.In = list(r, in)
	}
	r.expect(";")
	p.Exists = braced(r, r.binder)
	r.expect("out")
	p.Out = list(r, out)
	r.expect(")")
	r.spend(copyWork * (len(p.Forall) + len(p.Exists)))
	r.enterProc(-1)
	return p
}

func (r *reader) binder() *logic.Var { return r.variable(r.name()) }

// variable ::= x [#n]
//
// One spelling is one variable in the whole file. The kernel checks where it is in scope.
func (r *reader) variable(name syntax.Lexeme) *logic.Var {
	if r.take("#") {
		name.Text += "#" + strconv.Itoa(r.smallNumber())
	}
	if r.variables[name.Text] == nil {
		r.variables[name.Text] = logic.NewVar(name.Text, r.since(name.Span.Start))
	}
	return r.variables[name.Text]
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

// product ::= product * atom | atom
func (r *reader) product() *logic.Term {
	t := r.made(r.atom())
	for r.take("*") {
		t = r.made(logic.Mul(t, r.made(r.atom())))
	}
	return t
}

func (r *reader) made(t *logic.Term) *logic.Term {
	if t.Depth() > maxDepth {
		r.exceed("this term passes the depth limit of %d operations", maxDepth)
	}
	return t
}

// atom ::= numeral | (term) | @n | variable | s^n(term) | f(term, ...)
func (r *reader) atom() *logic.Term {
	switch {
	case r.token.IsNumeral():
		return logic.Num(r.number())
	case r.at("("):
		return r.parenthesised()
	case r.at("@"):
		s, span := r.reference()
		if s.term == nil {
			r.fail(span, "this is not a term")
		}
		return s.term
	case !r.token.IsName():
		r.unexpected("a term")
	}
	switch name := r.name(); {
	case name.Text == "s" && r.take("^"):
		return r.successors(r.number())
	case !r.at("("):
		return r.variable(name).Term()
	case name.Text == "s":
		return r.successors(logic.NewInt(1))
	case name.Text == "p":
		return logic.Pred(r.parenthesised())
	default:
		r.nest(1)
		args := between(r, "(", r.term, ")")
		r.nest(-1)
		r.applied(name, len(args))
		return logic.Call(name.Text, args...)
	}
}

func (r *reader) number() logic.Int {
	n, _ := logic.ParseInt(r.digits())
	return n
}

func (r *reader) successors(count logic.Int) *logic.Term {
	t := logic.SuccN(r.parenthesised(), count)
	r.spend(t.Num().BitLen() / 64)
	return t
}

func (r *reader) parenthesised() *logic.Term {
	r.nest(1)
	r.expect("(")
	t := r.term()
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
