package guess

import (
	"fmt"
	"os"

	"github.com/loopw/loopw/solvers"
)

var tracing = os.Getenv("GUESS") != ""

func trace(d *duty, p solvers.Problem, a solvers.Answer) {
	if tracing {
		fmt.Fprintf(os.Stderr, "  ask %d %8d  %s\n", a.Outcome, a.Steps, whole.Sequent(p.Sequent))
	}
}

func tracef(f string, args ...any) {
	if tracing {
		fmt.Fprintf(os.Stderr, f+"\n", args...)
	}
}
