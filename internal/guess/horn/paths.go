package horn

import (
	"slices"

	"github.com/loopw/loopw/logic"
)

// maxPaths bounds the clauses for one obligation. Past it, a disjunction forgets the invariants in it.
const maxPaths = 24

// paths returns the hypotheses from a position on, once for each choice in the
// disjunctions that hold an invariant: the ways out of a loop with a break, or of an if around a loop.
func (r *reader) paths(facts *logic.Facts, from int) [][]Atom {
	var claims [][]Atom
	for f := facts; f.Len() > from; f = f.Older() {
		if r.facts[f] == nil {
			r.facts[f] = r.atoms(f.Newest().Condition())
		}
		claims = append(claims, r.facts[f])
	}
	slices.Reverse(claims)
	return r.extend([][]Atom{nil}, slices.Concat(claims...), maxPaths)
}

func (r *reader) atoms(c *logic.Term) (list []Atom) {
	for _, conjunct := range Conjuncts(c) {
		if conjunct.Op() != logic.OpEqual || !logic.Equal(conjunct.Left(), conjunct.Right()) {
			list = append(list, r.atom(conjunct))
		}
	}
	return list
}

// extend adds the atoms to each path, and returns at most room paths.
func (r *reader) extend(paths [][]Atom, atoms []Atom, room int) [][]Atom {
	for _, atom := range atoms {
		ways := [][]Atom{{atom}}
		if atom.Loop == nil && r.mentionsInvariant(atom.Condition) {
			ways = r.ways(atom.Condition, room/len(paths))
		}
		var longer [][]Atom
		for _, path := range paths {
			for _, way := range ways {
				if len(ways) > 1 {
					path = slices.Clip(path)
				}
				longer = append(longer, append(path, way...))
			}
		}
		paths = longer
	}
	return paths
}

func (r *reader) ways(c *logic.Term, room int) (ways [][]Atom) {
	disjuncts := Disjuncts(c)
	if len(disjuncts) == 1 || len(disjuncts) > room {
		return [][]Atom{r.atoms(r.forget(c))}
	}
	for i, disjunct := range disjuncts {
		ways = append(ways, r.extend([][]Atom{nil}, r.atoms(disjunct), room-len(ways)-(len(disjuncts)-1-i))...)
	}
	return ways
}

func (r *reader) mentionsInvariant(c *logic.Term) (found bool) {
	new(logic.Walker).Walk(c, func(t *logic.Term) { found = found || t.Op() == logic.OpCall && r.loops[t.Func()] != nil })
	return found
}

// forget weakens c until it mentions no invariant.
func (r *reader) forget(c *logic.Term) *logic.Term {
	switch {
	case !r.mentionsInvariant(c):
		return c
	case c.Op() == logic.OpAnd || c.Op() == logic.OpOr:
		return c.Map(r.forget)
	}
	return logic.Boolean(true)
}
