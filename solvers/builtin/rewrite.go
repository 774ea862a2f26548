package builtin

import (
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers/internal/relevance"
	"github.com/loopw/loopw/solvers/internal/rewrite"
	"github.com/loopw/loopw/solvers/internal/search"
)

// chainEquations joins the sides of the goal by the lemmas that are plain equations, and takes those instances for hypotheses.
func (a *attempt) chainEquations(steps int) {
	const largest = 60 // parts of an equation
	plain := func(c logic.Claim) bool {
		_, relation, _ := c.Written()
		return relation == logic.RelEqual && !c.Compound() && c.Left.Size()+c.Right.Size() <= largest
	}
	a.inCircles(func(lemmas []*search.Law) {
		if !a.provable() || !plain(a.problem.Goal) || !relevance.Small(a.selected.Sequent) {
			return
		}
		var laws []*search.Law
		var equations []logic.Claim
		for _, law := range lemmas {
			if law.Hypotheses == nil && plain(law.Goal) {
				laws, equations = append(laws, law), append(equations, law.Goal)
			}
		}
		links, spent := rewrite.Chain(a.problem.Goal, equations, min(steps/4, a.left))
		a.left -= spent
		instances := make([]*search.Instance, len(links))
		for i, link := range links {
			law := *laws[link.Equation]
			law.At = link.At
			instances[i] = search.Instantiate(&law)
		}
		a.assume(instances, steps)
	})
}
