package coq

import "github.com/loopw/loopw/logic"

// A condition is met in three forms: its test, its proposition, and the equality that the kernel
// makes of it. These functions pass between them, by proofs that the test reflects each of the others.

// reflectsProposition proves that c's test reflects its proposition.
func (s *scope) reflectsProposition(c *logic.Term) string {
	switch notation := c.Notation(); {
	case notation == logic.AsTrue:
		return "B.reflect_yes"
	case notation == logic.AsFalse:
		return "B.reflect_no"
	case notation == logic.AsImplication:
		return apply("B.reflect_implies", s.reflectsProposition(c.Left().Left()), s.reflectsProposition(c.Right()))
	case c.Op() == logic.OpNot:
		return apply("B.reflect_not", s.reflectsProposition(c.Left()))
	case c.Op() == logic.OpAnd:
		return apply("B.reflect_and", s.reflectsProposition(c.Left()), s.reflectsProposition(c.Right()))
	case c.Op() == logic.OpOr:
		return apply("B.reflect_or", s.reflectsProposition(c.Left()), s.reflectsProposition(c.Right()))
	}
	lemma := map[logic.Op]string{logic.OpEqual: "Nat.eqb_spec", logic.OpAtMost: "Nat.leb_spec0", logic.OpBelow: "Nat.ltb_spec0"}[c.Op()]
	return apply(lemma, s.atom(c.Left()), s.atom(c.Right()))
}

// reflectsEquality proves that c's test reflects the equality logic.Holds(c).
func (s *scope) reflectsEquality(c *logic.Term) string {
	switch c.Op() {
	case logic.OpEqual:
		return apply("Nat.eqb_spec", s.atom(c.Left()), s.atom(c.Right()))
	case logic.OpAtMost:
		return apply("B.at_most", s.atom(c.Left()), s.atom(c.Right()))
	case logic.OpBelow:
		if n := c.Left(); n.Op() == logic.OpNum && large(n.Num()) {
			return apply("B.number_below", n.Num().String(), s.atom(c.Right()))
		}
		return apply("B.below", s.atom(c.Left()), s.atom(c.Right()))
	default:
		return apply("B.indicates", s.test(c, atomLevel))
	}
}

// isEquality reports whether a claim is written as the kernel sees it.
func isEquality(c logic.Claim) bool {
	condition := c.Condition()
	return condition.Op() == logic.OpEqual && condition.Notation() == logic.AsComparison
}

// asEquality takes a proof of a claim as written to one of its equality.
func (s *scope) asEquality(c logic.Claim, proof string) string {
	if isEquality(c) {
		return proof
	}
	return apply("B.across", s.reflectsProposition(c.Condition()), s.reflectsEquality(c.Condition()), proof)
}

// asWritten is the converse of asEquality.
func (s *scope) asWritten(c logic.Claim, proof string) string {
	if isEquality(c) {
		return proof
	}
	return apply("B.across", s.reflectsEquality(c.Condition()), s.reflectsProposition(c.Condition()), proof)
}

// opposite takes a proof that c's test is false to one that the test of logic.Negate(c) is true.
func (s *scope) opposite(c *logic.Term, proof string) string {
	switch c.Op() {
	case logic.OpNot:
		return apply("B.not_fails", s.test(c.Left(), atomLevel), proof)
	case logic.OpAtMost:
		return apply("B.at_most_fails", s.atom(c.Left()), s.atom(c.Right()), proof)
	case logic.OpBelow:
		return apply("B.below_fails", s.atom(c.Left()), s.atom(c.Right()), proof)
	default:
		return apply("B.fails", proof)
	}
}

// evident follows certificate.Evident. It proves that c's test is true, given proofs of some equalities.
func (s *scope) evident(c *logic.Term, given *logic.TermMap[string]) (proof string, found bool) {
	claim := logic.Holds(c)
	if proof, found = given.Get(claim.Key()); !found && claim.Trivial() {
		proof, found = apply("B.same", s.atom(claim.Left)), true
	}
	switch {
	case found:
		return apply("B.true_reflect", s.reflectsEquality(c), proof), true
	case c.Op() == logic.OpEqual && claim.Compound():
		proof, found = s.evident(c.Left(), given)
		return apply("B.true_reflect", s.reflectsEquality(c), apply("B.reflect_true", s.reflectsEquality(c.Left()), proof)), found
	case c.Op() != logic.OpAnd && c.Op() != logic.OpOr:
		return "", false
	}
	right, found := s.evident(c.Right(), given)
	switch {
	case found && c.Op() == logic.OpOr:
		return apply("B.on_right", s.test(c.Left(), atomLevel), right), true
	case !found && c.Op() == logic.OpAnd:
		return "", false
	}
	left, found := s.evident(c.Left(), given)
	switch {
	case !found:
		return "", false
	case c.Op() == logic.OpAnd:
		return apply("B.both", left, right), true
	}
	return apply("B.on_left", s.test(c.Right(), atomLevel), left), true
}
