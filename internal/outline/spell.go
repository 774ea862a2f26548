package outline

import (
	"slices"
	"strings"

	"github.com/loopw/loopw/internal/formula"
	"github.com/loopw/loopw/internal/varnames"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/solvers/builtin"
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
	excess  int // of the texts over tightLength
}

// New returns the outline of a derivation that the kernel has accepted.
func New(p *derivation.Program, style Style) *Outline { return &Outline{program: p, style: style} }

// A term may have 2^200 leaves, and n obligations n hypotheses each. So each is
// abbreviated, and much more so once the long texts of a part of the outline have spent the budget.
const (
	budget                           = 2 << 20
	roomyLength, tightLength         = 10_000, 80
	roomyHypotheses, tightHypotheses = 1000, 8
	hypothesisLength                 = 20 // what one more spends, however short it is
)

func (o *Outline) printer() logic.Printer {
	p := logic.Printer{Name: o.names.Of, Report: o.style.Report, Limit: roomyLength}
	if o.excess > budget {
		p.Limit = tightLength
	}
	return p
}

func (o *Outline) counted(text string) string {
	o.excess += max(len(text)-tightLength, 0)
	return text
}

func (o *Outline) term(t *logic.Term) string { return o.counted(o.printer().Term(t)) }

func (o *Outline) claim(c logic.Claim) string {
	text := o.counted(o.printer().Claim(c))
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
		return o.counted(formula.Type(p, t))
	}
	return o.counted(p.Type(t))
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
				patterns[n] = logic.Printer{Limit: roomyLength}.Term(pattern.Term())
			}
			clauses[i] = f.Name + "(" + strings.Join(patterns, ", ") + ") = " + o.term(clause.Body)
			o.names.Leave(scope)
		}
		definitions = append(definitions, clauses)
	}
	return definitions
}

// Goal returns what obligation n concludes.
func (o *Outline) Goal(n int) string { return o.claim(o.program.Obligations[n-1].Goal) }

// Obligations calls visit on each. An identity of polynomials needs no hypothesis, and is given none.
func (o *Outline) Obligations(visit func(number int, sequent string)) {
	o.excess = 0
	for i, obligation := range o.program.Obligations {
		if obligation.Hypotheses != nil && builtin.Identity(obligation.Goal) {
			obligation.Hypotheses = nil
		}
		visit(i+1, o.sequent(obligation))
	}
}

// statement returns the lemma that is obligation n. Its variables are its own, whatever is in scope.
func (o *Outline) statement(n int) string {
	if o.style.Erased {
		return ""
	}
	own := Outline{style: o.style, excess: o.excess}
	return o.counted(own.sequent(o.program.Obligations[n-1]))
}

func (o *Outline) sequent(s logic.Sequent) string {
	defer o.names.Leave(o.names.Enter())
	var shown []string
	rest := s.Hypotheses
	for ; rest != nil && len(shown) < roomyHypotheses && (o.excess <= budget || len(shown) < tightHypotheses); rest = rest.Older() {
		shown = append(shown, o.claim(rest.Newest()))
	}
	if rest != nil {
		shown = append(shown, "...")
	}
	slices.Reverse(shown)
	o.excess += max(len(shown)-tightHypotheses, 0) * hypothesisLength
	return strings.TrimLeft(strings.Join(shown, ", ")+" |- ", " ") + o.claim(s.Goal)
}
