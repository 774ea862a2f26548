package format

import (
	"slices"

	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/logic"
)

func (p *printer) claim(claim syntax.Formula) {
	switch c := claim.(type) {
	case *syntax.Claim:
		if c.Relation == logic.RelAbsurd {
			p.print("$")
		} else {
			infix(p, together, []syntax.Term{c.Left, c.Right}, p.term)
		}
	case *syntax.Chain:
		infix(p, together, c.Terms, p.term)
	case *syntax.Connective:
		infix(p, together, connected(c), p.claim)
	case *syntax.Negation:
		p.print("!", "(")
		p.claim(c.Inner)
		p.print(")")
	case *syntax.Group:
		p.print("(")
		p.claim(c.Inner)
		p.print(")")
	case *syntax.Boolean:
		p.token()
	}
}

func (p *printer) term(term syntax.Term) {
	switch t := term.(type) {
	case *syntax.Apply:
		p.print(t.Func.Text, "(")
		list(p, t.Args, p.term)
		p.print(")")
	case *syntax.Paren:
		p.parenthesised(t.Inner)
	case *syntax.Binary:
		infix(p, asNeeded, operands(t), p.term)
	case *syntax.Conditional:
		p.conditionalTerm(t)
	case *syntax.Operand:
		p.expr(t.Value)
	default:
		p.token()
	}
}

func (p *printer) parenthesised(t syntax.Term) {
	p.print("(")
	p.term(t)
	p.print(")")
}

// conditionalTerm starts a line with each else, unless all fit on one.
func (p *printer) conditionalTerm(first *syntax.Conditional) {
	p.group(aligned, func() {
		rest := syntax.Term(first)
		for c, more := first, true; more; c, more = rest.(*syntax.Conditional) {
			p.print("if", " ")
			p.claim(c.Condition)
			p.gap(item{kind: asNeeded})
			p.print("then", " ")
			p.term(c.Then)
			p.gap(item{kind: together})
			p.print("else", " ")
			rest = c.Else
		}
		p.term(rest)
	})
}

// infix prints items with the operators between them. A line may break before each.
func infix[Item any](p *printer, separator itemKind, items []Item, printItem func(Item)) {
	p.group(aligned, func() {
		for i, each := range items {
			if i > 0 {
				p.gap(item{kind: separator})
				p.print(p.next.Text, " ")
			}
			printItem(each)
		}
	})
}

// operands lists what the operators of one precedence join. It is a loop since
// their tree leans left, and may be logic.MaxDepth deep.
func operands(last *syntax.Binary) (terms []syntax.Term) {
	first := syntax.Term(last)
	for b, more := last, true; more && precedence(b.Op) == precedence(last.Op); b, more = first.(*syntax.Binary) {
		terms, first = append(terms, b.Right), b.Left
	}
	terms = append(terms, first)
	slices.Reverse(terms)
	return terms
}

func precedence(op logic.Op) int {
	switch op {
	case logic.OpAdd, logic.OpSub:
		return 0
	case logic.OpPow:
		return 2
	default:
		return 1
	}
}

// connected is operands for a connective. Implication leans right.
func connected(top *syntax.Connective) (claims []syntax.Formula) {
	rest := syntax.Formula(top)
	for c, more := top, true; more && c.Kind == top.Kind; c, more = rest.(*syntax.Connective) {
		if c.Kind == syntax.Implies {
			claims, rest = append(claims, c.Left), c.Right
		} else {
			claims, rest = append(claims, c.Right), c.Left
		}
	}
	if claims = append(claims, rest); top.Kind != syntax.Implies {
		slices.Reverse(claims)
	}
	return claims
}
