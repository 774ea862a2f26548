package induction_test

import (
	"flag"
	"slices"
	"strings"
	"testing"

	"github.com/loopw/loopw/internal/testing/testlogic"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/solvers/internal/induction"
	"github.com/loopw/loopw/solvers/internal/search"
)

var theories = flag.Uint64("theories", 20, "random theories whose laws are checked")

// discover returns all the laws for a sequent, and the steps that they cost.
func discover(library *induction.Library, s logic.Sequent) (laws []*search.Law, steps int) {
	study := induction.Study{Library: library, Pay: func(n int) bool { steps += n; return true }}
	functions := library.Theory.Functions()
	laws = slices.Concat(study.ClosedForms(functions), study.Properties(functions), study.SpecialForms(s), study.Relations(s, functions))
	return laws, steps
}

func TestFindsLaws(t *testing.T) {
	for _, c := range []struct{ definitions, sequent, law string }{
		{"fun f(0) = 0 | f(s(n)) = f(n) + s(n);", "$", "2 * f(a) = a * a + a"},
		{"fun f(s(m), s(n)) = s(f(m, n)) | f(_, _) = 0;", "$", "f(a, b) = a - (a - b)"},
		{"fun f(0) = 1 | f(s(n)) = g(n); fun g(0) = 0 | g(s(n)) = f(n);", "$", "a = 2 * q + r, r < 2 |- g(a) = r"},
		{"fun f(0) = 0 | f(s(n)) = f(n) + (1 - (f(n) * (f(n) + 2) - n));", "$", "f(a) * f(a) <= a"},
		{"fun f(0, _) = 1 | f(s(n), x) = x * f(n, x);", "$", "f(m + n, b) = f(m, b) * f(n, b)"},
		{"fun f(0, r) = r | f(s(n), r) = f(n, r * s(n));", "$", "f(a, b) = b * f(a, 1)"},
		{"fun f(0, n) = s(n) | f(s(m), 0) = f(m, 1) | f(s(m), s(n)) = f(m, f(s(m), n));", "f(2, n) = 0", "f(2, a) = 2 * a + 3"},
	} {
		theory, s := testlogic.Sequent(t, c.definitions, c.sequent)
		laws, _ := discover(&induction.Library{Theory: theory}, s)
		var found []string
		for _, law := range laws {
			found = append(found, law.String())
		}
		if !slices.Contains(found, c.law) {
			t.Errorf("%s\nwant %s among\n%s", c.definitions, c.law, strings.Join(found, "\n"))
		}
	}
}

// Most laws are never cited, so only this test has their proofs checked.
func TestEveryLawHasAProofAndIsPaidForEachTime(t *testing.T) {
	checked := uint64(0)
	for seed := range *theories {
		r := testlogic.NewRandom(seed)
		definitions := r.Definitions(2)
		theory, s := testlogic.Sequent(t, definitions, r.Sequent())
		library := &induction.Library{Theory: theory}
		laws, steps := discover(library, s)
		for _, law := range laws {
			if _, err := certificate.NewChecker(theory).Check(law.Sequent, nil, law.Lemma.Proof); err != nil {
				t.Errorf("seed %d: %s%s: %v", seed, definitions, law.Sequent, err)
			}
			checked++
		}
		if again, paid := discover(library, s); paid != steps || !slices.Equal(again, laws) {
			t.Errorf("seed %d: %d laws for %d steps, then %d for %d", seed, len(laws), steps, len(again), paid)
		}
	}
	if checked < *theories {
		t.Errorf("only %d laws were found", checked)
	}
}
