package encode

import "github.com/loopw/loopw/logic"

// SMT-LIB 2.6 has no powers. One with a small exponent is a product, and any
// other is a call of a function with these clauses.

func powerClauses() []logic.Clause {
	b, n, one := logic.NewVar("b", logic.Span{}), logic.NewVar("n", logic.Span{}), logic.NewInt(1)
	return []logic.Clause{
		{Patterns: []logic.Pattern{{Var: b}, {}}, Body: logic.Num(one)},
		{Patterns: []logic.Pattern{{Var: b}, {Var: n, Offset: one}}, Body: logic.Mul(b.Term(), logic.Pow(b.Term(), n.Term()))},
	}
}

// smallExponent returns the number of factors of a power that is written as a product.
func smallExponent(t *logic.Term) (count int, small bool) {
	const mostFactors = 16
	exponent, known := constant(t.Right())
	n, fits := exponent.Int64()
	return int(n), known && fits && n <= mostFactors
}

// uninterpreted reports whether a solver knows of t only what the script asserts.
func uninterpreted(t *logic.Term) bool {
	if t.Op() != logic.OpPow {
		return t.Op() == logic.OpCall
	}
	_, known := constant(t)
	_, small := smallExponent(t)
	return !known && !small
}

// powerLaws returns what holds of a power by induction, which no unfolding would find.
func powerLaws(t *logic.Term) []logic.Sequent {
	if t.Op() != logic.OpPow || !uninterpreted(t) {
		return nil
	}
	base, exponent, one := t.Left(), t.Right(), logic.Succ(logic.Zero())
	given := func(hypothesis, goal logic.Claim) logic.Sequent {
		return logic.Sequent{Hypotheses: logic.FactsOf(hypothesis), Goal: goal}
	}
	laws := []logic.Sequent{
		given(logic.Claim{Left: base, Right: one}, logic.Claim{Left: t, Right: one}),
		given(logic.Relate(one, logic.RelBelow, base), logic.Relate(exponent, logic.RelBelow, t)),
	}
	equals := func(u *logic.Term) { laws = append(laws, logic.Sequent{Goal: logic.Claim{Left: t, Right: u}}) }
	if exponent.Op() == logic.OpAdd {
		equals(logic.Mul(logic.Pow(base, exponent.Left()), logic.Pow(base, exponent.Right())))
	}
	if exponent.Op() == logic.OpMul {
		equals(logic.Pow(logic.Pow(base, exponent.Left()), exponent.Right()))
	}
	if base.Op() == logic.OpMul {
		equals(logic.Mul(logic.Pow(base.Left(), exponent), logic.Pow(base.Right(), exponent)))
	}
	return laws
}

// definePower states the clauses as axioms.
func (a *axioms) definePower() {
	for _, clause := range powerClauses() {
		t := logic.Pow(clause.Patterns[0].Term(), clause.Patterns[1].Term())
		a.assert(a.forall(func(s *scope) string { return apply("=", s.application(t), s.term(clause.Body)) }))
	}
	t := logic.Pow(logic.NewVar("b", logic.Span{}).Term(), logic.NewVar("n", logic.Span{}).Term())
	a.assert(a.forall(func(s *scope) string { return natural(s.term(t)) }))
}
