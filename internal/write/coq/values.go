package coq

import (
	"strconv"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/functional"
)

// value returns v, fit to be an argument, and its type.
func (b *builder) value(v functional.Value) (string, logic.Type) {
	switch v := v.(type) {
	case *functional.Variable:
		return b.read(v), v.Type
	case functional.Numeral:
		n := logic.Num(v.Value)
		return apply("P.known", b.atom(n)), logic.Nat{Term: n}
	case functional.Unit:
		return "(B.same 0)", logic.Truth()
	case functional.Successor:
		return b.count(v.Of, logic.Succ)
	case functional.Predecessor:
		return b.count(v.Of, logic.Pred)
	case *functional.Arithmetic:
		return b.arithmetic(v)
	case *functional.Function:
		return b.lambda(v), v.Type
	case *functional.Instance:
		return b.instance(v)
	case *functional.Coercion:
		return b.coercion(v), v.To
	}
	fail("a value of the unknown kind %T", v)
	return "", nil
}

func (b *builder) number(v functional.Value) (string, *logic.Term) {
	text, t := b.value(v)
	return text, t.(logic.Nat).Term
}

func (b *builder) count(v functional.Value, next func(*logic.Term) *logic.Term) (string, logic.Type) {
	n := logic.NewVar("n", logic.Span{})
	return b.arithmetic(&functional.Arithmetic{Term: next(n.Term()), Params: []*logic.Var{n}, Operands: []functional.Value{v}})
}

// arithmetic applies a function of its parameters to the numbers that the operands hold.
func (b *builder) arithmetic(a *functional.Arithmetic) (string, logic.Type) {
	var operands []string
	var terms []*logic.Term
	for _, operand := range a.Operands {
		text, t := b.number(operand)
		operands, terms = append(operands, b.atom(t), text), append(terms, t)
	}
	leave := b.enter()
	binders := numberBinders(each(a.Params, b.bind))
	f := abstraction(binders, b.atom(a.Term))
	leave()
	text := apply("P.compute", append([]string{strconv.Itoa(len(terms)), f}, operands...)...)
	var s logic.Substitution
	s.BindAll(a.Params, terms)
	t := logic.Nat{Term: s.Term(a.Term)}
	return b.fit(text, b.sealer.instance([]logic.Type{logic.Nat{Term: a.Term}}, a.Params, terms)[0], t), t
}

func (b *builder) lambda(f *functional.Function) string {
	defer b.enter()()
	binders, _ := b.genericBinders(f.Generics)
	binders += numberBinders(each(f.Type.Forall, b.bind))
	for _, parameter := range f.Parameters {
		binders += " (" + b.declare(parameter) + ")"
	}
	k, continued := b.continued(resultOf(f.Type))
	return abstraction(binders+continued, b.block(f.Body, resultOf(f.Type), k))
}

func (b *builder) instance(i *functional.Instance) (string, logic.Type) {
	var args []string
	var sealed []logic.GenericArg
	for _, arg := range i.Args {
		if arg.Type != nil {
			args, sealed = append(args, b.typ(arg.Type, internal, atomLevel)), append(sealed, logic.GenericArg{Type: b.sealer.typ(arg.Type)})
			continue
		}
		leave := b.enter()
		binders := numberBinders(each(arg.Holes, b.bind))
		args, sealed = append(args, abstraction(binders, b.atom(arg.Term))), append(sealed, logic.GenericArg{Holes: arg.Holes, Term: b.sealer.term(arg.Term)})
		leave()
	}
	have, _ := logic.Specialise(b.sealer.typ(i.Of.Type), b.generics[i.Of], sealed)
	want, _ := logic.Specialise(i.Of.Type, b.generics[i.Of], i.Args)
	return b.fit(apply(b.read(i.Of), args...), have, want), want
}

func (b *builder) coercion(c *functional.Coercion) string {
	defer b.enter()()
	v, have := b.value(c.Value)
	if held, is := have.(logic.Claim); is {
		b.assume(held, v)
		if _, absurd := c.To.(logic.Absurd); absurd {
			return apply("B.impossible", b.cite(c.By[0]))
		}
		return b.cite(c.By[0])
	}
	fresh, by := c.Fresh, c.By
	return conversion{builder: b,
		fresh: func(*logic.Var) (next *logic.Var) {
			next, fresh = fresh[0], fresh[1:]
			return next
		},
		prove: func(_, _ *logic.Term) (proof string) {
			proof, by = b.cite(by[0]), by[1:]
			return proof
		},
	}.value(v, have, c.To)
}

// cite returns a proof of the equality that obligation n concludes.
func (b *builder) cite(n int) string {
	u := b.uses[n-1]
	if u.name == "" {
		var given logic.TermMap[string]
		for _, hypothesis := range u.Hypotheses.List() {
			given.Set(hypothesis.Key(), b.fact(hypothesis))
		}
		if proof, found := given.Get(u.Goal.Key()); found {
			return proof
		} else if u.Goal.Trivial() {
			return b.fact(u.Goal)
		}
		proof, _ := b.evident(u.Goal.Condition(), &given)
		return apply("T.shown", b.equalityReading(u.Goal.Condition()), proof)
	}
	args := b.arguments(u.parameters)
	for _, hypothesis := range u.Hypotheses.List() {
		args = append(args, b.asWritten(hypothesis, b.fact(hypothesis)))
	}
	return b.asEquality(u.Goal, apply(u.name, args...))
}
