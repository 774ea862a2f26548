package coq

import "github.com/loopw/loopw/logic"

// A condition is met in three forms: its test, its proposition, and the equality that the kernel
// makes of it. These functions pass between them, by module T's readings of a test.

// propositionReading reads c's test as its proposition.
func (s *scope) propositionReading(c *logic.Term) string {
	switch notation := c.Notation(); {
	case notation == logic.AsTrue:
		return "T.yes"
	case notation == logic.AsFalse:
		return "T.no"
	case notation == logic.AsImplication:
		return apply("T.implies", s.propositionReading(c.Left().Left()), s.propositionReading(c.Right()))
	case c.Op() == logic.OpNot:
		return apply("T.not", s.propositionReading(c.Left()))
	case c.Op() == logic.OpAnd:
		return apply("T.and", s.propositionReading(c.Left()), s.propositionReading(c.Right()))
	case c.Op() == logic.OpOr:
		return apply("T.or", s.propositionReading(c.Left()), s.propositionReading(c.Right()))
	}
	lemma := map[logic.Op]string{logic.OpEqual: "T.equal", logic.OpAtMost: "T.at_most", logic.OpBelow: "T.below"}[c.Op()]
	return apply(lemma, s.atom(c.Left()), s.atom(c.Right()))
}

// equalityReading reads c's test as the equality logic.Holds(c).
func (s *scope) equalityReading(c *logic.Term) string {
	switch c.Op() {
	case logic.OpEqual:
		return apply("T.equal", s.atom(c.Left()), s.atom(c.Right()))
	case logic.OpAtMost:
		return apply("T.no_excess", s.atom(c.Left()), s.atom(c.Right()))
	case logic.OpBelow:
		if n := c.Left(); n.Op() == logic.OpNum && large(n.Num()) {
			return apply("T.room_above", n.Num().String(), s.atom(c.Right()))
		}
		return apply("T.some_room", s.atom(c.Left()), s.atom(c.Right()))
	default:
		return apply("T.indicates", s.test(c, atomLevel))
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
	return apply("T.shown", s.equalityReading(c.Condition()), apply("T.tested", s.propositionReading(c.Condition()), proof))
}

// asWritten is the converse of asEquality.
func (s *scope) asWritten(c logic.Claim, proof string) string {
	if isEquality(c) {
		return proof
	}
	return apply("T.shown", s.propositionReading(c.Condition()), apply("T.tested", s.equalityReading(c.Condition()), proof))
}

// opposite takes a proof that c's test is false to one that the test of logic.Negate(c) is true.
func (s *scope) opposite(c *logic.Term, proof string) string {
	switch c.Op() {
	case logic.OpNot:
		return apply("T.not_fails", s.test(c.Left(), atomLevel), proof)
	case logic.OpAtMost:
		return apply("T.at_most_fails", s.atom(c.Left()), s.atom(c.Right()), proof)
	case logic.OpBelow:
		return apply("T.below_fails", s.atom(c.Left()), s.atom(c.Right()), proof)
	default:
		return apply("T.fails", s.test(c, atomLevel), proof)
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
		return apply("T.tested", s.equalityReading(c), proof), true
	case c.Op() == logic.OpEqual && claim.Compound():
		proof, found = s.evident(c.Left(), given)
		return apply("T.tested", s.equalityReading(c), apply("T.shown", s.equalityReading(c.Left()), proof)), found
	case c.Op() != logic.OpAnd && c.Op() != logic.OpOr:
		return "", false
	}
	join := func(lemma string, proofs ...string) (string, bool) {
		return apply(lemma, append([]string{s.test(c.Left(), atomLevel), s.test(c.Right(), atomLevel)}, proofs...)...), true
	}
	right, found := s.evident(c.Right(), given)
	switch {
	case found && c.Op() == logic.OpOr:
		return join("T.on_right", right)
	case !found && c.Op() == logic.OpAnd:
		return "", false
	}
	left, found := s.evident(c.Left(), given)
	switch {
	case !found:
		return "", false
	case c.Op() == logic.OpAnd:
		return join("T.both", left, right)
	}
	return join("T.on_left", left)
}
