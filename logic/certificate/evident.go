package certificate

import (
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/polynomial"
)

// Evident reports whether the goal is made with && and || from claims t = t and
// claims that are given. It never looks into the sides of a comparison.
func Evident(goal logic.Claim, given func(logic.Claim) bool) bool {
	var known map[*logic.Term]bool
	var evident func(logic.Claim) bool
	evident = func(c logic.Claim) bool {
		if c.Trivial() || given(c) {
			return true
		}
		t := c.Left
		if !c.Compound() || t.Op() == logic.OpNot {
			return false
		}
		holds, met := known[t]
		if met {
			return holds
		}
		if t.Op() == logic.OpAnd {
			holds = evident(logic.Holds(t.Right())) && evident(logic.Holds(t.Left()))
		} else {
			holds = evident(logic.Holds(t.Right())) || evident(logic.Holds(t.Left()))
		}
		if t.Large() {
			if known == nil {
				known = map[*logic.Term]bool{}
			}
			known[t] = holds
		}
		return holds
	}
	return evident(goal)
}

// plain reports whether a proof without steps shows s.
func plain(s logic.Sequent, proof *Proof) bool {
	if len(proof.Given) == 0 && polynomial.SmallIdentity(s.Goal) {
		return true
	}
	var given logic.TermMap[bool]
	for _, i := range proof.Given {
		if i < 0 || i >= s.Hypotheses.Len() {
			return false
		}
		given.Set(s.Hypotheses.At(i).Key(), true)
	}
	return Evident(s.Goal, func(c logic.Claim) bool {
		_, found := given.Get(c.Key())
		return found
	})
}
