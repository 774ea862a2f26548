package guess

import (
	"crypto/sha256"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/loopw/loopw/internal/guess/horn"
	"github.com/loopw/loopw/logic"
)

// memory keeps what was found for each system, so that an editor pays only for the procedure that has changed.
type memory struct {
	mutex sync.Mutex
	// When recent is full it becomes older, so a long-lived server stays bounded.
	recent, older map[digest]*result
}

const generation = 5000

// digest stands for all that a search depends on, but for the names of the functions that it defines.
type digest [sha256.Size]byte

func (m *memory) recall(key digest) *result {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if r := m.recent[key]; r != nil {
		return r
	}
	return m.older[key]
}

func (m *memory) keep(key digest, r *result) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.recent == nil || len(m.recent) >= generation {
		m.recent, m.older = map[digest]*result{}, m.recent
	}
	m.recent[key] = r
}

// hasher writes terms so that those which differ only in the identity of their variables read alike.
type hasher struct {
	io.Writer
	vars  map[*logic.Var]int
	large logic.TermMap[int]
	count int
}

func hash(write func(*hasher)) digest {
	sum := sha256.New()
	write(&hasher{Writer: sum, vars: map[*logic.Var]int{}})
	return digest(sum.Sum(nil))
}

func (h *hasher) terms(terms ...*logic.Term) {
	for _, t := range terms {
		if t.Large() {
			if n, seen := h.large.Get(t); seen {
				fmt.Fprint(h, " @", n)
				continue
			}
			h.count++
			h.large.Set(t, h.count)
		}
		fmt.Fprint(h, "(", uint8(t.Op()), " ", t.Num())
		if v := t.Var(); v != nil {
			if _, seen := h.vars[v]; !seen {
				h.vars[v] = len(h.vars)
			}
			fmt.Fprint(h, " ", h.vars[v])
		} else if t.Op() == logic.OpCall {
			fmt.Fprint(h, " ", t.Func().Name)
		} else if t.IsCondition() {
			_, relation, _, _ := t.Comparison()
			fmt.Fprint(h, " ", t.Notation(), relation)
		}
		for part := range t.Parts {
			h.terms(part)
		}
		fmt.Fprint(h, ")")
	}
	fmt.Fprint(h, ";")
}

func hashTheory(theory *logic.Theory) digest {
	return hash(func(h *hasher) {
		for _, f := range theory.Functions() {
			h.terms(f.Decreases...)
			for _, clause := range f.Clauses {
				h.terms(head(f.Name, clause), clause.Body)
			}
		}
	})
}

func hashSystem(theory digest, system *horn.System) digest {
	clauses := slices.Clone(system.Goals)
	var places []logic.Pos // only their order matters
	for _, l := range system.Loops {
		clauses, places = slices.Concat(clauses, l.Entries, l.Rounds, l.Steps), append(places, l.Span.Start, l.Span.End, l.Decreases.Start)
	}
	slices.Sort(places)
	rank := func(at logic.Pos) string { return fmt.Sprint(slices.BinarySearch(places, at)) }
	return hash(func(h *hasher) {
		fmt.Fprint(h, theory, len(system.Goals))
		for _, l := range system.Loops {
			fmt.Fprintln(h, rank(l.Span.Start), rank(l.Span.End), rank(l.Decreases.Start), l.While, l.Annotated, l.Measured, len(l.Entries), len(l.Rounds))
			for _, name := range l.Names {
				fmt.Fprintln(h, name.Text, name.Role)
				h.terms(name.Term)
			}
		}
		lemmas := 0
		for _, c := range clauses {
			fmt.Fprintln(h, rank(c.Obligation.Span.Start), uint8(c.Obligation.Origin.Cause), len(c.Lemmas))
			for _, atom := range append(slices.Clip(c.Premises), c.Head) {
				if fmt.Fprint(h, slices.Index(system.Loops, atom.Loop)); atom.Loop == nil {
					h.terms(atom.Condition)
				}
				h.terms(atom.Args...)
			}
			for ; lemmas < len(c.Lemmas); lemmas++ { // each list of them is the start of the longer ones
				fmt.Fprintln(h, c.Lemmas[lemmas].Name, c.Lemmas[lemmas].Imported)
				for _, claim := range append(c.Lemmas[lemmas].Hypotheses.List(), c.Lemmas[lemmas].Goal) {
					h.terms(claim.Left, claim.Right)
				}
			}
			for _, hint := range c.Advice.Hints {
				fmt.Fprintln(h, hint.Lemma, hint.Names)
				h.terms(hint.Terms...)
			}
		}
	})
}
