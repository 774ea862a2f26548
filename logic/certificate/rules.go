package certificate

import (
	"maps"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/polynomial"
)

// application is a step with the conclusions of its premises and its adopted polynomials.
type application struct {
	*replay
	*Step
	premises []constraint
	polys    []poly
}

func zero(p poly) constraint        { return constraint{Poly: p, Relation: polynomial.Zero} }
func nonNegative(p poly) constraint { return constraint{Poly: p, Relation: polynomial.NonNegative} }

// needs takes the next premise, which must be want, unless want is plainly true.
func (a *application) needs(want constraint) {
	if want.True() {
		return
	}
	require(len(a.premises) > 0, "a premise is missing")
	have := a.premises[0]
	require(have.Relation == want.Relation && have.Poly.Equal(want.Poly), "a premise is not what the rule needs")
	a.premises = a.premises[1:]
}

func (a *application) conclude() constraint {
	r := &a.ring
	switch a.Rule {
	case Hypothesis:
		require(0 <= a.Index && a.Index < a.sequent.Hypotheses.Len(), "there is no such hypothesis")
		return a.reader.Claim(a.sequent.Hypotheses.At(a.Index))
	case Denial:
		return r.Not(a.reader.Claim(a.sequent.Goal))
	case Assume:
		require(0 <= a.Index && a.Index <= int(polynomial.NonNegative), "there is no such relation")
		return constraint{Poly: a.polys[0], Relation: polynomial.Relation(a.Index)}
	case Discharge:
		require(a.Premises[0].Rule == Assume && a.premises[1].False(), "no assumption is contradicted")
		return r.Not(a.premises[0])
	case Square:
		return nonNegative(r.Mul(a.polys[0], a.polys[0]))
	case Combine:
		return a.combine()
	case Multiply:
		left, right := a.premises[0], a.premises[1]
		require(left.Relation == polynomial.NonNegative && right.Relation == polynomial.NonNegative, "a factor is no inequality")
		return nonNegative(r.Mul(left.Poly, right.Poly))
	case Cut:
		return r.Cut(a.premises[0])
	case Squeeze:
		a.needs(nonNegative(a.polys[0]))
		a.needs(nonNegative(r.Sub(nil, a.polys[0])))
		return zero(a.polys[0])
	case Rewrite:
		subject, equation, atom := a.premises[0], a.premises[1], a.polys[0].Atom()
		require(atom != nil && equation.Relation == polynomial.Zero, "rewriting takes an atom and an equation")
		return constraint{Poly: r.Replace(subject.Poly, atom, r.Sub(atom.Poly(), equation.Poly)), Relation: subject.Relation}
	case Subtract:
		return a.subtract(a.polys[0])
	case Divide:
		return a.divide(a.polys[0], a.polys[1])
	case Congruence:
		return a.congruence(a.polys[0].Atom(), a.polys[1].Atom())
	case Unfold:
		return a.unfold(a.call())
	case Evaluate:
		return a.evaluate(a.call())
	case Cite:
		return a.cite()
	case Expand:
		return zero(r.Sub(a.polys[0], a.expand(a.polys[0].Atom())))
	}
	require(a.Rule == Induct, "there is no such rule")
	return a.induct()
}

// combine adds any multiples of equations to natural multiples of inequalities,
// or to one disequality times a factor that is not 0.
func (a *application) combine() constraint {
	sum := zero(nil)
	for i, premise := range a.premises {
		factor := a.polys[i]
		switch premise.Relation {
		case polynomial.NonNegative:
			require(factor.Signed(1) && sum.Relation != polynomial.NonZero, "an inequality cannot be added so")
			sum.Relation = premise.Relation
		case polynomial.NonZero:
			require(zero(factor).False() && sum.Relation == polynomial.Zero, "a disequality cannot be added so")
			sum.Relation = premise.Relation
		}
		sum.Poly = a.ring.Add(sum.Poly, a.ring.Mul(factor, premise.Poly))
	}
	return sum
}

func (a *application) subtract(p poly) constraint {
	if a.Index == 1 {
		a.needs(nonNegative(p))
		return zero(a.ring.Sub(a.ring.Monus(p), p))
	}
	a.needs(nonNegative(a.ring.Sub(nil, p)))
	return zero(a.ring.Monus(p))
}

func (a *application) divide(p, q poly) constraint {
	r := &a.ring
	largest := r.Shift(q, -1)
	a.needs(nonNegative(p))
	a.needs(nonNegative(largest))
	remainder := r.Sub(p, r.Mul(q, r.Quotient(p, q)))
	switch {
	case len(largest) == 0:
		return zero(remainder)
	case a.Index == 0:
		return nonNegative(remainder)
	}
	return nonNegative(r.Sub(largest, remainder))
}

// expand returns the value of an operator's atom.
//
//	x / y = 0                if n is 0; needs y = 0
//	x / y = q                otherwise; needs q >= 0, x - y*q >= 0, and that this is below y
//	x % y = x - y * (x / y)  needs x >= 0 and y >= 0
//	x ^ y = x * x ^ (y - 1)  needs x >= 0 and y >= 1
//	a conditional is its first branch if n is 1, and needs its guard; else its
//	second, and needs the guard's negation; then it needs that branch >= 0
func (a *application) expand(atom *polynomial.Atom) poly {
	require(atom != nil && polynomial.Division <= atom.Kind && atom.Kind <= polynomial.IfNatural, "there is no operator")
	r, x, y := &a.ring, atom.Args[0], atom.Args[1]
	switch atom.Kind {
	case polynomial.Division:
		if a.Index == 0 {
			a.needs(zero(y))
			return nil
		}
		rest := r.Sub(x, r.Mul(y, a.polys[1]))
		a.needs(nonNegative(a.polys[1]))
		a.needs(nonNegative(rest))
		a.needs(r.Not(nonNegative(r.Sub(rest, y))))
		return a.polys[1]
	case polynomial.Remainder:
		a.needs(nonNegative(x))
		a.needs(nonNegative(y))
		return r.Sub(x, r.Mul(y, r.Div(x, y)))
	case polynomial.Power:
		a.needs(nonNegative(x))
		a.needs(nonNegative(r.Shift(y, -1)))
		return r.Mul(x, r.Pow(x, r.Shift(y, -1)))
	default:
		guard, branch := atom.Guard(), y
		if a.Index != 1 {
			guard, branch = r.Not(guard), atom.Args[2]
		}
		a.needs(guard)
		a.needs(nonNegative(branch))
		return branch
	}
}

func (a *application) congruence(x, y *polynomial.Atom) constraint {
	require(x != nil && y != nil && x.Kind == y.Kind && x.Var == y.Var && x.Func() == y.Func(), "the functions differ")
	for i := range x.Args {
		a.needs(zero(a.ring.Sub(x.Args[i], y.Args[i])))
	}
	return zero(a.ring.Sub(x.Poly(), y.Poly()))
}

func (a *application) call() (*polynomial.Atom, *logic.Function) {
	atom := a.polys[0].Atom()
	require(atom != nil && atom.Kind == polynomial.Call, "there is no call")
	function := a.theory.Lookup(atom.Func())
	require(function != nil, "the function has no definition")
	return atom, function
}

func (a *application) unfold(call *polynomial.Atom, function *logic.Function) constraint {
	r, chosen := &a.ring, function.Cases[a.Index]
	body := polynomial.Reader{Ring: r, Values: map[*logic.Var]poly{}}
	for i, arg := range call.Args {
		interval, pattern := chosen.Box[i], chosen.Clause.Patterns[i]
		a.needs(nonNegative(r.Sub(arg, polynomial.Constant(interval.Low))))
		if interval.Bounded {
			a.needs(r.Not(nonNegative(r.Sub(arg, polynomial.Constant(interval.High)))))
		}
		if pattern.Var != nil {
			body.Values[pattern.Var] = r.Sub(arg, polynomial.Constant(pattern.Offset))
		}
	}
	return zero(r.Sub(call.Poly(), body.Term(chosen.Clause.Body)))
}

func (a *application) evaluate(call *polynomial.Atom, function *logic.Function) constraint {
	args := make([]*logic.Term, len(call.Args))
	for i, arg := range call.Args {
		rest, n := arg.Split()
		require(len(rest) == 0 && n.Sign() >= 0, "an argument is no numeral")
		args[i] = logic.Num(n)
	}
	evaluator := logic.Evaluator{Theory: a.theory, Fuel: a.ring.Fuel}
	value, err := evaluator.Value(logic.Call(function.Name, args...), nil)
	require(err == nil, "evaluation gives no value")
	a.ring.Spend(a.ring.Fuel - evaluator.Fuel)
	return zero(a.ring.Sub(call.Poly(), polynomial.Constant(value)))
}

func (a *application) cite() constraint {
	var s logic.Sequent
	if a.Lemma != nil {
		used := a.lemma(a.Lemma)
		a.ring.Spend(len(used))
		maps.Copy(a.used, used)
		s = a.Lemma.Sequent
	} else {
		s, a.used[a.Index] = a.given[a.Index].Sequent, true
	}
	return a.instance(s).Claim(s.Goal)
}

// induct is sound because a false sequent is false at values of least measure.
func (a *application) induct() constraint {
	require(0 <= a.Index && a.Index < len(a.measure), "the measure has no such part")
	at := a.instance(a.sequent)
	for i, part := range a.measure[:a.Index+1] {
		fall := a.ring.Sub(a.reader.Term(part), at.Term(part))
		if i == a.Index {
			fall = a.ring.Shift(fall, -1)
		}
		a.needs(nonNegative(fall))
	}
	return at.Claim(a.sequent.Goal)
}

// instance gives the variables of s the step's polynomials, in the order of
// Vars, and needs the hypotheses of s there.
func (a *application) instance(s logic.Sequent) *polynomial.Reader {
	s.Walk(func(*logic.Term) { a.ring.Spend(1) })
	at := &polynomial.Reader{Ring: &a.ring, Values: map[*logic.Var]poly{}}
	for i, v := range s.Vars() {
		require(a.polys[i].Signed(1), "a value may be negative")
		at.Values[v] = a.polys[i]
	}
	for _, hypothesis := range s.Hypotheses.List() {
		a.needs(at.Claim(hypothesis))
	}
	return at
}
