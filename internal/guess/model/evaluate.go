// Package model finds values that satisfy the premises of Horn clauses. That
// gives the states which a loop reaches, and those at which a guess fails.
//
// It runs the clauses and not the program. So it needs no caller and no argument
// that is a procedure, and a call gives any result that its type allows: just
// what an invariant must cope with.
package model

import (
	"context"
	"math/rand/v2"

	"github.com/loopw/loopw/internal/guess/horn"
	"github.com/loopw/loopw/internal/run/compute"
	"github.com/loopw/loopw/internal/run/running"
	"github.com/loopw/loopw/logic"
)

const (
	// evaluationSteps bounds the work on one term, and maxBits its value.
	evaluationSteps = 600
	maxBits         = 2048
)

// State has a value for each name of a loop.
type State []logic.Int

// Finder is for one goroutine. The same questions in the same order get the same answers.
type Finder struct {
	// Work counts what has been done, in units near the prover's steps.
	Work int

	theory    *logic.Theory
	meter     running.Meter
	machine   *compute.Machine
	random    *rand.Rand
	constants []logic.Int

	exprs       map[*logic.Term]*expr
	constraints map[*logic.Term][]*constraint
	loops       map[*horn.Loop]*loop

	slots  map[*logic.Var]int
	values []logic.Int
	bound  []bool
	// scale bounds the values that are drawn, and patience the dead ends of one search.
	scale    int64
	patience int
	// hints are the values to try first.
	hints []hint
	// limit is the Work at which runs stop.
	limit int
}

type hint struct {
	slot  int
	value logic.Int
}

// NewFinder returns a finder that favours values near the constants.
func NewFinder(theory *logic.Theory, constants []logic.Int) *Finder {
	f := &Finder{random: rand.New(rand.NewPCG(1, 1)), constants: constants, slots: map[*logic.Var]int{}, loops: map[*horn.Loop]*loop{}}
	f.Use(theory)
	return f
}

// Use changes to a theory with more functions.
func (f *Finder) Use(theory *logic.Theory) {
	f.theory, f.machine = theory, compute.NewMachine(theory, &f.meter)
	f.exprs, f.constraints = map[*logic.Term]*expr{}, map[*logic.Term][]*constraint{}
}

// expr is a term with the slots of its variables. It is compiled when it is first needed.
type expr struct {
	term  *logic.Term
	vars  []*logic.Var
	slots []int
	code  *compute.Code
}

func (f *Finder) expr(t *logic.Term) *expr {
	e := f.exprs[t]
	if e == nil {
		e = &expr{term: t, vars: horn.Vars(t)}
		for _, v := range e.vars {
			e.slots = append(e.slots, f.slot(v))
		}
		f.exprs[t], f.Work = e, f.Work+2*t.Size()
	}
	return e
}

func (f *Finder) slot(v *logic.Var) int {
	slot, known := f.slots[v]
	if !known {
		slot = len(f.values)
		f.slots[v], f.values, f.bound = slot, append(f.values, logic.Int{}), append(f.bound, false)
	}
	return slot
}

// value evaluates e at the slots, whether or not they are bound.
func (f *Finder) value(e *expr) (logic.Int, bool) {
	switch e.term.Op() {
	case logic.OpVar:
		return f.values[e.slots[0]], true
	case logic.OpNum:
		return e.term.Num(), true
	}
	if e.code == nil {
		e.code = compute.Compile(f.theory, f.interpret(e.term), e.vars)
	}
	arguments := f.machine.Arguments(e.code)
	for i, slot := range e.slots {
		arguments[i] = f.values[slot]
	}
	f.meter = running.NewMeter(context.Background(), evaluationSteps)
	n, err := f.machine.Run(e.code)
	f.Work += 1 + min(e.term.Size(), 400)/8 + int(min(f.meter.Taken(), evaluationSteps))
	return n, err == nil && n.BitLen() <= maxBits
}

// interpret gives each undefined function a meaning that obeys no simple law.
func (f *Finder) interpret(t *logic.Term) *logic.Term {
	if _, undefined := f.theory.Undefined(logic.Sequent{Goal: logic.Claim{Left: t, Right: logic.Zero()}}); !undefined {
		return t
	}
	if t = t.Map(f.interpret); t.Op() != logic.OpCall || f.theory.Lookup(t.Func()) != nil {
		return t
	}
	number := func(n int) *logic.Term { return logic.Num(logic.NewInt(int64(n))) }
	name := t.Func().Name
	value := number(len(name) + int(name[0]))
	for _, arg := range t.Args() {
		value = logic.Mod(logic.Pow(logic.Add(logic.Mul(number(7), value), arg), number(3)), number(101))
	}
	return value
}

// Value returns the value of a term in the Vars of a loop, unless that is too costly.
func (f *Finder) Value(l *horn.Loop, t *logic.Term, state State) (logic.Int, bool) {
	e := f.expr(t)
	for k, slot := range f.loop(l).names {
		f.values[slot] = state[k]
	}
	return f.value(e)
}

// Refutes reports whether a condition in the Vars of a loop is false at the state.
func (f *Finder) Refutes(l *horn.Loop, condition *logic.Term, state State) bool {
	n, known := f.Value(l, condition, state)
	return known && n.Sign() == 0
}

// State returns the values of the terms, or nil.
func (f *Finder) State(terms []*logic.Term, at logic.Valuation) State {
	for _, t := range terms {
		e := f.expr(t)
		for i, slot := range e.slots {
			f.values[slot] = at[e.vars[i]]
		}
	}
	return f.state(terms)
}

func (f *Finder) state(terms []*logic.Term) State {
	state := make(State, len(terms))
	for k, t := range terms {
		var known bool
		if state[k], known = f.value(f.expr(t)); !known {
			return nil
		}
	}
	return state
}
