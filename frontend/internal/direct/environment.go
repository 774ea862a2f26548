package direct

import (
	"slices"

	"github.com/loopw/loopw/frontend/internal/syntax"
)

// environment lists the names in scope, innermost first.
type environment struct {
	name     string
	variable bool
	value    value
	// leave is set for the label of a block that has no annotation.
	leave next
	size  int
	older *environment
}

func (e *environment) len() int {
	if e == nil {
		return 0
	}
	return e.size
}

func (e *environment) with(name string, variable bool, v value) *environment {
	return &environment{name: name, variable: variable, value: v, size: e.len() + 1, older: e}
}

// find returns the nearest declaration of a name, or nil.
func (e *environment) find(name string) *environment {
	for e != nil && e.name != name {
		e = e.older
	}
	return e
}

// within returns e without the names that were declared after outer.
func (e *environment) within(outer *environment) *environment {
	for e.len() > outer.len() {
		e = e.older
	}
	return e
}

func (e *environment) assign(name string, v value) *environment {
	changed := *e
	if e.name == name {
		changed.value = v
	} else {
		changed.older = e.older.assign(name, v)
	}
	return &changed
}

// declare is var: it assigns a variable that this very body has declared, or that its annotation shows.
func (e *environment) declare(name string, v value, c context) *environment {
	shown := slices.ContainsFunc(c.shown, func(t syntax.Typed) bool { return t.Name.Text == name })
	if nearest := e.find(name); nearest != nil && nearest.variable && (nearest.size > c.first || shown) {
		return e.assign(name, v)
	}
	return e.with(name, true, v)
}
