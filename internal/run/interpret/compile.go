package interpret

import "github.com/loopw/loopw/logic/derivation"

// place is where a name lives. A variable of an annotation keeps its place inside
// the body.
type place struct {
	depth, slot int
}

type compiler struct {
	places map[*derivation.Name]place
	// open holds the routines being compiled, outermost first.
	open []*builder
	*builder
}

type builder struct {
	*routine
	used     int         // slots in use at this point
	captured map[int]int // position in captures
}

// compile returns the top level's code, and the places of all names.
func compile(p *derivation.Program) (*routine, map[*derivation.Name]place) {
	c := compiler{places: map[*derivation.Name]place{}}
	return c.routineOf(nil, p.Steps), c.places
}

func (c *compiler) routineOf(source *derivation.Procedure, steps []derivation.Step) *routine {
	outer := c.builder
	c.builder = &builder{routine: &routine{source: source, depth: len(c.open)}, captured: map[int]int{}}
	c.open = append(c.open, c.builder)
	if source != nil {
		c.declare(source.In...)
		c.declare(source.Out...)
	}
	c.steps(steps)
	c.emit(instruction{op: opReturn})
	done := c.routine
	c.builder, c.open = outer, c.open[:len(c.open)-1]
	return done
}

// declare gives the names a slot each, and returns the first.
func (c *compiler) declare(names ...*derivation.Name) int {
	first := c.used
	for _, name := range names {
		c.places[name] = place{c.depth, c.used}
		c.used++
	}
	c.slots = max(c.slots, c.used)
	return first
}

func (c *compiler) emit(in instruction) int {
	c.code = append(c.code, &in)
	return len(c.code) - 1
}

// arrive makes the next instruction the target of an earlier one.
func (c *compiler) arrive(from int) { c.code[from].target = len(c.code) }

func (c *compiler) steps(steps []derivation.Step) {
	for _, step := range steps {
		c.step(step)
	}
}

// body frees the slots past first at its end. It empties them too: left in place, a
// label would be kept by the next label, and so on for every round of a loop.
func (c *compiler) body(b derivation.Body, first int) {
	c.steps(b.Steps)
	if c.used > first {
		c.emit(instruction{op: opForget, slot: first, target: c.used})
	}
	c.used = first
}

func (c *compiler) step(step derivation.Step) {
	span := step.Where()
	switch s := step.(type) {
	case *derivation.Constant:
		c.emit(instruction{op: opAssign, a: c.operand(s.Value), slot: c.declare(s.Name), span: span})
	case *derivation.Variable:
		c.emit(instruction{op: opAssign, a: c.operand(s.Value), slot: c.declare(s.Name), span: span})
	case *derivation.Assign:
		c.emit(instruction{op: opAssign, a: c.operand(s.Value), slot: c.places[s.Name].slot, span: span})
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
		c.emit(instruction{op: opCall, a: c.operand(s.Callee), args: c.operands(s.Args...), results: c.slotsOf(s.Results), span: span})
	case *derivation.Jump:
		c.emit(instruction{op: opCall, a: c.operand(s.Target), args: c.operands(s.Args...), span: span})
		c.emit(instruction{op: opReturned, span: span})
	}
}

func (c *compiler) block(s *derivation.Block) {
	first := c.used
	if s.Label == nil {
		c.body(s.Body, first)
		return
	}
	label := c.emit(instruction{op: opLabel, slot: c.declare(s.Label), results: c.slotsOf(s.Annotation.Vars), span: s.Span})
	c.body(s.Body, first)
	c.arrive(label)
}

func (c *compiler) loop(s *derivation.Loop) {
	index := c.declare(s.Index, new(derivation.Name)) // the second slot is the bound's
	entry := c.emit(instruction{op: opLoop, slot: index, a: c.operand(s.Bound), span: s.Span})
	c.body(s.Body, c.used)
	c.emit(instruction{op: opRound, slot: index, target: entry + 1, span: s.Span})
	c.arrive(entry)
	c.used = index
}

func (c *compiler) branch(s *derivation.If) {
	test := c.emit(instruction{op: opUnless, relation: s.Relation, args: c.operands(s.Left, s.Right), span: s.Span})
	c.body(s.Then, c.used)
	skip := c.emit(instruction{op: opGoto})
	c.arrive(test)
	c.body(s.Else, c.used)
	c.arrive(skip)
}

func (c *compiler) slotsOf(names []derivation.Typed) []int {
	slots := make([]int, len(names))
	for i, typed := range names {
		slots[i] = c.places[typed.Name].slot
	}
	return slots
}

func (c *compiler) operands(exprs ...derivation.Expr) []operand {
	operands := make([]operand, len(exprs))
	for i, expr := range exprs {
		operands[i] = c.operand(expr)
	}
	return operands
}

func (c *compiler) operand(expr derivation.Expr) operand {
	switch e := expr.(type) {
	case *derivation.Numeral:
		return operand{kind: fromLiteral, literal: value{number: e.Value.Num()}}
	case *derivation.Use:
		return c.use(c.places[e.Name])
	case *derivation.Coercion:
		return c.operand(e.Value)
	case *derivation.Procedure:
		return operand{kind: fromRoutine, routine: c.routineOf(e, e.Body.Steps)}
	}
	return operand{kind: fromLiteral, literal: star()}
}

// use has an outer constant copied by the outermost procedure that stands between
// it and its use, and by no other, so that deep nesting costs no more.
func (c *compiler) use(at place) operand {
	if at.depth == c.depth {
		return operand{kind: fromSlot, index: at.slot}
	}
	holder := c.open[at.depth+1]
	index, captured := holder.captured[at.slot]
	if !captured {
		index = len(holder.captures)
		holder.captured[at.slot], holder.captures = index, append(holder.captures, at.slot)
	}
	return operand{kind: fromCapture, index: index, depth: holder.depth}
}
