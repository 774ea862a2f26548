package dispatch

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/loopw/loopw/logic"
)

// A lemma of the standard library is offered before it is proved, and is proved
// once some proof uses it. Until then it is Unneeded, and nothing rests on it.

// libraryTimeout is the least time for the library's obligations, which are known to end sooner.
const libraryTimeout = time.Minute

// stocked is an obligation of the library, and what it may use.
type stocked struct {
	once   sync.Once
	known  knowledge
	needed bool // whether or not a proof uses it
}

// setAside marks the lemmas of the library as Unneeded, and returns how many there are.
func (b *batch) setAside() (count int) {
	for _, f := range b.files {
		if f.library {
			for _, i := range f.lemmas {
				b.record(i, Result{Status: Unneeded})
			}
			count += len(f.lemmas)
		}
	}
	return count
}

func (b *batch) stockLibrary() {
	members := b.members
	if b.Library != nil {
		members = b.Library
	}
	b.library = map[int]*stocked{}
	for _, f := range b.files {
		if !f.library {
			continue
		}
		known := b.know(newKnowledge(b.meanings, NewPanel(b.checked.Theory(), members...), max(b.timeout, libraryTimeout)), f.standard)
		for i := f.start; i < f.end; i++ {
			lemma := b.lemma(i)
			if b.library[i] = (&stocked{known: known, needed: lemma == nil}); lemma != nil {
				known = known.with(i, lemma)
			}
		}
	}
}

// unsettled reports whether the obligation at an index is still to be solved. It
// does not look at a lemma of the library, which another goroutine may be proving.
func (b *batch) unsettled(i int) bool {
	s := b.library[i]
	return (s == nil || s.needed) && !b.results[i].final()
}

// provedInLibrary solves an obligation of the library, unless that has been done.
func (b *batch) provedInLibrary(ctx context.Context, i int) bool {
	s := b.library[i]
	s.once.Do(func() {
		if !s.needed {
			b.taken.Add(1)
		}
		a := b.settle(ctx, i, s.known)
		if lacking := b.lackingInLibrary(ctx, a, s.known.indices); lacking >= 0 {
			a.Status, a.OnWord, a.Solver, a.Proof, a.lemmas = Open, false, "", nil, nil
			a.Result = a.awaiting(b.lemma(lacking).Name)
		}
		b.conclude(i, b.resting(a))
	})
	return b.results[i].Status == Proved
}

// lackingInLibrary has the library's lemmas proved that an answer may rest on, of those
// that were given. It returns the index of one that is not proved, or -1.
func (b *batch) lackingInLibrary(ctx context.Context, a answer, given []int) int {
	if !a.OnWord {
		given = a.lemmas
	}
	if at := slices.IndexFunc(given, func(i int) bool { return b.library[i] != nil && !b.provedInLibrary(ctx, i) }); at >= 0 {
		return given[at]
	}
	return -1
}

// offer is the lemmas for some obligations of a file that is not the library's.
type offer struct {
	// all has the standard lemmas before those of own, unless there are none.
	own, all knowledge
	standard []int
}

// offerTo returns the lemmas that f gets from the library, and those from other files that are admitted.
func (b *batch) offerTo(f *file, admitted func(index int) bool) offer {
	imported := slices.DeleteFunc(slices.Clone(f.imported), func(i int) bool { return !admitted(i) })
	know := func(lemmas []int) knowledge {
		return b.know(newKnowledge(b.meanings, NewPanel(b.checked.Theory(), b.members...), b.timeout), lemmas)
	}
	o := offer{own: know(imported), standard: f.standard}
	if o.standard != nil {
		o.all = know(slices.Concat(f.standard, imported))
	}
	return o
}

func (b *batch) know(known knowledge, imported []int) knowledge {
	for _, i := range imported {
		lemma := b.lemma(i)
		lemma.Imported = true
		known = known.with(i, lemma)
	}
	return known
}

func (o offer) with(i int, lemma *logic.Lemma) offer {
	if o.own = o.own.with(i, lemma); o.standard != nil {
		o.all = o.all.with(i, lemma)
	}
	return o
}

// attempt solves the obligation at an index. Whichever of the library's lemmas its answer
// rests on are proved. What stays open with them is tried without, so they cost no proof.
func (b *batch) attempt(ctx context.Context, i int, o offer) answer {
	if o.standard == nil {
		return b.settle(ctx, i, o.own)
	}
	first := b.settle(ctx, i, o.all)
	if first.Status != Open && b.lackingInLibrary(ctx, first, o.standard) < 0 || first.Fault != nil {
		return first
	}
	second := b.settle(ctx, i, o.own)
	if second.Status == Open && first.Status == Open && second.Fault == nil {
		return first
	}
	return second
}
