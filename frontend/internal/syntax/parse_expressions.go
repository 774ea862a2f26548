package syntax

// AsExpr returns the expression that a term over program names is.
func AsExpr(t Term) Expr {
	switch t := t.(type) {
	case *Ident:
		return t
	case *Numeral:
		return t
	case *Operand:
		return t.Value
	}
	return &Arithmetic{At{t.Where()}, t}
}

// e ::= t | * | e :> T | X[arg, ...] | proc(...) { seq }
func (p *parser) expr() Expr {
	switch p.token.kind {
	case star, kwProc:
		return p.callee()
	case name, numeral, leftParen, minus:
	default:
		p.unexpected("an expression", "")
	}
	e := AsExpr(p.term())
	if _, compares := p.token.kind.relation(); compares {
		p.unexpected("the end of the expression", claimAsNumberHint)
	}
	return p.coerced(p.instantiated(e))
}

// callee is an expression without arithmetic, so that a parenthesis after it opens a call.
func (p *parser) callee() Expr {
	var e Expr
	switch p.token.kind {
	case numeral:
		e = p.numeral()
	case star:
		e = &Star{At{p.token.span}}
		p.next()
	case kwProc:
		e = p.procedure()
	default:
		e = p.instantiated(new(p.ident("a name")))
	}
	return p.coerced(e)
}

// e [:> T]...
func (p *parser) coerced(e Expr) Expr {
	nesting := p.nesting
	for p.token.kind == coerce {
		operator := p.token.span
		p.nest()
		p.next()
		wanted := p.typ()
		e = &Coercion{p.since(e.Where().Start), e, operator, wanted}
	}
	p.nesting = nesting
	return e
}

// proc[[generic, ...]](...) { seq }
func (p *parser) procedure() Expr {
	start := p.token.span.Start
	p.next()
	var generics []Generic
	if p.take(leftBracket) {
		generics = list(p, p.generic)
		p.expect(rightBracket, "after the generic parameters")
	}
	signature, body := p.signature(start, p.parameter), p.body("before the procedure's body")
	return &Procedure{p.since(start), generics, signature, body}
}

// generic ::= A | f(_, ...)
func (p *parser) generic() Generic {
	g := Generic{Name: p.ident("a type variable or a function")}
	if g.Function = p.take(leftParen); g.Function {
		for more := p.token.kind != rightParen; more; more = p.take(comma) {
			if !p.takeWord("_") {
				p.unexpected(`"_"`, `a generic function has a "_" for each argument: proc[f(_, _)]`)
			}
			g.Arity++
		}
		p.expect(rightParen, "after the function's arguments")
	}
	g.At = p.since(g.Name.Span.Start)
	return g
}

// X[arg, ...], if e is a name and a bracket follows.
func (p *parser) instantiated(e Expr) Expr {
	constant, isName := e.(*Ident)
	if !isName || p.token.kind != leftBracket {
		return e
	}
	p.refuseIndex()
	p.next()
	args := list(p, p.genericArg)
	p.expect(rightBracket, "after the generic arguments")
	return &Instantiation{p.since(constant.Span.Start), *constant, args}
}

// arg ::= T | (x, ...) => t
func (p *parser) genericArg() (arg GenericArg) {
	start := p.token.span.Start
	if p.atFunction() {
		if p.next(); p.token.kind != rightParen {
			arg.Params = list(p, func() Ident { return p.ident("a name") })
		}
		p.expect(rightParen, "after the names")
		p.next()
		arg.Body = p.term()
	} else {
		arg.Type = p.typ()
	}
	arg.At = p.since(start)
	return arg
}
