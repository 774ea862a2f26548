package builtin_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/loopw/loopw/internal/testing/testlogic"
	"github.com/loopw/loopw/internal/testing/testprogram"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/builtin"
)

// problems returns each lemma of a text with its advice and the lemmas before it.
// Those named no_... are false and serve no other, and those named std_... count as imported.
func problems(t testing.TB, text string) (*logic.Theory, []solvers.Problem) {
	t.Helper()
	program := testprogram.Derive(t, text)
	_, named := testlogic.Read(t, text)
	var all []solvers.Problem
	var lemmas []*logic.Lemma
	for i, s := range program.Obligations {
		name := named[i].Name
		all = append(all, solvers.Problem{Sequent: s, Name: name, Advice: program.Advice[i+1], Lemmas: lemmas})
		if !strings.HasPrefix(name, "no_") {
			lemmas = append(lemmas, &logic.Lemma{Name: name, Sequent: s, Imported: strings.HasPrefix(name, "std_")})
		}
	}
	return program.Theory, all
}

// last returns the answer for the last lemma of a text, which takes the others for granted.
func last(t testing.TB, text string) (solvers.Problem, solvers.Answer) {
	t.Helper()
	theory, all := problems(t, text)
	problem := all[len(all)-1]
	return problem, solve(t, theory, builtin.New().Session(theory), problem)
}

func TestFiles(t *testing.T) {
	t.Parallel()
	for file, text := range texts(t, "testdata/files") {
		theory, all := problems(t, text)
		session := builtin.New().Session(theory)
		for _, problem := range all {
			want := solvers.Proved
			if strings.HasPrefix(problem.Name, "no_") {
				want = solvers.Counterexample
			}
			if answer := solve(t, theory, session, problem); answer.Outcome != want {
				t.Errorf("%s: %s: outcome %d, want %d: %s", file, problem.Name, answer.Outcome, want, answer.Detail)
			}
		}
	}
}

// The functions have no definition, and the instances that are needed match nothing in the goal.
func TestHintsGiveWhatNoSearchFinds(t *testing.T) {
	for _, c := range []struct{ given, goal, advice, explained string }{
		{"lemma up: x <= f(x); lemma cap: f(x * x + 7) <= g(x);", "a * a + 7 <= g(a)", "by up(x := a * a + 7), cap", "using lemma"},
		{"lemma step: 0 < f(x / 3) |- 0 < f(x); lemma base: 0 < f(0);", "0 < f(n * n + m)", "", ""},
		{"lemma step: 0 < f(x / 3, x) |- 0 < f(x, y); lemma base: 0 < f(0, y);", "0 < f(n, m)",
			"decreases n by l(n := n / 3, m := n), step(x := n, y := m), base(y := m)", "by induction on n"},
	} {
		problem, answer := last(t, c.given+"lemma l: "+c.goal+" "+c.advice+";")
		if c.advice == "" {
			if answer.Outcome == solvers.Proved {
				t.Errorf("%s needs no hint", c.goal)
			}
		} else if answer.Outcome != solvers.Proved {
			t.Errorf("%s: %s", c.goal, answer.Detail)
		} else if got := builtin.Explain(problem, answer.Proof); !strings.Contains(got, c.explained) {
			t.Errorf("%s is explained as %q", c.goal, got)
		}
	}
}

func TestAnOpenProblemSaysWhatAHintLacks(t *testing.T) {
	for text, want := range map[string]string{
		"lemma a: 5 < x |- f(x) = 0; lemma l: f(n) = 0 by a;":           "the hint a needs 5 < n, which is not proved",
		"lemma no_a: f(x) = 0; lemma l: f(n) = 0 by no_a;":              "lemma no_a is not proved",
		"lemma a: g(x, y) = 0; lemma l: f(n) = 0 by a(x := n);":         "nothing matches the variable y",
		"lemma l: f(n) = 0 decreases n by l(n := n), l(n := n + 1), l;": "whatever f is",
	} {
		if _, answer := last(t, text); answer.Outcome == solvers.Proved || !strings.Contains(answer.Detail, want) {
			t.Errorf("%s: got %q, want %q", text, answer.Detail, want)
		}
	}
}

// Whatever the advice, the checker accepts the proof, and a problem is settled as it is without.
func TestRandomAdviceDoesNoHarm(t *testing.T) {
	t.Parallel()
	cited := 0
	for seed := range uint64(30) {
		r := testlogic.NewRandom(seed)
		text := r.Definitions(1) + "lemma a: x <= y |- x * z <= y * z; lemma b: x = 0 || 0 < x * x; lemma c: x - y = 0, x != y |- x < y;"
		term := func() string { return r.Term(2, "x", "y") }
		statement := "lemma l: x + y = y + x, " + strings.Replace(r.Sequent(), " |- ", ", ", 1) + " |- " + term() + " <= " + term()
		advice := fmt.Sprintf(" decreases %s, x by a(x := %s, y := %s), l(x := %s, y := x - 1), b(x := %s), c(x := %s, y := %s), l(x := x - 1);",
			term(), term(), term(), term(), term(), term(), term())
		theory, all := problems(t, text+statement+advice)
		advised := all[len(all)-1]
		advised.Steps = 100_000
		plain := advised
		plain.Advice = logic.Advice{}
		with, without := solve(t, theory, builtin.New().Session(theory), advised), solve(t, theory, builtin.New().Session(theory), plain)
		if with.Outcome != without.Outcome && (without.Outcome == solvers.Proved || without.Outcome == solvers.Counterexample) {
			t.Errorf("%s: outcome %d, and %d without advice", statement+advice, with.Outcome, without.Outcome)
		}
		if with.Proof != nil && strings.Contains(builtin.Explain(advised, with.Proof), "lemma") {
			cited++
		}
	}
	if cited == 0 {
		t.Error("no proof used a hint")
	}
}

func TestMoreLemmasCostNoProof(t *testing.T) {
	t.Parallel()
	const start = factorial + `fun falling(_, 0) = 1 | falling(n, s(k)) = falling(n, k) * (n - k);
		lemma first: falling(s(n), s(k)) = s(n) * falling(n, k);`
	for prefix, count := range map[string]int{"own": 12, "std_": 200} {
		text := start
		for i := range count {
			text += fmt.Sprintf("lemma %sa%d: fact(n) <= fact(n + %[2]d); lemma %[1]sb%[2]d: falling(n, k) <= falling(n + %[2]d, k);", prefix, i)
		}
		problem, answer := last(t, text+"lemma all: falling(n, n) = fact(n);")
		if answer.Proof == nil || !strings.Contains(builtin.Explain(problem, answer.Proof), "lemma first") {
			t.Errorf("among %d %s lemmas, the one that helps is not used: %s", 2*count, prefix, answer.Detail)
		}
	}
}

func TestWhatIsOfferedCanBePastedAndCompletesTheProof(t *testing.T) {
	t.Parallel()
	const definitions = "fun roots(0, _) = 0 | roots(s(a), b) = roots(a, b) + (if s(a) * s(a) = 2 * b * b then 1 else 0);"
	const goal = "lemma none: roots(n, b) = 0;"
	_, answer := last(t, definitions+goal)
	if answer.Stuck == nil {
		t.Fatalf("nothing is offered: outcome %d, %s", answer.Outcome, answer.Detail)
	}
	offered := fmt.Sprintf("lemma step: %s;", answer.Stuck)
	if _, answer := last(t, definitions+offered+goal); answer.Outcome != solvers.Proved {
		t.Errorf("after %s: %s", offered, answer.Detail)
	}
}
