package encode

import (
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers"
)

// Axiomatic returns a query for a solver that does induction: definitions and
// lemmas are quantified axioms, and the problem is one negated universal formula.
func (e *Encoder) Axiomatic(problem solvers.Problem) Query {
	a := axioms{theory: e.Theory, matcher: e.lemmas.matcher(problem, nil, 0), seen: map[logic.Func]bool{}}
	problem.Walk(a.reach)
	for functions, lemmas := 0, 0; functions < len(a.functions) || lemmas < len(a.matcher.relevant); {
		if functions < len(a.functions) {
			a.define(a.functions[functions])
			functions++
		} else {
			a.matcher.relevant[lemmas].Walk(a.reach)
			lemmas++
		}
	}
	a.assertLemmas(a.matcher.relevant)
	goal := a.forall(func(s *scope) string { return s.sequent(problem.Sequent) })
	if a.uses[power] {
		a.definePower()
	}
	a.assert(apply("not", goal))
	return Query{Text: a.text()}
}

type axioms struct {
	script
	theory    *logic.Theory
	matcher   matcher
	seen      map[logic.Func]bool
	functions []logic.Func
}

func (a *axioms) reach(t *logic.Term) {
	if isTrigger(t) {
		a.matcher.rules(t)
	}
	if t.Op() == logic.OpCall && !a.seen[t.Func()] {
		a.seen[t.Func()] = true
		a.functions = append(a.functions, t.Func())
	}
}

func (a *axioms) define(f logic.Func) {
	args := make([]*logic.Term, f.Arity)
	for i := range args {
		args[i] = logic.NewVar("x", logic.Span{}).Term()
	}
	call := logic.Call(f.Name, args...)
	a.assert(a.forall(func(s *scope) string { return natural(s.term(call)) }))
	function := a.theory.Lookup(f)
	if function == nil {
		return
	}
	for _, clause := range function.Clauses {
		new(logic.Walker).Walk(clause.Body, a.reach)
	}
	for _, c := range function.Cases {
		a.assert(a.forall(func(s *scope) string { return s.sequent(equation(f, c)) }))
	}
}

// equation states a case with its patterns on the left, as in f(x + 1) = ...
// cvc5 finds more inductions so than with one conditional equation for the
// function, or with a datatype of numbers.
func equation(f logic.Func, c logic.Case) (s logic.Sequent) {
	var bindings logic.Substitution
	args := make([]*logic.Term, f.Arity)
	for i, interval := range c.Box {
		arg, width := shifted{offset: interval.Low}, interval.High.Sub(interval.Low)
		if !interval.Bounded || !width.Equal(logic.NewInt(1)) {
			arg.base = logic.NewVar("x", logic.Span{}).Term()
		}
		if interval.Bounded && arg.base != nil {
			s.Hypotheses = s.Hypotheses.With(logic.Relate(arg.base, logic.RelBelow, logic.Num(width)))
		}
		if pattern := c.Clause.Patterns[i]; pattern.Var != nil {
			bindings.Bind(pattern.Var, arg.monus(pattern.Offset))
		}
		args[i] = arg.monus(logic.Int{})
	}
	s.Goal = logic.Claim{Left: logic.Call(f.Name, args...), Right: bindings.Term(c.Clause.Body)}
	return s
}
