package solverset

import (
	"sync"

	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/builtin"
)

// Deferred is the solvers of a Choice. Under the default it does not look for Z3
// until More is called, which for most files is never.
type Deferred struct {
	First  []solvers.Solver
	looked sync.Once
	more   []solvers.Solver
}

// Deferred returns the chosen solvers, with the errors of Solvers.
func (c Choice) Deferred() (*Deferred, error) {
	if len(c.Names) == 0 && len(c.Commands) == 0 && c.Z3 == "" {
		return &Deferred{First: []solvers.Solver{builtin.New()}}, nil
	}
	list, err := c.Solvers()
	d := &Deferred{First: list}
	d.looked.Do(func() {})
	return d, err
}

// More returns the solvers to try after the First.
func (d *Deferred) More() []solvers.Solver {
	d.looked.Do(func() {
		if all, err := (Choice{}).Solvers(); err == nil {
			d.more = all[len(d.First):]
		}
	})
	return d.more
}

// Close ends the solvers' processes.
func (d *Deferred) Close() {
	d.looked.Do(func() {})
	Close(d.First)
	Close(d.more)
}
