// Package rewrite looks for a chain of equations that leads from one term to another.
// It finds the instances of laws such as associativity, which speak of terms that neither end has.
package rewrite

import (
	"maps"
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers/internal/subterm"
)

// Terms has a term for each variable of an equation.
type Terms = map[*logic.Var]*logic.Term

// Link is one use of an equation, which is given by its position.
type Link struct {
	Equation int
	At       Terms
}

// rule is an equation read one way.
type rule struct {
	equation int
	from, to *logic.Term
}

// reached is a term, and how it came from one of the two ends.
type reached struct {
	term   *logic.Term
	right  bool
	parent *reached
	link   Link
}

// growth is how many parts a term on the way may have beyond the larger end.
const growth = 4

// Chain searches outwards from both sides of the goal at once. It returns no links if it finds no chain within the steps.
func Chain(goal logic.Claim, equations []logic.Claim, steps int) (links []Link, spent int) {
	s := searcher{}
	for i, e := range equations {
		s.add(rule{i, e.Left, e.Right})
		s.add(rule{i, e.Right, e.Left})
	}
	largest, queue := max(goal.Left.Size(), goal.Right.Size())+growth, []*reached{{term: goal.Left}, {term: goal.Right, right: true}}
	var seen logic.TermMap[*reached]
	for _, end := range queue {
		seen.Set(sorted(end.term), end)
	}
	for ; len(queue) > 0 && links == nil && s.spent < steps; queue = queue[1:] {
		from := queue[0]
		s.rewrite(from.term, func(t *logic.Term, link Link) {
			s.spent += t.Size()
			if t.Size() > largest || links != nil {
				return
			}
			next, key := &reached{t, from.right, from, link}, sorted(t)
			if other, met := seen.Get(key); !met {
				seen.Set(key, next)
				queue = append(queue, next)
			} else if other.right != next.right {
				links = slices.Concat(next.links(), other.links())
			}
		})
	}
	return links, s.spent
}

func (r *reached) links() []Link {
	if r.parent == nil {
		return nil
	}
	return append(r.parent.links(), r.link)
}

func commutes(t *logic.Term) bool { return t.Op() == logic.OpAdd || t.Op() == logic.OpMul }

// sorted is equal for terms that differ only in the order of the operands of + and *.
func sorted(t *logic.Term) *logic.Term {
	if t = t.Map(sorted); !commutes(t) || t.Left().Hash() <= t.Right().Hash() {
		return t
	} else if t.Op() == logic.OpAdd {
		return logic.Add(t.Right(), t.Left())
	}
	return logic.Mul(t.Right(), t.Left())
}

type searcher struct {
	rules []rule
	spent int
}

// add keeps a rule that starts from a call, and brings in no variable.
func (s *searcher) add(r rule) {
	variables := func(c logic.Claim) int { return len(logic.Sequent{Goal: c}.Vars()) }
	if subterm.HasCall(r.from) && variables(logic.Claim{Left: r.from, Right: r.to}) == variables(logic.Claim{Left: r.from, Right: r.from}) {
		s.rules = append(s.rules, r)
	}
}

// rewrite yields each term that one rule makes of t, at any place.
func (s *searcher) rewrite(t *logic.Term, yield func(*logic.Term, Link)) {
	for _, r := range s.rules {
		s.match([]*logic.Term{r.from, t}, Terms{}, func(at Terms) {
			var instance logic.Substitution
			for v, term := range at {
				instance.Bind(v, term)
			}
			yield(instance.Term(r.to), Link{r.equation, maps.Clone(at)})
		})
	}
	for place, part := range slices.Collect(t.Parts) {
		s.rewrite(part, func(replaced *logic.Term, link Link) {
			n := -1
			yield(t.Map(func(part *logic.Term) *logic.Term {
				if n++; n == place {
					return replaced
				}
				return part
			}), link)
		})
	}
}

// match yields each way to make patterns equal to terms. The two alternate in pairs.
func (s *searcher) match(pairs []*logic.Term, at Terms, yield func(Terms)) {
	if s.spent++; len(pairs) == 0 {
		yield(at)
		return
	}
	pattern, t, rest := pairs[0], pairs[1], pairs[2:]
	switch v := pattern.Var(); {
	case v != nil && at[v] == nil:
		at[v] = t
		s.match(rest, at, yield)
		delete(at, v)
	case v != nil:
		if logic.Equal(at[v], t) {
			s.match(rest, at, yield)
		}
	case pattern.Op() != t.Op() || !pattern.Num().Equal(t.Num()) || t.Op() == logic.OpCall && pattern.Func() != t.Func():
	default:
		var inner []*logic.Term
		parts := slices.Collect(t.Parts)
		for i, part := range slices.Collect(pattern.Parts) {
			inner = append(inner, part, parts[i])
		}
		if s.match(append(inner, rest...), at, yield); commutes(t) {
			s.match(append([]*logic.Term{pattern.Left(), t.Right(), pattern.Right(), t.Left()}, rest...), at, yield)
		}
	}
}
