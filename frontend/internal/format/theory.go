package format

import (
	"slices"

	"github.com/loopw/loopw/frontend/internal/syntax"
)

func (p *printer) definition(c *syntax.Definition) {
	for i, clause := range c.Clauses {
		if i > 0 {
			p.gap(item{kind: newLine, offset: int8(len("fun") - len("|") - step)})
		}
		p.print(p.next.Text, " ")
		p.term(clause.Head)
		p.measure(item{kind: blank}, clause.Measure)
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
	p.measure(item{kind: together}, c.Measure)
	p.hints(c.Hints)
}

// assertions prints the separator before each clause.
func (p *printer) assertions(separator item, lists ...[]syntax.Assertion) {
	for _, clause := range slices.Concat(lists...) {
		p.gap(separator)
		p.print(p.next.Text, " ")
		p.claim(clause.Claim)
	}
}

func (p *printer) measure(separator item, m *syntax.Measure) {
	if m != nil {
		p.gap(separator)
		p.print("decreases", " ")
		list(p, m.Terms, p.term)
	}
}

func (p *printer) hints(hints []syntax.Hint) {
	if len(hints) > 0 {
		p.gap(item{kind: together})
		p.print("by", " ")
		list(p, hints, p.hint)
	}
}

func (p *printer) hint(h syntax.Hint) {
	if p.ident(h.Lemma); len(h.Values) == 0 {
		return
	}
	p.print("(")
	list(p, h.Values, func(value syntax.HintValue) {
		p.print(value.Name.Text, " ", ":=", " ")
		p.term(value.Term)
	})
	p.print(")")
}
