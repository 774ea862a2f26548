package syntax

import "github.com/loopw/loopw/logic"

// fun f(pat, ...) [decreases t, ...] = t | f(pat, ...) = t | ...
func (p *parser) definition() Command {
	start := p.token.span.Start
	var clauses []Clause
	for more := true; more; more = p.token.kind == bar {
		p.next()
		head, _ := p.application(p.ident("the function's name"))
		measure := p.measure()
		p.expect(equals, "after the patterns")
		body := p.term()
		if _, compares := p.token.kind.relation(); compares {
			p.unexpected(`";" after the definition`, claimAsNumberHint)
		}
		clauses = append(clauses, Clause{p.since(head.Span.Start), head, measure, body})
	}
	return &Definition{p.since(start), clauses}
}

// lemma name: [h, ... |-] h [decreases t, ...] [by hint, ...]
func (p *parser) lemma() Command {
	start := p.token.span.Start
	p.next()
	l := &Lemma{Name: p.ident("the lemma's name")}
	p.expect(colon, "after the lemma's name")
	claims := list(p, p.hypothesis)
	if len(claims) > 1 || p.token.kind == turnstile {
		p.expect(turnstile, "after the hypotheses")
		l.Hypotheses, l.Goal = claims, p.hypothesis()
	} else {
		l.Goal = claims[0]
	}
	l.Measure, l.Hints = p.measure(), p.hints()
	if l.Hints != nil && p.token.is("decreases") {
		p.fail(p.token.span, "this measure follows the hints", `put "decreases" before "by"`)
	}
	l.At = p.since(start)
	return l
}

// h ::= c | $
func (p *parser) hypothesis() Formula {
	if span := p.token.span; p.take(dollar) {
		return &Claim{At: At{span}, Relation: logic.RelAbsurd}
	}
	return p.claim()
}

// [decreases t, ...]
func (p *parser) measure() *Measure {
	start := p.token.span.Start
	if !p.takeWord("decreases") {
		return nil
	}
	terms := list(p, p.term)
	return &Measure{p.since(start), terms}
}

// [by hint, ...]
func (p *parser) hints() []Hint {
	if !p.takeWord("by") {
		return nil
	}
	return list(p, p.hint)
}

// hint ::= name | name(x := t, ...)
func (p *parser) hint() Hint {
	h := Hint{Lemma: p.ident("the name of a lemma")}
	if p.take(leftParen) {
		h.Values = list(p, p.hintValue)
		p.expect(rightParen, "after the hint's terms")
	}
	h.At = p.since(h.Lemma.Span.Start)
	return h
}

func (p *parser) hintValue() HintValue {
	const shape = `a hint names the variables that it gives terms for: "by name(x := t)"`
	if p.token.kind != name {
		p.unexpected("a variable of the lemma", shape)
	}
	variable := p.ident("")
	if !p.take(becomes) {
		p.unexpected(`":="`, shape)
	}
	term := p.term()
	return HintValue{p.since(variable.Span.Start), variable, term}
}
