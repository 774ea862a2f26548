package builtin_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/loopw/loopw/internal/testing/testlogic"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/builtin"
)

const (
	ackermann = "fun ack(0, n) = s(n) | ack(s(m), 0) = ack(m, 1) | ack(s(m), s(n)) = ack(m, ack(s(m), n));"
	factorial = "fun fact(0) = 1 | fact(s(n)) = s(n) * fact(n);"
	// open stands for any outcome that settles nothing.
	open = solvers.Unknown
	// mostSteps is the two budgets, and what the last piece of work may take beyond them.
	mostSteps = 30_000_000
)

// series joins n copies of the format, in which # counts from 1 and @ from 0.
func series(format string, n int, separator string) string {
	parts := make([]string, n)
	for i := range parts {
		parts[i] = strings.NewReplacer("#", fmt.Sprint(i+1), "@", fmt.Sprint(i)).Replace(format)
	}
	return strings.Join(parts, separator)
}

func expect(t *testing.T, theory *logic.Theory, s logic.Sequent, want solvers.Outcome) solvers.Answer {
	t.Helper()
	answer := solve(t, theory, builtin.New().Session(theory), solvers.Problem{Sequent: s})
	if have := answer.Outcome; have != want && (want != open || have != solvers.OutOfSteps) || answer.Steps > mostSteps {
		t.Errorf("outcome %d after %d steps, want %d: %s", have, answer.Steps, want, answer.Detail)
	}
	return answer
}

func TestHugeProblemsEndWithinTheBudget(t *testing.T) {
	t.Parallel()
	sums, digits := series("(a + b + c + d + e + f)", 60, " * "), strings.Repeat("97", 50_000)
	definitions := ackermann + "fun " + series("table(@) = #", 100, " | ") + " | table(_) = 0;" +
		"fun twice0(x) = s(x);" + series("fun twice#(x) = twice@(twice@(x));", 100, "")
	for name, c := range map[string]struct {
		sequent string
		want    solvers.Outcome
	}{
		"sixty sums":          {sums + " = " + series("(f + e + d + c + b + a)", 60, " * "), solvers.Proved},
		"sixty sums, false":   {sums + " = 2 * " + sums, solvers.Counterexample},
		"sixty differences":   {series("(a# - b#)", 60, " + ") + " <= " + series("a#", 60, " + "), solvers.Proved},
		"a table":             {"table(x) <= 100", solvers.Proved},
		"a tower":             {"x < twice100(x)", solvers.Proved},
		"Ackermann":           {"ack(5, 5) = 7", open},
		"Ackermann, twice":    {"ack(5, 5) + x = x + ack(5, 4 + 1)", solvers.Proved},
		"long numeral":        {"x - " + digits + " - 1 <= x - " + digits, solvers.Proved},
		"long counterexample": {"x < " + digits, solvers.Counterexample},
		"long root":           {"x * x = " + digits + " |- $", open},
	} {
		t.Run(name, func(t *testing.T) {
			theory, s := testlogic.Sequent(t, definitions, c.sequent)
			expect(t, theory, s, c.want)
		})
	}
}

func TestSharedAndDeepTerms(t *testing.T) {
	t.Parallel()
	theory, _ := testlogic.Read(t, "fun first(a, _) = a;")
	x := logic.NewVar("x", logic.Span{}).Term()
	tower := func(height int, layer func(*logic.Term) *logic.Term) *logic.Term {
		t := x
		for range height {
			t = layer(t)
		}
		return t
	}
	doubled := tower(200, func(t *logic.Term) *logic.Term { return logic.Add(t, t) })
	unknown := tower(200_000, func(t *logic.Term) *logic.Term { return logic.Call("unknown", t) })
	for name, c := range map[string]struct {
		goal logic.Claim
		want solvers.Outcome
	}{
		"doubling":        {logic.Relate(x, logic.RelAtMost, doubled), solvers.Proved},
		"doubling, false": {logic.Claim{Left: doubled, Right: x}, solvers.Counterexample},
		"shared calls":    {logic.Claim{Left: tower(200, func(t *logic.Term) *logic.Term { return logic.Call("first", t, t) }), Right: x}, solvers.Proved},
		"predecessors":    {logic.Relate(tower(60_000, logic.Pred), logic.RelAtMost, x), solvers.Proved},
		// Its proof would be deeper than the checker goes.
		"deep calls": {logic.Claim{Left: logic.Call("first", unknown, x), Right: unknown}, open},
	} {
		t.Run(name, func(t *testing.T) { expect(t, theory, logic.Sequent{Goal: c.goal}, c.want) })
	}
}

func TestLongListsOfHypotheses(t *testing.T) {
	t.Parallel()
	noise := series("u# <= v# + 1", 700, ", ")
	for name, c := range map[string]struct {
		sequent string
		want    solvers.Outcome
	}{
		"inequalities":            {series("x@ < x#", 2000, ", ") + " |- x0 + 2000 <= x2000", solvers.Proved},
		"equations":               {series("x# = x@ + y", 2000, ", ") + " |- x2000 = x0 + 2000 * y", solvers.Proved},
		"false":                   {series("x@ < x#", 300, ", ") + " |- x0 + 301 <= x300", solvers.Counterexample},
		"near contradiction":      {"a < b, b < a, " + noise + " |- x = y", solvers.Proved},
		"wide contradiction":      {series("a@ < a#", 30, ", ") + ", a30 < a0, " + noise + " |- x = y", solvers.Proved},
		"nonlinear contradiction": {"a * s(a) = 2 * b + 1, " + noise + " |- x = y", solvers.Proved},
		"inductive contradiction": {"fact(a) = 0, " + noise + " |- x = y", solvers.Proved},
		"no contradiction":        {"fact(a) = 120, " + noise + " |- x = y", solvers.Counterexample},
	} {
		t.Run(name, func(t *testing.T) {
			theory, s := testlogic.Sequent(t, factorial, c.sequent)
			expect(t, theory, s, c.want)
		})
	}
}

func TestStepsGrowLinearly(t *testing.T) {
	t.Parallel()
	for name, program := range map[string]func(n int) string{
		"facts": func(n int) string {
			return "cst chain = proc({x0, " + series("x#", n, ", ") + "} in " + series("H#:(x@ < x#)", n, ", ") + "; out Z:(0 = 0)) {" +
				series("Z := * :> (x@ <= x#);", n, "") + "};"
		},
		"functions": func(n int) string {
			return series("fun f#(0) = # | f#(s(n)) = f#(n) + 2; lemma l#: f#(x) = 2 * x + #;", n, "")
		},
		"tower": func(n int) string {
			return "fun f0(x) = x;" + series("fun f#(x) = f@(x) + 1; lemma l#: f#(x) = x + #;", n, "")
		},
		"lemmas": func(n int) string { return factorial + series("lemma l#: @ <= # * fact(x);", n, "") },
	} {
		steps := func(n int) (total int) {
			theory, obligations := testlogic.Read(t, program(n))
			session, checker := builtin.New().Session(theory), certificate.NewChecker(theory)
			for i, o := range obligations {
				problem := solvers.Problem{Sequent: o.Sequent}
				if name != "facts" {
					problem.Lemmas = obligations[:i]
				}
				answer := session.Solve(t.Context(), problem)
				if _, err := checker.Check(o.Sequent, problem.Lemmas, answer.Proof); err != nil {
					t.Fatalf("%s: obligation %d: %v", name, i, err)
				}
				total += answer.Steps
			}
			return total
		}
		if short, long := steps(100), steps(400); long > 5*short {
			t.Errorf("%s: %d steps for 100 and %d for 400", name, short, long)
		}
	}
}

func TestStopsWhenTheTimeRunsOut(t *testing.T) {
	theory, s := testlogic.Sequent(t, ackermann, "ack(5, 5) = 7")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if answer := builtin.New().Session(theory).Solve(ctx, solvers.Problem{Sequent: s}); answer.Outcome != solvers.OutOfTime || answer.Steps > 0 {
		t.Errorf("got %+v", answer)
	}
}

// identity returns the work of proving and checking a loop's typical obligation.
func identity(t testing.TB) func() {
	theory, s := testlogic.Sequent(t, "", "1 + x * i + x = 1 + x * s(i)")
	session, checker := builtin.New().Session(theory).(solvers.Glancer), certificate.NewChecker(theory)
	return func() {
		if _, err := checker.Check(s, nil, session.Glance(s)); err != nil {
			t.Fatal(err)
		}
	}
}

func TestAnIdentityAllocatesNothing(t *testing.T) {
	if allocations := testing.AllocsPerRun(100, identity(t)); allocations > 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func BenchmarkIdentity(b *testing.B) {
	for prove := identity(b); b.Loop(); {
		prove()
	}
}

func TestALimitIsNamed(t *testing.T) {
	t.Parallel()
	const definitions = ackermann + "fun tower(0) = 1 | tower(s(n)) = 2 ^ tower(n);"
	for sequent, want := range map[string]string{
		"ack(5, 5) = 7":          "evaluating ack(5, 5) passes the",
		"n = 9 |- tower(n) < 10": "a power passes the size limit",
		series("ack(x#, y) < ack(y, x#)", 700, " && ") + " |- ack(9, y) < 9": "size limit of 4000 symbols",
	} {
		theory, s := testlogic.Sequent(t, definitions, sequent)
		answer := solve(t, theory, builtin.New().Session(theory), solvers.Problem{Sequent: s, Steps: 2_000_000})
		if !strings.Contains(answer.Detail, want) || answer.Stuck != nil {
			t.Errorf("%.40s: got %q, stuck at %v; want %q", sequent, answer.Detail, answer.Stuck, want)
		}
	}
}

// impatient is a context that ends once it has been asked so many times.
type impatient struct {
	context.Context
	left *int
}

func (c impatient) Err() error {
	if *c.left--; *c.left < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

func TestEveryPhaseHeedsTheClock(t *testing.T) {
	t.Parallel()
	for name, text := range map[string]string{
		"a tower of definitions": "fun f0(x) = x;" + series("fun f#(x) = f@(x) + 1;", 2000, "") + "lemma l: f2000(x) = x + 2000;",
		"one long search":        "lemma l: " + series("(a# - b#)", 700, " + ") + " <= " + series("a#", 700, " + ") + ";",
	} {
		theory, lemmas := testlogic.Read(t, text)
		questions := 20
		answer := builtin.New().Session(theory).Solve(impatient{t.Context(), &questions}, solvers.Problem{Sequent: lemmas[0].Sequent})
		if answer.Outcome != solvers.OutOfTime {
			t.Errorf("%s: outcome %d after %d steps", name, answer.Outcome, answer.Steps)
		}
	}
}
