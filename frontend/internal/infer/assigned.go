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
	// empties has those that it may leave as *.
	empties map[string]bool
	// leaks is true if it may jump, or learn a fact.
	leaks bool
}

// assignedBy returns the visible variables that some bodies may assign.
func (in *inferencer) assignedBy(span logic.Span, bodies ...*elaborate.Body) (variables []*binding) {
	var all collector
	for _, b := range bodies {
		all.include(in.effectsOf(b), nil)
	}
	in.spend(len(all.assigns), span)
	for _, text := range all.assigns {
		if b, _ := in.names.Get(text); in.visible(b) {
			variables = append(variables, b)
		}
	}
	return variables
}

type collector struct {
	effects
	// local has each name that is met: true once the code has declared it.
	local map[string]bool
}

func (c *collector) meet(text string, local bool) {
	if c.local == nil {
		c.local = map[string]bool{}
	}
	c.local[text] = local
}

func (c *collector) declare(text string) { c.meet(text, true) }

func (c *collector) assign(text string) {
	if _, met := c.local[text]; !met {
		c.meet(text, false)
		c.assigns = append(c.assigns, text)
	}
}

// overwrite is assign for a command that is not nested, after which the earlier value is gone.
func (c *collector) overwrite(text string, emptied bool) {
	switch c.assign(text); {
	case c.local[text]:
	case emptied:
		c.empty(text)
	default:
		delete(c.empties, text)
	}
}

func (c *collector) empty(text string) {
	if c.empties == nil {
		c.empties = map[string]bool{}
	}
	c.empties[text] = true
}

// include adds the effects of a body, but for those on the index or the label that it declares, if any.
func (c *collector) include(e effects, own *syntax.Ident) {
	c.leaks = c.leaks || e.leaks
	for _, text := range e.assigns {
		if own != nil && own.Text == text {
			continue
		}
		if c.assign(text); e.empties[text] && !c.local[text] {
			c.empty(text)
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
				_, emptied := command.Value.(*syntax.Star)
				c.overwrite(command.Name.Text, emptied)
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
					c.overwrite(result.Name.Text, false)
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
