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
	left, relation, right, compares := condition.Comparison()
	if !compares {
		w.condition(condition, implicationLevel, w.depth)
		return
	}
	// Each side has the whole limit, so that a long one does not hide the other.
	w.term(left, sumLevel, w.depth)
	w.WriteString(" " + relation.String() + " " + w.Term(right))
}

// Notation is the way in which a condition is written.
type Notation uint8

// The notations, with the parts of the condition that they show.
const (
	AsComparison  Notation = iota // see Comparison
	AsTrue                        // true
	AsFalse                       // false
	AsNegation                    // !(Left)
	AsChain                       // Left, then the relation and the last term of Right
	AsConjunction                 // Left && Right
	AsDisjunction                 // Left || Right
	AsImplication                 // Left.Left ==> Right
)

// Notation returns how a condition was written.
func (t *Term) Notation() Notation {
	switch _, _, _, compares := t.Comparison(); {
	case compares:
		return AsComparison
	case t.op == OpEqual && Equal(t.right, zero):
		return AsTrue
	case t.op == OpEqual:
		return AsFalse
	case t.op == OpNot:
		return AsNegation
	case isChain(t):
		return AsChain
	case t.op == OpAnd:
		return AsConjunction
	case t.spelling() == implication && t.left.op == OpNot:
		return AsImplication
	}
	return AsDisjunction
}

// Comparison returns the parts of a condition that is written as one.
func (t *Term) Comparison() (left *Term, relation Relation, right *Term, ok bool) {
	switch {
	case t.op == OpEqual && !isConstant(t):
		return t.left, RelEqual, t.right, true
	case t.op == OpAtMost && t.spelling() == reversed:
		return t.right, RelAtLeast, t.left, true
	case t.op == OpAtMost:
		return t.left, RelAtMost, t.right, true
	case t.op == OpBelow && t.spelling() == reversed:
		return t.right, RelAbove, t.left, true
	case t.op == OpBelow:
		return t.left, RelBelow, t.right, true
	case t.op == OpNot && t.spelling() == unequal && t.left.op == OpEqual && !isConstant(t.left):
		return t.left.left, RelUnequal, t.left.right, true
	}
	return nil, 0, nil, false
}

// A spelling is followed only where it still fits, since Map keeps it whatever becomes of the parts.

func isConstant(c *Term) bool {
	return c.op == OpEqual && c.spelling() == constant && Equal(c.left, zero) && (Equal(c.right, zero) || Equal(c.right, one))
}

// isChain reports whether c is written as its left part with one more relation and term.
func isChain(c *Term) bool {
	for c.op == OpAnd && c.spelling() == chained {
		last := c.left
		if last.op == OpAnd {
			last = last.right
		}
		_, _, end, ends := last.Comparison()
		start, _, _, starts := c.right.Comparison()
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
	switch c.Notation() {
	case AsComparison:
		left, relation, right, _ := c.Comparison()
		w.term(left, sumLevel, depth-1)
		w.continueChain(relation, right, depth)
	case AsTrue:
		w.WriteString("true")
	case AsFalse:
		w.WriteString("false")
	case AsNegation:
		w.WriteString("!(")
		w.condition(c.left, implicationLevel, depth-1)
		w.WriteByte(')')
	case AsChain:
		w.condition(c.left, comparisonLevel, depth-1)
		_, relation, right, _ := c.right.Comparison()
		w.continueChain(relation, right, depth)
	case AsConjunction:
		w.connective(c.left, " && ", c.right, andLevel, place, depth)
	case AsImplication:
		w.connective(c.left.left, " ==> ", c.right, implicationLevel, place, depth)
	case AsDisjunction:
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
