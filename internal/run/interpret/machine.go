package interpret

import (
	"context"

	"github.com/loopw/loopw/internal/run/running"
	"github.com/loopw/loopw/logic"
)

type machine struct {
	frames
	meter running.Meter
	fuel  int64
}

// run goes on from f until a frame that has no caller ends, and returns that frame.
func (m *machine) run(ctx context.Context, f *frame) (*frame, error) {
	one := logic.NewInt(1)
	code, next := f.closure.routine.code, f.next
	for {
		in := code[next]
		next++
		if in.op < opGoto {
			if m.fuel == 0 {
				var err error
				if m.fuel, err = m.meter.Grant(ctx, in.span); err != nil {
					return nil, err
				}
			}
			m.fuel--
		}
		switch in.op {
		case opAssign:
			v := f.read(&in.a)
			*f.at(in.slot) = v
		case opIncrement:
			v := f.at(in.slot)
			v.number = v.number.Add(one)
		case opDecrement:
			v := f.at(in.slot)
			v.number = v.number.Monus(one)
		case opLoop:
			bound := f.read(&in.a)
			*f.at(in.slot), *f.at(in.slot + 1) = value{}, bound
			if bound.number.Sign() == 0 {
				next = in.target
			}
		case opRound:
			index := f.at(in.slot)
			if index.number = index.number.Add(one); index.number.Cmp(f.get(in.slot+1).number) < 0 {
				next = in.target
			}
		case opUnless:
			if !running.Holds(f.read(&in.args[0]).number, in.relation, f.read(&in.args[1]).number) {
				next = in.target
			}
		case opCall:
			f.next = next
			f = m.call(f, in)
			code, next = f.closure.routine.code, f.next
		case opLabel:
			label := m.label(f, in)
			*f.at(in.slot) = value{procedure: label}
		case opGoto:
			next = in.target
		case opForget:
			for slot := in.slot; slot < in.target; slot++ {
				*f.at(slot) = value{}
			}
		case opReturn:
			if f.caller == nil {
				return f, nil
			}
			f = m.leave(f)
			code, next = f.closure.routine.code, f.next
		case opReturned:
			return nil, &running.Error{Span: in.span, Cause: running.ErrTargetReturned}
		}
	}
}

func (f *frame) read(o *operand) value {
	switch o.kind {
	case fromSlot:
		return f.get(o.index)
	case fromLiteral:
		return o.literal
	case fromCapture:
		return f.closure.enclosing(o.depth).captured[o.index]
	default:
		return value{procedure: newClosure(o.routine, f)}
	}
}

// call returns the frame that runs next: the callee's, or a copy of a label's.
func (m *machine) call(f *frame, in *instruction) *frame {
	callee := f.read(&in.a).procedure
	if callee.routine != nil {
		entered := m.start(callee, f)
		for i := range in.args {
			*entered.at(i) = f.read(&in.args[i])
		}
		return entered
	}
	entered := m.copyOf(callee.frame)
	for i, slot := range callee.results {
		*entered.at(slot) = f.read(&in.args[i])
	}
	m.release(f)
	return entered
}

// leave copies f's results out, and returns the caller's frame.
func (m *machine) leave(f *frame) *frame {
	caller := f.caller
	if caller.epoch != m.now {
		caller = m.copyOf(caller)
	}
	call := caller.closure.routine.code[caller.next-1]
	for i, slot := range call.results {
		*caller.at(slot) = f.get(len(call.args) + i)
	}
	m.release(f)
	return caller
}
