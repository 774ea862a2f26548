package proof

import (
	"strconv"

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

// (term | claim | type | facts) @n = ...;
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
	case "claim":
		s.term = r.condition()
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
		number := r.parenthesised(r.term)
		r.weigh(number)
		return logic.Nat{Term: number}
	case r.take("~"):
		r.enterProc(1)
		negated := r.typ()
		r.enterProc(-1)
		return logic.Continuation(nil, negated)
	case r.take("proc"):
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

// ([{x, ...}] [in parameter, ...]; [{x, ...}] out parameter, ...)
func (r *reader) signature(in, out func() logic.Type) *logic.Proc {
	r.enterProc(1)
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

// generic ::= A | f(_, ...)
func (r *reader) generic() logic.Generic {
	name := r.name()
	g := logic.Generic{Name: name.Text, Function: r.at("(")}
	if g.Function {
		g.Arity = len(between(r, "(", func() struct{} { r.expect("_"); return struct{}{} }, ")"))
		r.applied(name, g.Arity)
	}
	return g
}

// argument ::= type | {x, ...} => term
func (r *reader) genericArg() logic.GenericArg {
	if !r.at("{") {
		return logic.GenericArg{Type: withOwnBinders(r.typ())}
	}
	holes := braced(r, r.binder)
	r.expect("=>")
	return logic.GenericArg{Holes: holes, Term: r.term()}
}

// withOwnBinders renames the binders of a type. An inferred annotation or generic argument repeats
// a type from elsewhere, whose binders may be spelt like variables that have since come into scope.
func withOwnBinders(t logic.Type) logic.Type {
	if _, binds := t.(*logic.Proc); !binds {
		return t
	}
	var renaming logic.Substitution
	renaming.Bind(logic.NewVar("", logic.Span{}), logic.Zero()) // one that is empty renames nothing
	return renaming.Type(t)
}
