package interpret

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/loopw/loopw/internal/run/running"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

// Reasons why Procedure.Call has no results, besides a *running.Error.
var (
	ErrUnmet   = errors.New("the arguments are not known to have the parameters' types")
	ErrEscaped = errors.New("the call jumped back into the top level")
)

// Procedure is a top-level procedure that is ready to be called many times. It is
// for one goroutine at a time.
type Procedure struct {
	// Source is the procedure's text.
	Source *derivation.Procedure
	// Arity is the number of its parameters that are not claims.
	Arity int

	program *Program
	top     *frame
	gate    *gate
}

// PrepareProcedure runs the top level, unchecked, as far as the declaration of a
// name. An error that is no *running.Error says why that cannot be called with numbers.
func PrepareProcedure(ctx context.Context, p *derivation.Program, name *derivation.Name, checks *Checks, maxSteps int64) (*Procedure, error) {
	at := slices.IndexFunc(p.Steps, func(step derivation.Step) bool { declared, _ := declaration(step); return declared == name })
	if at < 0 {
		return nil, fmt.Errorf("the top level does not declare %s", name.Text)
	}
	program := prepare(p, p.Steps[:at+1], checks)
	program.muted = true
	end, err := program.runTop(ctx, maxSteps)
	if program.muted = false; err != nil {
		return nil, err
	}
	return (&Procedure{program: program, top: end}).Earlier(name)
}

// Earlier is PrepareProcedure for a name that is declared no later than p, at no further cost. The two are for the same goroutine.
func (p *Procedure) Earlier(name *derivation.Name) (*Procedure, error) {
	g, err := p.program.gateOf(name.Text, p.top.get(p.program.places[name].slot))
	if err != nil {
		return nil, err
	}
	callable := &Procedure{Source: g.source, program: p.program, top: p.top, gate: g}
	for i, t := range g.source.Signature.In {
		if isClaim(t) {
			continue
		} else if _, wanted := readArgument(t, "0"); wanted != "" {
			return nil, fmt.Errorf("cannot call %s: %s takes %s", name.Text, describeParameter(g.source, i), wanted)
		}
		callable.Arity++
	}
	return callable, nil
}

// Call passes Arity numbers, and * for each claim, and returns the results that the
// user wrote. The same calls in the same order take the same steps on every machine.
func (p *Procedure) Call(ctx context.Context, maxSteps int64, numbers ...logic.Int) ([]running.Result, error) {
	m, values := p.program, make([]value, len(p.Source.In))
	for i, t := range p.Source.Signature.In {
		if values[i] = star(); !isClaim(t) {
			values[i], numbers = value{number: numbers[0]}, numbers[1:]
		}
	}
	m.meter = running.NewMeter(ctx, maxSteps)
	p.gate.solve(values)
	for i := range values {
		if met, err := m.meets(p.gate, i, values[i]); fatal(err) {
			return nil, &running.Error{Span: p.Source.Span, Cause: err}
		} else if !met {
			return nil, ErrUnmet
		}
	}
	end, err := m.run(m.enter(p.gate, values))
	switch {
	case err != nil:
		return nil, err
	case end.closure != p.gate.closure:
		return nil, ErrEscaped
	}
	return m.results(end, p.Source.Out), nil
}

// Steps returns how many steps the last call took.
func (p *Procedure) Steps() int64 { return p.program.Steps() }
