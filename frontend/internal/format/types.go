package format

import (
	"slices"
	"unicode/utf8"

	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/logic"
)

func (p *printer) typ(typ syntax.Type) {
	switch t := typ.(type) {
	case *syntax.Claim:
		p.print("(")
		p.claim(t)
		p.print(")")
	case *syntax.Nat:
		p.print("nat", "(")
		p.term(t.Term)
		p.print(")")
	case *syntax.Not:
		p.print("~")
		p.typ(t.Type)
	case *syntax.Signature:
		p.signature(t)
	default:
		p.print(p.next.Text)
	}
}

func (p *printer) signature(s *syntax.Signature) {
	p.print("proc", "(")
	p.group(aligned, func() {
		p.parameters(s.Forall, "in", s.In)
		p.print(";")
		p.gap(item{kind: together})
		p.parameters(s.Exists, "out", s.Out)
		p.print(")")
	})
}

func (p *printer) parameters(binders []syntax.Ident, direction string, parameters []syntax.Typed) {
	if bound := p.binders(binders); p.next.Text != direction {
		return
	} else if wide(binders) {
		p.gap(item{kind: asNeeded})
	} else if bound {
		p.print(" ")
	}
	p.print(direction)
	if len(parameters) > 0 {
		p.print(" ")
		list(p, parameters, p.typed)
	}
}

// wide reports whether wrapped parameters gain more below the binders than the line that this costs.
func wide(binders []syntax.Ident) bool {
	width := 0
	for _, binder := range binders {
		width += utf8.RuneCountInString(binder.Text) + len(", ")
	}
	return width > 3*step
}

func (p *printer) typed(t syntax.Typed) {
	if t.Name.Text != "" {
		p.print(t.Name.Text, ":")
	}
	p.typ(t.Type)
}

func (p *printer) ident(name syntax.Ident) { p.print(name.Text) }

// binders reports whether there are braces, which the tree does not tell if they are empty.
func (p *printer) binders(names []syntax.Ident) bool {
	if p.next.Text != "{" {
		return false
	}
	p.print("{")
	list(p, names, p.ident)
	p.print("}")
	return true
}

func (p *printer) givenTerms(terms *syntax.Terms) {
	if terms != nil {
		p.print("{")
		list(p, terms.List, p.term)
		p.print("}")
	}
}

func (p *printer) claim(f syntax.Formula) {
	c := f.(*syntax.Claim)
	if c.Relation == logic.RelAbsurd {
		p.print("$")
		return
	}
	p.group(aligned, func() {
		p.term(c.Left)
		p.gap(item{kind: together})
		p.print(p.next.Text, " ")
		p.term(c.Right)
	})
}

func (p *printer) term(term syntax.Term) {
	switch t := term.(type) {
	case *syntax.Apply:
		p.print(t.Func.Text, "(")
		list(p, t.Args, p.term)
		p.print(")")
	case *syntax.Paren:
		p.print("(")
		p.term(t.Inner)
		p.print(")")
	case *syntax.Binary:
		p.chain(t)
	default:
		p.print(p.next.Text)
	}
}

// chain prints the operators of one precedence in a loop: their tree leans left,
// and may be logic.MaxDepth deep.
func (p *printer) chain(last *syntax.Binary) {
	var operands []syntax.Term
	first := syntax.Term(last)
	for b, more := last, true; more && (b.Op == logic.OpMul) == (last.Op == logic.OpMul); b, more = first.(*syntax.Binary) {
		operands, first = append(operands, b.Right), b.Left
	}
	p.group(aligned, func() {
		p.term(first)
		for _, operand := range slices.Backward(operands) {
			p.gap(item{kind: asNeeded})
			p.print(p.next.Text, " ")
			p.term(operand)
		}
	})
}
