package coq

import (
	"slices"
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
		return apply("P.reverse", c.atom(u), c.atom(t), c.prove(u, t))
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

// parts declares some values at one type, and converts them to another.
type parts struct {
	declarations, values []string
	changed              bool
}

func (c conversion) parts(name string, have, want []logic.Type) (p parts) {
	for i, t := range have {
		name := c.local(name)
		p.declarations, p.values = append(p.declarations, " ("+name+" : "+c.typ(t, c.from, anyLevel)+")"), append(p.values, c.value(name, t, want[i]))
		p.changed = p.changed || p.values[i] != name
	}
	return p
}

func (c conversion) procedure(v string, have, want *logic.Proc) string {
	defer c.enter()()
	var ours, theirs logic.Substitution
	terms := c.rename(&ours, &theirs, have.Forall, want.Forall)
	args := c.reverse().parts("X", each(want.In, theirs.Type), each(have.In, ours.Type))
	call, binders := apply(v, slices.Concat(terms, args.values)...), numberBinders(terms)+strings.Join(args.declarations, "")

	wanted := resultOf(theirs.Type(&logic.Proc{Exists: want.Exists, Out: want.Out}).(*logic.Proc))
	k, continued := c.continued(wanted)
	tuple := c.result(wanted, c.to, atomLevel)
	witnesses := c.rename(&ours, &theirs, have.Exists, want.Exists)
	results := c.parts("Y", each(have.Out, ours.Type), each(want.Out, theirs.Type))
	receiving := func(body string) string {
		return abstraction(numberBinders(witnesses)+strings.Join(results.declarations, ""), body)
	}
	passed, packed := apply(k, slices.Concat(witnesses, results.values)...), "("+pack(witnesses, results.values)+" : "+tuple+")"
	switch {
	case c.from == c.to && !args.changed && !results.changed:
		return v
	case c.from == c.to:
		return abstraction(binders+continued, c.resume(call, receiving(passed)))
	case c.to == internal && c.labels:
		return abstraction(binders+continued, apply(call, unpack(witnesses, results.declarations, passed)))
	case c.to == internal:
		return abstraction(binders+continued, apply(unpack(witnesses, results.declarations, passed), call))
	case c.to == stated && c.labels:
		return abstraction(binders+" ("+k+" : "+tuple+" -> answer)", apply(call, receiving(apply(k, packed))))
	default: // nothing follows, so the results themselves are the answer
		return abstraction(binders, "(let answer : Type := "+tuple+" in "+c.resume(call, receiving(packed))+")")
	}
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

// fitContinuation is fit for what follows a command, where that gives have.
func (b *builder) fitContinuation(k string, have, want result) string {
	have.types, want.types = each(have.types, b.sealer.typ), each(want.types, b.sealer.typ)
	if logic.EqualTypes(logic.Continuation(have.binders, have.types...), logic.Continuation(want.binders, want.types...)) {
		return k
	}
	defer b.enter()()
	var ours, theirs logic.Substitution
	c := b.bridging()
	witnesses := c.rename(&ours, &theirs, have.binders, want.binders)
	results := c.parts("Y", each(have.types, ours.Type), each(want.types, theirs.Type))
	return abstraction(numberBinders(witnesses)+strings.Join(results.declarations, ""), apply(k, slices.Concat(witnesses, results.values)...))
}
