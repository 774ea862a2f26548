package functional

import (
	"fmt"

	"github.com/loopw/loopw/logic"
)

// Error says where a term breaks which rule.
type Error struct {
	Span    logic.Span
	Rule    string
	Message string
}

func (e *Error) Error() string { return "functional rule " + e.Rule + ": " + e.Message }

// site is a use of a rule.
type site struct {
	span logic.Span
	rule string
}

// fail abandons the walk, up to the deferred catch.
func (s site) fail(format string, args ...any) {
	panic(&Error{s.span, s.rule, fmt.Sprintf(format, args...)})
}

func (s site) count(what string, have, want int) {
	if have != want {
		s.fail("the number of %s is %d, and must be %d", what, have, want)
	}
}

func (s site) same(have, want logic.Type) {
	if !logic.EqualTypes(have, want) {
		p := logic.Printer{Name: logic.DistinctNames()}
		s.fail("the type is %s, and must be %s", p.Type(have), p.Type(want))
	}
}

func catch(err *error) {
	switch failure := recover().(type) {
	case nil:
	case *Error:
		*err = failure
	default:
		panic(failure)
	}
}
