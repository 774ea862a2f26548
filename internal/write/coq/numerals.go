package coq

import "github.com/loopw/loopw/logic"

// A nat is unary, so a large numeral is written in binary, as N.to_nat n, and Coq must
// never be asked to compute it. To loopw s(n) and the next numeral are one term, and to
// Coq they are one only by computing. So types are compared with their large numerals
// sealed, which shows where substitution would merge one, and a proof bridges each place.

// Even a literal costs Coq its value in memory at each mention, so where no reader minds it is kept to a few bits.
const largestLiteral, shortLiteralBits = 1000, 4

func large(n logic.Int) bool { return n.Cmp(logic.NewInt(largestLiteral)) > 0 }

// sealed returns a term with the value of a numeral, that stays whole under s.
func sealed(n *logic.Term) *logic.Term { return logic.Add(n, logic.Mul(logic.Zero(), n)) }

// numeral returns the value of a numeral, sealed or not.
func numeral(t *logic.Term) (logic.Int, bool) {
	if n := t.Left(); t.Op() == logic.OpAdd && n.Op() == logic.OpNum && large(n.Num()) && logic.Equal(t, sealed(n)) {
		return n.Num(), true
	}
	return t.Num(), t.Op() == logic.OpNum
}

// sealer seals the large numerals of terms, and remembers the Large terms.
type sealer map[*logic.Term]*logic.Term

func (done sealer) term(t *logic.Term) *logic.Term {
	if n, is := numeral(t); is && large(n) {
		return sealed(logic.Num(n))
	}
	if !t.Large() {
		return t.Map(done.term)
	}
	if done[t] == nil {
		done[t] = t.Map(done.term)
	}
	return done[t]
}

func (done sealer) typ(t logic.Type) logic.Type {
	switch t := t.(type) {
	case logic.Nat:
		return logic.Nat{Term: done.term(t.Term)}
	case logic.Claim:
		return logic.Claim{Left: done.term(t.Left), Right: done.term(t.Right)}
	case *logic.Proc:
		return &logic.Proc{Forall: t.Forall, In: each(t.In, done.typ), Exists: t.Exists, Out: each(t.Out, done.typ)}
	}
	return t
}

// instance returns the types with terms for the variables, as Coq has them.
func (done sealer) instance(types []logic.Type, vars []*logic.Var, terms []*logic.Term) []logic.Type {
	var s logic.Substitution
	s.BindAll(vars, each(terms, done.term))
	return each(each(types, done.typ), s.Type)
}
