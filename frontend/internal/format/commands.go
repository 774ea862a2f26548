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
	case *syntax.While:
		p.while(c)
	case *syntax.Exit:
		p.print(c.Kind.String())
	case *syntax.Assert:
		p.print("assert", " ")
		p.claim(c.Claim)
		p.hints(c.Hints)
	case *syntax.Import:
		p.print("import", " ")
		p.token()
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

// bodyAfterClauses gives the brace a line of its own if there are clauses, which are indented like the commands.
func (p *printer) bodyAfterClauses(b syntax.Body, clauses bool) {
	if clauses {
		p.gap(item{kind: newLine, offset: -step})
	}
	p.body(b)
}

func (p *printer) annotation(a syntax.Annotation) {
	p.binders(a.Binders)
	list(p, a.Vars, p.typed)
}

func (p *printer) loop(c *syntax.Loop) {
	p.print("for")
	p.givenTerms(c.Terms)
	p.print(" ", c.Index.Text, " ", ":=", " ")
	if c.From == nil {
		p.token()
	} else {
		p.expr(c.From)
	}
	p.print(" ", "until", " ")
	p.expr(c.Bound)
	p.assertions(item{kind: newLine}, c.Invariants)
	p.bodyAfterClauses(c.Body, len(c.Invariants) > 0)
	p.annotation(c.Annotation)
}

func (p *printer) while(c *syntax.While) {
	p.print("while", " ")
	p.claim(c.Condition)
	p.assertions(item{kind: newLine}, c.Invariants)
	p.measure(item{kind: newLine}, c.Measure)
	p.bodyAfterClauses(c.Body, len(c.Invariants) > 0 || c.Measure != nil)
	p.annotation(c.Annotation)
}

func (p *printer) conditional(c *syntax.If) {
	for i, branch := range c.Branches {
		if i > 0 {
			p.gap(item{kind: blank, offset: -step})
			p.print("else", " ")
		}
		p.print("if", " ")
		p.claim(branch.Condition)
		p.body(branch.Body)
	}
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
		if len(c.Results) > 0 {
			p.gap(item{kind: together})
			list(p, c.Results, p.result)
		}
		p.print(")")
	})
}

func (p *printer) result(r syntax.Result) {
	if r.Declares {
		p.print("var", " ")
	}
	p.ident(r.Name)
}

func (p *printer) jump(c *syntax.Jump) {
	p.print("jump")
	p.givenTerms(c.Terms)
	p.print("(")
	list(p, slices.Concat([]syntax.Expr{c.Target}, c.Args), p.expr)
	p.print(")")
	list(p, c.After, p.typed)
}
