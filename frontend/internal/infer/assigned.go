package infer

import (
	"github.com/loopw/loopw/frontend/internal/elaborate"
	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/logic"
)

// effects is what some code with no annotation does to the code around it.
type effects struct {
	// assigns has the outer names that it may assign, in order.
	assigns []string
	// leaks is true if it may jump, or learn a fact.
	leaks bool
}

// assignedBy returns the visible variables that some bodies may assign.
func (in *inferencer) assignedBy(span logic.Span, bodies ...*elaborate.Body) (variables []*binding) {
	var all collector
	for _, b := range bodies {
		all.include(in.effectsOf(b))
	}
	in.spend(len(all.assigns), span)
	for _, text := range all.assigns {
		if b, _ := in.names.get(text); in.visible(b) {
			variables = append(variables, b)
		}
	}
	return variables
}

type collector struct {
	effects
	seen map[string]bool // assigned already, or declared inside
}

func (c *collector) declare(text string) (first bool) {
	if c.seen == nil {
		c.seen = map[string]bool{}
	}
	first, c.seen[text] = !c.seen[text], true
	return first
}

func (c *collector) assign(text string) {
	if c.declare(text) {
		c.assigns = append(c.assigns, text)
	}
}

func (c *collector) include(e effects, but ...*syntax.Ident) {
	c.leaks = c.leaks || e.leaks
	for _, text := range e.assigns {
		if len(but) == 0 || but[0] == nil || but[0].Text != text {
			c.assign(text)
		}
	}
}

// effectsOf remembers its results, so that nested bodies are read once.
func (in *inferencer) effectsOf(b *elaborate.Body) effects {
	if b == nil {
		return effects{}
	}
	if e, known := in.effects[b]; known {
		return e
	}
	var c collector
	nested := func(a *syntax.Annotation, own *syntax.Ident, bodies ...*elaborate.Body) {
		if a != nil {
			c.leaks = true
			for _, entry := range a.Vars {
				c.assign(entry.Name.Text)
			}
			return
		}
		for _, inner := range bodies {
			c.include(in.effectsOf(inner), own)
		}
	}
	for _, command := range b.Commands {
		switch command := command.(type) {
		case *syntax.Binding:
			if command.Kind == syntax.Assignment {
				c.assign(command.Name.Text)
			} else {
				c.declare(command.Name.Text)
			}
		case *syntax.Count:
			c.assign(command.Name.Text)
		case *syntax.Call:
			c.leaks = true
			for _, result := range command.Results {
				if result.Declares {
					c.declare(result.Name.Text)
				} else {
					c.assign(result.Name.Text)
				}
			}
		case *syntax.Jump:
			nested(&syntax.Annotation{Vars: command.After}, nil)
		case *elaborate.Block:
			nested(command.Annotation, command.Label, &command.Body)
		case *elaborate.If:
			nested(command.Annotation, nil, &command.Then, command.Else)
		case *elaborate.Loop:
			nested(command.Annotation, command.Index, &command.Body)
		}
	}
	in.spend(len(c.assigns), b.Span)
	in.effects[b] = c.effects
	return c.effects
}
