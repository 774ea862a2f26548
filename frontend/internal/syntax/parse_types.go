package syntax

import (
	"fmt"

	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
)

// T ::= $ | (c) | nat(t) | ~T | F | proc(...)
func (p *parser) typ() Type {
	start := p.token.span.Start
	switch p.token.kind {
	case dollar:
		p.next()
		return &Absurd{p.since(start)}
	case leftParen:
		p.next()
		inner := p.claim()
		p.expect(rightParen, "after the claim")
		if claim, ok := inner.(*Claim); ok {
			claim.At = p.since(start)
			return claim
		}
		return &Group{p.since(start), inner}
	case kwNat:
		p.next()
		if !p.take(leftParen) {
			p.unexpected(`"(" after nat`, "only a named parameter may be just nat; elsewhere the type says which number it is: nat(x)")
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
		p.next()
		signature := p.signature(start, p.parameterOfType)
		return &signature
	default:
		return p.typeVariable()
	}
}

func (p *parser) typeVariable() Type {
	variable := p.ident("a type")
	switch p.token.kind {
	case leftParen, plus, minus, star, slash, percent, caret:
		if holdsArguments(p.token, p.lookahead()) {
			break
		}
		p.fail(variable.Span, fmt.Sprintf("expected a type, found a term that starts with %s", source.Shorten(variable.Text)),
			"the type of a number is nat(t), and that of a claim is (t = u)")
	default:
	}
	return &variable
}

// proc([{x, ...}] [in P, ...]; [{x, ...}] out P, ...) [requires c]... [ensures c]...
//
// The word proc, at start, has been passed.
func (p *parser) signature(start logic.Pos, parameter func() Typed) (s Signature) {
	const shape = "a signature reads proc({x} in ...; {y} out ...), where only the semicolon and the out part are required"
	p.nest()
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
	s.Requires, s.Ensures = p.assertions("requires"), p.assertions("ensures")
	if p.token.is("requires") {
		p.fail(p.token.span, "this requires follows an ensures", "put every requires first")
	}
	p.unnest()
	s.At = p.since(start)
	return s
}

// X:T
func (p *parser) typedName() Typed { return p.named(p.typ) }

// X:T | X:nat
func (p *parser) parameter() Typed {
	return p.named(func() Type {
		if span := p.token.span; p.token.kind == kwNat && p.peek().kind != leftParen {
			p.next()
			return &Nat{At: At{span}}
		}
		return p.typ()
	})
}

func (p *parser) named(typ func() Type) Typed {
	named := p.ident("a name")
	p.expect(colon, "and a type after the name")
	t := typ()
	return Typed{p.since(named.Span.Start), named, t}
}

// T | X:T | X:nat
func (p *parser) parameterOfType() Typed {
	if p.token.kind == name && p.peek().kind == colon {
		return p.parameter()
	}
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
