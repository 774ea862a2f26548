package syntax

import (
	"fmt"

	"github.com/loopw/loopw/internal/input/source"
	"github.com/loopw/loopw/logic"
)

// T ::= $ | (r) | nat(t) | ~T | F | proc(...)
func (p *parser) typ() Type {
	start := p.token.span.Start
	switch p.token.kind {
	case dollar:
		p.next()
		return &Absurd{p.since(start)}
	case leftParen:
		p.next()
		claim := p.claim()
		p.expect(rightParen, "after the claim")
		claim.At = p.since(start)
		return claim
	case kwNat:
		p.next()
		if !p.take(leftParen) {
			p.unexpected(`"(" after nat`, "a number's type says which number it is: nat(x), with x among the binders {x}")
		}
		value := p.term()
		p.expect(rightParen, "after the term")
		return &Nat{p.since(start), value}
	case tilde:
		p.nest()
		p.next()
		negated := p.typ()
		p.unnest()
		return &Not{p.since(start), negated}
	case kwProc:
		signature := p.signature(p.unnamed)
		return &signature
	default:
		return p.typeVariable()
	}
}

func (p *parser) typeVariable() Type {
	variable := p.ident("a type")
	switch p.token.kind {
	case leftParen, plus, minus, star:
		if p.atArguments() {
			break
		}
		p.fail(variable.Span, fmt.Sprintf("expected a type, found a term that starts with %s", source.Shorten(variable.Text)),
			"the type of a number is nat(t), and that of a claim is (t = u)")
	case colon:
		p.fail(variable.Span, "expected a type, found the name of a parameter", "a procedure type lists types alone: proc(in nat(x); out nat(x))")
	default:
	}
	return &variable
}

// atArguments reports whether a call's parentheses open here. Unlike a term's, they hold a semicolon.
func (p *parser) atArguments() bool {
	t, ahead := p.token, p.lookahead()
	for depth := 0; t.kind == leftParen || depth > 0 && t.kind != endOfFile; ahead.scan(&t) {
		switch t.kind {
		case leftParen:
			depth++
		case rightParen:
			depth--
		case semicolon:
			return true
		default:
		}
	}
	return false
}

// proc([{x, ...}] [in P, ...]; [{x, ...}] out P, ...)
func (p *parser) signature(parameter func() Typed) (s Signature) {
	const shape = "a signature reads proc({x} in ...; {y} out ...), where only the semicolon and the out part are required"
	start := p.token.span.Start
	p.nest()
	p.next()
	p.expect(leftParen, "after proc")
	s.Forall = p.binders()
	wanted := `"in" or ";"`
	if p.take(kwIn) && p.token.kind != semicolon {
		s.In, wanted = list(p, parameter), `"," or ";"`
	}
	if !p.take(semicolon) {
		p.unexpected(wanted, shape)
	}
	s.Exists = p.binders()
	if !p.take(kwOut) {
		p.unexpected(`"out"`, shape)
	}
	if p.token.kind == rightParen {
		p.unexpected("an out parameter", "a procedure has at least one")
	}
	s.Out = list(p, parameter)
	p.expect(rightParen, "after the out parameters")
	p.unnest()
	s.At = p.since(start)
	return s
}

// X:T
func (p *parser) typedName() Typed {
	named := p.ident("a name")
	p.expect(colon, "and a type after the name")
	t := p.typ()
	return Typed{p.since(named.Span.Start), named, t}
}

func (p *parser) unnamed() Typed {
	t := p.typ()
	return Typed{At: At{t.Where()}, Type: t}
}

// [{x, ...}]
func (p *parser) binders() (binders []Ident) {
	if p.take(leftBrace) && !p.take(rightBrace) {
		binders = list(p, func() Ident { return p.ident("the name of a binder") })
		p.expect(rightBrace, "after the binders")
	}
	return binders
}

// [{t, ...}]
func (p *parser) givenTerms() *Terms {
	start := p.token.span.Start
	if !p.take(leftBrace) {
		return nil
	}
	var terms []Term
	if p.token.kind != rightBrace {
		terms = list(p, p.term)
	}
	p.expect(rightBrace, "after the terms")
	return &Terms{p.since(start), terms}
}

// r ::= t = t | t <= t | t < t
func (p *parser) claim() *Claim {
	left := p.term()
	relation := p.relation()
	right := p.term()
	return &Claim{p.since(left.Where().Start), left, relation, right}
}

func (p *parser) relation() logic.Relation {
	switch {
	case p.take(atMost):
		return logic.RelAtMost
	case p.take(below):
		return logic.RelBelow
	case !p.take(equals):
		p.unexpected(`"=", "<=" or "<"`, "")
	}
	return logic.RelEqual
}

func (p *parser) term() Term {
	t, _ := p.sum()
	return t
}

// t ::= t + t | t - t
//
// This and the productions below also return the height of the term, which a
// chain of operators raises without any nesting.
func (p *parser) sum() (Term, int) {
	t, height := p.product()
	for p.token.kind == plus || p.token.kind == minus {
		op := logic.OpAdd
		if p.token.kind == minus {
			op = logic.OpSub
		}
		p.next()
		right, rightHeight := p.product()
		t, height = &Binary{p.since(t.Where().Start), op, t, right}, p.above(height, rightHeight)
	}
	return t, height
}

// t ::= t * t
func (p *parser) product() (Term, int) {
	t, height := p.atom()
	for p.take(star) {
		right, rightHeight := p.atom()
		t, height = &Binary{p.since(t.Where().Start), logic.OpMul, t, right}, p.above(height, rightHeight)
	}
	return t, height
}

func (p *parser) above(left, right int) int {
	if max(left, right) >= logic.MaxDepth {
		p.exceed(fmt.Sprintf("this term passes the depth limit of %d operations", logic.MaxDepth))
	}
	return max(left, right) + 1
}

// t ::= x | numeral | f(t, ...) | (t)
func (p *parser) atom() (Term, int) {
	start := p.token.span.Start
	switch p.token.kind {
	case numeral:
		n := p.numeral()
		if p.token.kind == name && p.token.span.Start == p.end {
			p.unexpected("an operator", `a product needs its "*"`)
		}
		return n, 1
	case leftParen:
		p.nest()
		p.next()
		inner, height := p.sum()
		p.expect(rightParen, "after the term")
		p.unnest()
		return &Paren{p.since(start), inner}, height
	case minus:
		p.unexpected("a term", "numbers are natural: none is negative")
	default:
	}
	head := p.ident("a term")
	if p.token.kind == leftParen {
		return p.application(head)
	}
	return new(head), 1
}

// f(t, ...)
func (p *parser) application(function Ident) (*Apply, int) {
	p.nest()
	p.expect(leftParen, "after the function's name")
	var args []Term
	height := 1
	if p.token.kind != rightParen {
		args = list(p, func() Term {
			arg, argHeight := p.sum()
			height = max(height, p.above(argHeight, 0))
			return arg
		})
	}
	p.expect(rightParen, "after the function's arguments")
	p.unnest()
	return &Apply{p.since(function.Span.Start), function, args}, height
}
