package logic

import "slices"

// Relation says how a claim was written. It never changes what one means.
type Relation uint8

// The ways to write a claim.
const (
	RelEqual   Relation = iota // t = u
	RelAtMost                  // t <= u, which is t - u = 0
	RelBelow                   // t < u, which is s(t) - u = 0
	RelAbsurd                  // $, which is 0 = 1
	RelUnequal                 // t != u, which is a condition that holds
	RelAtLeast                 // t >= u, which is u <= t
	RelAbove                   // t > u, which is u < t
)

// Claim says that Left equals Right. As a Type it is an equality.
// A compound claim says that a condition equals 1: see Holds.
type Claim struct {
	Left, Right *Term
	written     Relation
	spelling    spelling
}

// Relate returns the claim that t stands in the relation to u.
func Relate(t *Term, relation Relation, u *Term) Claim {
	switch relation {
	case RelAtMost:
		return Claim{Sub(t, u), zero, relation, plain}
	case RelBelow:
		return Claim{Sub(Succ(t), u), zero, relation, plain}
	case RelAbsurd:
		return Falsehood()
	case RelUnequal, RelAtLeast, RelAbove:
		return Holds(Compare(t, relation, u))
	default:
		if t.IsCondition() && Equal(u, one) {
			return Holds(t)
		}
		return Claim{Left: t, Right: u}
	}
}

// Refute returns the claim that t does not stand in the relation to u.
func Refute(t *Term, relation Relation, u *Term) Claim {
	switch relation {
	case RelAtMost:
		return Relate(u, RelBelow, t)
	case RelBelow:
		return Relate(u, RelAtMost, t)
	case RelAbsurd:
		return Truth()
	case RelUnequal, RelAtLeast, RelAbove:
		return Holds(Negate(Compare(t, relation, u)))
	default:
		if t.IsCondition() && Equal(u, one) {
			return Holds(Negate(t))
		}
		return Relate(zero, RelBelow, Add(Sub(t, u), Sub(u, t)))
	}
}

// Truth returns 0 = 0, the type of *.
func Truth() Claim { return Claim{Left: zero, Right: zero} }

// Falsehood returns $ as a hypothesis or a goal.
func Falsehood() Claim { return Claim{zero, one, RelAbsurd, plain} }

// Written returns arguments from which Relate makes c. The relation is =, <=, < or $.
func (c Claim) Written() (t *Term, relation Relation, u *Term) {
	ordered := c.Left.op == OpSub && Equal(c.Right, zero)
	switch {
	case c.written == RelAtMost && ordered:
		return c.Left.left, RelAtMost, c.Left.right
	case c.written == RelBelow && ordered && c.Left.left.num.Sign() > 0:
		successor := c.Left.left
		base := zero
		if successor.op == OpSucc {
			base = successor.left
		}
		return SuccN(base, successor.num.Sub(one.num)), RelBelow, c.Left.right
	case c.written == RelAbsurd && c.Equal(Falsehood()):
		return zero, RelAbsurd, one
	}
	return c.Left, RelEqual, c.Right
}

// Equal reports whether c and d have the same sides.
func (c Claim) Equal(d Claim) bool { return Equal(c.Left, d.Left) && Equal(c.Right, d.Right) }

// Trivial reports whether c has the form t = t.
func (c Claim) Trivial() bool { return Equal(c.Left, c.Right) }

// Key returns a term that is equal for equal claims and no others, for a TermMap.
func (c Claim) Key() *Term { return Sub(c.Left, c.Right) }

// Facts is a list of claims that shares its older part with the lists that it
// was made from, so n obligations under n hypotheses take linear space.
// The empty list is nil.
type Facts struct {
	claim Claim
	older *Facts
	skip  *Facts // a skew-binary jump, which makes At logarithmic
	count int
}

// FactsOf returns the list of the claims.
func FactsOf(claims ...Claim) *Facts {
	var facts *Facts
	for _, claim := range claims {
		facts = facts.With(claim)
	}
	return facts
}

// With returns f and one more claim.
func (f *Facts) With(claim Claim) *Facts {
	skip := f
	if f != nil && f.skip != nil && f.count-f.skip.count == f.skip.count-f.skip.skip.Len() {
		skip = f.skip.skip
	}
	return &Facts{claim, f, skip, f.Len() + 1}
}

// Len returns the number of claims.
func (f *Facts) Len() int {
	if f == nil {
		return 0
	}
	return f.count
}

// Newest returns the claim added last to a list that is not empty.
func (f *Facts) Newest() Claim { return f.claim }

// Older returns a list that is not empty without its newest claim.
func (f *Facts) Older() *Facts { return f.older }

// Prefix returns the list of the oldest n claims, for 0 <= n <= Len.
func (f *Facts) Prefix(n int) *Facts {
	for f.Len() > n {
		if f.skip.Len() >= n {
			f = f.skip
		} else {
			f = f.older
		}
	}
	return f
}

// At returns claim number i, from 0 for the oldest, for 0 <= i < Len.
func (f *Facts) At(i int) Claim { return f.Prefix(i + 1).claim }

// List returns the claims, oldest first.
func (f *Facts) List() []Claim {
	claims := make([]Claim, 0, f.Len())
	for ; f != nil; f = f.older {
		claims = append(claims, f.claim)
	}
	slices.Reverse(claims)
	return claims
}

// Sequent says that the goal holds, for all values of the variables and
// whatever the undefined functions are, wherever the hypotheses do.
type Sequent struct {
	Hypotheses *Facts
	Goal       Claim
}

// Walk calls visit on the subterms of the goal, then of the hypotheses.
func (s Sequent) Walk(visit func(*Term)) {
	var w Walker
	for _, claim := range append([]Claim{s.Goal}, s.Hypotheses.List()...) {
		w.Walk(claim.Left, visit)
		w.Walk(claim.Right, visit)
	}
}

// Vars returns the variables of s in the order in which Walk meets them.
func (s Sequent) Vars() []*Var {
	var vars []*Var
	seen := map[*Var]bool{}
	s.Walk(func(t *Term) {
		if v := t.Var(); v != nil && !seen[v] {
			seen[v] = true
			vars = append(vars, v)
		}
	})
	return vars
}

// Lemma is a sequent with a name.
type Lemma struct {
	Name string
	Sequent
	// Imported is true of one from another file. It only steers the search, which tries the file's own apart.
	Imported bool
}
