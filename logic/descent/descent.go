// Package descent shows definitions to terminate by a measure. It is trusted:
// an inconsistent theory certifies anything.
//
// Each function of a recursive group gets a tuple of terms in its arguments.
// At each call within the group, the callee's tuple must be lexicographically
// below the caller's wherever evaluation reaches that call. That is a sequent,
// and its certificate is checked with no lemma, over the functions that are
// already known to be total. So it holds whatever the group's own functions are,
// and by induction on the tuple every evaluation ends.
package descent

import (
	"errors"
	"fmt"
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/logic/internal/seal"
)

// Group is a recursive group that size change does not accept.
type Group struct {
	// Known holds the functions that are shown to be total so far, and none of the group.
	Known     *logic.Theory
	Functions []*logic.Function
	Calls     []Call
}

// Argument is why a group terminates.
type Argument struct {
	// Measures are over each function's Parameters, and all of one length.
	Measures map[*logic.Function][]*logic.Term
	// Proofs hold, for each of the group's Calls, a certificate of its Falls.
	Proofs []*certificate.Proof
}

// Search looks for an argument, or says why there is none. It is not trusted.
type Search func(Group) (Argument, *logic.DefinitionError)

// NewTheory is logic.NewTheory, and also accepts the groups for which search
// finds an argument that passes the checks.
func NewTheory(definitions []logic.Definition, search Search) (*logic.Theory, []*logic.DefinitionError) {
	return logic.NewMeasuredTheory(seal.New(), definitions, func(known *logic.Theory, group []*logic.Function) *logic.DefinitionError {
		calls, refusal := callsWithin(group)
		if refusal != nil {
			return refusal
		}
		argument, refusal := search(Group{known, slices.Clone(group), slices.Clone(calls)})
		if refusal != nil {
			return refusal
		}
		if err := accept(known, group, calls, argument); err != nil {
			return &logic.DefinitionError{Span: group[0].Span, Message: fmt.Sprintf("the proof that %s terminates is refused: %v", group[0].Name, err)}
		}
		return nil
	})
}

// accept checks the argument, and leaves it with the functions.
func accept(known *logic.Theory, group []*logic.Function, calls []Call, argument Argument) error {
	for _, f := range group {
		f.Measure = slices.Clone(argument.Measures[f])
		if len(f.Measure) == 0 || len(f.Measure) != len(group[0].Measure) {
			return errors.New("the measures are empty, or differ in length")
		}
		if slices.ContainsFunc(f.Measure, func(part *logic.Term) bool { return !fixed(known, f, part) }) {
			return errors.New("a measure is not a total function of the arguments")
		}
	}
	if len(argument.Proofs) != len(calls) {
		return errors.New("there is not one certificate for each call")
	}
	checker, falls := certificate.NewChecker(known), map[*logic.Function]evidence{}
	for i, call := range calls {
		fall := Fall{call, call.Falls(call.Caller.Measure, call.Callee.Measure), argument.Proofs[i]}
		if _, err := checker.Check(fall.Sequent, nil, fall.Proof); err != nil {
			return err
		}
		falls[call.Caller] = append(falls[call.Caller], fall)
	}
	for _, f := range group {
		f.Evidence = falls[f]
	}
	return nil
}

// fixed reports whether the arguments of f decide the value of t.
func fixed(known *logic.Theory, f *logic.Function, t *logic.Term) bool {
	is := true
	new(logic.Walker).Walk(t, func(part *logic.Term) {
		if part.Op() == logic.OpVar && !slices.Contains(f.Parameters, part.Var()) || part.Op() == logic.OpCall && known.Lookup(part.Func()) == nil {
			is = false
		}
	})
	return is
}

// Fall is a call, with the checked proof that the measure falls there.
type Fall struct {
	Call
	Sequent logic.Sequent
	Proof   *certificate.Proof
}

type evidence []Fall

func (evidence) ShowsTermination() {}

// Falls returns the calls that f makes within its group, if it terminates by a measure.
func Falls(f *logic.Function) []Fall {
	falls, _ := f.Evidence.(evidence)
	return slices.Clone(falls)
}
