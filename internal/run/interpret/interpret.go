// Package interpret runs programs.
//
// A derivation is compiled to instructions over numbered slots. Frames live on the
// heap, so no run deepens Go's stack. A label keeps the frames as they are when
// its block is entered, and whichever of them is changed later is copied first.
package interpret

import (
	"context"

	"github.com/loopw/loopw/internal/run/running"
	"github.com/loopw/loopw/logic/derivation"
)

// Run runs a derivation that the kernel has accepted, and returns its top-level
// variables in order of declaration. maxSteps 0 sets no limit. An error is a
// *running.Error.
func Run(ctx context.Context, p *derivation.Program, maxSteps int64) ([]running.Result, error) {
	top, places := compile(p)
	m := machine{meter: running.NewMeter(maxSteps)}
	end, err := m.run(ctx, m.start(&procedure{routine: top}, nil))
	if err != nil {
		return nil, err
	}
	var results []running.Result
	for _, step := range p.Steps {
		if declaration, ok := step.(*derivation.Variable); ok {
			results = append(results, end.get(places[declaration.Name].slot).result(declaration.Name.Text))
		}
	}
	return results, nil
}

// Call is like Run, but adds a call of a top-level procedure as the program's last
// command, and returns that call's results. Each argument is a numeral or *. An
// error that is no *running.Error says why the call cannot be made.
func Call(ctx context.Context, p *derivation.Program, maxSteps int64, name string, args []string) ([]running.Result, error) {
	callee, err := lookUp(p, name)
	if err != nil {
		return nil, err
	}
	top, places := compile(p)
	m := machine{meter: running.NewMeter(maxSteps)}
	end, err := m.run(ctx, m.start(&procedure{routine: top}, nil))
	// A call that jumps back into the top level comes to the last command again.
	for err == nil && end.closure.routine == top {
		var entry *frame
		if entry, err = m.enter(p.Theory, name, end.get(places[callee].slot), args); err == nil {
			end, err = m.run(ctx, entry)
		}
	}
	if err != nil {
		return nil, err
	}
	source := end.closure.routine.source
	results := make([]running.Result, len(source.Out))
	for i, out := range source.Out {
		results[i] = end.get(places[out].slot).result(out.Text)
	}
	return results, nil
}
