package elaborate

import (
	"github.com/loopw/loopw/frontend/internal/scoped"
	"github.com/loopw/loopw/frontend/internal/syntax"
)

// labels finds out which labels of blocks without annotation are used as values.
// It holds nil where the nearest declaration is something else.
type labels struct{ scoped.Table[*label] }

type label struct {
	procedure *procedureExits // in which it is declared
	isValue   bool
}

func (l *labels) nearest(text string) *label {
	found, _ := l.Get(text)
	return found
}

// hide declares something that is no such label.
func (l *labels) hide(name syntax.Ident) {
	if l.nearest(name.Text) != nil {
		l.Put(name.Text, nil)
	}
}

func (l *labels) read(text string) {
	if found := l.nearest(text); found != nil {
		found.isValue = true
	}
}

// leavesBlock reports whether c is just jump(K), in K's own procedure. Another holds K as a value.
func (e *elaborator) leavesBlock(c *syntax.Jump) bool {
	target, named := c.Target.(*syntax.Ident)
	if !named || len(c.Args) > 0 || c.Terms != nil {
		return false
	}
	found := e.labels.nearest(target.Text)
	return found != nil && found.procedure == e.exits.procedure
}
