package infer

import (
	"slices"

	"github.com/loopw/loopw/frontend/internal/elaborate"
	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

// A block or an if with no annotation is read first, and each way out of it is
// noted. join.go then chooses the annotation, and completes the ways.

// junction is a block or an if whose annotation is still to be chosen.
type junction struct {
	kind      frameKind
	span      logic.Span
	variables []*binding // those that it may assign, as the enclosing body sees them
	entry     known
	ways      []*way
	// around is the loop whose breaks it takes, if it is made for that.
	around *elaborate.Loop
	// named are the binders of that loop's written annotation.
	named annotation
}

// way is what is known where control leaves a junction.
type way struct {
	route
	known
	types  []logic.Type
	missed []*route
	dead   bool
	// bare is true of a branch that has learnt nothing but its condition.
	bare bool
	// It leaves by the end of body or, if that is nil, by the jump. A dead body may end in the jump.
	body *derivation.Body
	jump *derivation.Jump
}

// route is a way for messages. Its words complete "it is not assigned".
type route struct {
	span  logic.Span
	words string
}

func (in *inferencer) newJunction(kind frameKind, span logic.Span, variables []*binding) *junction {
	return &junction{kind: kind, span: span, variables: variables, entry: in.known}
}

func (in *inferencer) enterJunction(j *junction) mark {
	outer := in.enterOpen(j.kind)
	in.frame.inferred, in.frame.renames = true, true
	for _, inner := range in.carryIn(j.variables) {
		inner.borrowed = true
	}
	return outer
}

func (in *inferencer) noteWay(j *junction, r route) *way {
	w := &way{route: r, known: in.known, dead: in.frame.dead, types: make([]logic.Type, len(j.variables)), missed: make([]*route, len(j.variables))}
	for i, variable := range j.variables {
		variable = variable.nearest()
		w.types[i], w.missed[i] = variable.typ, variable.missed
	}
	in.spend(len(j.variables), r.span)
	j.ways = append(j.ways, w)
	return w
}

// fallThrough infers the commands of a body, whose end is a way.
func (in *inferencer) fallThrough(j *junction, commands []syntax.Command, body *derivation.Body, r route) *way {
	commands, given := withoutWitness(commands)
	if given != nil && len(given.List) > 0 {
		in.fail(source.WrongCount, given.Span, "found "+source.Count(len(given.List), "term")+" for 0 binders", "a witness is for the binders of a written annotation")
	}
	in.sequence(commands)
	in.probeBefore(r.span.Start)
	w := in.noteWay(j, r)
	if w.dead && (len(j.variables) > 0 || in.frame.leaving != nil) {
		w.jump = in.lastJump(r.span)
	}
	w.body, body.Steps, body.End = body, in.frame.steps, r.span
	return w
}

func (in *inferencer) joinedBranches(c *elaborate.If, step *derivation.If, condition, negation logic.Claim) {
	j := in.newJunction(ifFrame, c.Span, in.assignedBy(c.Span, &c.Then, c.Else))
	branch := func(commands []syntax.Command, body *derivation.Body, fact logic.Claim, r route) {
		defer in.leave(in.enterJunction(j))
		in.learn(fact)
		facts := in.facts
		in.fallThrough(j, commands, body, r).bare = in.facts == facts
	}
	branch(c.Then.Commands, &step.Then, condition, route{c.Then.End(), "in one branch"})
	if c.Else != nil {
		branch(c.Else.Commands, &step.Else, negation, route{c.Else.End(), "in one branch"})
	} else {
		branch(nil, &step.Else, negation, route{logic.Span{Start: c.Left.Where().Start, End: c.Right.Where().End}, "when the condition is false"})
	}
	step.Annotation = in.join(j)
}

func (in *inferencer) joinedBlock(c *elaborate.Block) derivation.Step {
	variables := in.assignedBy(c.Span, &c.Body)
	if c.Label != nil {
		variables = slices.DeleteFunc(variables, func(b *binding) bool { return b.text == c.Label.Text })
	}
	step, j := &derivation.Block{At: at(c.At)}, in.newJunction(blockFrame, c.Span, variables)
	outer := in.enterJunction(j)
	if c.Label != nil {
		label := in.declareName(*c.Label, source.LabelName, logic.Continuation(nil))
		if c.Around == nil {
			in.heads(c.Span)
		}
		step.Label, label.leave = label.name, func(jump *derivation.Jump) { in.leaveJunction(j, jump) }
	}
	end := route{c.Body.End(), "at the end of the block"}
	if j.around = c.Around; c.Around != nil {
		end.words = "when the loop runs to its end"
		in.around[c.Around] = j
	}
	in.fallThrough(j, c.Body.Commands, &step.Body, end)
	in.leave(outer)
	step.Annotation = in.join(j)
	return step
}

func (in *inferencer) leaveJunction(j *junction, jump *derivation.Jump) {
	r := route{jump.Span, "before the jump"}
	if j.around != nil && jump.Span == j.around.Keyword {
		r.words = "when the loop's condition fails"
	}
	w := in.noteWay(j, r)
	w.jump, w.dead = jump, false // its arguments are needed, even if it never runs
	for _, variable := range j.variables {
		jump.Args = append(jump.Args, in.use(variable.nearest(), jump.Span))
	}
}
