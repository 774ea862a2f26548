package interpret

import (
	"context"

	"github.com/loopw/loopw/internal/run/compute"
	"github.com/loopw/loopw/internal/run/running"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

type machine struct {
	frames
	program *derivation.Program
	meter   running.Meter
	numbers *compute.Machine
	moving  []value // the arguments of an opLeave
	checking
}

func newMachine(p *derivation.Program, checks *Checks) *machine {
	m := &machine{program: p, checking: checking{checks: checks}}
	m.numbers = compute.NewMachine(p.Theory, &m.meter)
	return m
}

// borrow sets the run's meter aside for a new one, until restore is called.
func (m *machine) borrow(ctx context.Context, steps int64) (restore func()) {
	own := m.meter
	m.meter = running.NewMeter(ctx, steps)
	return func() { m.meter = own }
}

// run goes on from f until a frame that has no caller ends, and returns that frame.
func (m *machine) run(f *frame) (*frame, error) {
	code, next := f.closure.routine.code, f.next
	for {
		if code[next].quick {
			var left int64
			next, left = sprint(code, next, f.near, m.meter.Left())
			_ = m.meter.Take(m.meter.Left() - left) // they have been granted
		}
		in := code[next]
		next++
		var err error
		if in.counts {
			if err = m.meter.Take(1); err != nil {
				return nil, stop(in, err)
			}
		}
		switch in.op {
		case opAssign:
			v := f.read(&in.a)
			*f.at(in.slot) = v
		case opOperate:
			var n logic.Int
			n, err = compute.Operate(&m.meter, in.operator, f.number(&in.a), f.number(&in.b))
			*f.at(in.slot) = value{number: n}
		case opCompute:
			err = m.compute(f, in)
		case opLoop:
			bound := f.read(&in.a)
			*f.at(in.slot), *f.at(in.slot + 1) = value{}, bound
			if bound.number.Sign() == 0 {
				next = in.target
			}
		case opRound:
			if f.round(in.slot) {
				next = in.target
			}
		case opUnless:
			if compute.Compare(in.operator, f.number(&in.a), f.number(&in.b)) != in.holds {
				next = in.target
			}
		case opCall:
			f.next = next
			f = m.call(f, in)
			code, next = f.closure.routine.code, f.next
		case opLabel:
			label := m.label(f, in)
			*f.at(in.slot) = value{procedure: label}
		case opEnter:
		case opLeave:
			m.move(f, in)
			next = in.target
		case opGoto:
			next = in.target
		case opForget:
			f.forget(in.slot, in.last)
		case opReturn:
			if f.caller == nil {
				return f, nil
			}
			f = m.leave(f)
			code, next = f.closure.routine.code, f.next
		case opReturned, opExhausted:
			return nil, running.Returned(in.span, in.op == opExhausted)
		case opWitness:
			err = m.witness(f, in.probe)
		case opBind:
			m.bind(f, in)
		case opTest:
			err = m.reach(f.terms, in.probe)
		}
		if err != nil {
			return nil, stop(in, err)
		}
	}
}

func stop(in *instruction, cause error) error { return &running.Error{Span: in.span, Cause: cause} }

func (m *machine) compute(f *frame, in *instruction) error {
	arguments := m.numbers.Arguments(in.term)
	for i := range in.args {
		arguments[i] = f.number(&in.args[i])
	}
	n, err := m.numbers.Run(in.term)
	*f.at(in.slot) = value{number: n}
	return err
}

// round advances a loop's index, which no run takes past 63 bits, and reports whether the loop goes on.
func (f *frame) round(slot int) bool {
	index := f.at(slot)
	done, _ := index.number.Int64()
	index.number = logic.NewInt(done + 1)
	bound, small := f.get(slot + 1).number.Int64()
	return !small || done+1 < bound
}

func (m *machine) move(f *frame, in *instruction) {
	m.moving = m.moving[:0]
	for i := range in.args {
		m.moving = append(m.moving, f.read(&in.args[i]))
	}
	for i, slot := range in.results {
		*f.at(slot) = m.moving[i]
	}
	f.forget(in.slot, in.last)
}

// number is read for a number, and quicker.
func (f *frame) number(o *operand) logic.Int {
	switch {
	case o.kind == fromSlot && o.index < len(f.near):
		return f.near[o.index].number
	case o.kind == fromLiteral:
		return o.literal.number
	}
	return f.read(o).number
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
