package elaborate

import (
	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/logic"
)

// block gives the empty annotation to a block that has none and whose label is used as a value.
func (e *elaborator) block(c *syntax.Block) syntax.Command {
	b := &Block{Elaborated: node(c.At), Label: c.Label, Annotation: e.annotation(&c.Annotation)}
	defer e.labels.Truncate(e.labels.Size())
	use := &label{procedure: e.exits.procedure}
	if c.Label != nil && b.Annotation == nil {
		e.labels.Put(c.Label.Text, use)
	} else if c.Label != nil {
		e.labels.hide(*c.Label)
	}
	if b.Body = e.body(&c.Body); use.isValue {
		b.Annotation = &c.Annotation
	}
	return b
}

// conditional rewrites
//
//	if c { s } else if d { t } else { u }{x}X:T
//
// as
//
//	if c { s } else { if d { t } else { u }{x}X:T; witness {x}; }{x}X:T
//
// where d sees the same variables as c.
func (e *elaborator) conditional(c *syntax.If) syntax.Command {
	annotation := e.annotation(&c.Annotation)
	var first, last *If
	for _, branch := range c.Branches {
		whole := syntax.At{Span: logic.Span{Start: branch.Span.Start, End: c.Span.End}}
		next := e.test(whole, branch.Condition, annotation != nil)
		next.Then, next.Annotation = e.body(&branch.Body), annotation
		if last == nil {
			first = next
		} else {
			last.Else = &Body{At: whole, Commands: append([]syntax.Command{next}, witness(whole, annotation)...), Open: true}
		}
		last = next
	}
	if c.Else != nil {
		otherwise := e.body(c.Else)
		last.Else = &otherwise
	}
	return first
}

func witness(at syntax.At, a *syntax.Annotation) []syntax.Command {
	if a == nil {
		return nil
	}
	terms := &syntax.Terms{At: at}
	for i := range a.Binders {
		terms.List = append(terms.List, &a.Binders[i])
	}
	return []syntax.Command{&syntax.Witness{At: at, Terms: terms}}
}

// test returns an if without branches. A condition c that is not the core's becomes
//
//	if (if c then 1 else 0) = 1
//
// So does an equality where there is no annotation, since its negation then reads t != u.
func (e *elaborator) test(at syntax.At, condition syntax.Formula, annotated bool) *If {
	if c, ok := condition.(*syntax.Claim); ok && c.Relation <= logic.RelBelow {
		_, leftIsValue := c.Left.(*syntax.Operand)
		_, rightIsValue := c.Right.(*syntax.Operand)
		if annotated || c.Relation != logic.RelEqual || leftIsValue || rightIsValue {
			return &If{Elaborated: node(at), Left: e.expr(syntax.AsExpr(c.Left)), Relation: c.Relation, Right: e.expr(syntax.AsExpr(c.Right))}
		}
	}
	place := syntax.At{Span: condition.Where()}
	indicator := &syntax.Conditional{At: place, Condition: condition, Then: numeral(place, "1"), Else: numeral(place, "0")}
	return &If{Elaborated: node(at), Left: syntax.AsExpr(indicator), Relation: logic.RelEqual, Right: numeral(place, "1")}
}

func numeral(at syntax.At, digits string) *syntax.Numeral {
	return &syntax.Numeral{At: at, Digits: digits}
}
