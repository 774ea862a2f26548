package elaborate

import (
	"fmt"

	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/source"
)

// exits is what break, continue and return would leave at this point. Either may be nil.
type exits struct {
	procedure *procedureExits
	loop      *loopExits
	outerLoop bool // there is a loop around the procedure
}

// These record which labels are needed.
type (
	procedureExits struct{ returns bool }
	loopExits      struct{ breaks, continues bool }
)

// exit rewrites break as jump(#break), and likewise continue and return. The
// first leaves a block around the loop, and the others are the Finish of a body.
// A nearer loop or procedure has a label of the same name, which hides the others.
func (e *elaborator) exit(c *syntax.Exit) []syntax.Command {
	switch {
	case c.Kind == syntax.Return && e.exits.procedure == nil:
		e.fail(source.Misplaced, c.Span, `"return" stands only inside a procedure`, "")
		return nil
	case c.Kind == syntax.Return:
		e.exits.procedure.returns = true
	case e.exits.loop == nil && e.outerLoop:
		e.fail(source.Misplaced, c.Span, fmt.Sprintf("%q cannot leave a procedure", c.Kind),
			"return a result that the loop tests, or pass the procedure a label to jump to")
		return nil
	case e.exits.loop == nil:
		e.fail(source.Misplaced, c.Span, fmt.Sprintf("%q stands only inside a loop", c.Kind), "")
		return nil
	case c.Kind == syntax.Break:
		e.exits.loop.breaks = true
	default:
		e.exits.loop.continues = true
	}
	return []syntax.Command{jump(c.At, c.Kind)}
}

func jump(at syntax.At, kind syntax.ExitKind) syntax.Command {
	return &syntax.Jump{At: at, Target: name(at, kind.String())}
}
