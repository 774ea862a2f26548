package interpret

import (
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

func (c *compiler) operands(exprs ...derivation.Expr) []operand {
	operands := make([]operand, len(exprs))
	for i, expr := range exprs {
		operands[i] = c.operand(expr)
	}
	return operands
}

// operand may emit instructions, and take slots that its step gives back.
func (c *compiler) operand(expr derivation.Expr) operand {
	if _, isNumber := expr.Type().(logic.Nat); !isNumber && !isClaim(expr.Type()) {
		c.procedures++
	}
	switch e := expr.(type) {
	case *derivation.Numeral:
		return literal(e.Value.Num())
	case *derivation.Use:
		// The value of a claim is *, so nothing needs to store it.
		if !isClaim(e.Has) {
			return c.read(e.Name)
		}
	case *derivation.Instantiation:
		return c.read(e.Name)
	case *derivation.Arithmetic:
		slot := c.declare(nil)
		c.arithmetic(e, slot, e.Span)
		return operand{kind: fromSlot, index: slot}
	case *derivation.Coercion:
		value := c.operand(e.Value)
		c.tests(e.Conversion, e.Span)
		return value
	case *derivation.Procedure:
		return operand{kind: fromRoutine, routine: c.routineOf(e, e.Body)}
	}
	return operand{kind: fromLiteral, literal: star()}
}

func isClaim(t logic.Type) bool {
	_, ok := t.(logic.Claim)
	return ok
}

func (c *compiler) read(name *derivation.Name) operand {
	if n, ok := c.numerals[name]; ok {
		return literal(n)
	}
	if l := c.labels[name]; l != nil {
		l.escapes = true
	}
	return c.use(c.places[name])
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
