package kernel

import (
	"fmt"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

// cite takes obligation n, which no other step may cite.
func (k *checker) cite(n int) logic.Sequent {
	switch {
	case n < 1 || n > len(k.obligations):
		refuse("there is no obligation #%d", n)
	case k.cited[n-1]:
		refuse("obligation #%d is cited twice", n)
	}
	k.cited[n-1] = true
	return k.obligations[n-1]
}

// by checks that obligation n gives the goal from the facts, and from the
// equality held, which may stand as its last hypothesis.
func (k *checker) by(n int, goal, held logic.Claim) {
	obligation := k.cite(n)
	if !obligation.Goal.Equal(goal) {
		panic(fmt.Sprintf("obligation #%d concludes %s, and the step needs %s", n, obligation.Goal, goal))
	}
	hypotheses := obligation.Hypotheses
	if hypotheses != nil && hypotheses.Newest().Equal(held) {
		hypotheses = hypotheses.Older()
	}
	k.known(hypotheses)
}

// convert checks that a value of one type also has the other.
//
//	facts, t = u |- t' = u'        facts |- t = u, for each pair that differs
//	-----------------------        ------------------------------------------
//	 (t = u) ~> (t' = u')                     T[t, ...] ~> T[u, ...]
func (k *checker) convert(has, wanted logic.Type, c derivation.Conversion) {
	held, holds := has.(logic.Claim)
	if goal, ok := wanted.(logic.Claim); ok && holds {
		require(len(c.By) == 1 && len(c.Fresh) == 0, "a conversion between equalities cites one obligation")
		k.by(c.By[0], goal, held)
		return
	}
	if len(c.By) == 0 && len(c.Fresh) == 0 {
		k.same(has, wanted)
		return
	}
	k.requireFresh(c.Fresh)
	fresh, by := c.Fresh, c.By
	shaped := logic.Correspond(has, wanted, func(*logic.Var) (v *logic.Var) {
		require(len(fresh) > 0, "a binder has no new variable")
		v, fresh = fresh[0], fresh[1:]
		return v
	}, func(t, u *logic.Term) {
		if k.spend(1); !logic.Equal(t, u) {
			goal := logic.Claim{Left: t, Right: u}
			if len(by) == 0 {
				refuse("no obligation is cited for %s", goal)
			}
			k.by(by[0], goal, logic.Truth())
			by = by[1:]
		}
	})
	if !shaped {
		mismatch(has, wanted)
	}
	require(len(fresh) == 0 && len(by) == 0, "a conversion cites more than it needs")
}

// same checks that two types differ at most in the names of their binders.
func (k *checker) same(has, wanted logic.Type) {
	if !logic.EqualTypes(has, wanted) {
		mismatch(has, wanted)
	}
}

func mismatch(has, wanted logic.Type) {
	panic(fmt.Sprintf("found %s where %s is needed", logic.Printer{}.Type(has), logic.Printer{}.Type(wanted)))
}

func (k *checker) substitute(s *logic.Substitution, t logic.Type) logic.Type {
	before := s.Work()
	t = s.Type(t)
	k.spend(s.Work() - before)
	return t
}

// instance checks that values have the wanted types, once s, extended with the
// instance's terms for the binders, is applied to those.
func (k *checker) instance(i derivation.Instance, s *logic.Substitution, binders []*logic.Var, has, wanted []logic.Type) {
	require(len(i.Terms) == len(binders), "the terms and the binders differ in number")
	require(len(has) == len(wanted), "the values and the types wanted of them differ in number")
	require(len(i.Conversions) == len(wanted), "the values and their conversions differ in number")
	for _, t := range i.Terms {
		k.scoped(t)
	}
	s.BindAll(binders, i.Terms)
	for n, c := range i.Conversions {
		to := k.substitute(s, wanted[n])
		k.same(c.To, to)
		k.convert(has[n], to, c)
	}
}
