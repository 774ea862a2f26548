package format

import (
	"slices"

	"github.com/loopw/loopw/frontend/internal/syntax"
)

func (p *printer) expr(expr syntax.Expr) {
	switch e := expr.(type) {
	case *syntax.Arithmetic:
		p.term(e.Term)
	case *syntax.Coercion:
		p.coercions(e)
	case *syntax.Procedure:
		p.procedure(e)
	case *syntax.Instantiation:
		p.print(e.Name.Text, "[")
		list(p, e.Args, p.genericArg)
		p.print("]")
	default:
		p.token()
	}
}

func (p *printer) procedure(e *syntax.Procedure) {
	p.group(hanging, func() {
		if p.print("proc"); len(e.Generics) > 0 {
			p.print("[")
			list(p, e.Generics, p.generic)
			p.print("]")
		}
		s := &e.Signature
		p.signature(s)
		p.assertions(item{kind: newLine}, s.Requires, s.Ensures)
		p.bodyAfterClauses(e.Body, len(s.Requires)+len(s.Ensures) > 0)
	})
}

func (p *printer) generic(g syntax.Generic) {
	if p.ident(g.Name); g.Function {
		p.print("(")
		list(p, make([]struct{}, g.Arity), func(struct{}) { p.print("_") })
		p.print(")")
	}
}

func (p *printer) genericArg(arg syntax.GenericArg) {
	if arg.Type != nil {
		p.typ(arg.Type)
		return
	}
	p.print("(")
	list(p, arg.Params, p.ident)
	p.print(")", " ", "=>", " ")
	p.term(arg.Body)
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
