package coq

import (
	"strings"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
)

// conversion takes values from one type to another of its shape. The two differ in
// some terms, or in the manner in which they are written.
type conversion struct {
	*builder
	from, to manner
	// prove returns a proof of t = u, and fresh a variable for two binders. Both are asked in the order of logic.Correspond.
	prove func(t, u *logic.Term) string
	fresh func(*logic.Var) *logic.Var
	// reversed is true within the parameters of a procedure, whose values go the other way.
	reversed bool
}

func (c conversion) reverse() conversion {
	c.from, c.to, c.reversed = c.to, c.from, !c.reversed
	return c
}

// equal returns a proof of t = u, or "" if they are one term.
func (c conversion) equal(t, u *logic.Term) string {
	switch {
	case logic.Equal(t, u):
		return ""
	case c.reversed:
		return apply("Logic.eq_sym", c.prove(u, t))
	}
	return c.prove(t, u)
}

// value returns v at the wanted type: v itself, if it has that already.
func (c conversion) value(v string, have, want logic.Type) string {
	switch have := have.(type) {
	case logic.Nat:
		u := want.(logic.Nat).Term
		if proof := c.equal(have.Term, u); proof != "" {
			return apply("P.retype", c.atom(have.Term), c.atom(u), proof, v)
		}
	case logic.Claim:
		return c.claim(v, have, want.(logic.Claim))
	case *logic.Proc:
		return c.procedure(v, have, want.(*logic.Proc))
	}
	return v
}

func (c conversion) claim(v string, have, want logic.Claim) string {
	switch {
	case c.from != internal:
		return c.asEquality(have, v)
	case c.to != internal:
		return c.asWritten(want, v)
	}
	left, right := c.equal(have.Left, want.Left), c.equal(have.Right, want.Right)
	if left+right == "" {
		return v
	}
	sides := each([]*logic.Term{have.Left, have.Right, want.Left, want.Right}, c.atom)
	for i, proof := range []string{left, right} {
		if proof == "" {
			proof = apply("B.same", sides[i])
		}
		sides = append(sides, proof)
	}
	return apply("P.restate", append(sides, v)...)
}

// rename gives the binders of two types the same variables, and returns their names.
func (c conversion) rename(have, want *logic.Substitution, ours, theirs []*logic.Var) (names []string) {
	for i, binder := range theirs {
		v := c.fresh(binder)
		have.Bind(ours[i], v.Term())
		want.Bind(binder, v.Term())
		names = append(names, c.bind(v))
	}
	return names
}

func (c conversion) procedure(v string, have, want *logic.Proc) string {
	defer c.enter()()
	var ours, theirs logic.Substitution
	args := c.rename(&ours, &theirs, have.Forall, want.Forall)
	binders, changed := numberBinders(args), c.to == plain
	for i, t := range each(want.In, theirs.Type) {
		name := c.local("X")
		arg := c.reverse().value(name, t, ours.Type(have.In[i]))
		binders, args, changed = binders+" ("+name+" : "+c.typ(t, c.to, anyLevel)+")", append(args, arg), changed || arg != name
	}
	call := apply(v, args...)
	answer := theirs.Type(&logic.Proc{Exists: want.Exists, Out: want.Out}).(*logic.Proc)
	body := c.results(call, resultOf(have), resultOf(want), &ours, &theirs)
	if !changed && body == call {
		return v
	}
	if c.to == plain {
		// The rest of the program is nothing, so the results themselves are the answer.
		body = "let answer : Type := " + c.result(resultOf(answer), plain, atomLevel) + " in P.run answer " + body
		if binders == "" {
			return "(" + body + ")"
		}
	}
	return abstraction(binders, body)
}

// results converts what an action gives, after the substitutions.
func (c conversion) results(action string, have, want result, ours, theirs *logic.Substitution) string {
	defer c.enter()()
	witnesses := c.rename(ours, theirs, have.binders, want.binders)
	vars := each(want.binders, func(v *logic.Var) *logic.Var { return theirs.Lookup(v).Var() })
	have, want = result{vars, each(have.types, ours.Type)}, result{vars, each(want.types, theirs.Type)}
	var parts, values []string
	changed := false
	for i, t := range have.types {
		name := c.local("Y")
		parts, values = append(parts, "("+name+" : "+c.typ(t, c.from, anyLevel)+")"), append(values, c.value(name, t, want.types[i]))
		changed = changed || values[i] != name
	}
	if !changed {
		return action
	}
	start, end := unpack(witnesses, parts)
	given, wanted := c.result(have, c.from, atomLevel), c.result(want, c.to, atomLevel)
	return apply("P.bind", c.style, given, wanted, action, strings.Join([]string{start, "P.give", c.style, wanted, pack(witnesses, values) + end}, " "))
}

// bridging is the conversion between types that are one to loopw, and differ in where their large numerals are sealed.
func (b *builder) bridging() conversion {
	return conversion{builder: b, fresh: (*logic.Var).Fresh, prove: func(t, u *logic.Term) string {
		l := b.helper("numerals", logic.Sequent{Goal: logic.Claim{Left: t, Right: u}}, &certificate.Proof{}, Proved{})
		return b.asEquality(l.Goal, apply(l.name, b.arguments(l.parameters)...))
	}}
}

// fit returns v, whose type in Coq is have, at a type that loopw takes for the same.
func (b *builder) fit(v string, have, want logic.Type) string {
	if have, want = b.sealer.typ(have), b.sealer.typ(want); logic.EqualTypes(have, want) {
		return v
	}
	return b.bridging().value(v, have, want)
}

// fitResults is fit for an action.
func (b *builder) fitResults(action string, have, want result) string {
	return b.fit(action, &logic.Proc{Exists: have.binders, Out: have.types}, &logic.Proc{Exists: want.binders, Out: want.types})
}
