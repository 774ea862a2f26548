package dispatch

import (
	"context"
	"slices"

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
	end := len(b.results)
	for end > 0 && b.results[end-1].final() {
		end--
	}
	if end == 0 {
		return
	}
	members := b.solvers
	if b.More != nil {
		members = slices.Concat(b.solvers, b.More())
	}
	nothing := newKnowledge(b.checked.Theory())
	provisional := b.presume(ctx, end, NewPanel(b.checked.Theory(), members...), nothing)
	b.confirm(ctx, provisional, NewPanel(b.checked.Theory(), members...), nothing)
}

// presume solves the first obligations from the lemmas as they are stated. It
// returns the proofs that rest on one, by index, and records the other results.
func (b *batch) presume(ctx context.Context, end int, panel *Panel, stated knowledge) []*Result {
	provisional := make([]*Result, end)
	var workers errgroup.Group
	workers.SetLimit(b.jobs)
	for i := range end {
		if before := stated; !b.results[i].final() {
			workers.Go(func() error {
				if result := b.settle(ctx, panel, i, before); result.Status == Proved && len(before.lemmas) > 0 && (result.OnWord || len(result.used) > 0) {
					provisional[i] = &result
				} else {
					b.conclude(i, result)
				}
				return nil
			})
		}
		if lemma := b.lemma(i); lemma != nil {
			stated = stated.with(lemma)
		}
	}
	_ = workers.Wait()
	return provisional
}

// confirm records each provisional proof whose lemmas are proved, and solves the other obligations again.
func (b *batch) confirm(ctx context.Context, provisional []*Result, panel *Panel, proved knowledge) {
	var workers errgroup.Group
	workers.SetLimit(b.jobs)
	var ofStated, ofProved []*Result // the results of the lemmas so far
	for i, result := range provisional {
		lemma, before, results := b.lemma(i), proved, ofProved
		lacking := -1 // a lemma that the proof uses, and that is not proved
		if result != nil {
			lacking = slices.IndexFunc(result.used, func(index int) bool { return ofStated[index].Status != Proved })
		}
		again := func() error {
			second := resting(b.settle(ctx, panel, i, before), results)
			if second.Status == Open && lacking >= 0 {
				second = second.awaiting(result.Problem.Lemmas[result.used[lacking]].Name)
			}
			b.conclude(i, second)
			return nil
		}
		switch {
		case result == nil:
		// A solver's word may rest on any lemma that it was given.
		case len(ofProved) == len(ofStated), lacking < 0 && !result.OnWord:
			b.conclude(i, resting(*result, ofStated))
		case lemma != nil:
			_ = again()
		default:
			workers.Go(again)
		}
		if lemma == nil {
			continue
		}
		if ofStated = append(ofStated, &b.results[i]); b.results[i].Status == Proved {
			proved, ofProved = proved.with(lemma), append(ofProved, &b.results[i])
		}
	}
	_ = workers.Wait()
}

// resting returns the result, on a solver's word if a lemma that it uses is.
func resting(result Result, lemmas []*Result) Result {
	result.OnWord = result.OnWord || slices.ContainsFunc(result.used, func(index int) bool { return lemmas[index].OnWord })
	return result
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

// settle returns what the known lemmas make of the obligation at an index,
// solving it unless an identical one has been.
func (b *batch) settle(ctx context.Context, panel *Panel, i int, known knowledge) Result {
	problem := solvers.Problem{Sequent: b.checked.Obligation(i + 1), Lemmas: known.lemmas, Advice: b.advice[i+1]}
	problem.Name, _ = b.checked.Lemma(i + 1)
	return b.answers.once(ctx, problem, known, func() Result {
		if b.slots.Acquire(ctx, 1) != nil {
			return cancelled()
		}
		defer b.slots.Release(1)
		result := panel.Solve(ctx, problem, b.timeout)
		if !b.KeepProofs {
			result.Proof = nil
		}
		return result
	})
}
