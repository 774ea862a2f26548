// Package findings says what became of obligations, in the user's own names.
package findings

import (
	"fmt"
	"slices"
	"strings"

	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/obligations"
	"github.com/loopw/loopw/obligations/dispatch"
)

// How much of a long list a message shows.
const (
	shownValues     = 12
	shownHypotheses = 8
	shownNamesakes  = 6
)

// Names returns a name for each variable of the sequent, the same in every
// report, under which no two read alike.
func Names(sequent logic.Sequent) func(*logic.Var) string {
	names := logic.DistinctNames()
	for _, v := range sequent.Vars() {
		names(v)
	}
	return names
}

// finding is a diagnostic under construction.
type finding struct {
	source.Diagnostic
	obligations.Obligation
	theory  *logic.Theory
	printer logic.Printer
	shown   []*logic.Var
}

// Diagnose explains an obligation that is refuted or open.
func Diagnose(o obligations.Obligation, result dispatch.Result, theory *logic.Theory) source.Diagnostic {
	f := &finding{Diagnostic: source.Diagnostic{Span: o.Span, Focus: o.Origin.Focus}, Obligation: o, theory: theory}
	names := Names(o.Sequent)
	f.printer.Name = func(v *logic.Var) string {
		if !slices.Contains(f.shown, v) {
			f.shown = append(f.shown, v)
		}
		return names(v)
	}
	if result.Status == dispatch.Refuted {
		f.refuted(result)
	} else {
		f.open(result, theory)
	}
	if clause := o.Origin.Clause; clause != nil && clause.Reached != (logic.Span{}) {
		f.Related = append(f.Related, source.Related{Span: clause.Reached, Message: "this is on the way that leaves"})
	}
	f.tellNamesakesApart(names)
	return f.Diagnostic
}

func (f *finding) note(label, text string) {
	f.Notes = append(f.Notes, fmt.Sprintf("%-8s %s", label, text))
}

// conversion notes what was to be shown, and reports whether that is a pair of terms.
func (f *finding) conversion() (pair bool) {
	holder := f.Origin.Subject
	if holder == "" || f.Origin.Argument > 0 {
		holder = "it"
	}
	switch f.Origin.Has.(type) {
	case logic.Nat:
		f.Notes = source.Contrast(holder+" has", f.printer.Type(f.Origin.Has), "wanted", f.printer.Type(f.Origin.Wanted))
	case *logic.Proc:
		if claims := f.Origin.Claims; claims != nil {
			f.Notes = append([]string{"the two procedure types differ in one claim, where"},
				source.Contrast(holder+" has", f.printer.Claim(claims[0]), "wanted", f.printer.Claim(claims[1]))...)
			return false
		}
		f.Notes = append([]string{"the two procedure types differ in one term, where"},
			source.Contrast(holder+" has", f.printer.Term(f.Goal.Left), "wanted", f.printer.Term(f.Goal.Right))...)
	default:
		f.note("wanted", f.printer.Claim(f.Goal))
		return false
	}
	return true
}

func (f *finding) open(result dispatch.Result, theory *logic.Theory) {
	f.Code, f.Message = source.Open, "not proved that "+f.Origin.String()
	if f.Origin.Cause == obligations.Termination {
		f.Hint = `give it a measure that falls in every round: "decreases ..." before its body`
		return
	}
	f.conversion()
	f.hypotheses()
	if result.Attempt == nil || len(result.Answers) == 0 || result.Fault != nil {
		f.Notes = append(f.Notes, result.Reason())
		return
	}
	for _, answer := range result.Answers {
		f.Notes = append(f.Notes, answer.Solver+": "+answer.Reason)
	}
	if function, undefined := theory.Undefined(f.Sequent); result.Awaits != "" {
		f.Hint = "it follows from lemma " + result.Awaits + ", once that is proved"
	} else if undefined && f.Origin.Generics.Bind(function) {
		f.Message += ", whatever the generic parameter " + function.Name + " is"
		f.Hint = `ask for what is needed of it, in a "requires" or in the type of a parameter`
	} else if undefined {
		f.Message += ": " + function.Name + " has no definition"
		f.Hint = hintForUndefined(function.Name, theory)
	} else if stuck := result.Stuck(); stuck != nil {
		name := fmt.Sprint("step", f.Number)
		if f.Origin.Cause == obligations.Lemma {
			name = f.Origin.Subject + "_step"
		}
		f.note("stuck at", stuck.String())
		f.Hint = fmt.Sprintf("that holds on tests, and completes the proof once it is proved before it: lemma %s: %s;", name, stuck)
	}
}

func (f *finding) hypotheses() {
	count := f.Hypotheses.Len()
	var items []string
	if count > shownHypotheses {
		items = append(items, fmt.Sprintf("... (%d more)", count-shownHypotheses))
	}
	for i := max(count-shownHypotheses, 0); i < count; i++ {
		items = append(items, f.printer.Claim(f.Hypotheses.At(i)))
	}
	if count > 0 {
		f.note("given", strings.Join(items, ", "))
	}
}

func hintForUndefined(name string, theory *logic.Theory) string {
	names := []string{"s", "p"}
	for _, defined := range theory.Functions() {
		names = append(names, defined.Name)
	}
	if near := source.DidYouMean(name, slices.Values(names)); near != "" {
		return near
	}
	return fmt.Sprintf(`define it with "fun %s(...) = ...", here or in the .theory file beside the program`, name)
}

// Reason says why an obligation is open, in one line.
func Reason(sequent logic.Sequent, result dispatch.Result, theory *logic.Theory) string {
	if function, undefined := theory.Undefined(sequent); undefined {
		return function.Name + " has no definition; " + result.Reason()
	}
	return result.Reason()
}

// tellNamesakesApart says where each variable was bound whose name another shares.
func (f *finding) tellNamesakesApart(names func(*logic.Var) string) {
	for _, v := range f.shown {
		shares := func(other *logic.Var) bool { return other != v && other.Name() == v.Name() }
		if len(f.Related) < shownNamesakes && v.Span().Start != 0 && (names(v) != v.Name() || slices.ContainsFunc(f.shown, shares)) {
			f.Related = append(f.Related, source.Related{Span: v.Span(), Message: names(v) + " is bound"})
		}
	}
}

// Vacuous warns that the assumptions are contradictory.
func Vacuous(a obligations.Assumptions) source.Diagnostic {
	whose := "this procedure"
	if a.Lemma != "" {
		whose = "lemma " + a.Lemma
	}
	f := finding{Obligation: obligations.Obligation{Sequent: logic.Sequent{Hypotheses: a.Claims}}}
	f.hypotheses()
	return source.Diagnostic{Code: source.Vacuous, Span: a.Span, Notes: f.Notes,
		Message: "the assumptions of " + whose + " are contradictory, so it holds vacuously",
		Hint:    "if that is meant, let it conclude $"}
}
