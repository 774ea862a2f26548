package frontend

import (
	"github.com/loopw/loopw/internal/input/load"
	"github.com/loopw/loopw/logic"
)

// Reader reads programs and proofs with the help of searches that this package
// does not import. The functions of the package are the zero Reader's methods.
type Reader struct {
	// NewTheory checks the definitions. If nil, it is logic.NewTheory, which knows
	// size change alone. That of package builtin also accepts those that terminate by a measure.
	NewTheory func([]logic.Definition) (*logic.Theory, []*logic.DefinitionError)
	// Files reads what a program imports. If it is nil, there is only the standard library.
	Files load.Files

	wholeLibrary bool
}

func (r Reader) newTheory(definitions []logic.Definition) (*logic.Theory, []*logic.DefinitionError) {
	if r.NewTheory == nil {
		return logic.NewTheory(definitions)
	}
	return r.NewTheory(definitions)
}
