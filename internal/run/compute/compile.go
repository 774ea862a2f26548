package compute

import "github.com/loopw/loopw/logic"

type compiler struct {
	*Code
	theory    *logic.Theory
	variables map[*logic.Var]place
	shared    map[*logic.Term]subroutine
	used      place
}

// subroutine computes a shared part when it is first needed, which may be never.
type subroutine struct {
	start        int32
	link, result place
}

func newCompiler(theory *logic.Theory, arity int) *compiler {
	return &compiler{Code: &Code{arity: arity, registers: arity}, theory: theory, variables: map[*logic.Var]place{}, used: place(arity)}
}

// Compile returns the code of t, which has no variable but the parameters.
func Compile(theory *logic.Theory, t *logic.Term, parameters []*logic.Var) *Code {
	c := newCompiler(theory, len(parameters))
	for i, v := range parameters {
		c.variables[v] = place(i)
	}
	c.body(t)
	return c.Code
}

func compileFunction(theory *logic.Theory, f *logic.Function) *Code {
	c := newCompiler(theory, f.Func().Arity)
	for i, clause := range f.Clauses {
		var misses []int
		// The clauses cover every case, so the last needs no test.
		if i < len(f.Clauses)-1 {
			misses = c.match(clause.Patterns)
		}
		for n, pattern := range clause.Patterns {
			if c.variables[pattern.Var] = place(n); pattern.Var != nil && pattern.Offset.Sign() > 0 {
				c.variables[pattern.Var] = c.operate(logic.OpSub, place(n), c.numeral(pattern.Offset))
			}
		}
		c.body(clause.Body)
		for _, miss := range misses {
			c.arrive(miss)
		}
		c.used = place(c.arity)
	}
	return c.Code
}

// match returns the instructions that leave a clause whose patterns do not match.
// The tests share one register, which a miss leaves at 0, as opForce needs it.
func (c *compiler) match(patterns []logic.Pattern) (misses []int) {
	matches := c.register()
	for n, pattern := range patterns {
		operator := logic.OpAtMost
		if pattern.Var == nil {
			operator = logic.OpEqual
		} else if pattern.Offset.Sign() == 0 {
			continue
		}
		c.emit(instruction{op: opOperate, operator: operator, to: matches, a: c.numeral(pattern.Offset), b: place(n)})
		misses = append(misses, c.emit(instruction{op: opUnless, a: matches}))
	}
	return misses
}

func (c *compiler) body(t *logic.Term) {
	c.shared = nil
	if parts := Shared(t); parts != nil {
		c.shares, c.shared = true, map[*logic.Term]subroutine{}
		skip := c.emit(instruction{op: opGoto})
		for _, part := range parts {
			s := subroutine{start: int32(len(c.instructions)), link: c.register()}
			s.result = c.value(part)
			c.emit(instruction{op: opResume, a: s.link})
			c.shared[part] = s
		}
		c.arrive(skip)
	}
	c.result(t)
}

func (c *compiler) emit(in instruction) int {
	c.instructions = append(c.instructions, in)
	return len(c.instructions) - 1
}

// arrive makes the next instruction the target of an earlier one.
func (c *compiler) arrive(from int) { c.instructions[from].target = int32(len(c.instructions)) }

func (c *compiler) register() place {
	c.used++
	c.registers = max(c.registers, int(c.used))
	return c.used - 1
}

func (c *compiler) numeral(n logic.Int) place {
	c.numerals = append(c.numerals, n)
	return ^place(len(c.numerals) - 1)
}

func (c *compiler) operate(operator logic.Op, a, b place) place {
	to := c.register()
	c.emit(instruction{op: opOperate, operator: operator, to: to, a: a, b: b})
	return to
}

// choice reads a conditional term or a lazy connective as a test and two ways on.
func choice(t *logic.Term) (test, then, otherwise *logic.Term) {
	switch t.Op() {
	case logic.OpAnd:
		return t.Left(), t.Right(), logic.Zero()
	case logic.OpOr:
		return t.Left(), logic.Succ(logic.Zero()), t.Right()
	case logic.OpIf:
		return t.Branches()
	}
	return nil, nil, nil
}

// result returns t's value to the caller.
func (c *compiler) result(t *logic.Term) {
	_, shared := c.shared[t]
	switch test, then, otherwise := choice(t); {
	case test != nil && !shared:
		unless := c.emit(instruction{op: opUnless, a: c.value(test)})
		c.result(then)
		c.arrive(unless)
		c.result(otherwise)
	case t.Op() == logic.OpCall && !shared:
		c.emit(instruction{op: opReturn, a: c.call(opTailCall, t)})
	default:
		c.emit(instruction{op: opReturn, a: c.value(t)})
	}
}

func (c *compiler) value(t *logic.Term) place {
	if s, shared := c.shared[t]; shared {
		c.emit(instruction{op: opForce, to: s.link, target: s.start})
		return s.result
	}
	switch t.Op() {
	case logic.OpNum:
		return c.numeral(t.Num())
	case logic.OpVar:
		return c.variables[t.Var()]
	case logic.OpSucc:
		return c.operate(logic.OpAdd, c.value(t.Left()), c.numeral(t.Num()))
	case logic.OpPred:
		return c.operate(logic.OpSub, c.value(t.Left()), c.numeral(logic.NewInt(1)))
	case logic.OpNot:
		return c.operate(logic.OpEqual, c.value(t.Left()), c.numeral(logic.Int{}))
	case logic.OpCall:
		return c.call(opCall, t)
	case logic.OpIf, logic.OpAnd, logic.OpOr:
		return c.choose(choice(t))
	default:
		return c.operate(t.Op(), c.value(t.Left()), c.value(t.Right()))
	}
}

func (c *compiler) choose(test, then, otherwise *logic.Term) place {
	to := c.register()
	unless := c.emit(instruction{op: opUnless, a: c.value(test)})
	c.emit(instruction{op: opMove, to: to, a: c.value(then)})
	skip := c.emit(instruction{op: opGoto})
	c.arrive(unless)
	c.emit(instruction{op: opMove, to: to, a: c.value(otherwise)})
	c.arrive(skip)
	return to
}

func (c *compiler) call(op opcode, t *logic.Term) place {
	made, to := &call{function: c.theory.Lookup(t.Func())}, c.register()
	if made.function == nil {
		c.emit(instruction{op: opUndefined})
		return to
	}
	for _, arg := range t.Args() {
		made.args = append(made.args, c.value(arg))
	}
	c.emit(instruction{op: op, to: to, call: made})
	return to
}
