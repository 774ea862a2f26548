// Package dispatch sends the obligations of checked derivations to solvers, and
// decides what their answers are worth.
package dispatch

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/semaphore"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/logic/kernel"
	"github.com/loopw/loopw/solvers"
)

// Dispatcher is safe for concurrent use. Its bound on concurrency, and its
// memory of answers, hold across all the derivations that it is given.
type Dispatcher struct {
	// KeepProofs leaves each certificate in its Result. They may take many times
	// the memory of the program. Set it, More and Library before the first use.
	KeepProofs bool
	// More, if not nil, gives solvers to try after the others. It is called only
	// where an obligation needs more than a glance.
	More func() []solvers.Solver
	// Library, if not nil, has the solvers for the standard library, in place of the others.
	Library []solvers.Solver

	solvers []solvers.Solver
	timeout time.Duration
	jobs    int
	slots   *semaphore.Weighted
	answers cache
	// taken and settled count obligations.
	taken, settled atomic.Int64
}

// New returns a dispatcher that tries the solvers in order, for at most the
// timeout in all on one obligation, and works on at most jobs at once.
func New(list []solvers.Solver, timeout time.Duration, jobs int) *Dispatcher {
	jobs = max(jobs, 1)
	return &Dispatcher{solvers: list, timeout: timeout, jobs: jobs, slots: semaphore.NewWeighted(int64(jobs))}
}

// Progress returns how many obligations are settled, of those given so far.
func (d *Dispatcher) Progress() (settled, taken int) {
	return int(d.settled.Load()), int(d.taken.Load())
}

// batch is the work on one derivation.
type batch struct {
	*Dispatcher
	*Panel
	checked *kernel.Checked
	advice  map[int]logic.Advice
	results []Result
	observe func(number int, result Result)
	files   []*file

	// The rest is for what a glance leaves.
	members  []solvers.Solver
	meanings *meanings
	library  map[int]*stocked // by index
}

// Discharge returns the result for obligation n at index n-1. An obligation
// that ctx leaves no time for is open.
func (d *Dispatcher) Discharge(ctx context.Context, checked *kernel.Checked) []Result {
	return d.DischargeAdvised(ctx, checked, nil)
}

// DischargeAdvised is Discharge, and passes the solvers a derivation's Advice. With its Files, each
// file has the lemmas of what it imports, and a lemma of the library may be Unneeded.
func (d *Dispatcher) DischargeAdvised(ctx context.Context, checked *kernel.Checked, advice map[int]logic.Advice, files ...derivation.File) []Result {
	if !checked.Valid() {
		panic("dispatch: the derivation has not passed the kernel")
	}
	observe, _ := ctx.Value(observerKey{}).(func(int, Result))
	b := batch{Dispatcher: d, Panel: NewPanel(checked.Theory(), d.solvers...), checked: checked, advice: advice,
		results: make([]Result, checked.Len()), observe: observe}
	b.divide(files)
	d.taken.Add(int64(len(b.results) - b.setAside()))
	b.glance(ctx)
	b.solve(ctx)
	return b.results
}

// glanceChunk is how many easy obligations are worth a goroutine.
const glanceChunk = 1024

// glance settles what the first solver sees at once.
func (b *batch) glance(ctx context.Context) {
	var next atomic.Int64
	work := func() {
		for {
			start := int(next.Add(glanceChunk)) - glanceChunk
			if start >= len(b.results) || ctx.Err() != nil || !b.slots.TryAcquire(1) && b.slots.Acquire(ctx, 1) != nil {
				return
			}
			b.glanceAt(start, min(start+glanceChunk, len(b.results)))
			b.slots.Release(1)
		}
	}
	var helpers sync.WaitGroup
	for range min(b.jobs-1, len(b.results)/glanceChunk) {
		helpers.Go(work)
	}
	work()
	helpers.Wait()
}

func (b *batch) glanceAt(start, end int) {
	settled := 0
	for i := start; i < end; i++ {
		if b.results[i].Status == Unneeded {
			continue
		}
		if b.record(i, b.Glance(b.checked.Obligation(i+1))); b.results[i].Status == Proved {
			settled++
		}
	}
	b.settled.Add(int64(settled))
}
