package horn

import "github.com/loopw/loopw/logic"

// MapAll is t.Map(f), or nil if f gives nil for some part.
func MapAll(t *logic.Term, f func(*logic.Term) *logic.Term) *logic.Term {
	complete := true
	mapped := t.Map(func(part *logic.Term) *logic.Term {
		if complete {
			if image := f(part); image != nil {
				return image
			}
		}
		complete = false
		return part
	})
	if !complete {
		return nil
	}
	return mapped
}

// Vars returns the variables of the terms, each once, in the order in which they occur.
func Vars(terms ...*logic.Term) (vars []*logic.Var) {
	var w logic.Walker
	seen := map[*logic.Var]bool{}
	for _, term := range terms {
		w.Walk(term, func(t *logic.Term) {
			if v := t.Var(); v != nil && !seen[v] {
				seen[v], vars = true, append(vars, v)
			}
		})
	}
	return vars
}

// Conjuncts returns the conditions of which c is the conjunction.
func Conjuncts(c *logic.Term) []*logic.Term { return operands(logic.OpAnd, c, nil) }

// Disjuncts returns the conditions of which c is the disjunction.
func Disjuncts(c *logic.Term) []*logic.Term { return operands(logic.OpOr, c, nil) }

func operands(op logic.Op, c *logic.Term, list []*logic.Term) []*logic.Term {
	if c.Op() != op {
		return append(list, c)
	}
	return operands(op, c.Right(), operands(op, c.Left(), list))
}
