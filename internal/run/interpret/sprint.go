package interpret

import (
	"math/bits"

	"github.com/loopw/loopw/logic"
)

// isQuick reports whether sprint knows the instruction.
func (in *instruction) isQuick() bool {
	near := func(o operand) bool { return o.kind == fromLiteral || o.kind == fromSlot && o.index < nearSlots }
	switch in.op {
	case opGoto, opEnter:
		return true
	case opLeave:
		return len(in.args) == 0 && in.slot == in.last
	case opRound:
		return in.slot+1 < nearSlots
	case opAssign, opOperate, opUnless:
		return in.slot < nearSlots && near(in.a) && near(in.b) && in.operator != logic.OpPow
	}
	return false
}

// word returns the value of a literal or a near slot, if that is a number of 63 bits.
func (o *operand) word(near []value) (int64, bool) {
	v := &o.literal
	if o.kind == fromSlot {
		v = &near[o.index]
	}
	n, small := v.number.Int64()
	return n, small && v.procedure == nil
}

// sprint runs quick instructions for as long as the steps last and the numbers are
// small, and returns where machine.run must go on. It is only a short cut: since it
// calls nothing its state stays in registers, which makes a loop of small arithmetic
// more than twice as fast.
func sprint(code []*instruction, next int, near []value, steps int64) (stopped int, left int64) {
	for ; steps > 0; next++ {
		in := code[next]
		if !in.quick {
			break
		}
		switch {
		case in.op > opUnless: // opEnter, opLeave or opGoto
			if in.op != opEnter {
				next = in.target - 1
			}
		case in.op == opRound:
			done, _ := near[in.slot].number.Int64()
			near[in.slot].number = logic.NewInt(done + 1)
			if bound, small := near[in.slot+1].number.Int64(); !small || done+1 < bound {
				next = in.target - 1
			}
		default:
			a, smallLeft := in.a.word(near)
			b, smallRight := in.b.word(near)
			if !smallLeft || !smallRight {
				return next, steps
			}
			switch operator := in.operator; {
			case in.op == opAssign:
			case operator >= logic.OpEqual:
				holds := a == b && operator != logic.OpBelow || a < b && operator != logic.OpEqual
				if in.op != opUnless {
					return next, steps
				} else if holds != in.holds {
					next = in.target - 1
				}
			case operator == logic.OpAdd:
				a += b
			case operator == logic.OpSub:
				a = max(a-b, 0)
			case operator == logic.OpMul:
				high, low := bits.Mul64(uint64(a), uint64(b))
				if a = int64(low); high != 0 {
					return next, steps
				}
			case b == 0:
				return next, steps
			case operator == logic.OpDiv:
				a /= b
			default:
				a %= b
			}
			if a < 0 {
				return next, steps
			} else if in.op != opUnless {
				near[in.slot] = value{number: logic.NewInt(a)}
			}
		}
		if in.counts {
			steps--
		}
	}
	return next, steps
}
