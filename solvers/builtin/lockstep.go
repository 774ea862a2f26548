package builtin

import (
	"slices"

	"github.com/loopw/loopw/solvers/internal/lockstep"
	"github.com/loopw/loopw/solvers/internal/relevance"
	"github.com/loopw/loopw/solvers/internal/search"
)

// inLockstep runs the problem's recursions side by side, with the laws that rewrite.
func inLockstep(plan lockstep.Plan) method {
	return func(a *attempt, steps int) {
		if !a.provable() || !relevance.Small(a.selected.Sequent) {
			return
		}
		steps = min(steps, a.left)
		laws := slices.DeleteFunc(slices.Clone(a.laws), func(law *search.Law) bool { return law.Use != search.Replace && law.Use != search.Simplify })
		prover := &lockstep.Prover{Theory: a.theory, Laws: laws, Steps: steps, Cancelled: func() bool { return a.ctx.Err() != nil }}
		if lemma := prover.Prove(a.selected.Sequent, plan); lemma != nil {
			a.proof = search.Conclude(lemma, a.selected.Positions)
		}
		a.left -= steps - prover.Steps
	}
}
