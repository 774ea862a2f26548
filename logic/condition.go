package logic

// A compound claim needs no logic of its own: a condition is a term whose value
// is 1 or 0, and the claim says that it is 1. There are three comparisons and
// three connectives. The other ways to write a condition are spellings of these.

// spelling is how a condition or a claim was written. Only printing reads it.
type spelling uint8

const (
	plain       spelling = iota
	reversed             // u >= t for t <= u, and u > t for t < u
	unequal              // t != u for !(t = u)
	implication          // c ==> d for !(c) || d
	chained              // t < u < v for t < u && u < v
	constant             // true for 0 = 0, and false for 0 = 1
)

// spelt sets the spelling of a term that has just been made.
func (t *Term) spelt(s spelling) *Term {
	t.marks = t.marks&openMark | uint8(s)
	return t
}

func (t *Term) spelling() spelling { return spelling(t.marks &^ openMark) }

// IsCondition reports whether t is a comparison or a connective.
func (t *Term) IsCondition() bool { return t.op >= OpEqual }

// asCondition reads any other term as t != 0, so the parts of a connective are always conditions.
func asCondition(t *Term) *Term {
	if t.IsCondition() {
		return t
	}
	return Compare(t, RelUnequal, zero)
}

// Compare returns the condition that t stands in the relation to u.
func Compare(t *Term, relation Relation, u *Term) *Term {
	switch relation {
	case RelAtMost:
		return binary(OpAtMost, t, u)
	case RelBelow:
		return binary(OpBelow, t, u)
	case RelAtLeast:
		return binary(OpAtMost, u, t).spelt(reversed)
	case RelAbove:
		return binary(OpBelow, u, t).spelt(reversed)
	case RelUnequal:
		return Not(binary(OpEqual, t, u)).spelt(unequal)
	case RelAbsurd:
		return Boolean(false)
	default:
		return binary(OpEqual, t, u)
	}
}

// Boolean returns the condition true or false.
func Boolean(holds bool) *Term {
	if holds {
		return binary(OpEqual, zero, zero).spelt(constant)
	}
	return binary(OpEqual, zero, one).spelt(constant)
}

// And returns c && d.
func And(c, d *Term) *Term { return connective(OpAnd, c, d) }

// Or returns c || d.
func Or(c, d *Term) *Term { return connective(OpOr, c, d) }

// Implies returns c ==> d, which is !(c) || d.
func Implies(c, d *Term) *Term { return Or(Not(c), d).spelt(implication) }

// Chain returns c && d, written as one chain where d goes on from the last term of c.
func Chain(c, d *Term) *Term { return And(c, d).spelt(chained) }

func connective(op Op, c, d *Term) *Term { return binary(op, asCondition(c), asCondition(d)) }

// Not returns !(c).
func Not(c *Term) *Term {
	c = asCondition(c)
	n := &Term{op: OpNot, size: 1, left: c, hash: uint64(OpNot)}
	return n.include(c)
}

// Negate returns a condition that holds where c fails, with no ! before one comparison.
func Negate(c *Term) *Term {
	switch c.op {
	case OpNot:
		return c.left
	case OpEqual:
		return Compare(c.left, RelUnequal, c.right)
	case OpAtMost:
		return Compare(c.right, RelBelow, c.left)
	case OpBelow:
		return Compare(c.right, RelAtMost, c.left)
	default:
		return Not(c)
	}
}

// Holds returns the claim that a condition holds. For one comparison, that is the core's own claim.
func Holds(condition *Term) Claim {
	var c Claim
	switch condition = asCondition(condition); condition.op {
	case OpEqual:
		c = Claim{Left: condition.left, Right: condition.right}
	case OpAtMost:
		c = Relate(condition.left, RelAtMost, condition.right)
	case OpBelow:
		c = Relate(condition.left, RelBelow, condition.right)
	default:
		return Claim{Left: condition, Right: one}
	}
	c.spelling = condition.spelling()
	return c
}

// Compound reports whether c is more than one =, <= or <. Then its Left is the condition that holds.
func (c Claim) Compound() bool { return c.Left.op >= OpAnd && Equal(c.Right, one) }

// Condition returns the condition that holds exactly where c does.
func (c Claim) Condition() *Term {
	if c.Compound() {
		return c.Left
	}
	condition := Compare(c.Written())
	if c.spelling != plain {
		condition.spelt(c.spelling)
	}
	return condition
}
