package compute_test

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"github.com/loopw/loopw/internal/run/compute"
	"github.com/loopw/loopw/internal/run/running"
	"github.com/loopw/loopw/internal/testing/testlogic"
	"github.com/loopw/loopw/internal/testing/testprogram"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/functional"
)

func value(ctx context.Context, theory *logic.Theory, t *logic.Term, at logic.Valuation, maxSteps int64) (logic.Int, error) {
	var parameters []*logic.Var
	for v := range at {
		parameters = append(parameters, v)
	}
	meter, code := running.NewMeter(ctx, maxSteps), compute.Compile(theory, t, parameters)
	machine := compute.NewMachine(theory, &meter)
	machine.Room = 100_000
	for i, v := range parameters {
		machine.Arguments(code)[i] = at[v]
	}
	return machine.Run(code)
}

// combine makes terms from earlier ones, so that they share large parts, also under conditions.
func combine(r *testlogic.Random, pool []*logic.Term) *logic.Term {
	operators := []func(t, u *logic.Term) *logic.Term{
		logic.Add, logic.Sub, logic.Mul, logic.Div, logic.Mod, logic.And, logic.Or, logic.Implies,
		func(t, u *logic.Term) *logic.Term { return logic.Pow(t, logic.Mod(u, logic.Num(logic.NewInt(4)))) },
		func(t, u *logic.Term) *logic.Term { return logic.Compare(t, logic.Relation(r.IntN(7)), u) },
		func(t, u *logic.Term) *logic.Term { return logic.If(pool[r.IntN(len(pool))], t, u) },
	}
	for range 1 + r.IntN(10) {
		pool = append(pool, operators[r.IntN(len(operators))](pool[len(pool)-1], pool[r.IntN(len(pool))]))
	}
	return pool[len(pool)-1]
}

func TestAgreesWithTheEvaluatorAndSML(t *testing.T) {
	var programs []*functional.Program
	var outputs []string
	edge, _ := logic.ParseInt("9223372036854775807")
	for seed := range uint64(40) {
		r := testlogic.NewRandom(seed)
		definitions := r.Definitions(3)
		theory, s := testlogic.Sequent(t, definitions, r.Term(3, "x", "y")+" = "+r.Term(2, "x", "y"))
		program, output := &functional.Program{Theory: theory}, ""
		for range 20 {
			term, at := combine(r, []*logic.Term{logic.Num(edge), logic.Zero(), s.Goal.Right, s.Goal.Left}), r.Values(s.Vars(), 6)
			want, err := (&logic.Evaluator{Theory: theory, Fuel: 20_000}).Value(term, at)
			if err != nil {
				continue
			}
			if got, err := value(t.Context(), theory, term, at, 0); err != nil || !got.Equal(want) {
				t.Fatalf("%s%s: got %s, %v; want %s", definitions, term, got, err, want)
			}
			addResult(program, term, at)
			output += fmt.Sprintf("R = %s\n", want)
		}
		programs, outputs = append(programs, program), append(outputs, output)
	}
	for i, got := range testprogram.RunSML(t, programs[:5]...) {
		if got != outputs[i] || got == "" {
			t.Errorf("seed %d: SML/NJ gives\n%sand the evaluator\n%s", i, got, outputs[i])
		}
	}
}

func addResult(p *functional.Program, t *logic.Term, at logic.Valuation) {
	a, result := &functional.Arithmetic{Term: t}, &functional.Variable{Name: "R", Type: logic.Nat{Term: logic.Zero()}}
	for v, n := range at {
		a.Params, a.Operands = append(a.Params, v), append(a.Operands, functional.Numeral{Value: n})
	}
	p.Bindings = append(p.Bindings, functional.Binding{Variables: []*functional.Variable{result}, Term: &functional.Tuple{Values: []functional.Value{a}}})
	p.Results = append(p.Results, result)
}

const functions = `
	fun fib(0) = 0 | fib(1) = 1 | fib(n + 2) = fib(s(n)) + fib(n);
	fun tri(0) = 0 | tri(s(n)) = tri(n) + s(n);
	fun down(0, a) = a | down(s(n), a) = down(n, s(a));
	fun square(0) = 2 | square(s(n)) = square(n) * square(n);`

func TestLimits(t *testing.T) {
	for _, c := range []struct {
		term     string
		maxSteps int64
		want     string
		err      error
	}{
		{term: "fib(90)", maxSteps: 10_000, want: "2880067194370816120"},
		{term: "tri(10000)", want: "50005000"},
		{term: "down(200000, 0)", want: "200000"},
		{term: "tri(1000000000000)", err: running.ErrTooDeep},
		{term: "down(1000000000000, 0)", maxSteps: 10_000, err: running.ErrStepLimit},
		{term: "square(60)", maxSteps: 100_000, err: running.ErrStepLimit},
		{term: "unknown(1)", err: logic.ErrUndefined},
	} {
		theory, s := testlogic.Sequent(t, functions, c.term+" = 0")
		if got, err := value(t.Context(), theory, s.Goal.Left, nil, c.maxSteps); !errors.Is(err, c.err) || err == nil && got.String() != c.want {
			t.Errorf("%s: got %s, %v", c.term, got, err)
		}
	}
}

func TestInterruptionReachesIntoACall(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	theory, s := testlogic.Sequent(t, functions, "down(1000000000000000, 0) = 0")
	go cancel()
	if _, err := value(ctx, theory, s.Goal.Left, nil, 0); !errors.Is(err, running.ErrInterrupted) {
		t.Errorf("got %v", err)
	}
}

func TestHugePowers(t *testing.T) {
	two := logic.Num(logic.NewInt(2))
	huge := logic.Pow(two, logic.Num(logic.NewInt(logic.MaxPowerBits+1)))
	if _, err := value(t.Context(), nil, huge, nil, 10); !errors.Is(err, logic.ErrHugePower) {
		t.Errorf("got %v", err)
	}
	for _, lazy := range []*logic.Term{logic.If(logic.Zero(), huge, two), logic.And(logic.Zero(), huge), logic.Or(two, huge)} {
		if _, err := value(t.Context(), nil, lazy, nil, 10); err != nil {
			t.Errorf("%s: got %v", lazy, err)
		}
	}
}

func TestSharedPartsAreComputedOnce(t *testing.T) {
	x := logic.NewVar("x", logic.Span{})
	term := x.Term()
	for range 200 {
		term = logic.If(x.Term(), logic.Add(term, term), term)
	}
	if got, err := value(t.Context(), nil, term, logic.Valuation{x: logic.NewInt(1)}, 1000); err != nil || got.BitLen() != 201 {
		t.Errorf("got %s, %v", got, err)
	}
}
