package search

import (
	"math"
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/logic/polynomial"
)

// maxValues bounds the values that are tried for one variable.
const maxValues = 2_000

// Exhaust tries each value of the variables that are bounded and stand in a call or
// a power, so that those are evaluated. Splitting a range would unfold them instead.
// It does nothing if there is no such variable.
func Exhaust(task Task) Result {
	return attempt(task, func(p *prover) *fact {
		facts := append(p.hypotheses(), p.denial())
		if v := p.bounded(facts, 0); v != nil {
			return p.eachValue(v, facts, 0)
		}
		return nil
	})
}

// bounded returns a variable to try each value of, or nil.
func (p *prover) bounded(facts []*fact, level int) *atom {
	var atoms []*atom
	w := p.walk()
	for _, f := range facts {
		atoms = w.collect(atoms, f.Poly)
	}
	for _, v := range atoms {
		within := func(a *atom) bool {
			return (a.Kind == polynomial.Call || a.Kind == polynomial.Power) && p.contains(a.Poly(), v)
		}
		if v.Kind == polynomial.Variable && slices.ContainsFunc(atoms, within) &&
			p.beyond(p.assume(nonNegative(p.Shift(v.Poly(), -maxValues)), level+1), facts) != nil {
			return v
		}
	}
	return nil
}

// beyond returns a contradiction between a lower bound and the facts as they stand, or nil.
func (p *prover) beyond(bound *fact, facts []*fact) *fact {
	contradiction, _ := p.linear(append(slices.Clip(facts), bound), 1)
	return contradiction
}

// eachValue refutes the facts for v = 0, 1, ... until they bound it.
func (p *prover) eachValue(v *atom, facts []*fact, level int) *fact {
	for bound := p.natural(v.Poly()); ; {
		if contradiction := p.beyond(bound, facts); contradiction != nil {
			return contradiction
		}
		assumption := p.assume(nonNegative(p.Sub(nil, bound.Poly)), level+1)
		value, there := p.squeeze(bound.Poly, bound, assumption), make([]*fact, len(facts))
		for i, f := range facts {
			there[i] = p.rewrite(f, v, value)
		}
		contradiction := p.atValue(there, level+1)
		if contradiction == nil {
			return nil
		}
		bound = p.discharge(assumption, contradiction, level+1)
	}
}

func (p *prover) atValue(facts []*fact, level int) *fact {
	if at := slices.IndexFunc(facts, (*fact).False); at >= 0 {
		return facts[at]
	}
	facts = slices.DeleteFunc(facts, (*fact).True)
	if v := p.bounded(facts, level); v != nil {
		return p.eachValue(v, facts, level)
	}
	s := &state{prover: p, level: level}
	s.add(facts...)
	return s.refute(p.Depth)
}

// Evaluated returns the law that a call of numerals has the value which evaluation gave it.
func Evaluated(call *logic.Term, value logic.Int) *Law {
	s := logic.Sequent{Goal: logic.Claim{Left: call, Right: logic.Num(value)}}
	result := attempt(Task{Sequent: s, Steps: math.MaxInt}, func(p *prover) *fact {
		denial := p.denial()
		step := certificate.Step{Rule: certificate.Evaluate, Polys: []poly{p.reader.Term(call)}}
		return p.plus(denial, number(-1), p.derive(zero(denial.Poly), step))
	})
	return &Law{Sequent: s, Lemma: &certificate.Lemma{Sequent: s, Proof: result.Proof}, Use: Replace, Head: call}
}
