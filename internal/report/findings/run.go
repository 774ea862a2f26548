package findings

import (
	"slices"

	"github.com/loopw/loopw/internal/run/interpret"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/obligations"
	"github.com/loopw/loopw/obligations/dispatch"
)

// Broken explains an obligation that a checking run has found false.
func Broken(o obligations.Obligation, at *interpret.Broken, theory *logic.Theory) source.Diagnostic {
	return Diagnose(o, Refutation(o, at), theory)
}

// Refutation returns the values at which a run has found an obligation false.
func Refutation(o obligations.Obligation, at *interpret.Broken) dispatch.Result {
	result := dispatch.Result{Status: dispatch.Refuted, Solver: "run", Values: at.Values(), Attempt: new(dispatch.Attempt)}
	left, _, right := o.Goal.Written()
	result.Sides[0], _ = at.Value(left)
	result.Sides[1], _ = at.Value(right)
	if clause := o.Origin.Clause; clause != nil {
		var walker logic.Walker
		for _, named := range slices.Concat(clause.Values, clause.Before) {
			walker.Walk(named.Term, func(t *logic.Term) {
				if v := t.Var(); v != nil {
					result.Values[v], _ = at.Value(t)
				}
			})
		}
	}
	return result
}

// Untested says that a checking run came to an obligation and could not evaluate it.
func Untested(o obligations.Obligation, reason error) source.Diagnostic {
	return source.Diagnostic{Code: source.Open, Span: o.Span, Focus: o.Origin.Focus,
		Message: "not tested that " + o.Origin.String(), Notes: []string{reason.Error()}}
}
