package compute

import (
	"fmt"

	"github.com/loopw/loopw/internal/run/running"
	"github.com/loopw/loopw/logic"
)

const (
	// MaxRegisters is the Room of a new Machine, at 16 bytes each.
	MaxRegisters = 1 << 24
	// instructionsPerStep makes a long term cost more steps than a short one.
	instructionsPerStep = 32
)

// Machine runs code. It is for one goroutine, and so is the code that it has run.
type Machine struct {
	// Room is how many registers the calls under way may hold.
	Room int

	theory    *logic.Theory
	meter     *running.Meter
	functions map[*logic.Function]*Code
	registers []logic.Int
	waiting   []caller
	memory    memory
}

// caller waits at the opCall before next.
type caller struct {
	code       *Code
	base, next int32
	taken      int64 // the meter's steps before the call
}

// NewMachine returns a machine that charges a step for each call of a function, and
// more for large numbers.
func NewMachine(theory *logic.Theory, meter *running.Meter) *Machine {
	return &Machine{Room: MaxRegisters, theory: theory, meter: meter, functions: map[*logic.Function]*Code{}}
}

// Arguments returns where to put the values of code's parameters, just before Run.
func (m *Machine) Arguments(code *Code) []logic.Int {
	m.reserve(code.registers)
	return m.registers[:code.arity]
}

func (m *Machine) reserve(registers int) {
	if registers > len(m.registers) {
		m.grow(registers)
	}
}

func (m *Machine) grow(registers int) {
	grown := make([]logic.Int, max(registers, min(2*registers, m.Room+m.Room/64)))
	copy(grown, m.registers)
	m.registers = grown
}

func (c *Code) read(registers []logic.Int, p place) logic.Int {
	if p < 0 {
		return c.numerals[^p]
	}
	return registers[p]
}

// Run returns the value of code at its Arguments. An error is the meter's, or is
// logic.ErrHugePower, logic.ErrUndefined or running.ErrTooDeep.
func (m *Machine) Run(code *Code) (logic.Int, error) {
	m.reserve(code.registers)
	m.waiting = m.waiting[:0]
	var base, next int32
	registers := m.registers
	if code.shares || len(code.instructions) >= instructionsPerStep {
		if err := m.begin(code, 0, 0); err != nil {
			return logic.Int{}, err
		}
	}
	for {
		in := &code.instructions[next]
		next++
		switch in.op {
		case opOperate:
			a, b := code.read(registers, in.a), code.read(registers, in.b)
			if n, small := operateSmall(in.operator, a, b); small {
				registers[in.to] = logic.NewInt(n)
				continue
			}
			var err error
			if registers[in.to], err = Operate(m.meter, in.operator, a, b); err != nil {
				return logic.Int{}, err
			}
		case opMove:
			registers[in.to] = code.read(registers, in.a)
		case opGoto:
			next = in.target
		case opUnless:
			if n, small := code.read(registers, in.a).Int64(); small && n == 0 {
				next = in.target
			}
		case opForce:
			if registers[in.to].Sign() == 0 {
				registers[in.to], next = logic.NewInt(int64(next)), in.target
			}
		case opResume:
			back, _ := registers[in.a].Int64()
			next = int32(back)
		case opCall, opTailCall:
			var err error
			if code, base, err = m.call(in, caller{code, base, next, m.meter.Taken()}); err != nil {
				return logic.Int{}, err
			}
			registers, next = m.registers[base:], 0
		case opReturn:
			value := code.read(registers, in.a)
			if len(m.waiting) == 0 {
				return value, nil
			}
			back := m.finish(code, registers, value)
			code, base, next, registers = back.code, back.base, back.next, m.registers[back.base:]
			registers[code.instructions[next-1].to] = value
		case opUndefined:
			return logic.Int{}, logic.ErrUndefined
		}
	}
}

func (m *Machine) begin(code *Code, base int, steps int64) error {
	if code.shares {
		clear(m.registers[base+code.arity : base+code.registers])
	}
	return m.meter.Take(steps + int64(len(code.instructions)/instructionsPerStep))
}

// recalled returns its one argument: it stands for a call whose value is remembered.
var recalled = &Code{instructions: []instruction{{op: opReturn}}, arity: 1, registers: 1}

// call sets up a callee's registers, and returns its code and where they start.
func (m *Machine) call(in *instruction, from caller) (*Code, int32, error) {
	callee, base := m.codeOf(in.call), int(from.base)+from.code.registers
	if base > m.Room {
		return nil, 0, fmt.Errorf("%w: %d calls are under way at %s", running.ErrTooDeep, len(m.waiting), in.call.function.Name)
	}
	m.reserve(base + callee.registers + 1)
	for i, arg := range in.call.args {
		m.registers[base+i] = from.code.read(m.registers[from.base:], arg)
	}
	if value, known := m.memory.recall(callee, m.registers[base:]); known {
		callee, m.registers[base] = recalled, value
	}
	// The outermost call is never made in place, so that its value is remembered.
	if in.op == opTailCall && len(m.waiting) > 0 {
		copy(m.registers[from.base:], m.registers[base:base+callee.arity])
		base = int(from.base)
	} else {
		m.waiting = append(m.waiting, from)
	}
	return callee, int32(base), m.begin(callee, base, 1)
}

func (m *Machine) codeOf(c *call) *Code {
	if c.code == nil {
		if c.code = m.functions[c.function]; c.code == nil {
			c.code = compileFunction(m.theory, c.function)
			m.functions[c.function] = c.code
		}
	}
	return c.code
}

// finish ends the innermost call, and returns what waits for it.
func (m *Machine) finish(code *Code, registers []logic.Int, value logic.Int) caller {
	back := m.waiting[len(m.waiting)-1]
	m.waiting = m.waiting[:len(m.waiting)-1]
	if m.meter.Taken()-back.taken > rememberedSteps && code != recalled {
		m.memory.remember(code, registers, value)
	}
	if words(value) > 0 {
		clear(registers[:code.registers]) // or a deep recursion would keep every large number on its way back
	}
	return back
}
