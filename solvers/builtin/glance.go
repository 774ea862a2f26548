package builtin

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/logic/polynomial"
)

// recent is how far back a glance looks for a hypothesis, so that it takes no
// longer at the end of a long program.
const recent = 48

func (s *session) Glance(sequent logic.Sequent) *certificate.Proof {
	if polynomial.SmallIdentity(sequent.Goal) {
		return &s.identity
	}
	if proof := restate(sequent); proof != nil {
		return proof
	}
	return keepAccount(sequent)
}

// restate proves a goal that is put together from recent hypotheses, as the
// disjunction after an if is on each way out.
func restate(s logic.Sequent) *certificate.Proof {
	if !s.Goal.Compound() {
		if at := findRecent(s.Hypotheses, s.Goal.Equal); at != nil {
			return &certificate.Proof{Given: []int{at.Len() - 1}}
		}
		return nil
	}
	var positions logic.TermMap[int]
	var used []int
	unseen, allowance := s.Hypotheses, recent
	given := func(c logic.Claim) bool {
		position, found := positions.Get(c.Key())
		for ; !found && unseen != nil && allowance > 0; unseen, allowance = unseen.Older(), allowance-1 {
			position, found = unseen.Len()-1, unseen.Newest().Equal(c)
			positions.Set(unseen.Newest().Key(), position)
		}
		if found {
			used, allowance = append(used, position), recent
		}
		return found
	}
	if !certificate.Evident(s.Goal, given) {
		return nil
	}
	slices.Sort(used)
	return &certificate.Proof{Given: slices.Compact(used)}
}

func findRecent(facts *logic.Facts, wanted func(logic.Claim) bool) *logic.Facts {
	for i := 0; facts != nil && i < recent; facts, i = facts.Older(), i+1 {
		if wanted(facts.Newest()) {
			return facts
		}
	}
	return nil
}

// keepAccount proves m1 + s(k) <= b from m + k <= b and m1 < m, and likewise
// with <, as each round of a while must. The proof is their sum.
func keepAccount(s logic.Sequent) *certificate.Proof {
	spent, relation, bound := s.Goal.Written()
	if relation != logic.RelAtMost && relation != logic.RelBelow || spent.Op() != logic.OpAdd {
		return nil
	}
	var measure *logic.Term
	account := findRecent(s.Hypotheses, func(c logic.Claim) bool {
		before, r, b := c.Written()
		measure = before.Left()
		return r == relation && before.Op() == logic.OpAdd && logic.Equal(b, bound) &&
			polynomial.SmallIdentity(logic.Claim{Left: spent.Right(), Right: logic.Succ(before.Right())})
	})
	if account == nil {
		return nil
	}
	fall := findRecent(s.Hypotheses, logic.Relate(spent.Left(), logic.RelBelow, measure).Equal)
	if fall == nil {
		return nil
	}
	one := polynomial.Constant(logic.NewInt(1))
	return &certificate.Proof{Root: &certificate.Step{Rule: certificate.Combine, Polys: []polynomial.Poly{one, one, one}, Premises: []*certificate.Step{
		{Rule: certificate.Denial},
		{Rule: certificate.Hypothesis, Index: account.Len() - 1},
		{Rule: certificate.Hypothesis, Index: fall.Len() - 1},
	}}}
}
