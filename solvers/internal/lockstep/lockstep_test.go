package lockstep_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/loopw/loopw/internal/testing/testlogic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/solvers/internal/lockstep"
)

const budget = 2_000_000

// proves reports whether the prover finds a proof, which the checker must accept.
func proves(t *testing.T, definitions, sequent string) bool {
	t.Helper()
	theory, s := testlogic.Sequent(t, definitions, sequent)
	prover := lockstep.Prover{Theory: theory, Steps: budget, Cancelled: func() bool { return false }}
	lemma := prover.Prove(s, lockstep.Plan{Reach: lockstep.Far, Counters: 2})
	if prover.Steps < -budget/10 {
		t.Errorf("%s %s: the budget is passed by %d steps", definitions, sequent, -prover.Steps)
	}
	if lemma == nil {
		return false
	}
	if _, err := certificate.NewChecker(theory).Check(s, nil, lemma.Proof); err != nil {
		t.Fatalf("%s %s: the checker refuses the proof: %v", definitions, sequent, err)
	}
	return true
}

// A pair of linear recurrences equals, at every second round, the pair whose matrix is the square of its own.
func TestRecurrencesAtTwiceTheSpeed(t *testing.T) {
	t.Parallel()
	const pair = `fun %[1]s(0) = %[3]d | %[1]s(s(n)) = %[5]d * %[1]s(n) + %[6]d * %[2]s(n);
		fun %[2]s(0) = %[4]d | %[2]s(s(n)) = %[7]d * %[1]s(n) + %[8]d * %[2]s(n);`
	random := rand.New(rand.NewPCG(1, 2))
	for range 12 {
		x, y, a, b, c, d := random.IntN(5), 1+random.IntN(5), random.IntN(4), 1+random.IntN(3), 1+random.IntN(3), random.IntN(4)
		definitions := fmt.Sprintf(pair, "u", "v", x, y, a, b, c, d) + fmt.Sprintf(pair, "uu", "vv", x, y, a*a+b*c, a*b+b*d, c*a+d*c, c*b+d*d)
		if !proves(t, definitions, fmt.Sprintf("u(n) = if n %% 2 = 0 then uu(n / 2) else %d * uu(n / 2) + %d * vv(n / 2)", a, b)) {
			t.Errorf("no proof for\n%s", definitions)
		}
	}
}

func TestShapes(t *testing.T) {
	t.Parallel()
	const definitions = `
		fun twice(0, x) = x | twice(s(n), x) = 2 * twice(n, x);
		fun onward(0, x) = x | onward(s(n), x) = onward(n, 3 * x + 2);
		fun guarded(n) = if n = 0 then 1 else 2 * guarded(n - 1);
		fun third(0, x) = x | third(s(n), x) = third(n, x) / 3;
		fun square(0) = 2 | square(s(n)) = square(n) * square(n);
		fun late(0) = 0 | late(s(n)) = late(n) + n / 200;`
	for sequent, want := range map[string]bool{
		"twice(n + k, 1) = twice(k, 1) * 2 ^ n":         true,
		"x = twice(n, 1), y = n + n |- x * x = 2 ^ y":   true,
		"onward(n, n) + 1 = (n + 1) * 3 ^ n":            true,
		"guarded(3 * n) % 7 = 1":                        true,
		"third(n, twice(n, 3 ^ n)) = 2 ^ n":             true,
		"twice(n, unknown(n)) = 2 ^ n * unknown(n)":     true,
		"twice(n, 1) = 2 ^ n + unknown(n)":              false,
		"square(n) = 2 ^ twice(n, 1) + 1":               false, // too large to run
		"late(n) = 0":                                   false, // it holds in every round that is run
		"twice(n / 1000003, 1) = 2 ^ (n / 1000003) + 1": false,
	} {
		if proves(t, definitions, sequent) != want {
			t.Errorf("%s: proved is not %v", sequent, want)
		}
	}
}
