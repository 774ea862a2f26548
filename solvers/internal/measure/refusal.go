package measure

import (
	"fmt"
	"slices"
	"strings"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/descent"
	"github.com/loopw/loopw/solvers/internal/counterexample"
)

// failure is a call at which a candidate is not shown to fall.
type failure struct {
	measure candidate
	call    descent.Call
	values  logic.Valuation // at which it does not; nil if it merely is not proved to
	passed  int             // how far the candidate got
}

// note keeps the failure that tells most: that of the candidate which got furthest, with values if it has any.
func (s *seeker) note(f *failure) {
	sameMeasure := s.nearest != nil && slices.EqualFunc(s.nearest.measure[f.call.Caller], f.measure[f.call.Caller], logic.Equal)
	switch {
	case sameMeasure && (f.values == nil) != (s.nearest.values == nil):
		if f.values != nil {
			s.nearest = f
		}
	case s.nearest == nil || f.passed > s.nearest.passed:
		s.nearest = f
	}
}

func (s *seeker) refusal() *logic.DefinitionError {
	f := s.nearest
	if f == nil {
		first := s.Functions[0]
		return &logic.DefinitionError{Span: first.Span, Message: first.Name + " is not shown to terminate: no measure was found"}
	}
	caller := f.call.Caller
	var parts []string
	for _, part := range f.measure[caller] {
		parts = append(parts, part.String())
	}
	if caller.Decreases != nil {
		parts = parts[:len(caller.Decreases)]
	}
	measure := strings.Join(parts, ", ")
	if len(parts) > 1 {
		measure = "(" + measure + ")"
	}
	subject, hint := "its measure "+measure, ""
	if caller.Decreases == nil {
		subject = "no measure that was tried falls at every call: " + measure
		hint = fmt.Sprintf(`end the recursion there, or name a measure that falls: "fun %s(...) decreases ... = ..."`, caller.Name)
	}
	fault := fmt.Sprintf("is not proved to fall at the call %s", f.call.Term)
	if f.values != nil {
		where, nested := s.describe(f)
		if fault = fmt.Sprintf("does not fall at the call %s%s", f.call.Term, where); nested {
			hint = "nothing is known of a function's values until it is shown to terminate: test what you need of them with \"if\""
		}
	}
	return &logic.DefinitionError{Span: f.call.Case.Clause.Span, Hint: hint,
		Message: fmt.Sprintf("%s is not shown to terminate: %s %s", caller.Name, subject, fault)}
}

// describe spells out small values of a failure, and reports whether a nested call is among them.
func (s *seeker) describe(f *failure) (where string, nested bool) {
	sequent := s.abstract(f.call.Falls(f.measure[f.call.Caller], f.measure[f.call.Callee]))
	values := counterexample.New(s.Known, sequent, testSteps).Shrink(f.values, 10*testSteps)
	var own []*logic.Var
	var items []string
	for _, pattern := range f.call.Case.Clause.Patterns {
		if v := pattern.Var; v != nil {
			if own = append(own, v); v.Name() != "_" {
				items = append(items, fmt.Sprintf("%s = %s", v.Name(), values[v]))
			}
		}
	}
	for _, v := range sequent.Vars() {
		if !slices.Contains(own, v) {
			items, nested = append(items, fmt.Sprintf("%s = %s", v.Name(), values[v])), true
		}
	}
	if items == nil {
		return "", false
	}
	return ", where " + strings.Join(items, ", "), nested
}
