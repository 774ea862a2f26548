package relevance

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"github.com/loopw/loopw/logic"
)

// Lemmas indexes the user's lemmas by their functions, or by their Operators if they call none. Of any two lists that it
// is given, one must be a prefix of the other. The zero value is ready for concurrent use.
type Lemmas struct {
	mutex     sync.Mutex
	functions [][]logic.Func // of each lemma so far
	about     map[topic][]int
	named     map[string]int
}

type topic struct {
	symbol   logic.Func
	imported bool
}

const maxHypotheses, maxSize = 48, 4000

// SizeLimit says what is Small.
var SizeLimit = fmt.Sprintf("%d symbols and %d hypotheses", maxSize, maxHypotheses)

// Small reports whether a sequent is small enough to be instantiated over and over.
func Small(s logic.Sequent) bool {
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

func product(t *logic.Term) bool {
	return t.Op() == logic.OpMul && !t.Left().Closed() && !t.Right().Closed()
}

// Operators returns a symbol for each of / and %, ^ and a product of unknowns, if the sequent has it.
func Operators(s logic.Sequent) (symbols []logic.Func) {
	s.Walk(func(t *logic.Term) {
		var symbol logic.Func
		switch {
		case t.Op() == logic.OpDiv || t.Op() == logic.OpMod:
			symbol.Name = "/"
		case t.Op() == logic.OpPow:
			symbol.Name = "^"
		case !product(t):
			return
		}
		if !slices.Contains(symbols, symbol) {
			symbols = append(symbols, symbol)
		}
	})
	return symbols
}

// Grows reports whether a sequent has a call or a power with a variable in it.
func Grows(s logic.Sequent) (grows bool) {
	s.Walk(func(t *logic.Term) { grows = grows || (t.Op() == logic.OpCall || t.Op() == logic.OpPow) && !t.Closed() })
	return grows
}

// Weight estimates what a lemma costs a search: its size, and how far its calls unfold.
func Weight(s logic.Sequent) (weight int) {
	const perUnfolding, most = 8, 100
	s.Walk(func(t *logic.Term) {
		if weight++; t.Op() != logic.OpCall {
			return
		}
		for _, arg := range t.Args() {
			_, offset := shifted(arg)
			if n, small := offset.Int64(); small && !arg.Closed() {
				weight += perUnfolding * int(min(n, most))
			}
		}
	})
	return weight
}

// Named returns the index of the lemma of a name.
func (x *Lemmas) Named(lemmas []*logic.Lemma, name string) (index int, found bool) {
	x.mutex.Lock()
	defer x.mutex.Unlock()
	x.extend(lemmas)
	index, found = x.named[name]
	return index, found && index < len(lemmas)
}

// About returns the indices of lemmas on the symbols, the file's own and the
// imported apart: for each symbol, the newest and a few of the oldest. First come
// those that bring in the fewest other functions, then those on the rarest symbol.
func (x *Lemmas) About(lemmas []*logic.Lemma, symbols []logic.Func) (own, imported []int) {
	x.mutex.Lock()
	defer x.mutex.Unlock()
	x.extend(lemmas)
	return x.choose(len(lemmas), symbols, false), x.choose(len(lemmas), symbols, true)
}

func (x *Lemmas) choose(available int, symbols []logic.Func, imported bool) []int {
	const newest, oldest, most = 48, 8, 96
	type rank struct{ foreign, rivals int }
	var chosen []int
	ranks := map[int]rank{}
	for _, symbol := range symbols {
		about := x.about[topic{symbol, imported}]
		count, _ := slices.BinarySearch(about, available)
		for i := count - 1; i >= 0 && len(chosen) < most; i-- {
			if i < count-newest {
				i = min(i, oldest-1)
			}
			r, met := ranks[about[i]]
			if !met {
				chosen, r.rivals = append(chosen, about[i]), count
				r.foreign = len(slices.DeleteFunc(slices.Clone(x.functions[about[i]]), func(f logic.Func) bool { return slices.Contains(symbols, f) }))
			}
			ranks[about[i]] = rank{r.foreign, min(r.rivals, count)}
		}
	}
	slices.SortStableFunc(chosen, func(i, j int) int {
		return cmp.Or(cmp.Compare(ranks[i].foreign, ranks[j].foreign), cmp.Compare(ranks[i].rivals, ranks[j].rivals))
	})
	return chosen
}

func (x *Lemmas) extend(lemmas []*logic.Lemma) {
	if x.about == nil {
		x.about, x.named = map[topic][]int{}, map[string]int{}
	}
	for index := len(x.functions); index < len(lemmas); index++ {
		lemma := lemmas[index]
		x.named[lemma.Name], x.functions = index, append(x.functions, nil)
		if !Small(lemma.Sequent) {
			continue
		}
		symbols := Functions(lemma.Sequent)
		if x.functions[index] = symbols; symbols == nil {
			symbols = Operators(lemma.Sequent)
		}
		for _, symbol := range symbols {
			key := topic{symbol, lemma.Imported}
			x.about[key] = append(x.about[key], index)
		}
	}
}
