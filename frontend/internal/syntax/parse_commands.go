package syntax

import (
	"strings"

	"github.com/loopw/loopw/internal/input/source"
	"github.com/loopw/loopw/logic"
)

func (p *parser) command() Command {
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
		return p.call(p.expr())
	case semicolon:
		p.unexpected("a command", `delete this ";"`)
	default:
		p.unexpected("a command", "")
	}
	return nil
}

// commandAtName tells a name from fun, lemma, if and witness, which are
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
	case word == "if" && (next == name || next == numeral || next == star || next == kwProc):
		return p.conditional()
	case word == "if" && next == leftParen && p.comparisonInParentheses():
		p.next()
		p.unexpected("a condition", `write it without parentheses: "if X < Y {"`)
	case next != leftParen && next != leftBrace && next != coerce:
		p.next()
		p.unexpected(`":=", "(" or ":" after `+source.Shorten(word), hintAfterName(word, next))
	}
	return p.call(p.expr())
}

func hintAfterName(word string, next kind) string {
	switch {
	case next == equals:
		return `assignment is ":="`
	case word == "while":
		return `every loop has a bound: "for i := 0 until N { ... }"`
	case word == "return":
		return "a procedure returns what its out parameters hold at its end"
	case word == "const" || word == "let" || word == "val":
		return `declare with "cst X = ..." or "var X := ..."`
	case next == name:
		return source.DidYouMean(word, strings.FieldsSeq("cst var for fun lemma"))
	}
	return ""
}

func (p *parser) comparisonInParentheses() bool {
	var t token
	ahead := p.lookahead()
	for range 3 {
		ahead.scan(&t)
	}
	return t.kind == equals || t.kind == atMost || t.kind == below || t.kind == illegal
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

// for[{t, ...}] i := 0 until e { seq }A
func (p *parser) loop() Command {
	start := p.token.span.Start
	p.next()
	terms := p.givenTerms()
	index := p.ident("the loop's index")
	p.expect(becomes, "after the index")
	if p.token.kind != numeral || strings.Trim(p.token.text, "0") != "" {
		p.unexpected(`"0"`, "every loop counts from 0")
	}
	p.next()
	p.expect(kwUntil, "before the loop's bound")
	bound := p.operand()
	body := p.body("before the loop's body")
	annotation := p.annotation()
	return &Loop{At: p.since(start), Terms: terms, Index: index, Bound: bound, Body: body, Annotation: annotation}
}

// if e (= | <= | <) e { seq } [else { seq }]A
func (p *parser) conditional() Command {
	start := p.token.span.Start
	p.next()
	left, relation, right := p.operand(), p.relation(), p.operand()
	condition := &Claim{p.since(left.Where().Start), &Operand{At{left.Where()}, left}, relation, &Operand{At{right.Where()}, right}}
	body := p.body("after the condition")
	c := &If{Branches: []Branch{{p.since(start), condition, body}}}
	if p.token.kind == name && p.token.text == "else" && p.peek().kind != colon {
		p.next()
		if p.token.text == "if" {
			p.unexpected(`"{" after else`, `put the second if inside the branch: "else { if ... }"`)
		}
		otherwise := p.body("after else")
		c.Else = &otherwise
	}
	c.Annotation = p.annotation()
	if p.token.kind == name && p.token.text == "else" {
		p.unexpected(`";"`, "an if has one annotation, after its last branch")
	}
	c.At = p.since(start)
	return c
}

// operand is an expression in a place where people try arithmetic.
func (p *parser) operand() Expr {
	e := p.expr()
	if k := p.token.kind; k == plus || k == minus || k == star || k == leftParen {
		p.fail(p.token.span, "an expression is a name, a numeral, * or a procedure, and cannot hold "+p.token.describe(),
			"compute the value into a variable first, with inc, dec, a loop or a call")
	}
	return e
}

// e[{t, ...}](e, ...; X, ...) | witness {t, ...}
func (p *parser) call(callee Expr) Command {
	start, terms := callee.Where().Start, p.givenTerms()
	if word, ok := callee.(*Ident); ok && word.Text == "witness" && terms != nil && p.token.kind != leftParen {
		return &Witness{p.since(start), terms}
	}
	c := &Call{Callee: callee, Terms: terms}
	p.expect(leftParen, "before the arguments")
	if p.token.kind != semicolon && p.token.kind != rightParen {
		c.Args = list(p, p.operand)
	}
	if !p.take(semicolon) {
		p.unexpected(`"," or ";" after an argument`, "a call names the variables for its results after a semicolon: f(X, Y; Z)")
	}
	c.Results = list(p, func() Result {
		name := p.ident("a variable for a result")
		return Result{At: name.At, Name: name}
	})
	p.expect(rightParen, "after the results")
	c.At = p.since(start)
	return c
}

// jump[{t, ...}](e, e, ...)[X:T, ...]
func (p *parser) jump() Command {
	start := p.token.span.Start
	p.next()
	terms := p.givenTerms()
	p.expect(leftParen, "before the jump's target")
	operands := list(p, p.operand)
	p.expect(rightParen, "after the jump's arguments")
	if p.token.kind == leftBrace && !p.token.startsLine {
		p.fail(p.token.span, "a jump's annotation has no binders", "the code after a jump never runs, so any term will do in its types")
	}
	after := p.typedVariables()
	return &Jump{p.since(start), terms, operands[0], operands[1:], after}
}

// fun f(pat, ...) = t | f(pat, ...) = t | ...
func (p *parser) definition() Command {
	start := p.token.span.Start
	var clauses []Clause
	for more := true; more; more = p.token.kind == bar {
		p.next()
		head, _ := p.application(p.ident("the function's name"))
		p.expect(equals, "after the patterns")
		body := p.term()
		clauses = append(clauses, Clause{At: p.since(head.Span.Start), Head: head, Body: body})
	}
	return &Definition{p.since(start), clauses}
}

// lemma name: [h, ... |-] h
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
	l.At = p.since(start)
	return l
}

// h ::= r | $
func (p *parser) hypothesis() Formula {
	if span := p.token.span; p.take(dollar) {
		return &Claim{At: At{span}, Relation: logic.RelAbsurd}
	}
	return p.claim()
}

// e ::= numeral | X | * | e :> T | proc(...) { seq }
func (p *parser) expr() Expr {
	var e Expr
	start, nesting := p.token.span.Start, p.nesting
	switch p.token.kind {
	case numeral:
		e = p.numeral()
	case star:
		e = &Star{At{p.token.span}}
		p.next()
	case kwProc:
		signature := p.signature(p.typedName)
		body := p.body("before the procedure's body")
		e = &Procedure{At: p.since(start), Signature: signature, Body: body}
	default:
		used := p.ident(`a name, a numeral, "*" or "proc"`)
		e = &used
	}
	for p.token.kind == coerce {
		operator := p.token.span
		p.nest()
		p.next()
		wanted := p.typ()
		e = &Coercion{p.since(start), e, operator, wanted}
	}
	p.nesting = nesting
	return e
}
