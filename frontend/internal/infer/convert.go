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
	ok := logic.Correspond(origin.Has, origin.Wanted, fresh, func(t, u *logic.Term) {
		in.spend(1, span)
		if !logic.Equal(t, u) {
			oblige(in.facts, logic.Claim{Left: t, Right: u})
		}
	})
	return c, ok
}

// oblige adds an obligation and returns its number.
func (in *inferencer) oblige(s logic.Sequent, span logic.Span, origin obligations.Origin) int {
	const weight = 8 // an obligation is kept, so it costs more than a step
	in.spend(weight, span)
	number := len(in.Obligations) + 1
	if len(in.Obligations) == cap(in.Obligations) {
		// append grows a long list by a quarter, which copies it five times over.
		in.Obligations = slices.Grow(in.Obligations, number+3)
	}
	in.Obligations = append(in.Obligations, obligations.Obligation{Number: number, Sequent: s, Span: span, Origin: origin})
	if in.lastLoop != nil {
		in.Sketch.Last[number] = in.lastLoop
	}
	return number
}
