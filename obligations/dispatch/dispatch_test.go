package dispatch_test

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/loopw/loopw/internal/testing/testprogram"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/logic/kernel"
	"github.com/loopw/loopw/obligations/dispatch"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/builtin"
)

// standIn answers as a test tells it to.
type standIn func(context.Context, solvers.Problem) solvers.Answer

func (standIn) Name() string                            { return "stand-in" }
func (s standIn) Session(*logic.Theory) solvers.Session { return s }
func (standIn) Close()                                  {}
func (s standIn) Solve(ctx context.Context, p solvers.Problem) solvers.Answer {
	return s(ctx, p)
}

type oracle struct{ standIn }

func (oracle) TakenOnItsWord()                         {}
func (oracle) Version(context.Context) (string, error) { return "", nil }

func always(answer solvers.Answer) standIn {
	return func(context.Context, solvers.Problem) solvers.Answer { return answer }
}

func hanging(ctx context.Context, _ solvers.Problem) solvers.Answer {
	<-ctx.Done()
	return solvers.Answer{Outcome: solvers.OutOfTime}
}

// counted is the built-in prover over a theory without functions, never at a glance.
func counted(calls *atomic.Int64) standIn {
	theory, _ := logic.NewTheory(nil)
	session := builtin.New().Session(theory)
	return func(ctx context.Context, p solvers.Problem) solvers.Answer {
		calls.Add(1)
		return session.Solve(ctx, p)
	}
}

func checked(t *testing.T, text string) *kernel.Checked {
	t.Helper()
	c, _ := kernel.Check(testprogram.Derive(t, text))
	return c
}

func dispatcher(list ...solvers.Solver) *dispatch.Dispatcher {
	return dispatch.New(list, time.Minute, 3)
}

func TestNoAnswerCountsUnchecked(t *testing.T) {
	at := func(n int64) standIn {
		return func(_ context.Context, p solvers.Problem) solvers.Answer {
			return solvers.Answer{Outcome: solvers.Counterexample, Values: logic.Valuation{p.Vars()[0]: logic.NewInt(n)}}
		}
	}
	const claim = "lemma l: x < 5 |- x = 0;"
	for _, c := range []struct {
		solver       standIn
		text, reason string
	}{
		{always(solvers.Answer{Outcome: solvers.Proved}), claim, "internal error"},
		{always(solvers.Answer{Outcome: solvers.Proved, Proof: &certificate.Proof{}}), claim, "the checker refuses a certificate"},
		{always(solvers.Answer{Outcome: solvers.Asserted}), claim, "claims a proof without a certificate"},
		{func(context.Context, solvers.Problem) solvers.Answer { panic("oops") }, claim, "panic: oops"},
		{at(0), claim, "its counterexample is wrong"},
		{at(5), claim, "its counterexample is wrong"},
		{at(-1), claim, "could not be confirmed"},
		{at(1), "lemma l: 0 * f(x) = 0 |- x = 0;", "whatever f is"},
	} {
		result := dispatcher(c.solver).Discharge(t.Context(), checked(t, c.text))[0]
		if result.Status != dispatch.Open || !strings.Contains(result.Reason(), c.reason) {
			t.Errorf("got %s (%s), want open (%s)", result.Status, result.Reason(), c.reason)
		}
	}
	if result := dispatcher(at(4)).Discharge(t.Context(), checked(t, claim))[0]; result.Status != dispatch.Refuted || result.Sides[0].String() != "4" {
		t.Errorf("a true counterexample gives %s", result.Status)
	}
}

func TestOnlyTheKernelGivesWork(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("a derivation that the kernel has not seen was taken")
		}
	}()
	dispatcher(builtin.New()).Discharge(t.Context(), new(kernel.Checked))
}

func TestIdenticalObligationsAreSolvedOnce(t *testing.T) {
	var calls atomic.Int64
	d := dispatcher(counted(&calls))
	var group sync.WaitGroup
	for range 5 {
		c := checked(t, "lemma l: 3 < x |- x = y;")
		group.Go(func() {
			result := d.Discharge(t.Context(), c)[0]
			if refutes, _ := (&logic.Evaluator{Fuel: 100}).Refutes(c.Obligation(1), result.Values); !refutes {
				t.Error("the counterexample is not in this obligation's variables")
			}
		})
	}
	if group.Wait(); calls.Load() != 1 {
		t.Errorf("solved %d times", calls.Load())
	}
}

func TestLookalikesAreSolvedApart(t *testing.T) {
	facts := ""
	for i := range 70 {
		facts += fmt.Sprintf("cst F%d = * :> (x < x + %d);", i, i+1)
	}
	for _, pair := range [][2]string{
		{"lemma l: x < 1 |- x = 0;", "lemma l: x < 2 |- x = 0;"},
		{"lemma l: x < 1 |- x = 0;", "lemma l: x = 0;"},
		{"fun f(x) = 0; lemma l: f(x) <= 0;", "fun f(x) = x; lemma l: f(x) <= 0;"},
		{"fun f(x, y) = x; lemma l: f(x, y) <= x;", "fun f(x, y) = y; lemma l: f(x, y) <= x;"},
		{"fun f(0) = 0 | f(_) = 1; lemma l: f(0) <= 0;", "fun f(1) = 0 | f(_) = 1; lemma l: f(0) <= 0;"},
		{"cst f = proc({x} in H:(x < 1); out Z:(x <= 0)) { };",
			"cst f = proc({x} in H:(x < 1); out Z:(0 = 0)) { cst g = proc({x}; out Z:(x <= 0)) { }; };"},
		{"cst f = proc({x} in H:(x < 1); out Z:(x <= 0)) { " + facts + " };", "cst f = proc({x} in H:(x < 2); out Z:(x <= 0)) { " + facts + " };"},
	} {
		d := dispatcher(builtin.New())
		for i, text := range pair {
			proved := true
			for _, result := range d.Discharge(t.Context(), checked(t, text)) {
				proved = proved && result.Status == dispatch.Proved
			}
			if proved != (i == 0) {
				t.Errorf("%.80s: proved is %t", text, proved)
			}
		}
	}
}

func statuses(results []dispatch.Result) string {
	var all []string
	for _, r := range results {
		all = append(all, r.Status.String())
	}
	return strings.Join(all, " ")
}

func TestAWordCountsOnlyFromProvedLemmas(t *testing.T) {
	solver := oracle{func(_ context.Context, p solvers.Problem) solvers.Answer {
		given := ""
		for _, lemma := range p.Lemmas {
			given += lemma.Name
		}
		if goal := p.Goal.String(); goal == "g(x) = 2" || (goal == "g(x) = 3" || goal == "g(0) = 4") && !strings.Contains(given, "b") {
			return solvers.Answer{}
		}
		return solvers.Answer{Outcome: solvers.Asserted}
	}}
	results := dispatcher(solver).Discharge(t.Context(), checked(t,
		"cst A = * :> (g(0) = 0); lemma a: g(x) = 1; lemma b: g(x) = 2; lemma c: g(x) = 3; cst B = * :> (g(0) = 4); lemma d: g(x) = 5;"))
	if got := statuses(results); got != "proved proved open open open proved" {
		t.Errorf("got %s", got)
	}
	if given := results[5].Problem.Lemmas; len(given) != 1 || given[0].Name != "a" {
		t.Errorf("the last word was given on %d lemmas", len(given))
	}
}

func TestACertificateCountsOnlyFromProvedLemmas(t *testing.T) {
	results := dispatcher(builtin.New()).Discharge(t.Context(), checked(t, `fun f(0) = 0 | f(s(n)) = f(n);
		lemma unproved: g(x) = 1; lemma next: g(x) + g(y) = 2; lemma further: 1 < g(x) + g(y) by next; cst A = * :> (g(0) = 1);
		lemma wrong: f(x) = 1; lemma misled: f(5 * x) < 2 by wrong; lemma absurd: f(x) = f(y) + 1 by wrong, misled;`))
	if got := statuses(results); got != "open open open open refuted proved refuted" {
		t.Errorf("got %s", got)
	}
	if got := results[1].Reason(); !strings.HasSuffix(got, "it follows from lemma unproved, which is not proved") {
		t.Errorf("the reason is %q", got)
	}
}

func TestLemmasDoNotWaitForEachOther(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		start := time.Now()
		results := dispatcher(oracle{func(context.Context, solvers.Problem) solvers.Answer {
			time.Sleep(time.Second)
			return solvers.Answer{Outcome: solvers.Asserted}
		}}).Discharge(t.Context(), checked(t, "lemma a: g(x) = 1; lemma b: g(x) = 2; lemma c: g(x) = 3;"))
		if got := statuses(results); got != "proved proved proved" || time.Since(start) != time.Second {
			t.Errorf("%s after %s", got, time.Since(start))
		}
	})
}

func TestAdviceTellsObligationsApart(t *testing.T) {
	var calls atomic.Int64
	d := dispatcher(counted(&calls))
	for i, advice := range []string{"", "by a", "by a(x := y)", "by a(x := z)", "by a(w := z)", "decreases y", "decreases y by a", "decreases y by l"} {
		p := testprogram.Derive(t, "lemma a: x <= x + w; lemma l: y < z |- y <= z "+advice+";")
		c, _ := kernel.Check(p)
		for range 2 {
			d.DischargeAdvised(t.Context(), c, p.Advice)
		}
		if got := calls.Load(); got != int64(i+2) {
			t.Fatalf("%q: %d problems were solved so far, want %d", advice, got, i+2)
		}
	}
}

func TestASolverCannotAppendALemma(t *testing.T) {
	dispatcher(oracle{func(_ context.Context, p solvers.Problem) solvers.Answer {
		if cap(p.Lemmas) > len(p.Lemmas) {
			t.Error("an append would overwrite a later lemma")
		}
		return solvers.Answer{Outcome: solvers.Asserted}
	}}).Discharge(t.Context(), checked(t, "lemma a: x = x; lemma b: x = x; lemma c: x = x; lemma d: x = x;"))
}

func TestAWordIsRememberedThroughLemmas(t *testing.T) {
	results := dispatcher(builtin.New(), oracle{always(solvers.Answer{Outcome: solvers.Asserted})}).Discharge(t.Context(),
		checked(t, "lemma a: g(x) = 1; lemma b: g(y) + g(z) = 2; lemma c: x < y |- x <= y;"))
	var got []string
	for _, r := range results {
		got = append(got, fmt.Sprint(r.Solver, " ", r.OnWord))
	}
	if want := "[stand-in true builtin true builtin false]"; fmt.Sprint(got) != want {
		t.Errorf("got %v, want %s", got, want)
	}
}

func TestJobsBoundTheWorkOfAllFiles(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d, start := dispatcher(standIn(hanging)), time.Now()
		var group sync.WaitGroup
		for file := range 2 {
			c := checked(t, fmt.Sprintf("cst A = * :> (%d = 2); cst B = * :> (%[1]d = 3); cst C = * :> (%[1]d = 4);", file))
			group.Go(func() { d.Discharge(t.Context(), c) })
		}
		// The bubble's clock is not the machine's.
		if group.Wait(); time.Since(start) != 2*time.Minute {
			t.Errorf("six time-outs of a minute on three jobs took %s", time.Since(start))
		}
	})
}

func TestASlowSolverLeavesTheNextItsTurn(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		start := time.Now()
		result := dispatcher(standIn(hanging), builtin.New()).Discharge(t.Context(), checked(t, "lemma l: x < y |- x <= y;"))[0]
		if result.Status != dispatch.Proved || time.Since(start) != 30*time.Second {
			t.Errorf("%s after %s", result.Status, time.Since(start))
		}
	})
}

func TestAnInterruptionIsNotRemembered(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	d := dispatcher(oracle{func(context.Context, solvers.Problem) solvers.Answer {
		cancel()
		return solvers.Answer{Outcome: solvers.Asserted}
	}})
	c := checked(t, "lemma a: x <= s(x); lemma b: x < s(x);")
	for _, result := range d.Discharge(ctx, c) {
		if result.Reason() != "interrupted" {
			t.Errorf("got %s (%s)", result.Status, result.Reason())
		}
	}
	if result := d.Discharge(t.Context(), c)[0]; result.Status != dispatch.Proved {
		t.Errorf("afterwards it is %s (%s)", result.Status, result.Reason())
	}
}
