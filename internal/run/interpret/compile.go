package interpret

import (
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

// place is where a name lives. A variable of an annotation keeps its place inside
// the body.
type place struct {
	depth, slot int
}

type compiler struct {
	program *derivation.Program
	places  map[*derivation.Name]place
	labels  map[*derivation.Name]*label
	// open holds the routines being compiled, outermost first.
	open []*builder
	*builder
	instrumenting
}

type builder struct {
	*routine
	used     int         // slots in use at this point
	captured map[int]int // position in captures
}

// label says how the label of an open block is used.
type label struct {
	escapes bool           // as a value, or inside a procedure
	jumps   []*instruction // the other uses
}

// compile returns the code of some top-level steps, and the places of all names.
func (m *machine) compile(steps []derivation.Step) (*routine, map[*derivation.Name]place) {
	c := compiler{program: m.program, places: map[*derivation.Name]place{}, labels: map[*derivation.Name]*label{}}
	m.positions = map[*logic.Var][]int{}
	c.instrumenting = instrumenting{checks: m.checks, positions: m.positions}
	return c.routineOf(nil, derivation.Body{Steps: steps}), c.places
}

func (c *compiler) routineOf(source *derivation.Procedure, body derivation.Body) *routine {
	outer, bound := c.builder, c.bound
	c.builder = &builder{routine: &routine{source: source, depth: len(c.open), scope: bound}, captured: map[int]int{}}
	c.open = append(c.open, c.builder)
	if source != nil {
		c.declare(source.In...)
		c.declare(source.Out...)
		c.bind(source.Span, source.Signature.Forall)
	}
	c.steps(body.Steps)
	if source != nil {
		c.fit(body.Exit, body.End, source.Out)
	}
	c.emit(instruction{op: opReturn})
	done := c.routine
	c.builder, c.bound, c.open = outer, bound, c.open[:len(c.open)-1]
	return done
}

// declare gives the names a slot each, and returns the first. A nil name is for a
// value that the program does not name.
func (c *compiler) declare(names ...*derivation.Name) int {
	first := c.used
	for _, name := range names {
		c.places[name] = place{c.depth, c.used}
		c.used++
	}
	c.slots = max(c.slots, c.used)
	return first
}

func (c *compiler) emit(in instruction) *instruction {
	c.code = append(c.code, &in)
	return &in
}

// arrive makes the next instruction the target of an earlier one.
func (c *compiler) arrive(from *instruction) { from.target = len(c.code) }

func (c *compiler) steps(steps []derivation.Step) {
	for _, step := range steps {
		c.step(step)
	}
}

// body frees the slots past first at its end. It empties them too: left in place, a
// label would be kept by the next label, and so on for every round of a loop.
func (c *compiler) body(b derivation.Body, a derivation.Annotation, first int) {
	bound := c.bound
	c.steps(b.Steps)
	c.fit(b.Exit, b.End, namesOf(a.Vars))
	if c.used > first {
		c.emit(instruction{op: opForget, slot: first, last: c.used})
	}
	c.used, c.bound = first, bound
}

func (c *compiler) step(step derivation.Step) {
	span, first := step.Where(), c.used
	switch s := step.(type) {
	case *derivation.Constant:
		first++
		c.assign(c.declare(s.Name), s.Name, s.Value, span)
	case *derivation.Variable:
		first++
		c.assign(c.declare(s.Name), s.Name, s.Value, span)
	case *derivation.Assign:
		c.assign(c.places[s.Name].slot, s.Name, s.Value, span)
	case *derivation.Count:
		op := opIncrement
		if s.Down {
			op = opDecrement
		}
		c.emit(instruction{op: op, slot: c.places[s.After.Name].slot, span: span})
	case *derivation.Block:
		c.block(s)
	case *derivation.Loop:
		c.loop(s)
	case *derivation.If:
		c.branch(s)
	case *derivation.Call:
		callee := c.operand(s.Callee)
		c.emit(instruction{op: opCall, a: callee, args: c.arguments(s.Args, s.Instance, span), results: c.slotsOf(s.Results), span: span})
		c.bind(span, s.Fresh)
	case *derivation.Jump:
		c.jump(s)
	}
	c.used = first
}

func (c *compiler) assign(slot int, name *derivation.Name, value derivation.Expr, span logic.Span) {
	if e, ok := value.(*derivation.Arithmetic); ok {
		c.arithmetic(opEvaluate, e, slot, span)
	} else if a := c.operand(value); !name.Generated || !isClaim(value.Type()) {
		c.emit(instruction{op: opAssign, a: a, slot: slot, span: span})
	}
}

func (c *compiler) arguments(args []derivation.Expr, instance derivation.Instance, span logic.Span) []operand {
	operands := c.operands(args...)
	c.instance(instance, span, operands)
	return operands
}

func (c *compiler) block(s *derivation.Block) {
	if s.Label == nil {
		c.body(s.Body, s.Annotation, c.used)
	} else {
		c.labelled(s)
	}
	c.bind(s.Span, s.Annotation.Binders)
}

// labelled makes no continuation for a label that only its own routine jumps to, as
// with break and return. The body can change only the variables that a jump sets,
// so there is nothing to restore.
func (c *compiler) labelled(s *derivation.Block) {
	uses := new(label)
	c.labels[s.Label] = uses
	entry := c.emit(instruction{op: opLabel, slot: c.declare(s.Label), results: c.slotsOf(s.Annotation.Vars), span: s.Span})
	c.body(s.Body, s.Annotation, entry.slot)
	c.arrive(entry)
	delete(c.labels, s.Label)
	if !uses.escapes {
		entry.op = opEnter
	}
	for _, jump := range uses.jumps {
		jump.slot, jump.results, jump.target = entry.slot, entry.results, entry.target
	}
}

func (c *compiler) jump(s *derivation.Jump) {
	if use, ok := s.Target.(*derivation.Use); ok && c.labels[use.Name] != nil && c.places[use.Name].depth == c.depth {
		uses, args := c.labels[use.Name], c.arguments(s.Args, s.Instance, s.Span)
		uses.jumps = append(uses.jumps, c.emit(instruction{op: opLeave, args: args, last: c.used, span: s.Span}))
		return
	}
	target, returned := c.operand(s.Target), opReturned
	if s.Exhausted {
		returned = opExhausted
	}
	c.emit(instruction{op: opCall, a: target, args: c.arguments(s.Args, s.Instance, s.Span), span: s.Span})
	c.emit(instruction{op: returned, span: s.Span})
}

func (c *compiler) loop(s *derivation.Loop) {
	limit, bound := c.operand(s.Bound), c.bound
	c.fit(s.Entry, s.Span, namesOf(s.Annotation.Vars))
	entry := c.emit(instruction{op: opLoop, slot: c.declare(s.Index, nil), a: limit, span: s.Span}) // the second slot is the bound's
	round := len(c.code)
	c.bindRound(s, entry.slot)
	c.body(s.Body, s.Annotation, c.used)
	c.emit(instruction{op: opRound, slot: entry.slot, target: round, span: s.Span})
	c.arrive(entry)
	c.bound = bound
	c.bind(s.Span, s.Annotation.Binders)
}

func (c *compiler) branch(s *derivation.If) {
	test := c.emit(instruction{op: opUnless, relation: s.Relation, args: c.operands(s.Left, s.Right), span: s.Span})
	c.body(s.Then, s.Annotation, c.used)
	skip := c.emit(instruction{op: opGoto})
	c.arrive(test)
	c.body(s.Else, s.Annotation, c.used)
	c.arrive(skip)
	c.bind(s.Span, s.Annotation.Binders)
}

func namesOf(list []derivation.Typed) []*derivation.Name {
	names := make([]*derivation.Name, len(list))
	for i, typed := range list {
		names[i] = typed.Name
	}
	return names
}

func (c *compiler) slotsOf(names []derivation.Typed) []int {
	slots := make([]int, len(names))
	for i, typed := range names {
		slots[i] = c.places[typed.Name].slot
	}
	return slots
}
