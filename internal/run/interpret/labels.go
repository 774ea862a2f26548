package interpret

import "github.com/loopw/loopw/logic/derivation"

// label says how the label of an open block is used.
type label struct {
	escapes    bool // as a value, or inside a procedure
	slot       int
	procedures int // the routine's count as the block began
	vars       []derivation.Typed
	jumps      []*instruction // the other uses
}

// labelled makes no continuation for a label that only its own routine jumps to, as
// with break and return. The body can change only the variables that a jump sets,
// so there is nothing to restore.
func (c *compiler) labelled(s *derivation.Block) {
	uses := &label{slot: c.used, procedures: c.procedures, vars: s.Annotation.Vars}
	c.labels[s.Label] = uses
	entry := c.emit(instruction{op: opLabel, counts: true, slot: c.declare(s.Label), results: c.slotsOf(s.Annotation.Vars), span: s.Span})
	c.body(s.Body, s.Annotation, entry.slot)
	c.arrive(entry)
	delete(c.labels, s.Label)
	if !uses.escapes {
		entry.op = opEnter
	}
	c.arrive(uses.jumps...)
}

func (c *compiler) jump(s *derivation.Jump) {
	if use, ok := s.Target.(*derivation.Use); ok && c.labels[use.Name] != nil && c.places[use.Name].depth == c.depth {
		c.leave(s, c.labels[use.Name])
		return
	}
	target, returned := c.operand(s.Target), opReturned
	if s.Exhausted {
		returned = opExhausted
	}
	c.emit(instruction{op: opCall, counts: true, a: target, args: c.arguments(s.Args, s.Instance, s.Span), span: s.Span})
	c.emit(instruction{op: returned, span: s.Span})
}

func (c *compiler) leave(s *derivation.Jump, to *label) {
	in, all := instruction{op: opLeave, counts: true, span: s.Span}, make([]operand, len(s.Args))
	for i, arg := range s.Args {
		variable := to.vars[i]
		all[i] = c.operand(arg)
		slot := c.places[variable.Name].slot
		if inPlace := all[i].kind == fromSlot && all[i].index == slot; !inPlace && !isBookkeeping(variable.Name, variable.Type) {
			in.args, in.results = append(in.args, all[i]), append(in.results, slot)
		}
	}
	c.instance(s.Instance, s.Span, all)
	if c.procedures > to.procedures {
		in.slot, in.last = to.slot, c.used
	}
	to.jumps = append(to.jumps, c.emit(in))
}
