// Package formula writes types as the formulas that their values prove.
package formula

import (
	"strings"

	"github.com/loopw/loopw/logic"
)

const defaultLimit = 400

// Type returns t as a formula, such as
//
//	Forall x,y.((nat(x) & nat(y)) => (nat((x + y))))
//
// It names variables, writes terms and abbreviates as p does.
func Type(p logic.Printer, t logic.Type) string {
	if p.Limit == 0 {
		p.Limit = defaultLimit
	}
	w := writer{printer: p}
	w.formula(t)
	return w.String()
}

type writer struct {
	strings.Builder
	printer logic.Printer
}

func (w *writer) formula(t logic.Type) {
	switch t := t.(type) {
	case logic.Claim:
		if t.Compound() { // its connectives are not those of formulas
			w.WriteString(w.printer.Type(t))
		} else {
			w.WriteString(w.printer.Claim(t))
		}
	case *logic.Proc:
		w.implication(t)
	default:
		w.WriteString(w.printer.Type(t))
	}
}

func (w *writer) implication(p *logic.Proc) {
	w.quantifier("Forall ", p.Forall)
	if p.NeverReturns() && len(p.In) > 0 {
		w.WriteByte('~')
		w.conjunction(p.In)
		return
	}
	w.WriteByte('(')
	w.conjunction(p.In)
	w.WriteString(" => ")
	w.quantifier("Exists ", p.Exists)
	w.conjunction(p.Out)
	w.WriteByte(')')
}

func (w *writer) quantifier(keyword string, binders []*logic.Var) {
	if len(binders) > 0 {
		w.WriteString(keyword)
		w.list(len(binders), ",", func(i int) { w.WriteString(w.printer.Term(binders[i].Term())) })
		w.WriteByte('.')
	}
}

func (w *writer) conjunction(types []logic.Type) {
	if len(types) == 0 {
		w.WriteString("True")
		return
	}
	w.WriteByte('(')
	w.list(len(types), " & ", func(i int) { w.formula(types[i]) })
	w.WriteByte(')')
}

func (w *writer) list(n int, separator string, item func(int)) {
	for i := range n {
		if i > 0 {
			w.WriteString(separator)
		}
		if w.Len() > w.printer.Limit {
			w.WriteString("...")
			return
		}
		item(i)
	}
}
