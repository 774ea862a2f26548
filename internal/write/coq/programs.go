package coq

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/logic/functional"
)

// program is what the sentences of a functional term share.
type program struct {
	out    *file
	uses   []use
	sealer sealer
	// labels says whether it has any. Then all its procedures share one type of answer.
	labels    bool
	generics  map[*functional.Variable][]logic.Generic
	constants map[*functional.Variable]*constant
	// proved are the constants that are facts.
	proved logic.TermMap[*constant]
}

// constant is a definition at the top level. Whatever it uses of the commands before it is a parameter.
type constant struct {
	name string
	typ  logic.Type
	parameters
	free
}

// free is what a sentence of a program leaves open, beside functions and term variables.
type free struct {
	types  []string
	values []*functional.Variable
	facts  []logic.Claim
}

// builder writes one sentence of a program.
type builder struct {
	*scope
	*program
	free      free
	typeNames map[string]string
	values    map[*functional.Variable]string
	facts     logic.TermMap[string]
	depth     int
}

func (p *program) newBuilder(binary bool) *builder {
	b := &builder{scope: p.out.newScope(), program: p, typeNames: map[string]string{}, values: map[*functional.Variable]string{}}
	b.binary = binary
	return b
}

// declare binds a variable, and with it what its type asserts. It returns the declaration.
func (b *builder) declare(v *functional.Variable) string {
	t := b.scheme(v)
	name := set(b.scope, b.values, v, b.local(v.Name))
	if fact, asserts := logic.Fact(v.Type); asserts {
		b.assume(fact, proofOf(v.Type, name))
	}
	return name + " : " + t
}

// scheme returns a variable's type, under its generic parameters.
func (b *builder) scheme(v *functional.Variable) string {
	defer b.enter()()
	if binders, _ := b.genericBinders(b.generics[v]); binders != "" {
		return "forall" + binders + ", " + b.typ(v.Type, internal, anyLevel)
	}
	return b.typ(v.Type, internal, anyLevel)
}

// proofOf returns a proof of the equality that a value's type asserts.
func proofOf(t logic.Type, value string) string {
	if _, absurd := t.(logic.Absurd); absurd {
		return apply("P.absurd (0 = 1)", value)
	}
	return value
}

func (b *builder) read(v *functional.Variable) string {
	if c := b.constants[v]; c != nil {
		return b.reference(c)
	}
	if b.values[v] == "" {
		b.values[v], b.free.values = b.lasting(v.Name), append(b.free.values, v)
	}
	return b.values[v]
}

func (b *builder) assume(fact logic.Claim, proof string) {
	hidden, _ := b.facts.Get(fact.Key())
	b.facts.Set(fact.Key(), proof)
	b.undo = append(b.undo, func() { b.facts.Set(fact.Key(), hidden) })
}

// fact returns a proof of an equality that is known here.
func (b *builder) fact(c logic.Claim) string {
	if c.Trivial() {
		return apply("B.same", b.atom(c.Left))
	}
	if proof, _ := b.facts.Get(c.Key()); proof != "" {
		return proof
	}
	if known, _ := b.proved.Get(c.Key()); known != nil {
		return proofOf(known.typ, b.reference(known))
	}
	name := b.lasting("H")
	b.facts.Set(c.Key(), name)
	b.free.facts = append(b.free.facts, c)
	return name
}

func (b *builder) reference(c *constant) string {
	return apply(c.name, slices.Concat(b.settings(c), each(c.values, b.read), each(c.facts, b.fact))...)
}

// settings returns the arguments of a constant that are no values.
func (b *builder) settings(c *constant) (args []string) {
	if b.labels {
		args = []string{"answer"}
	}
	return slices.Concat(args, each(c.types, b.typeVariable), b.arguments(c.parameters))
}

// settingBinders declares the parameters that are no values. Every type that may mention one must have been written.
func (b *builder) settingBinders(answer bool) (text string) {
	if answer {
		text = " (answer : Type)"
	}
	for _, name := range b.free.types {
		text += " (" + b.typeVariable(name) + " : Type)"
	}
	return text + b.functionBinders() + numberBinders(each(b.vars, b.variable))
}

// program writes each constant of the top level, and then the commands among them as one more.
func (f *file) program(d *derivation.Program, term *functional.Program, names map[*derivation.Constant]string, uses []use) {
	p := &program{out: f, uses: uses, sealer: sealer{}, labels: hasLabels(term.Bindings),
		generics: map[*functional.Variable][]logic.Generic{}, constants: map[*functional.Variable]*constant{}}
	main, bindings := p.newBuilder(true), term.Bindings
	var opens []*logic.Var
	var start, end []byte
	for _, step := range d.Steps {
		switch step := step.(type) {
		case *derivation.Lemma:
			continue
		case *derivation.Constant:
			p.constant(names[step], &bindings[0], !step.Name.Generated)
		default:
			before, after := main.bindings(bindings[:1])
			start, end, opens = append(start, before...), append(end, after...), append(opens, bindings[0].Opens...)
		}
		bindings = bindings[1:]
	}
	if start != nil {
		want, results := mainResult(term.Results, opens)
		name, whole := f.global("main"), &functional.Variable{Type: &logic.Proc{Exists: want.binders, Out: want.types}}
		k, continued := main.continued(want)
		p.theorem(name, main.define(name, whole, abstraction(continued, string(start)+main.newline()+main.give(results, want, k)+string(end))), whole)
	}
}

// mainResult returns the variables of the top level, for some values of the term variables that their types mention.
func mainResult(variables []*functional.Variable, opens []*logic.Var) (result, *functional.Tuple) {
	mentioned := map[*logic.Var]bool{}
	var walker logic.Walker
	for _, v := range variables {
		logic.Correspond(v.Type, v.Type, (*logic.Var).Fresh, func(t, _ *logic.Term) {
			walker.Walk(t, func(part *logic.Term) { mentioned[part.Var()] = true })
		})
	}
	opens = slices.DeleteFunc(opens, func(v *logic.Var) bool { return !mentioned[v] })
	return result{opens, typesOf(variables)},
		&functional.Tuple{Terms: each(opens, (*logic.Var).Term), Values: each(variables, func(v *functional.Variable) functional.Value { return v })}
}

func (p *program) constant(name string, binding *functional.Binding, stated bool) {
	b, v := p.newBuilder(true), binding.Variables[0]
	c := b.define(name, v, b.definition(binding))
	if p.constants[v] = c; stated {
		p.theorem(name, c, v)
	} else {
		p.out.results = append(p.out.results, c.name)
	}
	if fact, asserts := logic.Fact(v.Type); asserts {
		if known, _ := p.proved.Get(fact.Key()); known == nil {
			p.proved.Set(fact.Key(), c)
		}
	}
}

// define writes the sentence that b has built, as the value of v.
func (b *builder) define(name string, v *functional.Variable, value string) *constant {
	t, binders := b.scheme(v), ""
	for _, used := range b.free.values {
		binders += " (" + b.read(used) + " : " + b.scheme(used) + ")"
	}
	for _, fact := range b.free.facts {
		binders += " (" + b.fact(fact) + " : " + b.equality(fact, anyLevel) + ")"
	}
	c := &constant{b.global(name + "_program"), v.Type, b.parameters, b.free}
	keyword := "Definition"
	if b.generics[v] != nil { // a procedure's type is too large to be an answer, and a parameter may stand for either
		keyword = "Polymorphic Definition"
	}
	b.sentences("%s %s%s%s :\n  %s :=\n  %s.", keyword, c.name, b.settingBinders(b.labels), binders, t, value)
	return c
}

// theorem states a constant's type as the program wrote it.
func (p *program) theorem(name string, c *constant, v *functional.Variable) {
	b := p.newBuilder(false)
	used := append(typesOf(c.values), each(c.facts, func(fact logic.Claim) logic.Type { return fact })...)
	procedure, is := v.Type.(*logic.Proc)
	m := stated
	if p.labels && firstOrder(used...) && (!is || firstOrder(slices.Concat(procedure.In, procedure.Out)...)) {
		m = plain
	}
	out := conversion{builder: b, from: internal, to: m, fresh: (*logic.Var).Fresh}
	args, binders := b.settings(c), ""
	for i, t := range used {
		parameter := "H"
		if i < len(c.values) {
			parameter = c.values[i].Name
		}
		parameter = b.lasting(parameter)
		args, binders = append(args, out.reverse().value(parameter, t, t)), binders+" ("+parameter+" : "+b.typ(t, m, anyLevel)+")"
	}
	generics, genericNames := b.genericBinders(p.generics[v])
	statement, proof := b.typ(v.Type, m, anyLevel), out.value(apply(c.name, append(args, genericNames...)...), v.Type, v.Type)
	if m == plain && !is {
		proof = "(let answer := P.Nothing in " + proof + ")"
	}
	p.out.sentences("Theorem %s%s :\n  %s.\nProof. exact %s. Defined.", name, b.settingBinders(p.labels && m == stated)+binders+generics, statement, proof)
	p.out.results = append(p.out.results, name)
}

// hasLabels reports whether a block among the bindings has a label.
func hasLabels(bindings []functional.Binding) bool {
	var inValue func(functional.Value) bool
	inValues := func(values ...functional.Value) bool { return slices.ContainsFunc(values, inValue) }
	inValue = func(v functional.Value) bool {
		switch v := v.(type) {
		case *functional.Function:
			return hasLabels(v.Body.Bindings)
		case *functional.Coercion:
			return inValue(v.Value)
		}
		return false
	}
	return slices.ContainsFunc(bindings, func(b functional.Binding) bool {
		switch t := b.Term.(type) {
		case *functional.Tuple:
			return inValues(t.Values...)
		case *functional.Let:
			return hasLabels(t.Bindings)
		case *functional.Apply:
			return inValue(t.Function) || inValues(t.Arguments.Values...)
		case *functional.Throw:
			return inValue(t.Target) || inValues(t.Arguments.Values...)
		case *functional.If:
			return hasLabels(t.Then.Bindings) || hasLabels(t.Else.Bindings)
		case *functional.Rec:
			return hasLabels(t.Step.Bindings)
		default:
			return true
		}
	})
}
