package encode

import (
	"strings"

	"github.com/loopw/loopw/logic"
)

// scope writes terms whose variables are either the script's constants, or
// those of one quantifier. It names each Large term, so that what is shared
// stays shared.
type scope struct {
	*script
	bound bool
	names logic.TermMap[string]
	vars  []*logic.Var
	lets  []string
	// The constants that keep a script linear: see operators.go.
	factors   logic.TermMap[string]
	divisions logic.TermMap[division]
}

// longestMacro is the size of the largest term whose name is an abbreviation,
// which a solver rewrites as it would the term. A larger one is named by an
// equation, since solvers flatten sums and products to the size of the tree.
const longestMacro = 10_000

func (s *scope) name(t *logic.Term) string {
	name, known := s.names.Get(t)
	switch {
	case known:
		return name
	case t.Op() == logic.OpVar:
		name = s.variable(t.Var())
	default:
		name = s.abbreviate(t)
	}
	s.names.Set(t, name)
	return name
}

func (s *scope) variable(v *logic.Var) string {
	name := s.symbol(v.Name())
	if s.vars = append(s.vars, v); !s.bound {
		s.declare("declare-const", name, "Int")
		s.assert(natural(name))
	}
	return name
}

func (s *scope) abbreviate(t *logic.Term) string {
	value, name, sort := s.spell(t), s.symbol("shared"), "Int"
	if t.IsCondition() {
		sort = "Bool"
	}
	switch {
	case s.bound:
		s.lets = append(s.lets, "(let (("+name+" "+value+")) ")
	case t.Size() <= longestMacro:
		s.declare("define-fun", name, "()", sort, value)
	default:
		s.declare("declare-const", name, sort)
		s.assert(apply("=", name, value))
	}
	return name
}

// expression writes a condition as a Bool, and any other term as an Int.
func (s *scope) expression(t *logic.Term) string {
	if t.Large() || t.Op() == logic.OpVar {
		return s.name(t)
	}
	return s.spell(t)
}

// term writes any term as an Int.
func (s *scope) term(t *logic.Term) string {
	if t.IsCondition() {
		return apply("ite", s.expression(t), "1", "0")
	}
	return s.expression(t)
}

func (s *scope) claim(c logic.Claim) string {
	switch {
	case c.Compound():
		return s.expression(c.Left)
	case c.Left.Op() == logic.OpSub && logic.Equal(c.Right, logic.Zero()):
		return apply("<=", s.term(c.Left.Left()), s.term(c.Left.Right()))
	}
	return apply("=", s.term(c.Left), s.term(c.Right))
}

func (s *scope) sequent(sequent logic.Sequent) string {
	var premises []string
	for _, hypothesis := range sequent.Hypotheses.List() {
		premises = append(premises, s.claim(hypothesis))
	}
	return implication(premises, s.claim(sequent.Goal))
}

// forall returns the formula that write makes, for all natural values of its variables.
func (s *script) forall(write func(*scope) string) string {
	inner := &scope{script: s, bound: true}
	body := write(inner)
	body = strings.Join(inner.lets, "") + body + strings.Repeat(")", len(inner.lets))
	if len(inner.vars) == 0 {
		return body
	}
	s.quantified = true
	var binders, guards []string
	for _, v := range inner.vars {
		name := inner.name(v.Term())
		binders, guards = append(binders, apply(name, "Int")), append(guards, natural(name))
	}
	return apply("forall", "("+strings.Join(binders, " ")+")", implication(guards, body))
}

func (s *script) assertLemmas(lemmas []*logic.Lemma) {
	for _, lemma := range lemmas {
		s.comment("a proved lemma")
		s.assert(s.forall(func(inner *scope) string { return inner.sequent(lemma.Sequent) }))
	}
}
