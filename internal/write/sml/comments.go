package sml

import (
	"fmt"
	"strings"

	"github.com/loopw/loopw/internal/write/abridge"
	"github.com/loopw/loopw/internal/write/formula"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/functional"
)

// budget is for the comments of the bindings, and again for the obligations.
const budget = 512 << 10

func (w *writer) printer() logic.Printer { return logic.Printer{Report: true, Limit: w.room.Limit()} }

// commented returns text as one comment, whatever it holds.
func commented(text string) string {
	return "(* " + strings.ReplaceAll(strings.ReplaceAll(text, "(*", "( *"), "*)", "* )") + " *)"
}

func (w *writer) comment(text string) { w.WriteString(" " + commented(w.room.Charge(text))) }

func (w *writer) formula(t logic.Type) string { return formula.Type(w.printer(), t) }

// binder writes a variable where it is bound, with the user's name if SML's differs.
func (w *writer) binder(v *functional.Variable) {
	identifier, text := w.names.of(v), ": "+w.formula(v.Type)
	if identifier != v.Name {
		text = v.Name + " " + text
	}
	w.WriteString(identifier)
	w.comment(text)
}

// opens writes the names that a pattern gives to existential binders.
func (w *writer) opens(vars []*logic.Var) {
	if len(vars) == 0 {
		return
	}
	texts := make([]string, len(vars))
	for i, v := range vars {
		texts[i] = v.Name()
	}
	w.WriteString(commented("{"+strings.Join(texts, ", ")+"}") + " ")
}

// terms writes the terms that instantiate binders.
func (w *writer) terms(terms []*logic.Term) {
	if len(terms) == 0 {
		return
	}
	texts := make([]string, len(terms))
	for i, t := range terms {
		texts[i] = w.printer().Term(t)
	}
	w.comment("[" + strings.Join(texts, ", ") + "]")
}

// coercion writes the new type and the equalities that lead to it. For a number
// the type is a context with a hole, in parentheses if it is part of a result.
func (w *writer) coercion(c *functional.Coercion, isResult bool) {
	to := w.formula(c.To) + " "
	if _, isNumber := c.To.(logic.Nat); isNumber && len(c.By) == 1 {
		layout := "{var_%[1]d/nat(var_%[1]d)}"
		if isResult {
			layout = "{var_%[1]d/(nat(var_%[1]d))}"
		}
		to = fmt.Sprintf(layout, c.By[0])
	}
	steps := make([]string, len(c.By))
	for i, by := range c.By {
		steps[i] = fmt.Sprintf("%s by #%d", w.printer().Claim(w.obligations[by-1].Goal), by)
	}
	w.comment(":> " + to + "[" + strings.Join(steps, ", ") + "]")
}

func (w *writer) listObligations(lemmas []functional.Lemma) {
	w.room = budget
	titles := map[int]string{}
	for _, lemma := range lemmas {
		titles[lemma.By] = "lemma " + lemma.Name + ": "
	}
	for i, obligation := range w.obligations {
		if i == 0 {
			w.WriteByte('\n')
		}
		obligation = abridge.Obligation(obligation)
		p := w.printer()
		p.Name = logic.DistinctNames()
		text := w.room.Charge(p.Sequent(obligation))
		if obligation.Hypotheses == nil {
			text = " |- " + text
		}
		w.WriteString(commented(fmt.Sprintf("%d: %s%s", i+1, titles[i+1], text)) + "\n")
	}
}
