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
	// numerals are the constants that a procedure need not capture.
	numerals map[*derivation.Name]logic.Int
	labels   map[*derivation.Name]*label
	// open holds the routines being compiled, outermost first.
	open []*builder
	*builder
	instrumenting
}

type builder struct {
	*routine
	used       int         // slots in use at this point
	procedures int         // operands so far that may be procedures, or give one
	captured   map[int]int // position in captures
}

// compile returns the code of some top-level steps, and the places of all names.
func (m *machine) compile(steps []derivation.Step) (*routine, map[*derivation.Name]place) {
	m.positions = map[*logic.Var][]int{}
	c := compiler{program: m.program, places: map[*derivation.Name]place{}, labels: map[*derivation.Name]*label{}, numerals: map[*derivation.Name]logic.Int{}}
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
	done.finish()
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

// arrive makes the next instruction the target of earlier ones.
func (c *compiler) arrive(from ...*instruction) {
	for _, in := range from {
		in.target = len(c.code)
	}
}

func (c *compiler) steps(steps []derivation.Step) {
	for _, step := range steps {
		c.step(step)
	}
}

// body frees the slots past first at its end. It empties them too if one may hold a
// procedure: left in place, a label would be kept by the next label, and so on for every round of a loop.
func (c *compiler) body(b derivation.Body, a derivation.Annotation, first int) {
	bound, procedures := c.bound, c.procedures
	c.steps(b.Steps)
	c.fit(b.Exit, b.End, namesOf(a.Vars))
	if c.used > first && c.procedures > procedures {
		c.emit(instruction{op: opForget, slot: first, last: c.used})
	}
	c.used, c.bound = first, bound
}

func (c *compiler) step(step derivation.Step) {
	span, first := step.Where(), c.used
	switch s := step.(type) {
	case *derivation.Constant:
		if numeral, ok := s.Value.(*derivation.Numeral); ok {
			c.numerals[s.Name] = numeral.Value.Num()
		}
		if !isBookkeeping(s.Name, s.Value.Type()) {
			first = c.declare(s.Name) + 1
		}
		c.assign(s.Name, s.Value, span)
	case *derivation.Variable:
		first = c.declare(s.Name) + 1
		c.assign(s.Name, s.Value, span)
	case *derivation.Assign:
		c.assign(s.Name, s.Value, span)
	case *derivation.Count:
		operator, variable := logic.OpAdd, c.read(s.After.Name)
		if s.Down {
			operator = logic.OpSub
		}
		c.emit(instruction{op: opOperate, counts: true, operator: operator, slot: variable.index, a: variable, b: literal(logic.NewInt(1)), span: span})
	case *derivation.Block:
		c.block(s)
	case *derivation.Loop:
		c.loop(s)
	case *derivation.If:
		c.branch(s)
	case *derivation.Call:
		callee := c.operand(s.Callee)
		c.emit(instruction{op: opCall, counts: true, a: callee, args: c.arguments(s.Args, s.Instance, span), results: c.slotsOf(s.Results), span: span})
		c.bind(span, s.Fresh)
	case *derivation.Jump:
		c.jump(s)
	}
	c.used = first
}

// isBookkeeping reports whether a name only carries a fact for elaboration. It need
// not be stored: it is never printed, and whatever reads a claim knows that it is *.
func isBookkeeping(name *derivation.Name, t logic.Type) bool { return name.Generated && isClaim(t) }

func (c *compiler) assign(name *derivation.Name, value derivation.Expr, span logic.Span) {
	slot, start := c.places[name].slot, len(c.code)
	switch e, computed := value.(*derivation.Arithmetic); {
	case isBookkeeping(name, value.Type()):
		c.operand(value) // for its tests
	case computed:
		c.arithmetic(e, slot, span)
		c.code[start].counts = true
	default:
		c.emit(instruction{op: opAssign, counts: true, a: c.operand(value), slot: slot, span: span})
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

func (c *compiler) loop(s *derivation.Loop) {
	limit, bound := c.operand(s.Bound), c.bound
	c.fit(s.Entry, s.Span, namesOf(s.Annotation.Vars))
	entry := c.emit(instruction{op: opLoop, counts: true, slot: c.declare(s.Index, nil), a: limit, span: s.Span}) // the second slot is the bound's
	round := len(c.code)
	c.bindRound(s, entry.slot)
	c.body(s.Body, s.Annotation, c.used)
	c.emit(instruction{op: opRound, counts: true, slot: entry.slot, target: round, span: s.Span})
	c.arrive(entry)
	c.bound = bound
	c.bind(s.Span, s.Annotation.Binders)
}

func (c *compiler) branch(s *derivation.If) {
	start := len(c.code)
	misses := c.test(s)
	c.code[start].counts = true
	c.body(s.Then, s.Annotation, c.used)
	skip := c.emit(instruction{op: opGoto})
	c.arrive(misses...)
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
