package format

import (
	"slices"

	"github.com/loopw/loopw/frontend/internal/syntax"
)

func (p *printer) sequence(commands []syntax.Command) {
	for _, c := range commands {
		p.gap(item{kind: newLine})
		p.group(hanging, func() {
			p.command(c)
			p.print(";")
		})
	}
}

func (p *printer) command(command syntax.Command) {
	switch c := command.(type) {
	case *syntax.Binding:
		p.binding(c)
	case *syntax.Count:
		p.print(p.next.Text, "(", c.Name.Text, ")")
	case *syntax.Block:
		if c.Label != nil {
			p.print(c.Label.Text, ":")
		}
		p.body(c.Body)
		p.annotation(c.Annotation)
	case *syntax.Loop:
		p.loop(c)
	case *syntax.If:
		p.conditional(c)
	case *syntax.Call:
		p.call(c)
	case *syntax.Jump:
		p.jump(c)
	case *syntax.Witness:
		p.print("witness", " ")
		p.givenTerms(c.Terms)
	case *syntax.Definition:
		p.definition(c)
	case *syntax.Lemma:
		p.lemma(c)
	}
}

func (p *printer) binding(c *syntax.Binding) {
	switch c.Kind {
	case syntax.Constant:
		p.print("cst", " ", c.Name.Text, " ", "=", " ")
	case syntax.Variable:
		p.print("var", " ", c.Name.Text, " ", ":=", " ")
	case syntax.Assignment:
		p.print(c.Name.Text, " ", ":=", " ")
	}
	p.expr(c.Value)
}

// body belongs in the hanging group of its command or procedure.
func (p *printer) body(b syntax.Body) {
	p.gap(item{kind: blank, offset: -step})
	p.print("{")
	if len(b.Commands) == 0 && (len(p.next.Comments) == 0 || p.lineEnds(p.passed, p.next.Span.Start) == 0) {
		p.print(" ", "}")
		return
	}
	p.sequence(b.Commands)
	p.lastGap(-step)
	p.print("}")
}

func (p *printer) annotation(a syntax.Annotation) {
	p.binders(a.Binders)
	list(p, a.Vars, p.typed)
}

func (p *printer) loop(c *syntax.Loop) {
	p.print("for")
	p.givenTerms(c.Terms)
	p.print(" ", c.Index.Text, " ", ":=", " ")
	p.print(p.next.Text, " ", "until", " ")
	p.expr(c.Bound)
	p.body(c.Body)
	p.annotation(c.Annotation)
}

func (p *printer) conditional(c *syntax.If) {
	p.print("if", " ")
	condition := c.Branches[0].Condition.(*syntax.Claim)
	p.expr(syntax.AsExpr(condition.Left))
	p.print(" ", p.next.Text, " ")
	p.expr(syntax.AsExpr(condition.Right))
	p.body(c.Branches[0].Body)
	if c.Else != nil {
		p.gap(item{kind: blank, offset: -step})
		p.print("else")
		p.body(*c.Else)
	}
	p.annotation(c.Annotation)
}

func (p *printer) call(c *syntax.Call) {
	p.expr(c.Callee)
	p.givenTerms(c.Terms)
	p.print("(")
	p.group(aligned, func() {
		list(p, c.Args, p.expr)
		p.print(";")
		p.gap(item{kind: together})
		list(p, c.Results, func(r syntax.Result) { p.ident(r.Name) })
		p.print(")")
	})
}

func (p *printer) jump(c *syntax.Jump) {
	p.print("jump")
	p.givenTerms(c.Terms)
	p.print("(")
	list(p, slices.Concat([]syntax.Expr{c.Target}, c.Args), p.expr)
	p.print(")")
	list(p, c.After, p.typed)
}

func (p *printer) definition(c *syntax.Definition) {
	for i, clause := range c.Clauses {
		if i > 0 {
			p.gap(item{kind: newLine, offset: int8(len("fun") - len("|") - step)})
		}
		p.print(p.next.Text, " ")
		p.term(clause.Head)
		p.print(" ", "=", " ")
		p.term(clause.Body)
	}
}

func (p *printer) lemma(c *syntax.Lemma) {
	p.print("lemma", " ", c.Name.Text, ":")
	p.gap(item{kind: together})
	p.group(aligned, func() {
		if len(c.Hypotheses) > 0 {
			list(p, c.Hypotheses, p.claim)
			p.gap(item{kind: together})
			p.print("|-", " ")
		}
		p.claim(c.Goal)
	})
}

func (p *printer) expr(expr syntax.Expr) {
	switch e := expr.(type) {
	case *syntax.Coercion:
		p.coercions(e)
	case *syntax.Procedure:
		p.group(hanging, func() {
			p.signature(&e.Signature)
			p.body(e.Body)
		})
	default:
		p.print(p.next.Text)
	}
}

func (p *printer) coercions(last *syntax.Coercion) {
	var types []syntax.Type
	value := syntax.Expr(last)
	for c, more := last, true; more; c, more = value.(*syntax.Coercion) {
		types, value = append(types, c.Type), c.Value
	}
	p.group(hanging, func() {
		p.expr(value)
		separator := item{kind: blank}
		for _, t := range slices.Backward(types) {
			p.gap(separator)
			p.print(":>", " ")
			p.typ(t)
			separator.kind = asNeeded
		}
	})
}
