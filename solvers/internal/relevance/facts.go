// Package relevance picks the hypotheses and lemmas that bear on a goal, in
// time that does not grow with the number of the others.
package relevance

import (
	"hash/maphash"
	"maps"
	"slices"
	"sync"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers/internal/subterm"
)

// maxKeys bounds the symbols by which one claim is indexed or looked up.
const maxKeys = 32

// Facts indexes lists of facts by the symbols in them. Lists that share their
// older part share its index. The zero value is ready for concurrent use.
type Facts struct {
	mutex   sync.Mutex
	indexes map[*logic.Facts]*tree
	seed    maphash.Seed
}

// tree is a persistent map from a key, whose bits are its path, to facts.
type tree struct {
	key      uint64
	mentions *mention
	children [4]*tree
}

// mention is a list of the facts that have one key, the newest first.
type mention struct {
	fact   *logic.Facts
	older  *mention
	oldest *logic.Facts
	count  int
}

func (t *tree) find(key uint64) *mention {
	for path := key; t != nil; t, path = t.children[path&3], path>>2 {
		if t.key == key {
			return t.mentions
		}
	}
	return nil
}

func (t *tree) with(key, path uint64, fact *logic.Facts) *tree {
	if t == nil {
		return &tree{key: key, mentions: &mention{fact: fact, oldest: fact, count: 1}}
	}
	changed := *t
	if t.key == key {
		changed.mentions = &mention{fact, t.mentions, t.mentions.oldest, t.mentions.count + 1}
	} else {
		changed.children[path&3] = t.children[path&3].with(key, path>>2, fact)
	}
	return &changed
}

func (x *Facts) index(facts *logic.Facts) *tree {
	x.mutex.Lock()
	defer x.mutex.Unlock()
	if x.indexes == nil {
		x.indexes, x.seed = map[*logic.Facts]*tree{}, maphash.MakeSeed()
	}
	var missing []*logic.Facts
	for ; facts != nil && x.indexes[facts] == nil; facts = facts.Older() {
		missing = append(missing, facts)
	}
	index := x.indexes[facts]
	for _, fact := range slices.Backward(missing) {
		for _, key := range x.keys(fact.Newest()) {
			index = index.with(key, key, fact)
		}
		x.indexes[fact] = index
	}
	return index
}

// keys returns the hashes of a claim and of the sides, variables, calls and
// functions nearest its top. They only ever serve to look up.
func (x *Facts) keys(claim logic.Claim) []uint64 {
	const maxVisited = 8 * maxKeys
	keys := []uint64{claim.Key().Hash()}
	add := func(key uint64) {
		if !slices.Contains(keys, key) {
			keys = append(keys, key)
		}
	}
	queue := []*logic.Term{claim.Left, claim.Right}
	for i := 0; i < len(queue) && i < maxVisited && len(keys) < maxKeys; i++ {
		t := queue[i]
		if t.Op() == logic.OpVar || t.Op() == logic.OpCall {
			add(t.Hash())
		}
		if t.Op() == logic.OpCall {
			add(maphash.String(x.seed, t.Func().Name))
		}
		queue = slices.AppendSeq(queue, t.Parts)
	}
	return keys
}

// Introduces reports whether the newest fact only gives the value, or a lower
// bound, of a variable that no older one holds. Then it contradicts none of them.
func (x *Facts) Introduces(facts *logic.Facts) bool {
	older := x.index(facts.Older())
	fresh := func(side, other *logic.Term) bool {
		return side.Var() != nil && !other.Large() && older.find(side.Hash()) == nil && !subterm.HasVar(other, side.Var())
	}
	left, relation, right := facts.Newest().Written()
	return fresh(right, left) || relation == logic.RelEqual && fresh(left, right)
}

// Selection is some of the hypotheses of a sequent, with its goal.
type Selection struct {
	logic.Sequent
	// Positions are those of the hypotheses in the whole sequent.
	Positions []int
	// Closed says that no other hypothesis shares a symbol with these or the goal.
	Closed bool
}

// All selects every hypothesis.
func All(s logic.Sequent) Selection {
	all := Selection{Sequent: s, Positions: make([]int, s.Hypotheses.Len()), Closed: true}
	for i := range all.Positions {
		all.Positions[i] = i
	}
	return all
}

// Near selects the hypotheses that shared symbols connect most closely with the
// claim, up to a limit. A rare symbol counts for more than a common one.
func (x *Facts) Near(s logic.Sequent, claim logic.Claim, limit int) Selection {
	index := x.index(s.Hypotheses)
	chosen, asked := map[int]logic.Claim{}, map[uint64]bool{}
	var lists []mention
	var reached []logic.Claim
	choose := func(fact *logic.Facts) {
		if _, known := chosen[fact.Len()-1]; !known && len(chosen) < limit {
			chosen[fact.Len()-1], reached = fact.Newest(), append(reached, fact.Newest())
		}
	}
	for reached = append(reached, claim); len(reached)+len(lists) > 0 && len(chosen) < limit; {
		for _, claim := range reached {
			for _, key := range x.keys(claim) {
				if list := index.find(key); list != nil && !asked[key] {
					asked[key], lists = true, append(lists, *list)
				}
			}
		}
		reached = reached[:0]
		slices.SortStableFunc(lists, func(a, b mention) int { return a.count - b.count })
		lists = take(lists, choose)
	}
	selection := Selection{Sequent: logic.Sequent{Goal: s.Goal}, Positions: slices.Sorted(maps.Keys(chosen)), Closed: len(chosen) < limit}
	for _, position := range selection.Positions {
		selection.Hypotheses = selection.Hypotheses.With(chosen[position])
	}
	return selection
}

// take chooses the oldest and the newest few of each list, and returns what is left of them.
func take(lists []mention, choose func(*logic.Facts)) []mention {
	const few = 3
	left := lists[:0]
	for _, list := range lists {
		rest := &list
		for i := 0; i < few && rest != nil; i++ {
			choose(rest.fact)
			rest = rest.older
		}
		if choose(list.oldest); rest != nil {
			left = append(left, *rest)
		}
	}
	return left
}
