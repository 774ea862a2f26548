// Package dispatch sends the obligations of checked derivations to solvers, and
// decides what their answers are worth.
package dispatch

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/kernel"
	"github.com/loopw/loopw/solvers"
)

// Dispatcher is safe for concurrent use. Its bound on concurrency, and its
// memory of answers, hold across all the derivations that it is given.
type Dispatcher struct {
	// KeepProofs leaves each certificate in its Result. They may take many times
	// the memory of the program. Set it, and More, before the first use.
	KeepProofs bool
	// More, if not nil, gives solvers to try after the others. It is called only
	// where an obligation needs more than a glance.
	More func() []solvers.Solver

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
	results []Result
	observe func(number int, result Result)
}

// Discharge returns the result for obligation n at index n-1. An obligation
// that ctx leaves no time for is open.
func (d *Dispatcher) Discharge(ctx context.Context, checked *kernel.Checked) []Result {
	if !checked.Valid() {
		panic("dispatch: the derivation has not passed the kernel")
	}
	observe, _ := ctx.Value(observerKey{}).(func(int, Result))
	b := batch{d, NewPanel(checked.Theory(), d.solvers...), checked, make([]Result, checked.Len()), observe}
	d.taken.Add(int64(len(b.results)))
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
		if b.record(i, b.Glance(b.checked.Obligation(i+1))); b.results[i].Status == Proved {
			settled++
		}
	}
	b.settled.Add(int64(settled))
}

// solve works on the rest. A lemma may serve what follows it, so that waits for
// its result: verdicts then do not depend on timing.
func (b *batch) solve(ctx context.Context) {
	last := len(b.results) - 1
	for last >= 0 && b.results[last].final() {
		last--
	}
	if last < 0 {
		return
	}
	if b.More != nil {
		b.Panel = NewPanel(b.checked.Theory(), slices.Concat(b.solvers, b.More())...)
	}
	var workers errgroup.Group
	workers.SetLimit(b.jobs)
	known := newKnowledge(b.checked.Theory())
	for i := range last + 1 {
		result, sequent := &b.results[i], b.checked.Obligation(i+1)
		name, isLemma := b.checked.Lemma(i + 1)
		switch before := known; {
		case result.final():
		case isLemma:
			b.record(i, b.settle(ctx, sequent, before))
		default:
			workers.Go(func() error { b.record(i, b.settle(ctx, sequent, before)); return nil })
		}
		if isLemma && result.Status == Proved {
			known = known.with(&logic.Lemma{Name: name, Sequent: sequent}, result.OnWord)
		}
	}
	_ = workers.Wait()
}

// settle returns the result for one obligation, solving it unless an identical one has been.
func (b *batch) settle(ctx context.Context, sequent logic.Sequent, known knowledge) Result {
	defer b.settled.Add(1)
	result := b.answers.once(ctx, sequent, known, func() Result {
		if b.slots.Acquire(ctx, 1) != nil {
			return cancelled()
		}
		defer b.slots.Release(1)
		result := b.Solve(ctx, solvers.Problem{Sequent: sequent, Lemmas: known.lemmas}, b.timeout)
		if !b.KeepProofs {
			result.Proof = nil
		}
		return result
	})
	if result.Attempt != nil {
		for _, lemma := range result.used {
			result.OnWord = result.OnWord || known.onWord[lemma]
		}
	}
	return result
}
