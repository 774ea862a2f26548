// Package running holds what the interpreter and the evaluator of functional
// terms have in common: results, lists, errors and the count of steps.
package running

import (
	"errors"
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

// The causes of an Error, besides logic.ErrHugePower.
var (
	ErrTargetReturned = errors.New("the target of this jump returned")
	ErrExhausted      = errors.New("this loop has run for more rounds than its measure allows")
	ErrTooDeep        = errors.New("the recursion is too deep")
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

// Returned is the error of a jump whose target has returned. An exhausted one
// follows the last round that the measure of a while loop allows.
func Returned(jump logic.Span, exhausted bool) *Error {
	if exhausted {
		return &Error{jump, ErrExhausted}
	}
	return &Error{jump, ErrTargetReturned}
}
