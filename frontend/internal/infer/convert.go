package infer

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/obligations"
)

// convert follows the table of conversions. It is false if the types have different shapes.
func (in *inferencer) convert(origin obligations.Origin, span logic.Span) (derivation.Conversion, bool) {
	c := derivation.Conversion{To: origin.Wanted}
	oblige := func(facts *logic.Facts, goal logic.Claim) {
		c.By = append(c.By, in.oblige(logic.Sequent{Hypotheses: facts, Goal: goal}, span, origin))
	}
	switch has := origin.Has.(type) {
	case nil:
		return c, true
	case logic.Claim:
		goal, ok := origin.Wanted.(logic.Claim)
		if origin.Wanted == (logic.Absurd{}) && origin.Cause == obligations.Coercion {
			goal, ok = logic.Falsehood(), true
		}
		if facts := in.facts; ok && in.knows(has) {
			oblige(facts, goal)
		} else if ok {
			oblige(facts.With(has), goal)
		}
		return c, ok
	}
	fresh := func(binder *logic.Var) *logic.Var {
		c.Fresh = append(c.Fresh, binder.Fresh())
		return c.Fresh[len(c.Fresh)-1]
	}
	var has, wanted []logic.Type
	place := 0
	ok := logic.Correspond(origin.Has, origin.Wanted, fresh, func(t, u *logic.Term) {
		in.spend(1, span)
		if !logic.Equal(t, u) {
			if _, within := origin.Has.(*logic.Proc); within && has == nil {
				has, wanted = holders(nil, origin.Has), holders(nil, origin.Wanted)
			}
			if has != nil {
				origin.Claims = encodedClaims(has[place], wanted[place], t, u)
			}
			oblige(in.facts, logic.Claim{Left: t, Right: u})
		}
		place++
	})
	return c, ok
}

// holders appends, for each whole term of t, the part of t that holds it.
func holders(list []logic.Type, t logic.Type) []logic.Type {
	if p, ok := t.(*logic.Proc); ok {
		for _, part := range slices.Concat(p.In, p.Out) {
			list = holders(list, part)
		}
		return list
	}
	eachTerm(t, func(*logic.Term) { list = append(list, t) })
	return list
}

// encodedClaims returns the claims whose left sides are t and u, if either is
// written otherwise than as an equality: then no message should show that side.
func encodedClaims(has, wanted logic.Type, t, u *logic.Term) *[2]logic.Claim {
	if !isClaim(has) {
		return nil
	}
	claims := [2]logic.Claim{has.(logic.Claim), wanted.(logic.Claim)}
	if claims[0].Condition().Op() == logic.OpEqual && claims[1].Condition().Op() == logic.OpEqual {
		return nil
	}
	if t.Op() == claims[0].Left.Op() && u.Op() == claims[1].Left.Op() && (!t.Closed() || !u.Closed()) {
		claims[0].Left, claims[1].Left = t, u // under the variables that the goal has for the binders
	}
	return &claims
}

// oblige adds an obligation and returns its number.
func (in *inferencer) oblige(s logic.Sequent, span logic.Span, origin obligations.Origin) int {
	const weight = 8 // an obligation is kept, so it costs more than a step
	in.spend(weight, span)
	number := len(in.Obligations) + 1
	origin.Generics = in.generics.around
	if len(in.Obligations) == cap(in.Obligations) {
		// append grows a long list by a quarter, which copies it five times over.
		in.Obligations = slices.Grow(in.Obligations, number+3)
	}
	in.Obligations = append(in.Obligations, obligations.Obligation{Number: number, Sequent: s, Span: span, Origin: origin, Denied: in.denied})
	if in.lastLoop != nil {
		in.Sketch.Last[number] = in.lastLoop
	}
	return number
}
