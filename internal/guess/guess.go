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
	"sync/atomic"

	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/internal/guess/horn"
	"github.com/loopw/loopw/internal/sketch"
	"github.com/loopw/loopw/internal/system/fault"
	"github.com/loopw/loopw/internal/system/parallel"
	"github.com/loopw/loopw/logic"
)

// Found is what has been guessed for a program.
type Found struct {
	// Loops has the clauses for each loop that was wanted, by the start of its Span.
	Loops map[logic.Pos]sketch.Guess
	// Definitions has the "fun" commands that those need, by the start of the first loop that they are for.
	Definitions map[logic.Pos][]string
}

// Guesser remembers what it has found. It is safe for concurrent use, and the zero value is ready.
type Guesser struct {
	memory   memory
	searches atomic.Int64
}

// result is what a search has found, by the positions of the loops in their system.
type result struct {
	guesses     []sketch.Guess
	definitions []string
	// names are those that it asked for. It holds only where the same would be given.
	names []naming
	err   error
}

// Find guesses for the loops that are wanted, on so many procedures at once. An error is a fault of its own.
func (g *Guesser) Find(ctx context.Context, unit *frontend.Unit, wanted func(*sketch.Loop) bool, jobs int) (*Found, error) {
	found := &Found{map[logic.Pos]sketch.Guess{}, map[logic.Pos][]string{}}
	unknown := unit.With(sketch.Request{Unknowns: true})
	if unknown.Errors != nil { // it has passed a limit on size
		return found, nil
	}
	names, theory := newNamer(unknown), hashTheory(unknown.Derivation.Theory)
	systems := horn.Read(unknown.Derivation, unknown.Obligations, unknown.Sketch, wanted)
	work := func(ctx context.Context, system *horn.System) (r *result) {
		if err := fault.Guard(unit.Sources.Last().Path, func() error { r = g.solve(ctx, system, theory, names); return nil }); err != nil {
			return &result{err: err}
		}
		return r
	}
	for r := range parallel.Map(ctx, jobs, slices.Clone(systems), work) {
		if r.err != nil {
			return nil, r.err
		}
		found.add(systems[0], r)
		systems = systems[1:]
	}
	return found, nil
}

func (g *Guesser) solve(ctx context.Context, system *horn.System, theory digest, names *namer) *result {
	key := hashSystem(theory, system)
	if r := g.memory.recall(key); r != nil && names.agrees(system, r.names) {
		return r
	}
	g.searches.Add(1)
	s := newSearch(ctx, system, names)
	r := s.write(s.run())
	if ctx.Err() == nil {
		g.memory.keep(key, r)
	}
	return r
}

// Searches returns how many it has made, rather than recalled.
func (g *Guesser) Searches() int { return int(g.searches.Load()) }

func (f *Found) add(system *horn.System, r *result) {
	definitions := r.definitions
	for i, guess := range r.guesses {
		at := system.Loops[i].Span.Start
		if f.Loops[at] = guess; guess.Clauses() != nil && definitions != nil {
			f.Definitions[at], definitions = definitions, nil
		}
	}
}

// Empty reports whether there is no clause.
func (f *Found) Empty() bool {
	return !slices.ContainsFunc(slices.Collect(maps.Values(f.Loops)), func(g sketch.Guess) bool { return g.Clauses() != nil })
}

// Request returns what to infer the program with.
func (f *Found) Request() sketch.Request {
	var definitions []string
	for _, at := range slices.Sorted(maps.Keys(f.Definitions)) {
		definitions = append(definitions, f.Definitions[at]...)
	}
	return sketch.Request{Guesses: f.Loops, Definitions: strings.Join(definitions, "\n")}
}
