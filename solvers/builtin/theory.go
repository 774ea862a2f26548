package builtin

import (
	"context"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/descent"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/internal/measure"
)

// NewTheory is logic.NewTheory, and also accepts definitions that terminate by
// a measure, written or found. No clock has a say in what it accepts.
func NewTheory(definitions []logic.Definition) (*logic.Theory, []*logic.DefinitionError) {
	return descent.NewTheory(definitions, func(group descent.Group) (descent.Argument, *logic.DefinitionError) {
		session := New().Session(group.Known)
		return measure.Find(group, func(problem solvers.Problem) solvers.Answer { return session.Solve(context.Background(), problem) })
	})
}
