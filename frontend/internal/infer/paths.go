package infer

import (
	"slices"

	"github.com/loopw/loopw/logic"
)

// path is a way, and those of its facts that are not stated yet.
type path struct {
	way   *way
	facts []*logic.Facts
}

// since returns the lists between old and facts, the oldest first.
func since(old, facts *logic.Facts) (lists []*logic.Facts) {
	for ; facts != old; facts = facts.Older() {
		lists = append(lists, facts)
	}
	slices.Reverse(lists)
	return lists
}

// shared reports whether all the paths go on by one fact.
func shared(paths []path) bool {
	return !slices.ContainsFunc(paths, func(p path) bool { return len(p.facts) == 0 || p.facts[0] != paths[0].facts[0] })
}

func advance(paths []path) {
	for i := range paths {
		paths[i].facts = paths[i].facts[1:]
	}
}

// either returns the condition that one of the paths was taken, or nil for true.
// Paths that begin alike are neighbours, and state what they share once.
func (g *joining) either(paths []path) (disjunction *logic.Term) {
	for len(paths) > 0 {
		alike := 1
		for alike < len(paths) && shared([]path{paths[0], paths[alike]}) {
			alike++
		}
		conjunction := g.along(paths[:alike])
		if conjunction == nil {
			return nil
		}
		disjunction, paths = connect(logic.Or, disjunction, conjunction), paths[alike:]
	}
	return disjunction
}

func (g *joining) along(paths []path) (conjunction *logic.Term) {
	for ; shared(paths); advance(paths) {
		conjunction = connect(logic.And, conjunction, paths[0].facts[0].Newest().Condition())
	}
	if len(paths) > 1 {
		return connect(logic.And, conjunction, g.either(paths))
	}
	for i, binder := range g.merged {
		if binder != nil {
			conjunction = connect(logic.And, conjunction, logic.Compare(binder.Term(), logic.RelEqual, paths[0].way.types[i].(logic.Nat).Term))
		}
	}
	return conjunction
}

// connect leaves out a side that is nil.
func connect(connective func(c, d *logic.Term) *logic.Term, c, d *logic.Term) *logic.Term {
	switch {
	case c == nil:
		return d
	case d == nil:
		return c
	}
	return connective(c, d)
}
