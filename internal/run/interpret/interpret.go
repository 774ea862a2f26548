// Package interpret runs programs, and can test their obligations as it goes.
//
// A derivation is compiled to instructions over numbered slots. Frames live on the
// heap, so no run deepens Go's stack. A label keeps the frames as they are when
// its block is entered, and whichever of them is changed later is copied first.
//
// Throughout, a derivation is one that the kernel would accept, maxSteps 0 sets no
// limit, and a run that stops early gives a *running.Error.
package interpret

import (
	"context"

	"github.com/loopw/loopw/internal/run/running"
	"github.com/loopw/loopw/logic/derivation"
)

// Program is a compiled derivation. It is for one goroutine at a time.
type Program struct {
	*machine
	top    *routine
	places map[*derivation.Name]place
}

// Prepare compiles p, for a checking run unless checks is nil.
func Prepare(p *derivation.Program, checks *Checks) *Program { return prepare(p, p.Steps, checks) }

func prepare(p *derivation.Program, steps []derivation.Step, checks *Checks) *Program {
	prepared := &Program{machine: newMachine(p, checks)}
	prepared.top, prepared.places = prepared.compile(steps)
	return prepared
}

// Run is Program.Run without checks.
func Run(ctx context.Context, p *derivation.Program, maxSteps int64) ([]running.Result, error) {
	return Prepare(p, nil).Run(ctx, maxSteps)
}

// Run returns the top-level variables at the end, in order of declaration.
func (p *Program) Run(ctx context.Context, maxSteps int64) ([]running.Result, error) {
	end, err := p.runTop(ctx, maxSteps)
	if err != nil {
		return nil, err
	}
	var names []*derivation.Name
	for _, step := range p.program.Steps {
		if declaration, ok := step.(*derivation.Variable); ok {
			names = append(names, declaration.Name)
		}
	}
	return p.results(end, names), nil
}

// Call is like Run, but adds a call of a top-level procedure as the program's last
// command, and returns that call's results. Each argument is a numeral or *. An
// error that is no *running.Error says why the call cannot be made.
func (p *Program) Call(ctx context.Context, maxSteps int64, name string, args []string) ([]running.Result, error) {
	callee, err := lookUp(p.program, name)
	if err != nil {
		return nil, err
	}
	end, err := p.runTop(ctx, maxSteps)
	// A call that jumps back into the top level comes to the last command again.
	for err == nil && end.closure.routine == p.top {
		var entry *frame
		if entry, err = p.enterAsWritten(ctx, name, end.get(p.places[callee].slot), args); err == nil {
			end, err = p.run(entry)
		}
	}
	if err != nil {
		return nil, err
	}
	return p.results(end, end.closure.routine.source.Out), nil
}

// Steps returns how many steps the last run or call took.
func (p *Program) Steps() int64 { return p.meter.Taken() }

// Untested returns the obligations that have been reached but could not be
// evaluated, each with the reason.
func (p *Program) Untested() map[int]error { return p.untested }

func (p *Program) runTop(ctx context.Context, maxSteps int64) (*frame, error) {
	p.meter = running.NewMeter(ctx, maxSteps)
	return p.run(p.start(&procedure{routine: p.top}, nil))
}

// results leaves out the names that the user did not write.
func (p *Program) results(end *frame, names []*derivation.Name) []running.Result {
	var results []running.Result
	for _, name := range names {
		if !name.Generated {
			results = append(results, end.get(p.places[name].slot).result(name.Text))
		}
	}
	return results
}
