package coq

import "github.com/loopw/loopw/logic"

// A term may stand for a tree of 2^200 leaves, and Coq compares terms as trees. So one
// that would be written with more than heaviest parts gets a definition, which Coq
// compares by its name. Whether it does depends on the term alone.
const heaviest = 400

type sharing struct {
	weights     logic.TermMap[int]
	definitions logic.TermMap[definition]
	// byText has one definition serve terms that differ only in their variables.
	byText map[string]string
}

type definition struct {
	name string
	parameters
}

func (s *sharing) named(t *logic.Term) bool { return t.Size() > heaviest && s.weight(t) > heaviest }

// weight returns the number of parts that t is written with.
func (s *sharing) weight(t *logic.Term) int {
	if t.Size() <= heaviest {
		return t.Size()
	}
	weight, known := s.weights.Get(t)
	if !known {
		weight = 1
		mapParts(t, func(part *logic.Term, number bool) *logic.Term {
			if number && s.named(part) {
				weight++
			} else {
				weight += s.weight(part)
			}
			return part
		})
		s.weights.Set(t, weight)
	}
	return weight
}

// mapParts is t.Map, and tells f whether the part stands as a number or as a condition.
func mapParts(t *logic.Term, f func(part *logic.Term, number bool) *logic.Term) *logic.Term {
	first := true
	return t.Map(func(part *logic.Term) *logic.Term {
		condition := t.Op() == logic.OpAnd || t.Op() == logic.OpOr || t.Op() == logic.OpNot || t.Op() == logic.OpIf && first
		first = false
		return f(part, !condition)
	})
}

// shared returns a named term as an instance of its definition.
func (s *scope) shared(t *logic.Term) string {
	d, known := s.definitions.Get(t)
	if !known {
		d = s.share(t)
		s.definitions.Set(t, d)
	}
	return apply(d.name, s.arguments(d.parameters)...)
}

func (f *file) share(t *logic.Term) definition {
	own := f.newScope()
	own.spell(t, anyLevel)
	d := definition{parameters: own.parameters}
	plain := f.newScope()
	for _, v := range d.vars {
		plain.variables[v] = plain.lasting("x")
	}
	body := plain.spell(t, anyLevel)
	text := plain.functionBinders() + numberBinders(each(d.vars, plain.variable)) + " : nat :=\n  " + body
	if d.name = f.byText[text]; d.name == "" {
		if f.byText == nil {
			f.byText = map[string]string{}
		}
		d.name = f.global("shared")
		f.byText[text] = d.name
		// The later of two is unfolded first, and so is compared with its own parts.
		f.sentences("Definition %s%s.\nStrategy -%d [%[1]s].", d.name, text, len(f.byText))
	}
	return d
}

// cutter puts variables for the named terms of a sequent, so that module C reads each of them once.
type cutter struct {
	*sharing
	variables logic.TermMap[*logic.Var]
	// cuts are in an order in which each comes after its parts.
	cuts []cut
}

// cut is a term, the variable for it, and that term with variables for its own named parts.
type cut struct {
	term     *logic.Term
	variable *logic.Var
	body     *logic.Term
}

func (c *cutter) term(t *logic.Term, number bool) *logic.Term {
	if t.Size() <= heaviest {
		return t
	}
	if !number || !c.named(t) {
		return mapParts(t, c.term)
	}
	v, known := c.variables.Get(t)
	if !known {
		body := mapParts(t, c.term)
		v = logic.NewVar("t", logic.Span{})
		c.variables.Set(t, v)
		c.cuts = append(c.cuts, cut{t, v, body})
	}
	return v.Term()
}

func (c *cutter) claim(claim logic.Claim) logic.Claim {
	if vanishes(claim) {
		return logic.Claim{Left: c.term(claim.Left, false), Right: claim.Right}
	}
	return logic.Holds(c.term(claim.Condition(), false))
}

// vanishes reports whether c is written t - u = 0, which the checker reads as t <= u.
func vanishes(c logic.Claim) bool {
	_, relation, _ := c.Written()
	return relation == logic.RelEqual && c.Left.Op() == logic.OpSub && logic.Equal(c.Right, logic.Zero())
}
