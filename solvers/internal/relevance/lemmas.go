package relevance

import (
	"slices"
	"sync"

	"github.com/loopw/loopw/logic"
)

// Lemmas indexes the user's lemmas by their functions. Of any two lists that it
// is given, one must be a prefix of the other. The zero value is ready for concurrent use.
type Lemmas struct {
	mutex   sync.Mutex
	indexed int
	about   map[logic.Func][]int // under the zero Func, those that multiply and call nothing
}

// Small reports whether a sequent is small enough to be instantiated over and over.
func Small(s logic.Sequent) bool {
	const maxHypotheses, maxSize = 48, 4000
	if s.Hypotheses.Len() > maxHypotheses {
		return false
	}
	size := 0
	for _, claim := range append(s.Hypotheses.List(), s.Goal) {
		size += claim.Left.Size() + claim.Right.Size()
	}
	return size <= maxSize
}

// Functions returns the functions that a sequent calls, each once.
func Functions(s logic.Sequent) []logic.Func {
	var functions []logic.Func
	seen := map[logic.Func]bool{}
	s.Walk(func(t *logic.Term) {
		if t.Op() == logic.OpCall && !seen[t.Func()] {
			seen[t.Func()], functions = true, append(functions, t.Func())
		}
	})
	return functions
}

func multiplies(s logic.Sequent) (found bool) {
	s.Walk(func(t *logic.Term) {
		found = found || t.Op() == logic.OpMul && !t.Left().Closed() && !t.Right().Closed()
	})
	return found
}

// About returns the indices of lemmas on the functions and on products: for
// each, the newest and a few of the oldest.
func (x *Lemmas) About(lemmas []*logic.Lemma, functions []logic.Func) []int {
	const newest, oldest, most = 24, 8, 96
	x.mutex.Lock()
	defer x.mutex.Unlock()
	x.extend(lemmas)
	var chosen []int
	for _, f := range append(slices.Clip(functions), logic.Func{}) {
		count, _ := slices.BinarySearch(x.about[f], len(lemmas))
		for i := count - 1; i >= 0 && len(chosen) < most; i-- {
			if i < count-newest {
				i = min(i, oldest-1)
			}
			if !slices.Contains(chosen, x.about[f][i]) {
				chosen = append(chosen, x.about[f][i])
			}
		}
	}
	return chosen
}

func (x *Lemmas) extend(lemmas []*logic.Lemma) {
	if x.about == nil {
		x.about = map[logic.Func][]int{}
	}
	for ; x.indexed < len(lemmas); x.indexed++ {
		s := lemmas[x.indexed].Sequent
		if !Small(s) {
			continue
		}
		functions := Functions(s)
		if len(functions) == 0 && multiplies(s) {
			functions = []logic.Func{{}}
		}
		for _, f := range functions {
			x.about[f] = append(x.about[f], x.indexed)
		}
	}
}

// Instance returns terms for all the lemma's variables that make its goal the
// sequent's, and if need be its hypotheses some of the sequent's; or nil.
func Instance(lemma, s logic.Sequent) map[*logic.Var]*logic.Term {
	for _, goal := range [...]logic.Claim{s.Goal, {Left: s.Goal.Right, Right: s.Goal.Left}} {
		at := extended(nil, lemma.Goal, goal)
		if at == nil {
			continue
		}
		for _, wanted := range lemma.Hypotheses.List() {
			for _, have := range s.Hypotheses.List() {
				if more := extended(at, wanted, have); more != nil {
					at = more
					break
				}
			}
		}
		if len(at) == len(lemma.Vars()) {
			return at
		}
	}
	return nil
}

func extended(at map[*logic.Var]*logic.Term, pattern, subject logic.Claim) map[*logic.Var]*logic.Term {
	more := make(map[*logic.Var]*logic.Term, len(at))
	for v, t := range at {
		more[v] = t
	}
	if match(more, pattern.Left, subject.Left) && match(more, pattern.Right, subject.Right) {
		return more
	}
	return nil
}

func match(at map[*logic.Var]*logic.Term, pattern, subject *logic.Term) bool {
	if v := pattern.Var(); v != nil {
		if at[v] == nil {
			at[v] = subject
		}
		return logic.Equal(at[v], subject)
	}
	switch {
	case pattern.Op() != subject.Op() || pattern.Op() == logic.OpCall && pattern.Func() != subject.Func():
		return false
	case pattern.Op() == logic.OpSucc && pattern.Num().Cmp(subject.Num()) <= 0:
		return match(at, pattern.Left(), logic.SuccN(subject.Left(), subject.Num().Sub(pattern.Num())))
	}
	return pattern.Num().Equal(subject.Num()) &&
		slices.EqualFunc(slices.Collect(pattern.Parts), slices.Collect(subject.Parts), func(p, s *logic.Term) bool { return match(at, p, s) })
}
