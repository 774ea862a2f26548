package builtin_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/loopw/loopw/internal/testing/testlogic"
	"github.com/loopw/loopw/solvers"
)

// Each row has 2^100 ways through it. In a hypothesis, # is its number and @ the one before.
func TestARowOfIfs(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ join, truth, falsehood string }{
		{"a < # && c# = c@ + 1 || # <= a && c# = c@", "c100 <= c0 + 100", "c100 < c0 + 100"},
		{"c@ < a# && c# = a# || a# <= c@ && c# = c@", "a1 <= c100 && a50 <= c100", "c100 <= c0 + a1 + a100"},
		{"a# <= c@ && c# = c@ - a# || c@ < a# && c# = c@", "c100 <= c0", "c100 = c0"},
		{"c# = (if a# < 3 then c@ + 1 else c@)", "c100 <= c0 + 100", "c100 = c0"},
		{"x < a# && c# = x + 1 || a# <= x && c# = 2 * x", "x <= c40", "x < c40"},
	} {
		hypotheses := make([]string, 100)
		for i := range hypotheses {
			hypotheses[i] = strings.NewReplacer("#", fmt.Sprint(i+1), "@", fmt.Sprint(i)).Replace(c.join)
		}
		for goal, want := range map[string]solvers.Outcome{c.truth: solvers.Proved, c.falsehood: solvers.Counterexample} {
			theory, s := testlogic.Sequent(t, "", strings.Join(hypotheses, ", ")+" |- "+goal)
			expect(t, theory, s, want)
		}
	}
}
