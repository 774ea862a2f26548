package logic

// claimLevel is how tightly a place in a claim binds.
type claimLevel int

const (
	implicationLevel claimLevel = iota
	orLevel
	andLevel
	comparisonLevel
)

func (w *writer) claim(c Claim) {
	if _, relation, _ := c.Written(); relation == RelAbsurd {
		w.WriteByte('$')
		return
	}
	condition := c.Condition()
	left, relation, right, compares := comparison(condition)
	if !compares {
		w.condition(condition, implicationLevel, w.depth)
		return
	}
	// Each side has the whole limit, so that a long one does not hide the other.
	w.term(left, sumLevel, w.depth)
	w.WriteString(" " + relation.String() + " " + w.Term(right))
}

// comparison returns the parts of a condition that is written as one.
func comparison(c *Term) (left *Term, relation Relation, right *Term, ok bool) {
	switch {
	case c.op == OpEqual && !isConstant(c):
		return c.left, RelEqual, c.right, true
	case c.op == OpAtMost && c.spelling == reversed:
		return c.right, RelAtLeast, c.left, true
	case c.op == OpAtMost:
		return c.left, RelAtMost, c.right, true
	case c.op == OpBelow && c.spelling == reversed:
		return c.right, RelAbove, c.left, true
	case c.op == OpBelow:
		return c.left, RelBelow, c.right, true
	case c.op == OpNot && c.spelling == unequal && c.left.op == OpEqual && !isConstant(c.left):
		return c.left.left, RelUnequal, c.left.right, true
	}
	return nil, 0, nil, false
}

// A spelling is followed only where it still fits, since Map keeps it whatever becomes of the parts.

func isConstant(c *Term) bool {
	return c.op == OpEqual && c.spelling == constant && Equal(c.left, zero) && (Equal(c.right, zero) || Equal(c.right, one))
}

// isChain reports whether c is written as its left part with one more relation and term.
func isChain(c *Term) bool {
	for c.op == OpAnd && c.spelling == chained {
		last := c.left
		if last.op == OpAnd {
			last = last.right
		}
		_, _, end, ends := comparison(last)
		start, _, _, starts := comparison(c.right)
		if !ends || !starts || !Equal(end, start) {
			return false
		}
		if c = c.left; c == last {
			return true
		}
	}
	return false
}

func (w *writer) condition(c *Term, place claimLevel, depth int) {
	if w.elide(c, depth) {
		return
	}
	switch left, relation, right, compares := comparison(c); {
	case compares:
		w.term(left, sumLevel, depth-1)
		w.continueChain(relation, right, depth)
	case c.op == OpEqual && Equal(c.right, zero):
		w.WriteString("true")
	case c.op == OpEqual:
		w.WriteString("false")
	case c.op == OpNot:
		w.WriteString("!(")
		w.condition(c.left, implicationLevel, depth-1)
		w.WriteByte(')')
	case isChain(c):
		w.condition(c.left, comparisonLevel, depth-1)
		_, relation, right, _ = comparison(c.right)
		w.continueChain(relation, right, depth)
	case c.op == OpAnd:
		w.connective(c.left, " && ", c.right, andLevel, place, depth)
	case c.spelling == implication && c.left.op == OpNot:
		w.connective(c.left.left, " ==> ", c.right, implicationLevel, place, depth)
	default:
		w.connective(c.left, " || ", c.right, orLevel, place, depth)
	}
}

func (w *writer) continueChain(relation Relation, right *Term, depth int) {
	w.WriteString(" " + relation.String() + " ")
	w.term(right, sumLevel, depth-1)
}

func (w *writer) connective(left *Term, operator string, right *Term, own, place claimLevel, depth int) {
	if own < place {
		w.WriteByte('(')
		defer w.WriteByte(')')
	}
	leftPlace, rightPlace := own, own+1
	if own == implicationLevel { // it groups to the right
		leftPlace, rightPlace = rightPlace, leftPlace
	}
	w.condition(left, leftPlace, depth-1)
	w.WriteString(operator)
	w.condition(right, rightPlace, depth-1)
}
