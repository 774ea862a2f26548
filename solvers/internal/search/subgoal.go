package search

import (
	"slices"
	"strconv"
	"strings"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/polynomial"
)

// Writer turns polynomials back into terms. The zero value is ready for use.
type Writer struct {
	terms map[*atom]*logic.Term
	names map[string]int
}

// Claim returns a claim that holds where c does.
func (w *Writer) Claim(c constraint) logic.Claim {
	if compound(c) {
		return logic.Holds(w.condition(c))
	}
	plus, minus := sides(c.Poly)
	switch c.Relation {
	case polynomial.Zero:
		return logic.Relate(w.Term(plus), logic.RelEqual, w.Term(minus))
	case polynomial.NonZero:
		return logic.Relate(w.Term(plus), logic.RelUnequal, w.Term(minus))
	}
	if rest, constant := minus.Split(); constant.Equal(logic.NewInt(1)) {
		return logic.Relate(w.Term(rest), logic.RelBelow, w.Term(plus))
	}
	return logic.Relate(w.Term(minus), logic.RelAtMost, w.Term(plus))
}

func (w *Writer) condition(c constraint) (joined *logic.Term) {
	if !compound(c) {
		return w.Claim(c).Condition()
	}
	for _, m := range slices.Backward(c.Poly) {
		part, join := w.atom(m.Atoms[0]), logic.Or
		if c.Relation == polynomial.Zero {
			part, join = logic.Negate(part), logic.And
		}
		if joined != nil {
			part = join(joined, part)
		}
		joined = part
	}
	return joined
}

// Term returns a term with the value of q, or with 0 where q is negative.
func (w *Writer) Term(q poly) *logic.Term {
	if plus, minus := sides(q); len(minus) > 0 {
		return logic.Sub(w.Term(plus), w.Term(minus))
	}
	sum := logic.Zero()
	for i, m := range q {
		product := logic.Num(m.Coefficient)
		for j, a := range slices.Backward(m.Atoms) {
			if j == len(m.Atoms)-1 && unit(m.Coefficient) {
				product = w.atom(a)
			} else {
				product = logic.Mul(product, w.atom(a))
			}
		}
		if i == 0 {
			sum = product
		} else {
			sum = logic.Add(sum, product)
		}
	}
	return sum
}

func (w *Writer) atom(a *atom) *logic.Term {
	if t := w.terms[a]; t != nil {
		return t
	}
	var t *logic.Term
	switch a.Kind {
	case polynomial.Variable:
		t = a.Var.Term()
	case polynomial.Monus:
		t = w.Term(a.Args[0])
	case polynomial.Product:
		t = logic.Mul(w.Term(a.Args[0]), w.Term(a.Args[1]))
	case polynomial.Division:
		t = logic.Div(w.Term(a.Args[0]), w.Term(a.Args[1]))
	case polynomial.Remainder:
		t = logic.Mod(w.Term(a.Args[0]), w.Term(a.Args[1]))
	case polynomial.Power:
		t = logic.Pow(w.Term(a.Args[0]), w.Term(a.Args[1]))
	case polynomial.IfZero, polynomial.IfNatural:
		if guard := a.Guard(); indicator(a) && len(a.Args[1]) == 0 && a.Kind == polynomial.IfZero {
			t = w.condition(constraint{Poly: guard.Poly, Relation: polynomial.NonZero})
		} else {
			t = logic.If(w.condition(guard), w.Term(a.Args[1]), w.Term(a.Args[2]))
		}
	case polynomial.Call:
		args := make([]*logic.Term, len(a.Args))
		for i, arg := range a.Args {
			args[i] = w.Term(arg)
		}
		t = logic.Call(a.Name, args...)
	default:
		t = logic.NewVar(w.name(a), logic.Span{}).Term()
	}
	if w.terms == nil {
		w.terms = map[*atom]*logic.Term{}
	}
	w.terms[a] = t
	return t
}

// name calls what is left of x by the name x', and any other quotient k1, k2...
func (w *Writer) name(a *atom) string {
	for a.Kind == polynomial.Quotient && a.Args[1].Equal(number(1)) {
		rest, _ := a.Args[0].Split()
		if rest.Atom() == nil {
			break
		}
		a = rest.Atom()
	}
	if w.names == nil {
		w.names = map[string]int{}
	}
	if a.Kind == polynomial.Variable {
		w.names[a.Var.Name()]++
		return a.Var.Name() + strings.Repeat("'", w.names[a.Var.Name()])
	}
	w.names[""]++
	return "k" + strconv.Itoa(w.names[""])
}

// Spell returns c in the sequent's own terms, without the names that a search gave to differences.
func Spell(c constraint) (claim logic.Claim, short bool) {
	r := &polynomial.Ring{Fuel: reportSteps}
	var spell func(poly) poly
	spell = func(q poly) poly {
		return r.Map(q, func(a *atom) poly {
			if a.Kind != polynomial.Quotient {
				return r.Rebuild(a, spell)
			} else if a.Args[1].Equal(number(1)) {
				return spell(a.Args[0])
			}
			return r.Div(spell(a.Args[0]), spell(a.Args[1]))
		})
	}
	err := polynomial.Try(func() { claim = new(Writer).Claim(constraint{Poly: spell(c.Poly), Relation: c.Relation}) })
	return claim, err == nil
}

// MapTerms returns s with f applied to both sides of each claim.
func MapTerms(s logic.Sequent, f func(*logic.Term) *logic.Term) logic.Sequent {
	inClaim := func(c logic.Claim) logic.Claim {
		c.Left, c.Right = f(c.Left), f(c.Right)
		return c
	}
	mapped := logic.Sequent{Goal: inClaim(s.Goal)}
	for _, hypothesis := range s.Hypotheses.List() {
		mapped.Hypotheses = mapped.Hypotheses.With(inClaim(hypothesis))
	}
	return mapped
}

// subgoal returns the state as a sequent, and what each of its variables stands for.
// It leaves out the rules for variables, which have been applied.
func (s *state) subgoal() (logic.Sequent, map[*logic.Var]poly) {
	var constraints []constraint
	goal := -1
	for _, r := range s.rules {
		if !free(r.atom) && !r.settled {
			if constraints = append(constraints, s.unnamed(r)); r.goal && constraints[len(constraints)-1].Relation != polynomial.Zero {
				goal = len(constraints) - 1
			}
		}
	}
	for _, f := range s.facts {
		if f.goal && f.Relation != polynomial.Zero || f.Relation == polynomial.NonZero && goal < 0 {
			goal = len(constraints)
		}
		constraints = append(constraints, f.constraint)
	}
	for _, f := range s.clauses {
		constraints = append(constraints, constraint{Poly: s.normal(f.Poly), Relation: f.Relation})
	}
	var w Writer
	sequent := logic.Sequent{Goal: logic.Falsehood()}
	for i, c := range constraints {
		if s.Spend(8 * len(c.Poly)); i == goal {
			sequent.Goal = w.Claim(s.Not(c))
		} else {
			sequent.Hypotheses = sequent.Hypotheses.With(w.Claim(c))
		}
	}
	values := map[*logic.Var]poly{}
	for a, t := range w.terms {
		if free(a) {
			values[t.Var()] = a.Poly()
		}
	}
	return sequent, values
}

// unnamed returns f(x) >= q for the rule f(x) = q + k, if nothing else holds k.
func (s *state) unnamed(r rule) constraint {
	for i, m := range r.Poly {
		slack := monomial(m.Coefficient.Neg(), m.Atoms).Atom()
		if slack == nil || slack.Kind != polynomial.Quotient {
			continue
		}
		rest := slices.Delete(slices.Clone(r.Poly), i, i+1)
		if !s.contains(rest, slack) &&
			!slices.ContainsFunc(s.facts, func(f *fact) bool { return s.contains(f.Poly, slack) }) &&
			!slices.ContainsFunc(s.rules, func(other rule) bool {
				return other.fact != r.fact && !free(other.atom) && s.contains(other.Poly, slack)
			}) {
			return nonNegative(rest)
		}
	}
	return r.constraint
}
