package interpret

import (
	"github.com/loopw/loopw/internal/run/compute"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

// inliner makes a short term without calls part of its routine, where sprint can
// run it. Package compute has the others.
type inliner struct {
	*compiler
	operands map[*logic.Var]operand
	span     logic.Span
}

// inlinerFor returns nil if e is not such a term.
func (c *compiler) inlinerFor(e *derivation.Arithmetic, span logic.Span) *inliner {
	plain := !e.Term.Large()
	new(logic.Walker).Walk(e.Term, func(t *logic.Term) { plain = plain && t.Op() != logic.OpCall })
	if !plain {
		return nil
	}
	n := &inliner{compiler: c, operands: map[*logic.Var]operand{}, span: span}
	for i, use := range e.Operands {
		n.operands[e.Params[i]] = c.read(use.Name)
	}
	return n
}

// arithmetic emits what puts e's value in slot. That takes no step.
func (c *compiler) arithmetic(e *derivation.Arithmetic, slot int, span logic.Span) {
	if n := c.inlinerFor(e, span); n != nil {
		n.store(e.Term, slot)
		return
	}
	args := make([]operand, len(e.Operands))
	for i, use := range e.Operands {
		args[i] = c.read(use.Name)
	}
	c.emit(instruction{op: opCompute, slot: slot, term: compute.Compile(c.program.Theory, e.Term, e.Params), args: args, span: span})
}

// test emits what goes on if s's condition holds, and returns the instructions that leave otherwise.
func (c *compiler) test(s *derivation.If) []*instruction {
	if claim := s.Test(); claim != nil {
		if n := c.inlinerFor(claim, s.Span); n != nil {
			return n.unless(claim.Term, true)
		}
	}
	a, b := c.operand(s.Left), c.operand(s.Right)
	return []*instruction{c.emit(instruction{op: opUnless, operator: compute.Comparison(s.Relation), holds: true, a: a, b: b, span: s.Span})}
}

func literal(n logic.Int) operand { return operand{kind: fromLiteral, literal: value{number: n}} }

func (n *inliner) value(t *logic.Term) operand {
	switch t.Op() {
	case logic.OpNum:
		return literal(t.Num())
	case logic.OpVar:
		return n.operands[t.Var()]
	}
	slot := n.declare(nil)
	n.store(t, slot)
	return operand{kind: fromSlot, index: slot}
}

// store writes to slot only at the end, since t may read it.
func (n *inliner) store(t *logic.Term, slot int) {
	defer func(used int) { n.used = used }(n.used)
	in := instruction{op: opOperate, operator: t.Op(), slot: slot, span: n.span}
	switch t.Op() {
	case logic.OpNum, logic.OpVar:
		in.op, in.a = opAssign, n.value(t)
	case logic.OpSucc:
		in.operator, in.a, in.b = logic.OpAdd, n.value(t.Left()), literal(t.Num())
	case logic.OpPred:
		in.operator, in.a, in.b = logic.OpSub, n.value(t.Left()), literal(logic.NewInt(1))
	case logic.OpAnd, logic.OpOr, logic.OpNot:
		n.choose(t, logic.Succ(logic.Zero()), logic.Zero(), slot)
		return
	case logic.OpIf:
		condition, then, otherwise := t.Branches()
		n.choose(condition, then, otherwise, slot)
		return
	default:
		in.a, in.b = n.value(t.Left()), n.value(t.Right())
	}
	n.emit(in)
}

func (n *inliner) choose(condition, then, otherwise *logic.Term, slot int) {
	misses := n.unless(condition, true)
	n.store(then, slot)
	skip := n.emit(instruction{op: opGoto})
	n.arrive(misses...)
	n.store(otherwise, slot)
	n.arrive(skip)
}

// unless emits what goes on if the condition's truth is holds, and returns the instructions that leave otherwise.
func (n *inliner) unless(condition *logic.Term, holds bool) []*instruction {
	switch op := condition.Op(); {
	case op == logic.OpNot:
		return n.unless(condition.Left(), !holds)
	case op != logic.OpAnd && op != logic.OpOr:
		defer func(used int) { n.used = used }(n.used)
		a, b := n.value(condition.Left()), n.value(condition.Right())
		return []*instruction{n.emit(instruction{op: opUnless, operator: op, holds: holds, a: a, b: b, span: n.span})}
	case (op == logic.OpAnd) == holds:
		return append(n.unless(condition.Left(), holds), n.unless(condition.Right(), holds)...)
	}
	settled := n.unless(condition.Left(), !holds)
	misses := n.unless(condition.Right(), holds)
	n.arrive(settled...)
	return misses
}
