package syntax

import (
	"strings"

	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
)

func (p *parser) command() Command {
	if p.token.is("import") && p.peek().kind == quotation {
		return p.importing()
	}
	p.begun = true
	switch p.token.kind {
	case kwCst:
		return p.declaration(Constant, equals, `a constant is declared with "cst X = ..."`)
	case kwVar:
		return p.declaration(Variable, becomes, `a variable is declared with a value and no type: "var X := *"`)
	case kwInc, kwDec:
		return p.count()
	case kwFor:
		return p.loop()
	case kwJump:
		return p.jump()
	case leftBrace:
		return p.block(p.token.span.Start, nil)
	case name:
		return p.commandAtName()
	case kwProc, numeral, star:
		return p.call(p.callee())
	case semicolon:
		p.unexpected("a command", `delete this ";"`)
	default:
		p.unexpected("a command", "")
	}
	return nil
}

// commandAtName tells a name from the keywords that are not reserved, which are
// keywords only where the line reads no other way.
func (p *parser) commandAtName() Command {
	start, word, next := p.token.span.Start, p.token.text, p.peek().kind
	switch {
	case next == becomes:
		target := p.ident("")
		p.next()
		value := p.expr()
		return &Binding{p.since(start), Assignment, target, value}
	case next == colon:
		label := p.ident("")
		p.next()
		if word == "lemma" && p.token.kind != leftBrace {
			p.fail(label.Span, "this lemma has no name", `write "lemma name: ..."`)
		}
		return p.block(start, &label)
	case word == "fun" && (next == name || next.reserved()):
		return p.definition()
	case word == "lemma" && (next == name || next.reserved()):
		return p.lemma()
	case word == "if" && (next == star || next == kwProc || p.claimFollows()):
		return p.conditional()
	case word == "while" && p.claimFollows():
		return p.while()
	case word == "assert" && p.claimFollows():
		return p.assert()
	case next != leftParen && next != leftBrace && next != leftBracket && next != coerce:
		if exit := p.exit(); exit != nil {
			return exit
		}
		p.next()
		p.unexpected(`":=", "(" or ":" after `+source.Shorten(word), hintAfterName(word, next))
	case word == "return" && next == leftParen && p.claimFollows():
		p.fail(p.token.span, "return takes no value", returnHint)
	}
	return p.call(p.callee())
}

// import "path"
func (p *parser) importing() Command {
	start := p.token.span.Start
	p.next()
	path := p.token
	p.next()
	c := &Import{p.since(start), path.text[1 : len(path.text)-1], path.span}
	if p.begun {
		p.fail(c.Span, "this import follows another command", "imports come first in a file")
	}
	return c
}

// exit parses break, continue or return, and returns nil at anything else.
func (p *parser) exit() *Exit {
	if next := p.peek(); next.kind != semicolon && next.kind != rightBrace && next.kind != endOfFile && !next.startsLine {
		return nil
	}
	for kind := range Return + 1 {
		if span := p.token.span; p.takeWord(kind.String()) {
			return &Exit{At{span}, kind}
		}
	}
	return nil
}

// assert c [by hint, ...]
func (p *parser) assert() Command {
	start := p.token.span.Start
	p.next()
	claim, hints := p.claim(), p.hints()
	return &Assert{p.since(start), claim, hints}
}

// cst X = e | var X := e
func (p *parser) declaration(kind BindingKind, sign kind, hint string) Command {
	start := p.token.span.Start
	p.next()
	declared := p.ident("a name")
	if !p.take(sign) {
		p.unexpected(sign.quoted(), hint)
	}
	value := p.expr()
	return &Binding{p.since(start), kind, declared, value}
}

// inc(X) | dec(X)
func (p *parser) count() Command {
	start, down := p.token.span.Start, p.token.kind == kwDec
	p.next()
	p.expect(leftParen, "before the variable")
	counted := p.ident("a variable")
	p.expect(rightParen, "after the variable")
	return &Count{p.since(start), down, counted}
}

// { seq }A | K: { seq }A
func (p *parser) block(start logic.Pos, label *Ident) Command {
	body := p.body("after the label")
	annotation := p.annotation()
	return &Block{p.since(start), label, body, annotation}
}

// { seq }
func (p *parser) body(context string) Body {
	brace := p.token.span
	p.nest()
	if p.token.kind == semicolon {
		if next := p.peek(); next.kind == leftBrace || isClauseWord(next.text) {
			p.unexpected(`"{" `+context, clauseHint)
		}
	}
	p.expect(leftBrace, context)
	commands := p.sequence()
	if !p.take(rightBrace) {
		// After an error, an open brace is more likely its echo than another mistake.
		if len(p.errors) == 0 {
			p.report(source.Syntax, brace, `this "{" is never closed`, `expected "}" before the end of the file`)
		}
		p.stop()
		panic(abandoned{})
	}
	p.unnest()
	return Body{p.since(brace.Start), commands}
}

// A ::= [{x, ...}] [X:T, ...]
func (p *parser) annotation() Annotation {
	return Annotation{p.binders(), p.typedVariables()}
}

func (p *parser) typedVariables() []Typed {
	if p.token.kind != name || p.token.startsLine && p.peek().kind != colon {
		return nil
	}
	return list(p, p.typedName)
}

// for[{t, ...}] i := e until e [invariant c]... { seq }A
func (p *parser) loop() Command {
	start := p.token.span.Start
	p.next()
	c := &Loop{Terms: p.givenTerms(), Index: p.ident("the loop's index")}
	if !p.take(becomes) {
		p.unexpected(`":=" after the index`, loopHint)
	}
	c.From = p.expr()
	if first, ok := c.From.(*Numeral); ok && strings.Trim(first.Digits, "0") == "" {
		c.From = nil
	}
	if !p.take(kwUntil) {
		p.unexpected(`"until" before the loop's bound`, loopHint)
	}
	c.Bound, c.Invariants = p.expr(), p.assertions("invariant")
	if p.token.is("decreases") {
		p.fail(p.token.span, "a for loop has no measure", "it ends at its bound: delete this clause")
	}
	c.Body, c.Annotation = p.body("before the loop's body"), p.annotation()
	c.At = p.since(start)
	return c
}

// while c [invariant c]... [decreases t] { seq }A
func (p *parser) while() Command {
	start := p.token.span.Start
	p.next()
	c := &While{Condition: p.claim(), Invariants: p.assertions("invariant"), Measure: p.measure()}
	if c.Measure != nil && len(c.Measure.Terms) > 1 {
		p.fail(c.Measure.Span, "a loop's measure is one term", "combine them, as in a * n + b where b < n, or nest two loops")
	}
	if p.token.is("invariant") {
		p.fail(p.token.span, "this invariant follows the measure", "put decreases last")
	}
	c.Body, c.Annotation = p.body("before the loop's body"), p.annotation()
	c.At = p.since(start)
	return c
}

// if c { seq } [else if c { seq }]... [else { seq }]A
func (p *parser) conditional() Command {
	start, nesting := p.token.span.Start, p.nesting
	c := &If{Branches: []Branch{p.branch()}}
	for c.Else == nil && p.token.is("else") && p.peek().kind != colon {
		p.next()
		if p.token.is("if") {
			p.nest() // in the core, each is inside the one before
			c.Branches = append(c.Branches, p.branch())
		} else {
			c.Else = new(p.body("after else"))
		}
	}
	p.nesting = nesting
	c.Annotation = p.annotation()
	if p.token.is("else") {
		p.unexpected(`";"`, "an if has one annotation, after its last branch")
	}
	c.At = p.since(start)
	return c
}

// if c { seq }
func (p *parser) branch() Branch {
	start := p.token.span.Start
	p.next()
	p.branchTest = p.token.span.Start
	condition, body := p.claim(), p.body("after the condition")
	return Branch{p.since(start), condition, body}
}

// e[{t, ...}](e, ...; result, ...) | witness {t, ...}
func (p *parser) call(callee Expr) Command {
	start, terms := callee.Where().Start, p.givenTerms()
	if word, ok := callee.(*Ident); ok && word.Text == "witness" && terms != nil && p.token.kind != leftParen {
		return &Witness{p.since(start), terms}
	}
	c := &Call{Callee: callee, Terms: terms}
	p.expect(leftParen, "before the arguments")
	if p.token.kind != semicolon && p.token.kind != rightParen {
		c.Args = list(p, p.expr)
	}
	if !p.take(semicolon) {
		p.unexpected(`"," or ";" after an argument`, "a call names the variables for its results after a semicolon: f(X, Y; Z)")
	}
	if p.token.kind != rightParen {
		c.Results = list(p, p.result)
	}
	p.expect(rightParen, "after the results")
	c.At = p.since(start)
	return c
}

// result ::= X | var X | _
func (p *parser) result() Result {
	start, declares := p.token.span.Start, p.take(kwVar)
	name := p.ident("a variable for a result")
	return Result{p.since(start), name, declares}
}

// jump[{t, ...}](e, e, ...)[X:T, ...]
func (p *parser) jump() Command {
	start := p.token.span.Start
	p.next()
	terms := p.givenTerms()
	p.expect(leftParen, "before the jump's target")
	operands := list(p, p.expr)
	p.expect(rightParen, "after the jump's arguments")
	if p.token.kind == leftBrace && !p.token.startsLine {
		p.fail(p.token.span, "a jump's annotation has no binders", "the code after a jump never runs, so any term will do in its types")
	}
	after := p.typedVariables()
	return &Jump{p.since(start), terms, operands[0], operands[1:], after}
}
