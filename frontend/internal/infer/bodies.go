package infer

import (
	"slices"

	"github.com/loopw/loopw/frontend/internal/elaborate"
	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/obligations"
)

// body infers a sequence, and fits its variables at the end.
func (in *inferencer) body(b *elaborate.Body, exit fitting) derivation.Body {
	exit.span = b.End()
	if b.Finish != "" {
		return in.finishable(b, exit)
	}
	return in.sequenceTo(b.Commands, exit)
}

func (in *inferencer) sequenceTo(commands []syntax.Command, exit fitting) derivation.Body {
	commands, exit.given = withoutWitness(commands)
	in.frame.inferred = in.frame.inferred || slices.ContainsFunc(exit.places, func(p place) bool { return p.ghost() })
	in.sequence(commands)
	in.probeBefore(exit.span.Start)
	var instance derivation.Instance
	if in.frame.gone {
		instance = in.abandon(&exit)
	} else {
		instance = in.fitVariables(&exit)
	}
	return derivation.Body{Steps: in.frame.steps, Exit: instance, End: exit.span}
}

func withoutWitness(commands []syntax.Command) ([]syntax.Command, *syntax.Terms) {
	if last := len(commands) - 1; last >= 0 {
		if witness, ok := commands[last].(*syntax.Witness); ok {
			return commands[:last], witness.Terms
		}
	}
	return commands, nil
}

// finishable infers a body that a return or a continue may end. It becomes a
// labelled block, whose annotation is what the body must end in.
func (in *inferencer) finishable(b *elaborate.Body, exit fitting) derivation.Body {
	a := annotation{outer: exit.variables, binders: make([]*logic.Var, len(exit.binders))}
	whole := derivation.Instance{Terms: make([]*logic.Term, len(exit.binders))}
	for i, binder := range exit.binders {
		a.binders[i] = binder.Fresh()
		whole.Terms[i] = a.binders[i].Term()
	}
	s := exit.substitution(whole.Terms, new(logic.Substitution))
	for _, wanted := range exit.wanted {
		a.types = append(a.types, in.substitute(s, wanted, exit.span))
	}

	outer := in.enterOpen(in.frame.kind)
	in.frame.inferred, in.frame.renames = true, true
	inside := exit
	inside.variables = make([]*binding, len(a.outer))
	for i, variable := range a.outer {
		inner := *variable
		inner.frame, inner.copied = in.frame, nil
		inside.variables[i], variable.inner = &inner, &inner
		if nearest, _ := in.names.Get(inner.text); nearest == variable {
			in.names.Put(inner.text, &inner)
		}
	}
	label := in.declareName(syntax.Ident{At: b.At, Text: b.Finish}, source.LabelName, logic.Continuation(a.binders, a.types...))
	label.leave = func(jump *derivation.Jump) { in.finish(jump, inside) }
	block := &derivation.Block{At: at(b.At), Label: label.name, Annotation: a.derived(), Body: in.sequenceTo(b.Commands, inside)}
	in.leave(outer)

	in.emit(block)
	for _, t := range a.types {
		whole.Conversions = append(whole.Conversions, in.settle(t, t, nil, exit.span))
	}
	return derivation.Body{Steps: in.frame.steps, Exit: whole, End: exit.span}
}

// finish gives a jump the variables of the body that it ends.
func (in *inferencer) finish(jump *derivation.Jump, exit fitting) {
	exit.span, exit.early, exit.variables = jump.Span, true, slices.Clone(exit.variables)
	for i, variable := range exit.variables {
		if variable = variable.nearest(); exit.places[i].ghost() || exit.places[i].empty {
			exit.variables[i] = &binding{typ: logic.Truth()}
			jump.Args = append(jump.Args, star(jump.Span))
			exit.places[i].note(variable)
		} else {
			exit.variables[i] = variable
			jump.Args = append(jump.Args, in.use(variable, jump.Span))
		}
	}
	jump.Instance = in.fit(&exit, new(logic.Substitution))
}

// fitVariables fits the variables of the body being read, having emptied those that are to hold nothing.
func (in *inferencer) fitVariables(exit *fitting) derivation.Instance {
	for i, variable := range exit.variables {
		if p := exit.places[i]; p.empty && p.note(variable) {
			in.emit(&derivation.Assign{At: derivation.At{Span: exit.span}, Name: variable.name, Value: star(exit.span)})
			variable.typ = logic.Truth()
		}
	}
	return in.fit(exit, new(logic.Substitution))
}

func (a annotation) fitting(cause obligations.Cause, variables []*binding) fitting {
	return fitting{cause: cause, binders: a.binders, wanted: a.types, variables: variables, places: a.places, unnamed: a.unnamed}
}

func (a annotation) derived() derivation.Annotation {
	vars := make([]derivation.Typed, len(a.outer))
	for i, outer := range a.outer {
		vars[i] = derivation.Typed{Name: outer.name, Type: a.types[i]}
	}
	return derivation.Annotation{Binders: a.binders, Vars: vars}
}

// conclude makes a written annotation true of the rest of the sequence.
func (in *inferencer) conclude(a annotation) derivation.Annotation {
	in.bind(a.binders...)
	in.introduce(a.binders...)
	for i, outer := range a.outer {
		in.update(*a.places[i].name, outer, a.types[i])
	}
	return a.derived()
}

func (in *inferencer) block(c *elaborate.Block) derivation.Step {
	if c.Annotation == nil {
		return in.joinedBlock(c)
	}
	step, a := &derivation.Block{At: at(c.At)}, in.annotation(*c.Annotation)
	outer := in.enter(blockFrame)
	in.frame.holdsLabel = len(a.outer)+len(a.binders) == 0
	inner := in.carryIn(a.outer)
	if c.Label != nil {
		step.Label = in.declareName(*c.Label, source.LabelName, logic.Continuation(a.binders, a.types...)).name
		in.heads(c.Span)
	}
	step.Body = in.body(&c.Body, a.fitting(obligations.BlockEnd, inner))
	in.leave(outer)
	step.Annotation = in.conclude(a)
	return step
}

func (in *inferencer) conditional(c *elaborate.If) derivation.Step {
	step := &derivation.If{At: at(c.At), Left: in.expr(c.Left), Relation: c.Relation, Right: in.expr(c.Right)}
	left := in.number(step.Left, "the left side of the condition")
	right := in.number(step.Right, "the right side of the condition")
	condition, negation := logic.Relate(left, c.Relation, right), logic.Refute(left, c.Relation, right)
	if c.Annotation == nil {
		in.joinedBranches(c, step, condition, negation)
		return step
	}
	a, errors := in.annotation(*c.Annotation), len(in.Errors)
	step.Then = in.branch(&c.Then, a, obligations.BranchEnd, condition)
	if c.Else != nil {
		step.Else = in.branch(c.Else, a, obligations.BranchEnd, negation)
	} else if len(in.Errors) == errors { // else it would repeat the errors at the same brace
		step.Else = in.branch(&elaborate.Body{At: c.Then.At}, a, obligations.MissingElse, negation)
	}
	step.Annotation = in.conclude(a)
	return step
}

func (in *inferencer) branch(b *elaborate.Body, a annotation, cause obligations.Cause, condition logic.Claim) derivation.Body {
	defer in.leave(in.enterOpen(ifFrame))
	if !b.Open {
		in.frame.seal = in.frame
	}
	in.learn(condition)
	return in.body(b, a.fitting(cause, in.carryIn(a.outer)))
}
