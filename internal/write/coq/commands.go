package coq

import (
	"fmt"
	"slices"
	"strings"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/functional"
)

// A command is written with the name k of its continuation: a function of its results, which gives the answer.

// deepestIndent keeps the text of a deep program linear.
const deepestIndent = 12

func (b *builder) newline() string { return "\n" + strings.Repeat("  ", 1+min(b.depth, deepestIndent)) }

// give applies k to a tuple's terms, and to its values at the types that are wanted of them.
func (b *builder) give(t *functional.Tuple, want result, k string) string {
	args := each(t.Terms, b.atom)
	for i, wanted := range b.sealer.instance(want.types, want.binders, t.Terms) {
		v, have := b.value(t.Values[i])
		args = append(args, b.fit(v, have, wanted))
	}
	return apply(k, args...)
}

func (b *builder) block(l *functional.Let, want result, k string) string {
	defer b.enter()()
	b.depth++
	defer func() { b.depth-- }()
	start, end := b.bindings(l.Bindings)
	return start + b.newline() + b.give(&l.Result, want, k) + end
}

// bindings returns the text before and after what they are bound in.
func (b *builder) bindings(bindings []functional.Binding) (start, end string) {
	var opening, closing strings.Builder
	for i := range bindings {
		binding := &bindings[i]
		if opening.WriteString(b.newline()); pure(binding) {
			v := b.definition(binding)
			fmt.Fprintf(&opening, "let %s := %s in", b.declare(binding.Variables[0]), v)
			continue
		}
		want, leave := result{binding.Opens, typesOf(binding.Variables)}, b.enter()
		k := b.local("k")
		command := abstraction(" ("+k+" : "+b.continuation(want)+")", b.command(binding.Term, want, k))
		leave()
		if opening.WriteString(command + " ("); len(binding.Opens)+len(binding.Variables) > 0 {
			opening.WriteString("fun" + b.receive(binding.Opens, binding.Variables) + " =>")
		}
		closing.WriteString(")")
	}
	return opening.String(), closing.String()
}

// pure reports whether a binding only names a value.
func pure(binding *functional.Binding) bool {
	_, is := binding.Term.(*functional.Tuple)
	return is && len(binding.Opens) == 0 && len(binding.Variables) == 1
}

// definition returns the value that a pure binding names.
func (b *builder) definition(binding *functional.Binding) string {
	if f := binding.Generalised(); f != nil {
		b.generics[binding.Variables[0]] = f.Generics
	}
	v, _ := b.value(binding.Term.(*functional.Tuple).Values[0])
	return v
}

// receive binds the results of a command, and returns their declarations.
func (b *builder) receive(binders []*logic.Var, variables []*functional.Variable) string {
	text := numberBinders(each(binders, b.bind))
	for _, v := range variables {
		text += " (" + b.declare(v) + ")"
	}
	return text
}

func typesOf(variables []*functional.Variable) []logic.Type {
	return each(variables, func(v *functional.Variable) logic.Type { return v.Type })
}

func (b *builder) command(term functional.Term, want result, k string) string {
	switch t := term.(type) {
	case *functional.Tuple:
		return b.give(t, want, k)
	case *functional.Let:
		return b.block(t, want, k)
	case *functional.Apply:
		call, have := b.call(t.Function, &t.Arguments)
		return b.resume(call, b.fitContinuation(k, have, want))
	case *functional.Throw:
		call, _ := b.call(t.Target, &t.Arguments)
		return b.resume(call, "(P.absurd answer)")
	case *functional.Callcc:
		return b.label(t, want, k)
	case *functional.If:
		return b.conditional(t, want, k)
	case *functional.Rec:
		return b.loop(t, want, k)
	}
	fail("a term of the unknown kind %T", term)
	return ""
}

// call returns a procedure with its arguments, and what it gives.
func (b *builder) call(callee functional.Value, args *functional.Tuple) (string, result) {
	f, t := b.value(callee)
	p := t.(*logic.Proc)
	out := b.sealer.instance([]logic.Type{&logic.Proc{Exists: p.Exists, Out: p.Out}}, p.Forall, args.Terms)[0]
	return b.give(args, result{p.Forall, p.In}, f), resultOf(out.(*logic.Proc))
}

// label is the continuation as a procedure, which has no use for a continuation of its own.
func (b *builder) label(t *functional.Callcc, want result, k string) string {
	leave := b.enter()
	terms := each(want.binders, b.bind)
	args := b.bridging().parts("X", want.types, want.types)
	label := abstraction(numberBinders(terms)+strings.Join(args.declarations, "")+" (_ : False -> answer)", apply(k, slices.Concat(terms, args.values)...))
	leave()
	declaration := b.declare(t.Continuation)
	return "let " + declaration + " := " + label + " in" + b.block(t.Body, want, k)
}

func (b *builder) conditional(t *functional.If, want result, k string) string {
	x, left := b.number(t.Left)
	y, right := b.number(t.Right)
	comparison := logic.Compare(left, t.Relation, right)
	h := b.local("H")
	// A test of any other claim is that it is 1, and tells what the claim does.
	condition, tested := comparison, func(string) string { return h }
	if comparison.Op() == logic.OpEqual && left.IsCondition() && logic.Equal(right, logic.Succ(logic.Zero())) {
		condition, tested = left, func(outcome string) string { return apply("P.indicated", b.test(left, atomLevel), outcome, h) }
	}
	yes, no := apply("T.shown", b.equalityReading(condition), tested("true")), apply("P.apart", b.atom(left), b.atom(right), h)
	if condition != comparison || condition.Op() != logic.OpEqual {
		no = apply("T.shown", b.equalityReading(logic.Negate(condition)), b.opposite(condition, tested("false")))
	}
	branch := func(outcome string, fact logic.Claim, proof string, body *functional.Let) string {
		defer b.enter()()
		name := b.local("H")
		b.assume(fact, name)
		return fmt.Sprintf("%s(fun %s : %s = %s => let %s : %s := %s in%s)",
			b.newline(), h, b.test(comparison, sumLevel), outcome, name, b.equality(fact, anyLevel), proof, b.block(body, want, k))
	}
	return apply("P.branch answer", operators[comparison.Op()].function, b.atom(left), b.atom(right), x, y+
		branch("true", logic.Relate(left, t.Relation, right), yes, t.Then)+branch("false", logic.Refute(left, t.Relation, right), no, t.Else))
}

func (b *builder) loop(t *functional.Rec, want result, k string) string {
	bound, n := b.number(t.Bound)
	invariant, counter := result{t.Opens, typesOf(t.State)}, t.Counter.Term()
	after := func(rounds *logic.Term) result {
		return result{t.Opens, b.sealer.instance(invariant.types, []*logic.Var{t.Counter}, []*logic.Term{rounds})}
	}
	leave := b.enter()
	i, below, next := b.bind(t.Counter), b.local("H"), b.local("k")
	within := logic.Relate(counter, logic.RelBelow, n)
	b.assume(within, below)
	rest := abstraction(numberBinders([]string{i}), b.continuation(invariant))
	binders := fmt.Sprintf(" (%s : nat) (%s : %s) (%s) (%s : %s)", i, below, b.equality(within, anyLevel), b.declare(t.Index), next, b.continuation(after(logic.Succ(counter))))
	binders += b.receive(t.Opens, t.State)
	round := abstraction(binders, b.block(t.Step, after(logic.Succ(counter)), next))
	leave()
	return b.give(&t.Base, after(logic.Zero()), apply("P.loop", rest, b.atom(n), bound+b.newline()+round, b.fitContinuation(k, after(n), want)))
}
