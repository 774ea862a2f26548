package outline

import (
	"slices"
	"strings"

	"github.com/loopw/loopw/internal/write/abridge"
	"github.com/loopw/loopw/internal/write/formula"
	"github.com/loopw/loopw/internal/write/varnames"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

// Style says how an outline writes types.
type Style struct {
	// Erased leaves them out, and Formulas writes them as formulas.
	Erased, Formulas bool
	// Report puts every operation and claim in parentheses, as the technical report does.
	Report bool
	// Instances asks for the terms chosen for binders.
	Instances bool
}

// Outline is a derivation in text. Ask for its definitions, lines and obligations in that order.
type Outline struct {
	program *derivation.Program
	style   Style
	names   varnames.Speller
	room    abridge.Budget
}

// New returns the outline of a derivation that the kernel has accepted.
func New(p *derivation.Program, style Style) *Outline {
	return &Outline{program: p, style: style, room: budget}
}

// Each part of an outline has the budget. Hypotheses draw on it too, as n obligations may have n each.
const (
	budget                           = 2 << 20
	roomyHypotheses, tightHypotheses = 1000, 8
	hypothesisLength                 = 20 // what one more spends, however short it is
)

func (o *Outline) printer() logic.Printer {
	return logic.Printer{Name: o.names.Of, Report: o.style.Report, Limit: o.room.Limit()}
}

func (o *Outline) term(t *logic.Term) string { return o.room.Charge(o.printer().Term(t)) }

func (o *Outline) claim(c logic.Claim) string {
	text := o.room.Charge(o.printer().Claim(c))
	if o.style.Report && text != "$" {
		return "(" + text + ")"
	}
	return text
}

func (o *Outline) typ(t logic.Type) string {
	if o.style.Erased {
		return ""
	}
	defer o.names.Leave(o.names.Enter())
	p := o.printer()
	if o.spellBinders(t, p.Limit); o.style.Formulas {
		return o.room.Charge(formula.Type(p, t))
	}
	return o.room.Charge(p.Type(t))
}

// genericArgs are types, so they are erased with the others.
func (o *Outline) genericArgs(args []logic.GenericArg) string {
	if o.style.Erased {
		return ""
	}
	defer o.names.Leave(o.names.Enter())
	return o.room.Charge(o.printer().GenericArgs(args))
}

// spellBinders lets binders that stand side by side in t have one spelling. It looks
// at no more parts than there is room for, and returns the room that is left.
func (o *Outline) spellBinders(t logic.Type, room int) int {
	p, ok := t.(*logic.Proc)
	if !ok {
		return room - 1
	}
	defer o.names.Leave(o.names.Enter())
	side := func(binders []*logic.Var, types []logic.Type) {
		for i := 0; i < len(binders) && room > 0; i, room = i+1, room-1 {
			o.names.Of(binders[i])
		}
		for i := 0; i < len(types) && room > 0; i++ {
			room = o.spellBinders(types[i], room-1)
		}
	}
	side(p.Forall, p.In)
	side(p.Exists, p.Out)
	return room
}

// Definitions returns the clauses of each function.
func (o *Outline) Definitions() (definitions [][]string) {
	for _, f := range o.program.Theory.Functions() {
		clauses := make([]string, len(f.Clauses))
		for i, clause := range f.Clauses {
			scope, patterns := o.names.Enter(), make([]string, len(clause.Patterns))
			for n, pattern := range clause.Patterns {
				patterns[n] = logic.Printer{Limit: abridge.RoomyLength}.Term(pattern.Term())
			}
			clauses[i] = f.Name + "(" + strings.Join(patterns, ", ") + ")" + o.measure(f.Decreases) + " = " + o.term(clause.Body)
			o.names.Leave(scope)
		}
		definitions = append(definitions, clauses)
	}
	return definitions
}

func (o *Outline) measure(terms []*logic.Term) (text string) {
	for i, t := range terms {
		if i == 0 {
			text = " decreases " + o.term(t)
		} else {
			text += ", " + o.term(t)
		}
	}
	return text
}

// Goal returns what obligation n concludes.
func (o *Outline) Goal(n int) string { return o.claim(o.program.Obligations[n-1].Goal) }

// Obligations calls visit on each.
func (o *Outline) Obligations(visit func(number int, sequent string)) {
	o.room = budget
	for i, obligation := range o.program.Obligations {
		visit(i+1, o.sequent(abridge.Obligation(obligation)))
	}
}

// statement returns the lemma that is obligation n. Its variables are its own, whatever is in scope.
func (o *Outline) statement(n int) string {
	if o.style.Erased {
		return ""
	}
	own := Outline{style: o.style, room: o.room}
	return o.room.Charge(own.sequent(o.program.Obligations[n-1]))
}

func (o *Outline) sequent(s logic.Sequent) string {
	defer o.names.Leave(o.names.Enter())
	var shown []string
	rest := s.Hypotheses
	for ; rest != nil && len(shown) < roomyHypotheses && (!o.room.Overdrawn() || len(shown) < tightHypotheses); rest = rest.Older() {
		shown = append(shown, o.claim(rest.Newest()))
	}
	if rest != nil {
		shown = append(shown, "...")
	}
	slices.Reverse(shown)
	o.room -= abridge.Budget(max(len(shown)-tightHypotheses, 0) * hypothesisLength)
	return strings.TrimLeft(strings.Join(shown, ", ")+" |- ", " ") + o.claim(s.Goal)
}
