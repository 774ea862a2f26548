// Package reduce evaluates functional terms.
//
// It is a CEK machine: environments and continuations are lists on the heap that
// never change, so callcc only keeps a pointer, and Go's stack stays flat.
package reduce

import (
	"cmp"
	"context"

	"github.com/loopw/loopw/internal/run/compute"
	"github.com/loopw/loopw/internal/run/running"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/functional"
)

// value is number, unit, *closure or *continuation.
type value interface{ kind() running.Kind }

type number struct{ logic.Int }

type unit struct{}

// environment has one value for each variable in scope.
type environment = running.List[value]

type closure struct {
	function *functional.Function
	env      *environment
}

// continuation waits for the values of rest[0], to go on with the other bindings
// and then hand the result to next.
type continuation struct {
	rest   []functional.Binding
	result *functional.Tuple
	env    *environment
	next   *continuation
	// If rest[0] is a Rec under way, the values are its state after so many rounds.
	rounds, bound logic.Int
}

func (number) kind() running.Kind        { return running.Number }
func (unit) kind() running.Kind          { return running.Star }
func (*closure) kind() running.Kind      { return running.Procedure }
func (*continuation) kind() running.Kind { return running.Procedure }

type machine struct {
	// here is the body being evaluated.
	here continuation
	// positions says where environments hold a variable, which is the same each time that it is bound.
	positions map[*functional.Variable]int

	theory   *logic.Theory
	meter    running.Meter
	numbers  *compute.Machine
	compiled map[*functional.Arithmetic]*compute.Code
	failure  error // of an Arithmetic in this step
}

// Evaluate returns the results of a term that functional.Check has accepted. A
// step is one binding or the end of one body, and maxSteps 0 sets no limit. An
// error is a *running.Error.
func Evaluate(ctx context.Context, p *functional.Program, maxSteps int64) ([]running.Result, error) {
	m := &machine{
		here: continuation{rest: p.Bindings}, positions: map[*functional.Variable]int{},
		theory: p.Theory, meter: running.NewMeter(ctx, maxSteps), compiled: map[*functional.Arithmetic]*compute.Code{},
	}
	m.numbers = compute.NewMachine(p.Theory, &m.meter)
	for len(m.here.rest) > 0 || m.here.next != nil {
		if err := m.meter.Take(1); err != nil {
			return nil, &running.Error{Span: m.span(), Cause: err}
		}
		if err := m.step(); err != nil || m.failure != nil {
			return nil, cmp.Or(m.failure, err)
		}
	}
	results := make([]running.Result, len(p.Results))
	for i, variable := range p.Results {
		v := m.value(variable)
		n, _ := v.(number)
		results[i] = running.Result{Name: variable.Name, Kind: v.kind(), Number: n.Int}
	}
	return results, nil
}

func (m *machine) span() logic.Span {
	if len(m.here.rest) == 0 {
		return m.here.result.Span
	}
	return m.here.rest[0].Span
}

func (m *machine) step() error {
	if len(m.here.rest) == 0 {
		return m.resume(m.here.next, m.values(m.here.result))
	}
	if t, ok := m.here.rest[0].Term.(*functional.Tuple); ok {
		m.proceed(&m.here, m.values(t))
		return nil
	}
	k := new(m.here)
	switch t := k.rest[0].Term.(type) {
	case *functional.Let:
		m.enter(t, k.env, k)
	case *functional.If:
		m.enter(m.branch(t), k.env, k)
	case *functional.Callcc:
		m.enter(t.Body, m.bind(k.env, t.Continuation, k), k)
	case *functional.Rec:
		k.bound = m.number(t.Bound)
		return m.resume(k, m.values(&t.Base))
	case *functional.Apply:
		return m.apply(m.value(t.Function), m.values(&t.Arguments), k)
	case *functional.Throw:
		// Only the place is kept, for the error if the target returns.
		return m.apply(m.value(t.Target), m.values(&t.Arguments), &continuation{rest: k.rest})
	}
	return nil
}

func (m *machine) branch(t *functional.If) *functional.Let {
	if compute.Compare(compute.Comparison(t.Relation), m.number(t.Left), m.number(t.Right)) {
		return t.Then
	}
	return t.Else
}

func (m *machine) enter(body *functional.Let, env *environment, k *continuation) {
	m.here = continuation{rest: body.Bindings, result: &body.Result, env: env, next: k}
}

func (m *machine) apply(function value, arguments []value, k *continuation) error {
	if f, ok := function.(*closure); ok {
		m.enter(f.function.Body, m.bindAll(f.env, f.function.Parameters, arguments), k)
		return nil
	}
	return m.resume(function.(*continuation), arguments)
}

func (m *machine) resume(k *continuation, values []value) error {
	switch t := k.rest[0].Term.(type) {
	case *functional.Throw:
		return running.Returned(k.rest[0].Span, t.Exhausted)
	case *functional.Rec:
		if k.rounds.Cmp(k.bound) < 0 {
			after := new(*k)
			after.rounds = k.rounds.Add(logic.NewInt(1))
			m.enter(t.Step, m.bindAll(m.bind(k.env, t.Index, number{k.rounds}), t.State, values), after)
			return nil
		}
	}
	m.proceed(k, values)
	return nil
}

// proceed binds the variables that k waits for.
func (m *machine) proceed(k *continuation, values []value) {
	m.here = continuation{rest: k.rest[1:], result: k.result, env: m.bindAll(k.env, k.rest[0].Variables, values), next: k.next}
}

func (m *machine) bind(env *environment, variable *functional.Variable, v value) *environment {
	m.positions[variable] = env.Len()
	return env.With(v)
}

func (m *machine) bindAll(env *environment, variables []*functional.Variable, values []value) *environment {
	for i, variable := range variables {
		env = m.bind(env, variable, values[i])
	}
	return env
}

func (m *machine) values(t *functional.Tuple) []value {
	values := make([]value, len(t.Values))
	for i, v := range t.Values {
		values[i] = m.value(v)
	}
	return values
}

func (m *machine) number(v functional.Value) logic.Int { return m.value(v).(number).Int }

func (m *machine) arithmetic(v *functional.Arithmetic) logic.Int {
	if m.failure != nil {
		return logic.Int{}
	}
	code := m.compiled[v]
	if code == nil {
		code = compute.Compile(m.theory, v.Term, v.Params)
		m.compiled[v] = code
	}
	operands := make([]logic.Int, len(v.Operands))
	for i, operand := range v.Operands {
		operands[i] = m.number(operand)
	}
	copy(m.numbers.Arguments(code), operands)
	n, err := m.numbers.Run(code)
	if err != nil {
		m.failure = &running.Error{Span: v.Span, Cause: err}
	}
	return n
}

func (m *machine) value(v functional.Value) value {
	switch v := v.(type) {
	case *functional.Variable:
		return m.here.env.At(m.positions[v])
	case *functional.Instance:
		return m.value(v.Of)
	case functional.Numeral:
		return number{v.Value}
	case functional.Successor:
		return number{m.number(v.Of).Add(logic.NewInt(1))}
	case functional.Predecessor:
		return number{m.number(v.Of).Monus(logic.NewInt(1))}
	case *functional.Arithmetic:
		return number{m.arithmetic(v)}
	case *functional.Function:
		return &closure{v, m.here.env}
	case *functional.Coercion:
		return m.value(v.Value)
	}
	return unit{}
}
