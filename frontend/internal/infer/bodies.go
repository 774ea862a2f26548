package infer

import (
	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/obligations"
)

// body infers a sequence, and fits its variables at the end.
func (in *inferencer) body(b *syntax.Body, exit fitting) derivation.Body {
	commands := b.Commands
	if last := len(commands) - 1; last >= 0 {
		if witness, ok := commands[last].(*syntax.Witness); ok {
			commands, exit.given = commands[:last], witness.Terms
		}
	}
	exit.span = b.End()
	steps := in.sequence(commands)
	return derivation.Body{Steps: steps, Exit: in.fit(&exit, new(logic.Substitution)), End: exit.span}
}

// carryIn makes the annotated variables visible in the body just entered, as they are outside.
func (in *inferencer) carryIn(a annotation) []*binding {
	inner := make([]*binding, len(a.outer))
	for i, outer := range a.outer {
		inner[i] = in.declare(outer.name, outer.kind, outer.typ)
		inner[i].assigned = outer.assigned
	}
	return inner
}

func (a annotation) fitting(cause obligations.Cause, variables []*binding) fitting {
	return fitting{cause: cause, binders: a.binders, wanted: a.types, variables: variables, entries: a.written}
}

func (a annotation) derived() derivation.Annotation {
	vars := make([]derivation.Typed, len(a.outer))
	for i, outer := range a.outer {
		vars[i] = derivation.Typed{Name: outer.name, Type: a.types[i]}
	}
	return derivation.Annotation{Binders: a.binders, Vars: vars}
}

// conclude makes a true of the rest of the sequence.
func (in *inferencer) conclude(a annotation) derivation.Annotation {
	in.bind(a.binders...)
	for i, outer := range a.outer {
		in.update(a.written[i].Name, outer, a.types[i])
	}
	return a.derived()
}

func (in *inferencer) block(c *syntax.Block) derivation.Step {
	step, a := &derivation.Block{At: at(c.At)}, in.annotation(c.Annotation)
	outer := in.enter(blockFrame)
	inner := in.carryIn(a)
	if c.Label != nil {
		step.Label = in.declareName(*c.Label, source.LabelName, logic.Continuation(a.binders, a.types...)).name
		in.heads(c.Span)
	}
	step.Body = in.body(&c.Body, a.fitting(obligations.BlockEnd, inner))
	in.leave(outer)
	step.Annotation = in.conclude(a)
	return step
}

func (in *inferencer) conditional(c *syntax.If) derivation.Step {
	condition, then := c.Branches[0].Condition.(*syntax.Claim), &c.Branches[0].Body
	step := &derivation.If{At: at(c.At), Left: in.expr(syntax.AsExpr(condition.Left)), Relation: condition.Relation, Right: in.expr(syntax.AsExpr(condition.Right))}
	left := in.number(step.Left, "the left side of the condition")
	right := in.number(step.Right, "the right side of the condition")
	a, errors := in.annotation(c.Annotation), len(in.Errors)
	step.Then = in.branch(then, a, obligations.BranchEnd, logic.Relate(left, condition.Relation, right))
	if negation := logic.Refute(left, condition.Relation, right); c.Else != nil {
		step.Else = in.branch(c.Else, a, obligations.BranchEnd, negation)
	} else if len(in.Errors) == errors { // else it would repeat the errors at the same brace
		step.Else = in.branch(&syntax.Body{At: then.At}, a, obligations.MissingElse, negation)
	}
	step.Annotation = in.conclude(a)
	return step
}

func (in *inferencer) branch(b *syntax.Body, a annotation, cause obligations.Cause, condition logic.Claim) derivation.Body {
	defer in.leave(in.enter(ifFrame))
	in.learn(condition)
	return in.body(b, a.fitting(cause, in.carryIn(a)))
}

func (in *inferencer) loop(c *syntax.Loop) derivation.Step {
	step := &derivation.Loop{At: at(c.At), Bound: in.expr(c.Bound), Counter: logic.NewVar(c.Index.Text, c.Index.Span)}
	bound := in.number(step.Bound, "the loop's bound")
	a := in.annotation(c.Annotation, step.Counter)
	step.Annotation = a.derived()

	entry := a.fitting(obligations.LoopEntry, a.outer)
	entry.span, entry.given = logic.Span{Start: c.Span.Start, End: c.Span.Start + logic.Pos(len("for"))}, c.Terms
	entry.counter, entry.count = step.Counter, logic.Zero()
	step.Entry = in.fit(&entry, new(logic.Substitution))

	in.round(c, step, a, bound)

	var atBound logic.Substitution
	atBound.Bind(step.Counter, bound)
	step.After = make([]logic.Type, len(a.types))
	for i, t := range a.types {
		step.After[i] = in.substitute(&atBound, t, c.Span)
	}
	a.types = step.After
	in.conclude(a)
	return step
}

// round infers the body of a loop, from the invariant at the index to the invariant at its successor.
func (in *inferencer) round(c *syntax.Loop, step *derivation.Loop, a annotation, bound *logic.Term) {
	defer in.leave(in.enter(loopFrame))
	index := step.Counter.Term()
	in.bind(step.Counter)
	in.bind(a.binders...)
	in.learn(logic.Relate(index, logic.RelBelow, bound))
	inner := make([]*binding, len(a.outer))
	for i, outer := range a.outer {
		inner[i] = in.declare(outer.name, outer.kind, a.types[i])
	}
	step.Index = in.declareName(c.Index, source.IndexName, logic.Nat{Term: index}).name
	exit := a.fitting(obligations.LoopRound, inner)
	exit.counter, exit.count = step.Counter, logic.Succ(index)
	step.Body = in.body(&c.Body, exit)
}
