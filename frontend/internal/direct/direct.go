// Package direct runs a syntax tree as the language's description reads, for tests.
//
// It shares only the parser with the product: no elaboration, no types, and other
// arithmetic. So it is a second opinion on what a program computes and on what its
// clauses say. It passes continuations, and its environments never change, so a label
// is just the two. It expects a program that is valid.
package direct

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/logic"
)

// Reasons why a run has no output, besides a Broken.
var (
	ErrLimit    = errors.New("the run is too long, or a number too large")
	ErrReturned = errors.New("the target of a jump returned")
)

// Broken is a requires, ensures, assert, invariant or decreases that is false.
type Broken struct{ Span logic.Span }

func (b Broken) Error() string { return fmt.Sprintf("the clause at byte %d is false", b.Span.Start) }

// value is a number, a procedure, or * if it is neither.
type value struct {
	number *big.Int
	call   func(args []value, then func(results []value))
}

func (v value) String() string {
	switch {
	case v.number != nil:
		return v.number.String()
	case v.call != nil:
		return "<proc>"
	}
	return "*"
}

type next func(*environment)

// context is where a command stands.
type context struct {
	// first is the size of the environment as the body began, and shown its annotation.
	first int
	shown []syntax.Typed
	// exits are by syntax.ExitKind.
	exits [3]next
	// procedure is the size of the environment as the nearest procedure began.
	procedure int
}

type machine struct {
	functions map[string]*syntax.Definition
	fuel      int
	checks    bool
}

// stop ends a run, as a panic.
type stop struct{ error }

// Run returns the top-level variables as loopw run prints them. With checks, it tests
// each clause whose names are all the program's.
func Run(file *syntax.File, maxSteps int, checks bool) (output string, err error) {
	defer func() {
		if r := recover(); r != nil {
			stopped, ok := r.(stop)
			if !ok {
				panic(r)
			}
			err = stopped.error
		}
	}()
	m := &machine{functions: map[string]*syntax.Definition{}, fuel: maxSteps, checks: checks}
	for _, command := range file.Commands {
		if d, ok := command.(*syntax.Definition); ok {
			m.functions[d.Clauses[0].Head.Func.Text] = d
		}
	}
	m.sequence(file.Commands, context{}, nil, func(end *environment) {
		var lines []string
		for ; end != nil; end = end.older {
			if end.variable {
				lines = append(lines, fmt.Sprintf("%s = %s\n", end.name, end.value))
			}
		}
		slices.Reverse(lines)
		output = strings.Join(lines, "")
	})
	return output, nil
}

func (m *machine) step() {
	if m.fuel--; m.fuel < 0 {
		panic(stop{ErrLimit})
	}
}
