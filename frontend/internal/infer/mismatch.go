package infer

import (
	"fmt"
	"slices"
	"strings"

	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/obligations"
)

// reportMismatch says why no conversion leads from one type to the other.
func (in *inferencer) reportMismatch(origin obligations.Origin, span logic.Span, unassigned bool) {
	d := source.Diagnostic{Code: source.TypeMismatch, Span: span, Focus: origin.Focus, Message: origin.Denied("does not")}
	part := firstDifference(origin.Has, origin.Wanted)
	holder := origin.Subject
	if holder == "" || origin.Argument > 0 || part.path != nil {
		holder = "it"
	}
	var printer logic.Printer
	d.Notes = source.Contrast(holder+" has", printer.Type(part.has), "wanted", printer.Type(part.wanted))
	if part.path != nil {
		const shownSteps = 6
		if len(part.path) > shownSteps {
			part.path = append(part.path[:shownSteps:shownSteps], "...")
		}
		d.Notes = slices.Insert(d.Notes, 0, "the two procedure types differ at "+strings.Join(part.path, " of ")+", where")
	}
	if part.counts != "" {
		d.Notes = append(d.Notes, part.counts)
	}
	switch {
	case unassigned && origin.Cause == obligations.LoopEntry:
		d.Message, d.Hint = origin.Subject+" is never assigned before the loop", "give it its first value: the invariant must hold at the start"
	case unassigned && origin.Cause == obligations.MissingElse:
		d.Message, d.Hint = origin.Subject+" is never assigned if the condition is false", "add an else branch, or assign it before the if"
	case unassigned:
		d.Message, d.Hint = origin.Subject+" is never assigned", "it is still *: give it a value before the body ends"
	case part.path == nil:
		d.Hint = hintForShapes(part.has, part.wanted)
	}
	in.report(d)
}

func hintForShapes(has, wanted logic.Type) string {
	_, hasClaim := has.(logic.Claim)
	_, wantsClaim := wanted.(logic.Claim)
	variable, wantsVariable := wanted.(logic.TypeVar)
	switch {
	case hasClaim && wanted == logic.Absurd{}:
		return `if the facts here are contradictory, say so with ":> $"`
	case has == logic.Absurd{} && wantsClaim:
		return `$ is a known fact here, so "*" has any equality type`
	case has == logic.Absurd{}:
		return "to get any type from $, jump to a procedure that returns it, and annotate the jump"
	case wantsVariable:
		return hintForTypeVariable(variable)
	case wantsClaim:
		return `the value of an equality type is "*"`
	}
	return ""
}

const truthHint = "there are no truth values: use the numbers 1 and 0"

func hintForTypeVariable(t logic.TypeVar) string {
	switch strings.ToLower(t.Name) {
	case "bool", "boolean":
		return truthHint
	case "int", "integer", "nat":
		return `the only numbers are the natural numbers, whose type is "nat"`
	}
	return "the type variable " + t.Name + " stands for itself alone, and is never instantiated"
}

// difference is the first part at which two types have different shapes.
type difference struct {
	has, wanted logic.Type
	path        []string // from the part outwards
	counts      string   // how two procedure types differ at their top
}

// firstDifference returns the zero value if the shapes agree.
func firstDifference(has, wanted logic.Type) difference {
	p, isProc := has.(*logic.Proc)
	q, wantsProc := wanted.(*logic.Proc)
	if !isProc || !wantsProc {
		if logic.Correspond(has, wanted, (*logic.Var).Fresh, func(_, _ *logic.Term) {}) {
			return difference{}
		}
		return difference{has: has, wanted: wanted}
	}
	for _, count := range []struct {
		noun        string
		has, wanted int
	}{
		{"in parameter", len(p.In), len(q.In)}, {"out parameter", len(p.Out), len(q.Out)},
		{"in binder", len(p.Forall), len(q.Forall)}, {"out binder", len(p.Exists), len(q.Exists)},
	} {
		if count.has != count.wanted {
			return difference{has: has, wanted: wanted, counts: fmt.Sprintf("these have %s and %d", source.Count(count.has, count.noun), count.wanted)}
		}
	}
	if d := firstDifferenceAmong("in", p.In, q.In); d.has != nil {
		return d
	}
	return firstDifferenceAmong("out", p.Out, q.Out)
}

func firstDifferenceAmong(side string, has, wanted []logic.Type) difference {
	for i := range has {
		if d := firstDifference(has[i], wanted[i]); d.has != nil {
			d.path = append(d.path, fmt.Sprintf("%s parameter %d", side, i+1))
			return d
		}
	}
	return difference{}
}
