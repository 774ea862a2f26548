package findings

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/obligations"
	"github.com/loopw/loopw/obligations/dispatch"
)

// valueFuel bounds the work on one value that a message shows.
const valueFuel = 5_000_000

// Sides returns the values of the two sides of a refuted goal, in the order in
// which they are written. A claim that is more than one comparison has none.
func Sides(goal logic.Claim, result dispatch.Result, theory *logic.Theory) (sides [2]logic.Int, ok bool) {
	left, relation, right, compares := goal.Condition().Comparison()
	switch {
	case !compares:
		_, written, _ := goal.Written()
		return result.Sides, written == logic.RelAbsurd
	case relation == logic.RelAtLeast || relation == logic.RelAbove:
		return [2]logic.Int{result.Sides[1], result.Sides[0]}, true
	case relation == logic.RelUnequal:
		if sides[0], ok = valueOf(left, result.Values, theory); ok {
			sides[1], ok = valueOf(right, result.Values, theory)
		}
		return sides, ok
	}
	return result.Sides, true
}

// valueOf is false for a term that has a variable with no value, or is too costly.
func valueOf(t *logic.Term, at logic.Valuation, theory *logic.Theory) (logic.Int, bool) {
	valued := true
	new(logic.Walker).Walk(t, func(part *logic.Term) {
		if v := part.Var(); v != nil {
			_, has := at[v]
			valued = valued && has
		}
	})
	value, err := (&logic.Evaluator{Theory: theory, Fuel: valueFuel}).Value(t, at)
	return value, valued && err == nil
}

func (f *finding) refuted(result dispatch.Result) {
	f.Code, f.Message = source.Refuted, f.Origin.Denied("does not")
	at := logic.Valuation{}
	for _, v := range f.Vars() {
		at[v] = logic.Int{} // a solver leaves out what is 0
	}
	maps.Copy(at, result.Values)
	result.Values = at

	sides, compares := Sides(f.Goal, result, f.theory)
	values := number(sides[0]) + " and " + number(sides[1])
	outcome := "its sides are " + values
	switch _, relation, _ := f.Goal.Written(); {
	case f.Origin.Clause == nil && f.conversion():
		outcome = "these are " + values
	case f.Origin.Claims != nil:
		outcome = "their terms differ: a procedure's claims are compared term by term"
	case relation == logic.RelAbsurd:
		outcome = "nothing is contradictory"
	case !compares:
		outcome = "it is false"
	}
	if f.Origin.Clause != nil {
		f.state(at, outcome)
	} else {
		f.Notes = append(f.Notes, point(f.variables(f.Vars(), at))+outcome)
	}
	f.explainDenials(at)
}

// state gives the values of a clause's names, and then of what else the obligation speaks of.
func (f *finding) state(at logic.Valuation, outcome string) {
	clause := f.Origin.Clause
	now, before := f.named(clause.Values, at), f.named(clause.Before, at)
	// Of the variables of one name, nothing says which is the present one.
	count := map[string]int{}
	for _, v := range f.Vars() {
		count[v.Name()]++
	}
	others := slices.DeleteFunc(f.Vars(), func(v *logic.Var) bool {
		return count[v.Name()] > 1 || slices.ContainsFunc(clause.Values, func(named obligations.Value) bool { return named.Name == v.Name() })
	})
	switch context := f.variables(others, at); {
	case len(before) == 0:
		f.Notes = append(f.Notes, point(append(now, context...))+outcome)
	case f.Origin.Cause == obligations.Measure:
		after, _ := valueOf(f.Goal.Condition().Left(), at, f.theory)
		start, _ := valueOf(f.Goal.Condition().Right(), at, f.theory)
		f.Notes = append(f.Notes, "a round starts "+point(append(before, context...))+"with the measure at "+number(start),
			"and ends "+point(now)+"with it at "+number(after))
	default:
		f.Notes = append(f.Notes, "a round starts "+strings.TrimSpace(point(append(before, context...))), "and ends "+point(now)+"where "+outcome)
	}
}

func (f *finding) named(values []obligations.Value, at logic.Valuation) (items []string) {
	for _, named := range values {
		if value, ok := valueOf(named.Term, at, f.theory); ok {
			items = append(items, named.Name+" = "+number(value))
		}
	}
	return items
}

// variables spells as many as a message shows, and leaves the rest empty.
func (f *finding) variables(variables []*logic.Var, at logic.Valuation) []string {
	items := make([]string, len(variables))
	for i, v := range variables[:min(len(variables), shownValues)] {
		items[i] = f.printer.Name(v) + " = " + number(at[v])
	}
	return items
}

// point returns "at x = 0, y = 1 ", or nothing if there is no item.
func point(items []string) string {
	if len(items) == 0 {
		return ""
	}
	if rest := len(items) - shownValues; rest > 0 {
		items = append(items[:shownValues:shownValues], fmt.Sprintf("... (%d more)", rest))
	}
	return "at " + strings.Join(items, ", ") + " "
}

func number(n logic.Int) string { return logic.Printer{Limit: 100}.Term(logic.Num(n)) }

// explainDenials says why a parameter ~(c) does not rule out values at which c holds.
func (f *finding) explainDenials(at logic.Valuation) {
	for list, seen := f.Denied, 0; list != nil && seen < shownValues; list, seen = list.Older(), seen+1 {
		denied := list.Newest().Condition()
		if value, ok := valueOf(denied, at, f.theory); ok && value.Sign() != 0 && !denied.Closed() {
			f.Notes = append(f.Notes, "the parameter of type ~"+f.printer.Type(list.Newest())+
				" does not rule this out: it is a procedure and no fact, and a label may have that type while the claim holds")
			f.Hint = "for a fact, give the parameter the type " + f.printer.Type(logic.Holds(logic.Negate(denied)))
			return
		}
	}
}
