// Package guess finds the invariants and the measures that a program leaves out. None of it
// is trusted: what it finds is source text, which is elaborated and checked like any other.
//
// The program is inferred with an unknown invariant for each loop, and package horn reads its
// obligations as clauses. Package model runs those, and package ways proposes candidates
// from the states that it sees and from the text, by the table in strategy.go. The search
// then works back from each goal: it takes the candidates that rule out the values at which
// the goal fails, does the same for the duties of those, and has the built-in prover
// confirm the whole. Everything counts steps, so the result is the same on every machine.
package guess

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/internal/guess/horn"
	"github.com/loopw/loopw/internal/sketch"
	"github.com/loopw/loopw/internal/system/fault"
	"github.com/loopw/loopw/internal/system/parallel"
	"github.com/loopw/loopw/logic"
)

// Found is what has been guessed for a program.
type Found struct {
	// Loops has the clauses for each loop that needs any, by the start of its Span.
	Loops map[logic.Pos]sketch.Guess
	// Definitions has the "fun" commands that those need, by the start of the first loop that they are for.
	Definitions map[logic.Pos][]string
}

// Guesser is safe for concurrent use. The zero value is ready.
type Guesser struct{}

// Find guesses for the loops that are wanted, on so many procedures at once. An error is a fault of its own.
func (g *Guesser) Find(ctx context.Context, unit *frontend.Unit, wanted func(*sketch.Loop) bool, jobs int) (*Found, error) {
	found := &Found{map[logic.Pos]sketch.Guess{}, map[logic.Pos][]string{}}
	unknown := unit.With(sketch.Request{Unknowns: true})
	if unknown.Errors != nil { // it has passed a limit on size
		return found, nil
	}
	names := newNamer(unknown)
	type outcome struct {
		Found
		err error
	}
	work := func(ctx context.Context, system *horn.System) (o outcome) {
		o.err = fault.Guard(unit.Sources.Last().Path, func() error {
			s := newSearch(ctx, system, names)
			o.Found = s.write(s.run())
			return nil
		})
		return o
	}
	for o := range parallel.Map(ctx, jobs, horn.Read(unknown.Derivation, unknown.Obligations, unknown.Sketch, wanted), work) {
		if o.err != nil {
			return nil, o.err
		}
		maps.Copy(found.Loops, o.Loops)
		maps.Copy(found.Definitions, o.Definitions)
	}
	return found, nil
}

// Request returns what to infer the program with.
func (f *Found) Request() sketch.Request {
	var definitions []string
	for _, at := range slices.Sorted(maps.Keys(f.Definitions)) {
		definitions = append(definitions, f.Definitions[at]...)
	}
	return sketch.Request{Guesses: f.Loops, Definitions: strings.Join(definitions, "\n")}
}
