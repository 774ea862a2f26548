package loopw

import (
	"context"

	"github.com/loopw/loopw/internal/report/findings"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/obligations"
	"github.com/loopw/loopw/obligations/dispatch"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/builtin"
)

// warnings finds the procedures and lemmas whose assumptions are contradictory.
// It asks the built-in prover whichever solvers were chosen, so a warning never starts a process.
func (c *Certifier) warnings(ctx context.Context, theory *logic.Theory, list []obligations.Assumptions) (warnings []source.Diagnostic) {
	if len(list) == 0 {
		return nil
	}
	panel := dispatch.NewPanel(theory, builtin.New())
	for _, assumptions := range list {
		problem := solvers.Problem{Sequent: logic.Sequent{Hypotheses: assumptions.Claims, Goal: logic.Falsehood()}, Brief: true}
		if panel.Solve(ctx, problem, c.options.Timeout).Status == dispatch.Proved {
			warnings = append(warnings, findings.Vacuous(assumptions))
		}
	}
	return warnings
}
