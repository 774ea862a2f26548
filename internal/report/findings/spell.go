package findings

import (
	"strings"

	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
)

const (
	// listedHypotheses keeps the report of n obligations under n facts linear.
	listedHypotheses = 128
	// ListedLength is where a term is abbreviated: one may have 2^200 leaves.
	ListedLength = 10_000
)

// Spell returns the newest hypotheses, how many it leaves out, and the goal.
func Spell(s logic.Sequent, names func(*logic.Var) string) (hypotheses []string, omitted int, goal string) {
	printer, count := logic.Printer{Name: names, Limit: ListedLength}, s.Hypotheses.Len()
	hypotheses, omitted, goal = make([]string, min(count, listedHypotheses)), max(count-listedHypotheses, 0), printer.Claim(s.Goal)
	for n := range hypotheses {
		hypotheses[n] = printer.Claim(s.Hypotheses.At(omitted + n))
	}
	return hypotheses, omitted, goal
}

// Statement joins what Spell returns into one line for a terminal.
func Statement(hypotheses []string, omitted int, goal string) string {
	if len(hypotheses) > 0 {
		goal = strings.Join(hypotheses, ", ") + " |- " + goal
	}
	if omitted > 0 {
		goal = "..., " + goal
	}
	return source.Printable(source.Clip(goal))
}
