package dispatch

import (
	"context"
	"slices"
	"unique"

	"golang.org/x/sync/errgroup"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers"
)

// A lemma may serve what follows it. So that nothing waits, every obligation is
// first solved as if all the lemmas before it held. A proof then counts only
// once the lemmas that it rests on do, and is otherwise sought again from those
// that are proved. No problem depends on timing, so no verdict does.

// solve works on what a glance has left.
func (b *batch) solve(ctx context.Context) {
	if !slices.ContainsFunc(b.results, func(r Result) bool { return !r.final() }) {
		return
	}
	if b.members = b.solvers; b.More != nil {
		b.members = slices.Concat(b.solvers, b.More())
	}
	b.meanings = &meanings{theory: b.checked.Theory(), spelt: map[*logic.Function]unique.Handle[history]{}}
	b.stockLibrary()
	provisional := make([]*answer, len(b.results))
	var workers errgroup.Group
	workers.SetLimit(b.jobs)
	for _, f := range b.files {
		b.presume(ctx, f, provisional, &workers)
	}
	_ = workers.Wait()
	for _, f := range b.files {
		b.confirm(ctx, f, provisional, &workers)
	}
	_ = workers.Wait()
}

// presume solves a file's obligations from the lemmas as they are stated. It leaves
// the proofs that rest on one in provisional, by index, and records the other results.
func (b *batch) presume(ctx context.Context, f *file, provisional []*answer, workers *errgroup.Group) {
	var left []int
	for i := f.start; i < f.end; i++ {
		if b.unsettled(i) {
			left = append(left, i)
		}
	}
	if f.library {
		for _, i := range left {
			workers.Go(func() error { b.provedInLibrary(ctx, i); return nil })
		}
		return
	} else if left == nil {
		return
	}
	stated := b.offerTo(f, func(int) bool { return true })
	for i := f.start; len(left) > 0; i++ {
		if before := stated; i == left[0] {
			left = left[1:]
			workers.Go(func() error {
				if a := b.attempt(ctx, i, before); a.Status == Proved && (a.OnWord || len(a.lemmas) > 0) {
					provisional[i] = &a
				} else {
					b.conclude(i, a.Result)
				}
				return nil
			})
		}
		if lemma := b.lemma(i); lemma != nil {
			stated = stated.with(i, lemma)
		}
	}
}

// confirm records each provisional proof whose lemmas are proved, and solves the other obligations again.
func (b *batch) confirm(ctx context.Context, f *file, provisional []*answer, workers *errgroup.Group) {
	if !slices.ContainsFunc(provisional[f.start:f.end], func(a *answer) bool { return a != nil }) {
		return
	}
	unproved := func(i int) bool { return b.results[i].Status != Proved }
	proved, allProved := b.offerTo(f, func(i int) bool { return !unproved(i) }), !slices.ContainsFunc(f.imported, unproved)
	for i := f.start; i < f.end; i++ {
		first, lemma, before := provisional[i], b.lemma(i), proved
		lacking := -1 // a lemma that the proof uses, and that is not proved
		if first != nil {
			lacking = slices.IndexFunc(first.lemmas, unproved)
		}
		again := func() error {
			second := b.resting(b.attempt(ctx, i, before))
			if second.Status == Open && lacking >= 0 {
				second = second.awaiting(b.lemma(first.lemmas[lacking]).Name)
			}
			b.conclude(i, second)
			return nil
		}
		switch {
		case first == nil:
		// A solver's word may rest on any lemma that it was given.
		case lacking < 0 && (allProved || !first.OnWord):
			b.conclude(i, b.resting(*first))
		case lemma != nil:
			_ = again()
		default:
			workers.Go(again)
		}
		if lemma != nil && unproved(i) {
			allProved = false
		} else if lemma != nil {
			proved = proved.with(i, lemma)
		}
	}
}

// resting returns the result, on a solver's word if a lemma that it uses is.
func (b *batch) resting(a answer) Result {
	a.OnWord = a.OnWord || slices.ContainsFunc(a.lemmas, func(i int) bool { return b.results[i].OnWord })
	return a.Result
}

// lemma returns the obligation at an index, if it is a lemma.
func (b *batch) lemma(i int) *logic.Lemma {
	if name, is := b.checked.Lemma(i + 1); is {
		return &logic.Lemma{Name: name, Sequent: b.checked.Obligation(i + 1)}
	}
	return nil
}

func (b *batch) conclude(i int, result Result) {
	b.record(i, result)
	b.settled.Add(1)
}

// answer is a result, with the indices of the lemmas that its certificate uses.
type answer struct {
	Result
	lemmas []int
}

// settle returns what the known lemmas make of the obligation at an index,
// solving it unless an identical one has been.
func (b *batch) settle(ctx context.Context, i int, known knowledge) answer {
	problem := solvers.Problem{Sequent: b.checked.Obligation(i + 1), Lemmas: known.lemmas, Advice: b.advice[i+1]}
	problem.Name, _ = b.checked.Lemma(i + 1)
	a := answer{Result: b.answers.once(ctx, problem, known, func() Result {
		if b.slots.Acquire(ctx, 1) != nil {
			return cancelled()
		}
		defer b.slots.Release(1)
		result := known.panel.Solve(ctx, problem, known.timeout)
		if !b.KeepProofs {
			result.Proof = nil
		}
		return result
	})}
	for _, position := range a.used {
		a.lemmas = append(a.lemmas, known.indices[position])
	}
	return a
}
