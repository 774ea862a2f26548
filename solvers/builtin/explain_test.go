package builtin_test

import (
	"testing"

	"github.com/loopw/loopw/internal/testing/testlogic"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/builtin"
)

const explained = factorial + `
fun loop(0, r) = r | loop(s(n), r) = loop(n, r * s(n));
fun sum(0) = 0 | sum(s(n)) = sum(n) + s(n);
fun falling(_, 0) = 1 | falling(n, s(k)) = falling(n, k) * (n - k);
lemma positive: 0 < fact(n);`

func TestExplanations(t *testing.T) {
	for sequent, want := range map[string]string{
		"x * s(y) = x + y * x":         "both sides are the same polynomial",
		"x < y, z < 5, y < w |- x < w": "by arithmetic; from x < y, y < w",
		"x - y + y = y - x + x":        "by arithmetic; cases on x < y",
		"x < y |- x < y || y = 0":      "by logic; from x < y",
		"x = 1 || x = y |- x <= y + 1": "by arithmetic; from x = 1 || x = y",
		"0 < 2 ^ x": `by arithmetic; using [1]
[1] 1 <= s(a) ^ c
    by induction on c; cases on c <= 0`,
		"x < fact(x + y) + x": "by arithmetic; using lemma positive",
		"loop(n, 1) = fact(n)": `by induction on n; cases on n <= 0; unfolding fact, loop; using [1]
[1] loop(a, b) = b * loop(a, 1)
    by induction on a; cases on a <= 0; unfolding loop`,
		"sum(m) + sum(n) <= sum(m + n)": `by arithmetic; using [1]
[1] 2 * sum(a) = a * a + a
    by induction on a; cases on a <= 0; unfolding sum`,
	} {
		theory, lemmas := testlogic.Read(t, explained+"lemma stated: "+sequent+";")
		problem := solvers.Problem{Sequent: lemmas[1].Sequent, Lemmas: lemmas[:1]}
		if have := builtin.Explain(problem, solve(t, theory, builtin.New().Session(theory), problem).Proof); have != want {
			t.Errorf("%s: got\n%s\nwant\n%s", sequent, have, want)
		}
	}
}
