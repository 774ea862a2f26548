package coq

import (
	"slices"
	"strings"

	"github.com/loopw/loopw/logic"
)

// manner is how types are written.
type manner uint8

const (
	// internal is for programs: claims are equalities, and a procedure passes its results to a continuation.
	internal manner = iota
	// stated is for theorems: claims are as they were written.
	stated
	// plain is as stated, but a procedure gives its results though the file has labels.
	plain
)

// result is what a command gives: some types, for some values of the binders.
type result struct {
	binders []*logic.Var
	types   []logic.Type
}

func resultOf(p *logic.Proc) result { return result{p.Exists, p.Out} }

func (b *builder) typeVariable(name string) string {
	if b.typeNames[name] == "" {
		b.typeNames[name], b.free.types = b.lasting(name), append(b.free.types, name)
	}
	return b.typeNames[name]
}

func (b *builder) typ(t logic.Type, m manner, place level) string {
	switch t := t.(type) {
	case logic.TypeVar:
		return b.typeVariable(t.Name)
	case logic.Nat:
		return placed("P.Nat "+b.atom(t.Term), applicationLevel, place)
	case logic.Claim:
		if m == internal {
			return b.equality(t, place)
		}
		return b.claim(t, place)
	case *logic.Proc:
		return placed(b.procedure(t, m), anyLevel, place)
	default:
		return "False"
	}
}

func (b *builder) procedure(p *logic.Proc, m manner) string {
	defer b.enter()()
	text := b.domain(p.Forall, p.In, m)
	switch {
	case m == internal && b.labels:
		return text + "(" + b.continuation(resultOf(p)) + ") -> answer"
	case m == internal: // with no label, a procedure has no use for any one answer
		return text + "forall answer : P.Answer, (" + b.continuation(resultOf(p)) + ") -> answer"
	case m == stated && b.labels:
		return text + "P.Control answer " + b.result(resultOf(p), m, atomLevel)
	}
	return text + b.result(resultOf(p), m, anyLevel)
}

func (b *builder) result(r result, m manner, place level) string {
	defer b.enter()()
	switch {
	case len(r.binders) > 0:
		return "{" + b.bind(r.binders[0]) + " : nat & " + b.result(result{r.binders[1:], r.types}, m, implicationLevel) + "}"
	case len(r.types) == 0:
		return "P.Nothing"
	case len(r.types) == 1:
		return b.typ(r.types[0], m, place)
	}
	return placed(strings.Join(each(r.types, func(t logic.Type) string { return b.typ(t, m, productLevel-1) }), " ** "), productLevel, place)
}

// domain binds the variables, and returns the start of the type of a function on them and on values of the types.
func (b *builder) domain(binders []*logic.Var, types []logic.Type, m manner) (text string) {
	if len(binders) > 0 {
		text = "forall " + strings.Join(each(binders, b.bind), " ") + " : nat, "
	}
	for _, t := range types {
		text += b.typ(t, m, implicationLevel-1) + " -> "
	}
	return text
}

// continuation returns the type of what follows a command.
func (b *builder) continuation(r result) string {
	defer b.enter()()
	return b.domain(r.binders, r.types, internal) + "answer"
}

// continued returns the name of a new continuation, and what a procedure declares to be given it.
func (b *builder) continued(r result) (k, binders string) {
	if k = b.local("k"); !b.labels {
		binders = " (answer : P.Answer)"
	}
	return k, binders + " (" + k + " : " + b.continuation(r) + ")"
}

// resume returns a call that lacks only its continuation, with that.
func (b *builder) resume(call, k string) string {
	if b.labels {
		return apply(call, k)
	}
	return apply(call, "answer", k)
}

// firstOrder reports whether no procedure is among the types.
func firstOrder(types ...logic.Type) bool {
	return !slices.ContainsFunc(types, func(t logic.Type) bool { _, is := t.(*logic.Proc); return is })
}

// pack returns values as a tuple, under a term for each binder.
func pack(terms, values []string) string {
	tuple := "P.nothing"
	if len(values) == 1 {
		tuple = values[0]
	} else if len(values) > 1 {
		tuple = "(" + strings.Join(values, ", ") + ")"
	}
	return chain("P.pack", terms, tuple)
}

// unpack returns a function on a tuple, given the names of its binders and the declarations of its parts.
func unpack(binders, parts []string, body string) string {
	if len(parts) == 0 {
		parts = []string{" (_ : P.Nothing)"}
	}
	f := abstraction(strings.Join(parts, ""), body)
	for range len(parts) - 1 {
		f = apply("P.split", f)
	}
	for _, binder := range slices.Backward(binders) {
		f = apply("P.open", abstraction(" "+binder, f))
	}
	return f
}

// genericBinders binds a constant's parameters, and returns their declarations and names.
func (b *builder) genericBinders(generics []logic.Generic) (binders string, names []string) {
	for _, g := range generics {
		name := b.local(g.Name)
		if names = append(names, name); g.Function {
			binders += " (" + set(b.scope, b.unknowns, logic.Func{Name: g.Name, Arity: g.Arity}, name) + " : " + functionType(g.Arity) + ")"
		} else {
			binders += " (" + set(b.scope, b.typeNames, g.Name, name) + " : Type)"
		}
	}
	return binders, names
}
