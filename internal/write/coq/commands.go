package coq

import (
	"fmt"
	"strings"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/functional"
)

// deepestIndent keeps the text of a deep program linear.
const deepestIndent = 12

// round says that a result is wanted with a term for a loop's counter. It is nil elsewhere.
type round struct {
	counter *logic.Var
	at      *logic.Term
}

func (b *builder) newline() string { return "\n" + strings.Repeat("  ", 1+min(b.depth, deepestIndent)) }

func (r *round) of(b *builder, want result) result {
	if r == nil {
		return want
	}
	return result{want.binders, b.sealer.instance(want.types, []*logic.Var{r.counter}, []*logic.Term{r.at})}
}

// operands returns a tuple's terms, and its values at the types, with those terms for the binders.
func (b *builder) operands(t *functional.Tuple, want result) (terms, values []string) {
	for i, wanted := range b.sealer.instance(want.types, want.binders, t.Terms) {
		v, have := b.value(t.Values[i])
		values = append(values, b.fit(v, have, wanted))
	}
	return each(t.Terms, b.atom), values
}

func (b *builder) give(t *functional.Tuple, want result) string {
	return "P.give " + b.style + " " + b.result(want, internal, atomLevel) + " " + pack(b.operands(t, want))
}

// block returns a body as an action, fit to be an argument.
func (b *builder) block(l *functional.Let, want result, r *round) string {
	defer b.enter()()
	b.depth++
	defer func() { b.depth-- }()
	start, end := b.bindings(l.Bindings)
	return "(" + start + b.newline() + b.give(&l.Result, r.of(b, want)) + end + ")"
}

// bindings returns the text before and after what they are bound in.
func (b *builder) bindings(bindings []functional.Binding) (start, end string) {
	var opening, closing strings.Builder
	for i := range bindings {
		binding := &bindings[i]
		if opening.WriteString(b.newline()); pure(binding) {
			v, declaration := b.definition(binding), b.declare(binding.Variables[0])
			fmt.Fprintf(&opening, "let %s := %s in", declaration[1:len(declaration)-1], v)
			continue
		}
		action := b.command(binding.Term, result{binding.Opens, typesOf(binding.Variables)})
		start, end := b.receive(binding.Opens, binding.Variables)
		fmt.Fprintf(&opening, "P.bind %s _ _ %s %s", b.style, action, start)
		closing.WriteString(end)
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

// receive binds the parts of a tuple, and returns the start and the end of the function on it.
func (b *builder) receive(binders []*logic.Var, variables []*functional.Variable) (start, end string) {
	names := each(binders, b.bind)
	return unpack(names, each(variables, b.declare))
}

func typesOf(variables []*functional.Variable) []logic.Type {
	return each(variables, func(v *functional.Variable) logic.Type { return v.Type })
}

// command returns an action that gives the result, fit to be an argument.
func (b *builder) command(term functional.Term, want result) string {
	defer b.enter()()
	switch t := term.(type) {
	case *functional.Tuple:
		return "(" + b.give(t, want) + ")"
	case *functional.Let:
		return b.block(t, want, nil)
	case *functional.Apply:
		call, have := b.call(t.Function, &t.Arguments)
		return b.fitResults(call, have, want)
	case *functional.Throw:
		call, _ := b.call(t.Target, &t.Arguments)
		return apply("P.bind", b.style, "False", b.result(want, internal, atomLevel), call, "(P.absurd _)")
	case *functional.Callcc:
		return b.label(t, want)
	case *functional.If:
		return b.conditional(t, want)
	case *functional.Rec:
		return b.loop(t, want)
	}
	fail("a term of the unknown kind %T", term)
	return ""
}

func (b *builder) call(callee functional.Value, args *functional.Tuple) (string, result) {
	f, t := b.value(callee)
	p := t.(*logic.Proc)
	terms, values := b.operands(args, result{p.Forall, p.In})
	out := b.sealer.instance([]logic.Type{&logic.Proc{Exists: p.Exists, Out: p.Out}}, p.Forall, args.Terms)[0]
	return apply(f, append(terms, values...)...), resultOf(out.(*logic.Proc))
}

// label gives the body its continuation, as a procedure of the results.
func (b *builder) label(t *functional.Callcc, want result) string {
	results, k := b.result(want, internal, atomLevel), b.local("k")
	leave := b.enter()
	terms := each(want.binders, b.bind)
	binders := numberBinders(terms)
	values := each(want.types, func(t logic.Type) string {
		name := b.local("X")
		binders += " (" + name + " : " + b.typ(t, internal, anyLevel) + ")"
		return name
	})
	leave()
	declaration := b.declare(t.Continuation)
	return fmt.Sprintf("(P.callcc answer %s (fun %s =>%s  let %s := %s in %s))", results, k, b.newline(),
		declaration[1:len(declaration)-1], abstraction(binders, apply(k, pack(terms, values))), b.block(t.Body, want, nil))
}

func (b *builder) conditional(t *functional.If, want result) string {
	x, left := b.number(t.Left)
	y, right := b.number(t.Right)
	comparison := logic.Compare(left, t.Relation, right)
	h := b.local("H")
	// A test of any other claim is that it is 1, and tells what the claim does.
	condition, tested := comparison, h
	if comparison.Op() == logic.OpEqual && left.IsCondition() && logic.Equal(right, logic.Succ(logic.Zero())) {
		condition, tested = left, apply("P.indicated", b.test(left, atomLevel), h)
	}
	yes, no := apply("B.reflect_true", b.reflectsEquality(condition), tested), apply("P.apart", b.atom(left), b.atom(right), h)
	if condition != comparison || condition.Op() != logic.OpEqual {
		no = apply("B.reflect_true", b.reflectsEquality(logic.Negate(condition)), b.opposite(condition, tested))
	}
	branch := func(fact logic.Claim, proof string, body *functional.Let) string {
		defer b.enter()()
		name := b.local("H")
		b.assume(fact, name)
		return fmt.Sprintf("%s  (fun %s => let %s : %s := %s in %s)", b.newline(), h, name, b.equality(fact, anyLevel), proof, b.block(body, want, nil))
	}
	return apply("P.branch", b.action(want), operators[comparison.Op()].function, b.atom(left), b.atom(right), x, y+
		branch(logic.Relate(left, t.Relation, right), yes, t.Then)+branch(logic.Refute(left, t.Relation, right), no, t.Else))
}

func (b *builder) loop(t *functional.Rec, want result) string {
	bound, n := b.number(t.Bound)
	invariant := result{t.Opens, typesOf(t.State)}
	entry := pack(b.operands(&t.Base, (&round{t.Counter, logic.Zero()}).of(b, invariant)))

	leave := b.enter()
	i, below := b.bind(t.Counter), b.local("H")
	family := "(fun " + i + " => " + b.result(invariant, internal, atomLevel) + ")"
	b.assume(logic.Relate(t.Counter.Term(), logic.RelBelow, n), below)
	index := b.declare(t.Index)
	start, end := b.receive(t.Opens, t.State)
	step := fmt.Sprintf("%s  (fun %s %s %s => %s %s%s)", b.newline(), i, below, index, start, b.block(t.Step, invariant, &round{t.Counter, logic.Succ(t.Counter.Term())}), end)
	leave()
	return b.fitResults(apply("P.loop", b.style, family, b.atom(n), bound, entry+step), (&round{t.Counter, n}).of(b, invariant), want)
}
