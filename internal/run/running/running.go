// Package running holds what the interpreter and the evaluator of functional
// terms have in common: results, comparisons, errors and the count of steps.
package running

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/loopw/loopw/logic"
)

// Kind is the kind of a value.
type Kind uint8

// The kinds of value.
const (
	Number Kind = iota
	Star
	Procedure
)

// Result is a name with its value at the end of a run.
type Result struct {
	Name   string
	Kind   Kind
	Number logic.Int
}

func (r Result) String() string {
	switch r.Kind {
	case Star:
		return r.Name + " = *"
	case Procedure:
		return r.Name + " = <proc>"
	default:
		return r.Name + " = " + r.Number.String()
	}
}

// Lines returns the results as text, one on each line.
func Lines(results []Result) string {
	var b strings.Builder
	for _, result := range results {
		b.WriteString(result.String() + "\n")
	}
	return b.String()
}

// Holds reports whether the condition of an if is true.
func Holds(left logic.Int, relation logic.Relation, right logic.Int) bool {
	order := left.Cmp(right)
	return order == 0 && relation != logic.RelBelow || order < 0 && relation != logic.RelEqual
}

// The causes of an Error.
var (
	ErrTargetReturned = errors.New("the target of this jump returned")
	ErrStepLimit      = errors.New("stopped at the limit")
	ErrInterrupted    = errors.New("interrupted")
)

// Error says where a run stopped, and why.
type Error struct {
	Span  logic.Span
	Cause error
}

func (e *Error) Error() string { return e.Cause.Error() }

func (e *Error) Unwrap() error { return e.Cause }

// batch is how many steps pass between two looks at the context.
const batch = 1 << 12

// Meter hands out steps in batches, so that taking one costs a subtraction.
type Meter struct {
	limit, granted int64
}

// NewMeter returns a meter that allows so many steps, or any number if limit is 0.
func NewMeter(limit int64) Meter { return Meter{limit: limit} }

// Grant returns a positive number of further steps, or why the run ends at span.
func (m *Meter) Grant(ctx context.Context, span logic.Span) (int64, error) {
	steps := int64(batch)
	if m.limit > 0 {
		steps = min(steps, m.limit-m.granted)
	}
	switch {
	case ctx.Err() != nil:
		return 0, &Error{span, fmt.Errorf("%w after %d steps", ErrInterrupted, m.granted)}
	case steps == 0:
		return 0, &Error{span, fmt.Errorf("%w of %d steps", ErrStepLimit, m.granted)}
	}
	m.granted += steps
	return steps, nil
}
