package functional

import (
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

// Translate returns the functional term of a derivation that the kernel has
// accepted. Each assignment binds a new variable, and each body returns the
// variables of its annotation. An error is an *Error.
func Translate(p *derivation.Program) (_ *Program, err error) {
	defer catch(&err)
	t := translator{current: map[*derivation.Name]*Variable{}}
	program := &Program{Bindings: t.steps(p.Steps), Obligations: p.Obligations, Theory: p.Theory}
	program.Lemmas = t.lemmas
	for _, step := range p.Steps {
		if declaration, ok := step.(*derivation.Variable); ok && !declaration.Name.Generated {
			program.Results = append(program.Results, t.current[declaration.Name])
		}
	}
	return program, nil
}

type translator struct {
	// current holds each name's latest variable: nil for an out parameter that is still *.
	current map[*derivation.Name]*Variable
	lemmas  []Lemma
}

func translating(span logic.Span) site { return site{span, "translation"} }

func (t *translator) bind(name *derivation.Name, typ logic.Type) *Variable {
	v := &Variable{name.Text, typ}
	t.current[name] = v
	return v
}

func (t *translator) bindAll(names []derivation.Typed) []*Variable {
	variables := make([]*Variable, len(names))
	for i, typed := range names {
		variables[i] = t.bind(typed.Name, typed.Type)
	}
	return variables
}

func (t *translator) read(span logic.Span, name *derivation.Name) Value {
	v, declared := t.current[name]
	if !declared {
		translating(span).fail("%s is not declared", name.Text)
	}
	if v == nil {
		return Unit{}
	}
	return v
}

func (t *translator) steps(steps []derivation.Step) []Binding {
	bindings := make([]Binding, 0, len(steps))
	for _, step := range steps {
		if lemma, ok := step.(*derivation.Lemma); ok {
			t.lemmas = append(t.lemmas, Lemma{lemma.Span, lemma.Name, lemma.By})
		} else {
			bindings = append(bindings, t.step(step))
		}
	}
	return bindings
}

func (t *translator) step(step derivation.Step) Binding {
	span := step.Where()
	switch s := step.(type) {
	case *derivation.Constant:
		return t.define(span, s.Name, s.Value.Type(), t.value(s.Value))
	case *derivation.Variable:
		return t.define(span, s.Name, s.Value.Type(), t.value(s.Value))
	case *derivation.Assign:
		return t.define(span, s.Name, s.Value.Type(), t.value(s.Value))
	case *derivation.Count:
		before := t.read(span, s.After.Name)
		if s.Down {
			return t.define(span, s.After.Name, s.After.Type, Predecessor{before})
		}
		return t.define(span, s.After.Name, s.After.Type, Successor{before})
	case *derivation.Block:
		return t.open(span, t.block(s), s.Annotation.Binders, s.Annotation.Vars)
	case *derivation.If:
		return t.open(span, t.branch(s), s.Annotation.Binders, s.Annotation.Vars)
	case *derivation.Loop:
		return t.loop(s)
	case *derivation.Call:
		return t.open(span, &Apply{t.value(s.Callee), t.arguments(span, s.Args, s.Instance)}, s.Fresh, s.Results)
	case *derivation.Jump:
		return t.open(span, &Throw{t.value(s.Target), t.arguments(span, s.Args, s.Instance), s.Exhausted}, nil, s.After)
	}
	translating(span).fail("a step of an unknown kind")
	return Binding{}
}

func (t *translator) define(span logic.Span, name *derivation.Name, typ logic.Type, value Value) Binding {
	return Binding{Span: span, Variables: []*Variable{t.bind(name, typ)}, Term: &Tuple{Span: span, Values: []Value{value}}}
}

func (t *translator) open(span logic.Span, term Term, binders []*logic.Var, names []derivation.Typed) Binding {
	return Binding{span, binders, t.bindAll(names), term}
}

func namesOf(a derivation.Annotation) []*derivation.Name {
	names := make([]*derivation.Name, len(a.Vars))
	for i, typed := range a.Vars {
		names[i] = typed.Name
	}
	return names
}

func (t *translator) block(s *derivation.Block) Term {
	if s.Label == nil {
		return t.body(s.Body, namesOf(s.Annotation))
	}
	types := make([]logic.Type, len(s.Annotation.Vars))
	for i, typed := range s.Annotation.Vars {
		types[i] = typed.Type
	}
	label := t.bind(s.Label, logic.Continuation(s.Annotation.Binders, types...))
	return &Callcc{label, t.body(s.Body, namesOf(s.Annotation))}
}

func (t *translator) branch(s *derivation.If) Term {
	names := namesOf(s.Annotation)
	before := make([]*Variable, len(names))
	for i, name := range names {
		before[i] = t.current[name]
	}
	term := &If{Left: t.value(s.Left), Relation: s.Relation, Right: t.value(s.Right)}
	term.Then = t.body(s.Then, names)
	for i, name := range names {
		t.current[name] = before[i]
	}
	term.Else = t.body(s.Else, names)
	return term
}

func (t *translator) loop(s *derivation.Loop) Binding {
	names := namesOf(s.Annotation)
	term := &Rec{Bound: t.value(s.Bound), Base: t.results(s.Span, names, s.Entry), Counter: s.Counter, Opens: s.Annotation.Binders}
	term.Index = t.bind(s.Index, logic.Nat{Term: s.Counter.Term()})
	term.State = t.bindAll(s.Annotation.Vars)
	term.Step = t.body(s.Body, names)
	translating(s.Span).count("types after the loop", len(s.After), len(names))
	after := make([]derivation.Typed, len(names))
	for i, name := range names {
		after[i] = derivation.Typed{Name: name, Type: s.After[i]}
	}
	return t.open(s.Span, term, s.Annotation.Binders, after)
}

func (t *translator) body(b derivation.Body, results []*derivation.Name) *Let {
	bindings := t.steps(b.Steps)
	return &Let{bindings, t.results(b.End, results, b.Exit)}
}

func (t *translator) results(span logic.Span, names []*derivation.Name, instance derivation.Instance) Tuple {
	values := make([]Value, len(names))
	for i, name := range names {
		values[i] = t.read(span, name)
	}
	return tuple(span, values, instance)
}

func (t *translator) arguments(span logic.Span, args []derivation.Expr, instance derivation.Instance) Tuple {
	values := make([]Value, len(args))
	for i, arg := range args {
		values[i] = t.value(arg)
	}
	return tuple(span, values, instance)
}

func tuple(span logic.Span, values []Value, instance derivation.Instance) Tuple {
	translating(span).count("conversions", len(instance.Conversions), len(values))
	for i, conversion := range instance.Conversions {
		values[i] = coerce(span, values[i], conversion)
	}
	return Tuple{span, instance.Terms, values}
}

// coerce leaves out a conversion that cites nothing, since it changes no type.
func coerce(span logic.Span, value Value, c derivation.Conversion) Value {
	if len(c.By) == 0 {
		return value
	}
	return &Coercion{span, value, c.To, c.Fresh, c.By}
}

func (t *translator) value(expr derivation.Expr) Value {
	switch e := expr.(type) {
	case *derivation.Numeral:
		return Numeral{e.Value.Num()}
	case *derivation.Star:
		return Unit{}
	case *derivation.Use:
		return t.read(e.Span, e.Name)
	case *derivation.Instantiation:
		if of, ok := t.read(e.Span, e.Name).(*Variable); ok {
			return &Instance{e.Span, of, e.Args}
		}
	case *derivation.Arithmetic:
		operands := make([]Value, len(e.Operands))
		for i, use := range e.Operands {
			operands[i] = t.value(use)
		}
		return &Arithmetic{e.Span, e.Term, e.Params, operands}
	case *derivation.Coercion:
		return coerce(e.Span, t.value(e.Value), e.Conversion)
	case *derivation.Procedure:
		return t.function(e)
	}
	translating(expr.Where()).fail("an expression of an unknown kind")
	return nil
}

func (t *translator) function(e *derivation.Procedure) *Function {
	translating(e.Span).count("parameters", len(e.In), len(e.Signature.In))
	parameters := make([]*Variable, len(e.In))
	for i, name := range e.In {
		parameters[i] = t.bind(name, e.Signature.In[i])
	}
	for _, name := range e.Out {
		t.current[name] = nil
	}
	return &Function{e.Span, e.Signature, parameters, t.body(e.Body, e.Out), e.Generics}
}
