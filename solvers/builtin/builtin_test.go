package builtin_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/loopw/loopw/internal/testing/testenv"
	"github.com/loopw/loopw/internal/testing/testlogic"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/builtin"
)

// solve returns the answer, once its certificate or counterexample is confirmed.
func solve(t testing.TB, theory *logic.Theory, session solvers.Session, problem solvers.Problem) solvers.Answer {
	t.Helper()
	answer := session.Solve(context.Background(), problem)
	switch answer.Outcome {
	case solvers.Proved:
		if _, err := certificate.NewChecker(theory).Check(problem.Sequent, problem.Lemmas, answer.Proof); err != nil {
			t.Fatalf("%s: the checker refuses the proof: %v", problem.Sequent, err)
		}
	case solvers.Counterexample:
		evaluator := logic.Evaluator{Theory: theory, Fuel: 30_000_000}
		if refutes, err := evaluator.Refutes(problem.Sequent, answer.Values); !refutes {
			t.Fatalf("%s: the values are no counterexample (%v)", problem.Sequent, err)
		}
	}
	return answer
}

// texts returns the programs of a folder by name.
func texts(t *testing.T, folder string) map[string]string {
	paths, _ := filepath.Glob(filepath.Join(folder, "*.loop"))
	if len(paths) == 0 {
		t.Fatal("there are no problems in", folder)
	}
	texts := map[string]string{}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		texts[strings.TrimSuffix(filepath.Base(path), ".loop")] = string(text)
	}
	return texts
}

func TestProblems(t *testing.T) {
	t.Parallel()
	for name, text := range texts(t, "testdata") {
		theory, lemmas := testlogic.Read(t, text)
		session := builtin.New().Session(theory)
		for _, lemma := range lemmas {
			t.Run(name+"/"+lemma.Name, func(t *testing.T) {
				want := solvers.Proved
				if strings.HasPrefix(lemma.Name, "no_") {
					want = solvers.Counterexample
				}
				if answer := solve(t, theory, session, solvers.Problem{Sequent: lemma.Sequent}); answer.Outcome != want {
					t.Errorf("%s: outcome %d, want %d: %s; stuck at %v", lemma.Sequent, answer.Outcome, want, answer.Detail, answer.Stuck)
				}
			})
		}
	}
}

func TestSharedLemmas(t *testing.T) {
	t.Parallel()
	for set, want := range map[string]solvers.Outcome{"arith": solvers.Proved, "defined": solvers.Proved, "tip": solvers.Proved, "false": solvers.Counterexample} {
		for name, text := range texts(t, testenv.Shared(t, "lemmas", set)) {
			t.Run(set+"/"+name, func(t *testing.T) {
				theory, lemmas := testlogic.Read(t, text)
				expect(t, theory, lemmas[0].Sequent, want)
			})
		}
	}
}

func TestAnswersDoNotDependOnWhatWasAskedBefore(t *testing.T) {
	t.Parallel()
	const problems = factorial + `
fun loop(0, r) = r | loop(s(n), r) = loop(n, r * s(n));
fun half(n + 2) = s(half(n)) | half(_) = 0;
lemma same: loop(n, 1) = fact(n);
lemma order: m <= n |- half(fact(m)) <= half(fact(n));
lemma halves: half(m) + half(n) <= half(m + n);
lemma wrong: half(fact(n)) < 100;`
	account := func(session solvers.Session, s logic.Sequent) string {
		problem := solvers.Problem{Sequent: s}
		answer := session.Solve(t.Context(), problem)
		if answer.Proof != nil {
			return fmt.Sprint(answer.Steps, builtin.Explain(problem, answer.Proof))
		}
		return fmt.Sprint(answer.Steps, answer.Values[s.Vars()[0]])
	}
	theory, lemmas := testlogic.Read(t, problems)
	edited, same := testlogic.Read(t, ackermann+problems)
	shared := builtin.New().Session(edited)
	var group sync.WaitGroup
	for i, lemma := range slices.Backward(lemmas) {
		group.Go(func() {
			if alone, together := account(builtin.New().Session(theory), lemma.Sequent), account(shared, same[i].Sequent); alone != together {
				t.Errorf("%s alone:\n%s\namong others:\n%s", lemma.Name, alone, together)
			}
		})
	}
	group.Wait()
}

func TestCounterexamplesAreSmall(t *testing.T) {
	for sequent, want := range map[string]string{
		"x - 1000000 = 0":                        "[1000001]",
		"x * y = y * x + x":                      "[1 0]",
		"x = 7 * a + 3, x = 11 * b + 5 |- x = 0": "[38 5 3]",
		"1000 < x, x < y |- y < x":               "[1002 1001]",
		"fact(n) < 1000000":                      "[10]",
	} {
		theory, s := testlogic.Sequent(t, factorial, sequent)
		answer := expect(t, theory, s, solvers.Counterexample)
		var values []logic.Int
		for _, v := range s.Vars() {
			values = append(values, answer.Values[v])
		}
		if have := fmt.Sprint(values); have != want {
			t.Errorf("%s: got %s, want %s", sequent, have, want)
		}
	}
}

// Nothing is known of an undefined function but the lemmas, so a proof must match them.
func TestLemmasAreInstantiated(t *testing.T) {
	for _, c := range []struct{ lemmas, sequent string }{
		{"lemma a: g(x + y) = g(x) * g(y);", "g(m + n + k) = g(k) * g(m) * g(n)"},
		{"lemma a: x < y |- g(x) < g(y);", "g(m) = g(n) |- m = n"},
		{"lemma a: x <= g(x);", "n <= g(g(g(n)))"},
		{"lemma a: g(x, y) = g(y, x); lemma b: g(x, x + y) = g(x, y);", "n <= m |- g(m - n, n) = g(m, n)"},
		{"lemma a: g(2 * x) = x;", "g(4 * n + 6) = 2 * n + 3"},
		{"lemma a: 0 < g(x);", "0 < g(fact(n)) * fact(n)"},
	} {
		theory, lemmas := testlogic.Read(t, factorial+c.lemmas+"lemma stated: "+c.sequent+";")
		last := len(lemmas) - 1
		session := builtin.New().Session(theory)
		if answer := solve(t, theory, session, solvers.Problem{Sequent: lemmas[last].Sequent, Lemmas: lemmas[:last]}); answer.Outcome != solvers.Proved {
			t.Errorf("%s: %s", c.sequent, answer.Detail)
		}
		expect(t, theory, lemmas[last].Sequent, open)
	}
}

func TestContradictoryAssumptionsAreFoundInBrief(t *testing.T) {
	for assumptions, contradictory := range map[string]bool{
		"x < y, y < x":        true,
		"x * x = 2":           true,
		"fact(n) = 0":         true,
		"n < half(n)":         true,
		"half(n) = 7, n < 15": false,
		"g(x) < g(y)":         false,
	} {
		theory, s := testlogic.Sequent(t, factorial+"fun half(n + 2) = s(half(n)) | half(_) = 0;", assumptions+" |- $")
		if answer := solve(t, theory, builtin.New().Session(theory), solvers.Problem{Sequent: s, Brief: true}); (answer.Outcome == solvers.Proved) != contradictory {
			t.Errorf("%s: outcome %d", assumptions, answer.Outcome)
		}
	}
}
