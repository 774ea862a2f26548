package rewrite_test

import (
	"testing"

	"github.com/loopw/loopw/internal/testing/testlogic"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers/internal/rewrite"
)

func TestChains(t *testing.T) {
	const laws = "lemma c: f(a, b) = f(b, a); lemma d: f(f(a, b), c) = f(a, f(b, c)); lemma e: f(c * a, c * b) = c * f(a, b);"
	for goal, want := range map[string]int{
		"f(x, f(y, z)) = f(f(x, y), z)":                   1,
		"f(x * k, k * y) + 1 = 1 + f(y, x) * k":           2,
		"f(k * x, f(k * y, k * z)) = k * f(f(z, x), y)":   5,
		"f(x, f(y, z)) = f(f(x, y), y)":                   0,
		"f(x, f(x, f(y, f(z, f(u, f(v, w)))))) = f(x, x)": 0,
	} {
		_, lemmas := testlogic.Read(t, laws+"lemma goal: "+goal+";")
		equations := []logic.Claim{lemmas[0].Goal, lemmas[1].Goal, lemmas[2].Goal}
		const steps = 50_000
		if links, spent := rewrite.Chain(lemmas[3].Goal, equations, steps); len(links) != want || spent > 2*steps {
			t.Errorf("%s: %d links in %d steps, want %d", goal, len(links), spent, want)
		}
	}
}
