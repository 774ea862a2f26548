package elaborate

import "github.com/loopw/loopw/frontend/internal/syntax"

// labels finds out which labels of blocks without annotation are used as values.
type labels struct {
	nearest map[string]*label // nil where the nearest declaration is something else
	hidden  []declaration
}

type label struct {
	procedure *procedureExits // in which it is declared
	isValue   bool
}

type declaration struct {
	text  string
	label *label
}

func (l *labels) size() int { return len(l.hidden) }

func (l *labels) declare(text string, meaning *label) {
	if l.nearest == nil {
		l.nearest = map[string]*label{}
	}
	l.hidden = append(l.hidden, declaration{text, l.nearest[text]})
	l.nearest[text] = meaning
}

// hide declares something that is no such label.
func (l *labels) hide(name syntax.Ident) {
	if l.nearest[name.Text] != nil {
		l.declare(name.Text, nil)
	}
}

// forget undoes all declarations but the oldest n.
func (l *labels) forget(n int) {
	for i := len(l.hidden) - 1; i >= n; i-- {
		l.nearest[l.hidden[i].text] = l.hidden[i].label
	}
	l.hidden = l.hidden[:n]
}

func (l *labels) read(text string) {
	if found := l.nearest[text]; found != nil {
		found.isValue = true
	}
}

// leavesBlock reports whether c is just jump(K), in K's own procedure. Another holds K as a value.
func (e *elaborator) leavesBlock(c *syntax.Jump) bool {
	target, named := c.Target.(*syntax.Ident)
	if !named || len(c.Args) > 0 || c.Terms != nil {
		return false
	}
	found := e.labels.nearest[target.Text]
	return found != nil && found.procedure == e.exits.procedure
}
