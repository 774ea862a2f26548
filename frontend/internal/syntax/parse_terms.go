package syntax

import (
	"fmt"

	"github.com/loopw/loopw/logic"
)

// tall is a term with its height, which a chain of operators raises without any nesting.
type tall struct {
	term   Term
	height int
}

func (p *parser) term() Term { return p.sum().term }

func (p *parser) sum() tall { return p.sumFrom(p.atom()) }

// t ::= t + t | t - t
//
// This and the next two productions start after their first atom.
func (p *parser) sumFrom(first tall) tall {
	t := p.productFrom(first)
	for {
		switch {
		case p.take(plus):
			t = p.binary(logic.OpAdd, t, p.productFrom(p.atom()))
		case p.take(minus):
			t = p.binary(logic.OpSub, t, p.productFrom(p.atom()))
		default:
			return t
		}
	}
}

// t ::= t * t | t / t | t % t
func (p *parser) productFrom(first tall) tall {
	t := p.powerFrom(first)
	for {
		switch {
		case p.take(star):
			t = p.binary(logic.OpMul, t, p.powerFrom(p.atom()))
		case p.take(slash):
			t = p.binary(logic.OpDiv, t, p.powerFrom(p.atom()))
		case p.take(percent):
			t = p.binary(logic.OpMod, t, p.powerFrom(p.atom()))
		default:
			return t
		}
	}
}

// t ::= t ^ t
func (p *parser) powerFrom(base tall) tall {
	if !p.take(caret) {
		return base
	}
	p.nest()
	exponent := p.powerFrom(p.atom())
	p.unnest()
	return p.binary(logic.OpPow, base, exponent)
}

func (p *parser) binary(op logic.Op, left, right tall) tall {
	return tall{&Binary{p.since(left.term.Where().Start), op, left.term, right.term}, p.over(left.height, right.height)}
}

// over returns the height of an operation on two operands.
func (p *parser) over(left, right int) int {
	if max(left, right) >= logic.MaxDepth {
		p.exceed(fmt.Sprintf("this term passes the depth limit of %d operations", logic.MaxDepth))
	}
	return max(left, right) + 1
}

// t ::= x | numeral | f(t, ...) | (t) | if c then t else t
func (p *parser) atom() tall {
	start := p.token.span.Start
	switch p.token.kind {
	case numeral:
		return tall{p.numeral(), 1}
	case leftParen:
		p.nest()
		p.next()
		inner := p.sum()
		p.closeTerm("after the term")
		p.unnest()
		return tall{&Paren{p.since(start), inner.term}, inner.height}
	case minus:
		p.unexpected("a term", "numbers are natural: none is negative")
	default:
	}
	if p.token.is("if") && p.atConditionalTerm() {
		return p.conditionalTerm()
	}
	head := p.ident("a term")
	if p.token.kind == leftParen {
		apply, height := p.application(head)
		return tall{apply, height}
	}
	return tall{new(head), 1}
}

// closeTerm passes the parenthesis after a term.
func (p *parser) closeTerm(context string) {
	if p.take(rightParen) {
		return
	}
	hint := ""
	if _, compares := p.token.kind.relation(); compares {
		hint = claimAsNumberHint
	}
	p.unexpected(`")" `+context, hint)
}

// if c then t else t
func (p *parser) conditionalTerm() tall {
	const shape = `a conditional term reads "if c then t else u"`
	start := p.token.span.Start
	p.nest()
	p.next()
	condition := p.asClaim(p.implication())
	if !p.takeWord("then") {
		p.unexpected(`"then" after the condition`, shape)
	}
	then := p.sum()
	if !p.takeWord("else") {
		p.unexpected(`"else"`, shape)
	}
	otherwise := p.sum()
	p.unnest()
	return tall{&Conditional{p.since(start), condition.claim, then.term, otherwise.term},
		p.over(condition.height, max(then.height, otherwise.height))}
}

// f(t, ...)
func (p *parser) application(function Ident) (*Apply, int) {
	p.nest()
	p.expect(leftParen, "after the function's name")
	var args []Term
	height := 1
	if p.token.kind != rightParen && p.token.kind != semicolon {
		args = list(p, func() Term {
			arg := p.sum()
			height = max(height, p.over(arg.height, 0))
			return arg.term
		})
	}
	if hint := p.hintInArguments(function); hint != "" {
		p.unexpected(`")" after the function's arguments`, hint)
	}
	p.closeTerm("after the function's arguments")
	p.unnest()
	return &Apply{p.since(function.Span.Start), function, args}, height
}
