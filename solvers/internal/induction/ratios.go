package induction

import (
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers/internal/fit"
	"github.com/loopw/loopw/solvers/internal/search"
	"github.com/loopw/loopw/solvers/internal/subterm"
)

// Ratios guesses and proves, for a recursive function of two arguments, that a step in
// either or both multiplies its value by a ratio of linear terms, as with binomial coefficients.
func (p *Prover) Ratios(f *logic.Function) (laws []*search.Law) {
	if !studied(f) || f.Func().Arity != 2 {
		return nil
	}
	head := general(f).call()
	s, x, y := p.sample(head), head.Args()[0], head.Args()[1]
	for _, next := range [...]*logic.Term{logic.Call(f.Name, logic.Succ(x), logic.Succ(y)), subterm.WithArg(head, 1, logic.Succ(y)), subterm.WithArg(head, 0, logic.Succ(x))} {
		part := s.where(next)
		columns := part.columns(head, logic.Mul(x, head), logic.Mul(y, head), next, logic.Mul(x, next), logic.Mul(y, next))
		var equation *fit.Equation
		for target := len(columns) / 2; equation == nil && target < len(columns); target++ {
			equation = p.express(columns[target], columns[:target])
		}
		if equation == nil {
			continue
		}
		if law := (&search.Law{Sequent: logic.Sequent{Goal: equation.Balanced()}}); p.Plausible(law.Sequent) && p.establish(law, fittedSteps/2) {
			laws = append(laws, law)
		}
	}
	return laws
}
