package format

import (
	"unicode/utf8"

	"github.com/loopw/loopw/frontend/internal/syntax"
)

func (p *printer) typ(typ syntax.Type) {
	switch t := typ.(type) {
	case *syntax.Claim:
		p.print("(")
		p.claim(t)
		p.print(")")
	case *syntax.Group:
		p.claim(t)
	case *syntax.Nat:
		if p.print("nat"); t.Term != nil {
			p.parenthesised(t.Term)
		}
	case *syntax.Not:
		p.print("~")
		p.typ(t.Type)
	case *syntax.Signature:
		p.procedureType(t)
	default:
		p.print(p.next.Text)
	}
}

// procedureType keeps its clauses on its line if they fit, unlike a procedure.
func (p *printer) procedureType(s *syntax.Signature) {
	p.group(aligned, func() {
		p.print("proc")
		p.signature(s)
		p.assertions(item{kind: together, offset: step}, s.Requires, s.Ensures)
	})
}

// signature prints what stands in the parentheses after proc, and those.
func (p *printer) signature(s *syntax.Signature) {
	p.print("(")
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
