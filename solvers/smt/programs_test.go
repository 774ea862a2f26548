package smt

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/loopw/loopw/internal/input/reading"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/internal/testing/testenv"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/smt/internal/encode"
)

// lastLemma returns the last lemma of a text as a problem, with the others taken as proved.
func lastLemma(t *testing.T, text string) (*logic.Theory, solvers.Problem) {
	t.Helper()
	unit := reading.Full.Infer(source.Input{Path: "test.loop", Data: []byte(text)})
	if unit.Errors != nil {
		t.Fatal(unit.Errors)
	}
	var lemmas []*logic.Lemma
	for _, o := range unit.Obligations {
		lemmas = append(lemmas, &logic.Lemma{Name: o.Origin.Subject, Sequent: o.Sequent})
	}
	last := len(lemmas) - 1
	return unit.Derivation.Theory, solvers.Problem{Sequent: lemmas[last].Sequent, Lemmas: lemmas[:last], Advice: unit.Derivation.Advice[last+1]}
}

const (
	double = "fun d(0) = 0 | d(s(n)) = d(n) + 2;"
	gcd    = "fun gcd(a, b) = if b = 0 then a else gcd(b, a % b);"
	plus   = "fun plus(0, b) = b | plus(s(a), b) = s(plus(a, b));"
)

func TestLemmas(t *testing.T) {
	cases := []struct {
		name, text string
		want       solvers.Outcome
	}{
		{"variables are natural", "lemma l: a + b = 0 |- a = 0;", solvers.Asserted},
		{"results are natural", "lemma l: f(a) + b = 0 |- b = 0;", solvers.Asserted},
		{"minus truncates", "lemma l: a - b + b = a;", solvers.Counterexample},
		{"p truncates", "lemma l: s(p(a)) = a;", solvers.Counterexample},
		{"a polynomial identity", "lemma l: (9 * b + 3 * a) * (8 * a + 8 * b) = 8 * a * 3 * a + 8 * b * 9 * b + 8 * a * 9 * b + 8 * b * 3 * a;", solvers.Asserted},
		{"no variables", "lemma l: 2 + 2 = 5;", solvers.Counterexample},
		{"large values", "lemma l: a <= 100000000000000000000000;", solvers.Counterexample},
		{"names of SMT-LIB", "fun ite(and) = and; lemma l: ite(Int) + monus + é' = é' + monus + Int;", solvers.Asserted},
		{"undefined is never refuted", "lemma l: f(a) = a;", solvers.Unknown},
		{"the first clause wins", "fun f(1) = 0 | f(n) = n; lemma l: f(a) = a;", solvers.Counterexample},
		{"closed calls are evaluated", double + "lemma l: d(5000) = 10000;", solvers.Asserted},
		{"successors unfold freely", double + "lemma l: d(a + 100) = d(a) + 200;", solvers.Asserted},
		{"rounds deepen", double + "lemma l: 7 <= a |- d(a) = d(a - 7) + 14;", solvers.Asserted},
		{"spurious models are ruled out", double + "lemma l: 500 <= a, a < 503 |- d(a) = 2 * a;", solvers.Asserted},
		{"a lemma is instantiated", double + "lemma k: d(n) = 2 * n; lemma l: d(d(a) + b) = 4 * a + d(b);", solvers.Asserted},
		{"a lemma's hypotheses count", double + "lemma k: n = 0 |- d(n) = n; lemma l: d(a) = a;", solvers.Counterexample},
		{"lemmas chain", plus + `lemma c: plus(a, b) = plus(b, a); lemma r: plus(plus(a, b), c) = plus(a, plus(b, c));
			lemma l: plus(plus(x, y), z) = plus(plus(z, y), x);`, solvers.Asserted},
		{"a hint gives an instance", "lemma k: f(a) < a; lemma l: $ by k(a := 0);", solvers.Asserted},
		{"a lemma cannot assume itself", "lemma l: a = 1 decreases a by l(a := a);", solvers.Counterexample},
		{"division by 0", "lemma l: b = 0 |- a / b = 0 && a % b = a && a / 0 = 0 && a % 0 = a;", solvers.Asserted},
		{"a remainder by 0 is not small", "lemma l: a % b < b || a = 0;", solvers.Counterexample},
		{"division", "lemma l: a / b * b + a % b = a && a / 3 * 3 + a % 3 = a;", solvers.Asserted},
		{"0 ^ 0", "lemma l: a = 0 |- a ^ a = 1 && a ^ 0 = 1;", solvers.Asserted},
		{"small powers", "lemma l: (a + b) ^ 2 = a ^ 2 + 2 * a * b + b ^ 2;", solvers.Asserted},
		{"laws of powers", "lemma l: a ^ (m + n + 1) = a * a ^ m * a ^ n;", solvers.Asserted},
		{"a false claim of powers", "lemma l: n * n <= 2 ^ n;", solvers.Counterexample},
		{"connectives", "lemma l: a != b ==> (if a < b then b - a else a - b) > 0 && !(b <= a <= b);", solvers.Asserted},
		{"a guarded recursion unfolds", gcd + "lemma l: 0 < a |- gcd(a, a) = a;", solvers.Asserted},
		{"a guarded recursion is refuted", gcd + "lemma l: gcd(a, b) <= a;", solvers.Counterexample},
		{"a lemma with two triggers", double + "lemma k: a <= b |- d(a) <= d(b); lemma l: d(x) <= d(x + y);", solvers.Asserted},
	}
	for _, name := range []string{"z3", "cvc5"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			solver := installed(t, name)
			for _, c := range cases {
				theory, problem := lastLemma(t, c.text)
				if answer := solve(t, solver.Session(theory), problem, generous); answer.Outcome != c.want {
					t.Errorf("%s: got %+v, want outcome %d", c.name, answer, c.want)
				}
			}
		})
	}
}

func TestOnlyTheInductiveModeDoesInduction(t *testing.T) {
	theory, problem := lastLemma(t, double+"lemma l: d(a) = a + a;")
	for name, want := range map[string]solvers.Outcome{"z3": solvers.Unknown, "cvc5-ind": solvers.Asserted} {
		if answer := solve(t, installed(t, name).Session(theory), problem, generous); answer.Outcome != want {
			t.Errorf("%s: got %+v, want outcome %d", name, answer, want)
		}
	}
}

func TestTheInductiveModeAlsoRefutes(t *testing.T) {
	theory, problem := lastLemma(t, plus+"lemma l: plus(a, b) = plus(b, s(a));")
	if answer := solve(t, installed(t, "cvc5-ind").Session(theory), problem, generous); answer.Outcome != solvers.Counterexample {
		t.Errorf("got %+v", answer)
	}
}

func scriptOf(t *testing.T, scripts *Scripts, problem solvers.Problem) string {
	t.Helper()
	var text strings.Builder
	if err := scripts.Write(&text, problem); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestScriptsAreStandardAndSelfContained(t *testing.T) {
	theory, problem := lastLemma(t, double+"lemma k: d(n) = 2 * n; lemma l: d(é') * (b - 1) = 2 * é' * p(b);")
	path := filepath.Join(t.TempDir(), "l.smt2")
	if err := os.WriteFile(path, []byte(scriptOf(t, NewScripts(theory), problem)), 0o600); err != nil {
		t.Fatal(err)
	}
	for program, strict := range map[string]string{"z3": "-smt2", "cvc5": "--strict-parsing"} {
		if output, err := exec.Command(testenv.Program(t, program), strict, path).CombinedOutput(); string(output) != "unsat\n" {
			t.Errorf("%s printed %q, %v", program, output, err)
		}
	}
}

func TestSharedTermsStayShared(t *testing.T) {
	x := logic.NewVar("x", logic.Span{}).Term()
	left, right := x, x
	for range 200 {
		left, right = logic.Add(left, left), logic.Mul(number(2), right)
	}
	problem := solvers.Problem{Sequent: logic.Sequent{Goal: logic.Claim{Left: left, Right: right}}}
	if size := len(new(encode.Encoder).Axiomatic(problem).Text); size > 100_000 {
		t.Errorf("the script with axioms has %d bytes", size)
	}
	for _, name := range []string{"z3", "cvc5"} {
		if answer := solve(t, installed(t, name).Session(&logic.Theory{}), problem, generous); answer.Outcome != solvers.Asserted {
			t.Errorf("%s: got %+v", name, answer)
		}
	}
}

func TestAScriptHoldsOnlyEarlierLemmasThatBearOnIt(t *testing.T) {
	text := "lemma wanted: f(7, a) = 123456;"
	for i := range 2000 {
		text += fmt.Sprintf("lemma k%d: f(%d, a) = g%[1]d(a);", i, 10+i)
	}
	theory, problem := lastLemma(t, text+"lemma l: f(7, x + y) = 0;")
	scripts := NewScripts(theory)
	if script := scriptOf(t, scripts, problem); !strings.Contains(script, "123456") || len(script) > 1000 {
		t.Errorf("with all lemmas:\n%s", script)
	}
	for _, problem.Lemmas = range [][]*logic.Lemma{nil, problem.Lemmas[1:]} {
		if script := scriptOf(t, scripts, problem); strings.Contains(script, "123456") {
			t.Errorf("a lemma of another problem is used:\n%s", script)
		}
	}
}
