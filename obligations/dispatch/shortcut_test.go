package dispatch_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/obligations/dispatch"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/builtin"
)

const third = "fun third(n + 3) = s(third(n)) | third(_) = 0;"

func TestCounterexamplesBeyondEvaluation(t *testing.T) {
	for claim, want := range map[string]string{
		"third(3000000000) = 7":                   "refuted [1000000000 7]",
		"n < 3000000001 |- third(n) < 1000000000": "refuted [1000000000 1000000000]",
		"5 < third(3000000000) |- n = s(n)":       "refuted [0 1]",
		"third(3000000000) < 5 |- n = s(n)":       "proved [0 0]",
	} {
		result := dispatcher(builtin.New()).Discharge(t.Context(), checked(t, third+"lemma l: "+claim+";"))[0]
		if got := fmt.Sprint(result.Status, " ", result.Sides); got != want {
			t.Errorf("%s: got %s (%s), want %s", claim, got, result.Reason(), want)
		}
	}
}

func TestNoShortcutCountsUnchecked(t *testing.T) {
	c := checked(t, third+"lemma l: n = 3000000000 |- third(n) = 7;")
	honest := builtin.New().Session(c.Theory()).Solve(t.Context(), solvers.Problem{Sequent: c.Obligation(1)})
	for name, forge := range map[string]func(*solvers.Shortcut){
		"":              func(*solvers.Shortcut) {},
		"no proof":      func(s *solvers.Shortcut) { s.Proof = nil },
		"another value": func(s *solvers.Shortcut) { s.Value = logic.NewInt(8) },
		"another term":  func(s *solvers.Shortcut) { s.Term = c.Obligation(1).Goal.Right },
	} {
		answer := honest
		answer.Shortcuts = []solvers.Shortcut{honest.Shortcuts[0]}
		forge(&answer.Shortcuts[0])
		result := dispatcher(standIn(func(context.Context, solvers.Problem) solvers.Answer { return answer })).Discharge(t.Context(), c)[0]
		if (result.Status == dispatch.Refuted) != (name == "") {
			t.Errorf("with %q it is %s (%s)", name, result.Status, result.Reason())
		}
	}
}

func TestALongEvaluation(t *testing.T) {
	const walk = "fun walk(0) = 1 | walk(s(n)) = (3 * walk(n) + n) % 1009;"
	value := 1
	for n := range 80_000 {
		value = (3*value + n) % 1009
	}
	results := dispatcher(builtin.New()).Discharge(t.Context(), checked(t, walk+fmt.Sprintf("lemma l: walk(80000) = %d; lemma far: walk(1000000) = 3;", value)))
	if got := statuses(results); got != "proved open" || !strings.Contains(results[1].Reason(), "evaluating walk(1000000) passes the depth limit") {
		t.Errorf("got %s: %s; %s", got, results[0].Reason(), results[1].Reason())
	}
}
