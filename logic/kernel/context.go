package kernel

import (
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

// context is what may be assumed at a point: names with their types, term
// variables, generic parameters and facts. Each belongs to the frame in which it was added, and
// is gone once that frame has ended.
//
// Invariant: every type and fact in it mentions only term variables and symbols in
// scope. So one that is not in scope is fresh.
type context struct {
	top, frame *frame
	names      map[string]*binding
	variables  map[*logic.Var]*frame
	symbols    map[logic.Generic]*frame
	facts      logic.TermMap[*frame]
	// A list of hypotheses or a large term that was found in order stays so
	// until the innermost frame that it depends on ends.
	knownLists  map[*logic.Facts]*frame
	scopedTerms map[*logic.Term]*frame
	work        int
}

// recheckWork is the cost of checking a shared part again, after its frame has
// ended. A file that binds one variable many times can ask for that without end.
const recheckWork = 8

// frame is a body, or the scope of the binders of a type.
type frame struct {
	outer    *frame
	depth    int
	ended    bool
	declared *binding // the last of its names
}

type binding struct {
	name     *derivation.Name
	typ      logic.Type
	generics []logic.Generic // which typ may mention
	variable bool
	frame    *frame
	hidden   *binding // of the same text
	earlier  *binding // of the same frame
}

func newContext() context {
	top := new(frame)
	return context{top: top, frame: top, names: map[string]*binding{}, variables: map[*logic.Var]*frame{},
		symbols: map[logic.Generic]*frame{}, knownLists: map[*logic.Facts]*frame{}, scopedTerms: map[*logic.Term]*frame{}}
}

func (f *frame) open() bool { return f != nil && !f.ended }

func inner(a, b *frame) *frame {
	if a.depth > b.depth {
		return a
	}
	return b
}

func (c *context) enter() { c.frame = &frame{outer: c.frame, depth: c.frame.depth + 1} }

func (c *context) leave() {
	for b := c.frame.declared; b != nil; b = b.earlier {
		c.names[b.name.Text] = b.hidden
	}
	c.frame.ended = true
	c.frame = c.frame.outer
}

// Names.

func (c *context) declare(name *derivation.Name, t logic.Type, variable bool) *binding {
	b := &binding{name: name, variable: variable, frame: c.frame, hidden: c.names[name.Text], earlier: c.frame.declared}
	c.names[name.Text], c.frame.declared = b, b
	c.assign(b, t)
	return b
}

func (c *context) assign(b *binding, t logic.Type) {
	b.typ = t
	if fact, ok := logic.Fact(t); ok {
		c.assume(fact)
	}
}

// lookUp returns a constant or a visible variable. The nearest declaration of
// its text wins, whichever of the two that is.
func (c *context) lookUp(name *derivation.Name) *binding {
	b := c.names[name.Text]
	switch {
	case b == nil || b.name != name:
		refuse("%s is not the nearest declaration of its name", name.Text)
	case b.variable && b.frame != c.frame:
		refuse("the variable %s is not visible in this body", name.Text)
	}
	return b
}

func (c *context) lookUpVariable(name *derivation.Name) *binding {
	b := c.lookUp(name)
	if !b.variable {
		refuse("%s is a constant", name.Text)
	}
	return b
}

// lookUpVariables returns the variables of a list, which must be distinct.
func (c *context) lookUpVariables(list []derivation.Typed) []*binding {
	variables, seen := make([]*binding, len(list)), map[*binding]bool{}
	for i, entry := range list {
		if variables[i] = c.lookUpVariable(entry.Name); seen[variables[i]] {
			refuse("%s is listed twice", entry.Name.Text)
		}
		seen[variables[i]] = true
	}
	return variables
}

// Term variables.

// bind brings fresh variables into scope.
func (c *context) bind(variables ...*logic.Var) {
	for _, v := range variables {
		if v.Term().Var() != v || c.variables[v].open() {
			refuse("the term variable %s is not fresh", v.Name())
		}
		c.variables[v] = c.frame
	}
}

// requireFresh checks that variables are fresh and distinct, and leaves them out of scope.
func (c *context) requireFresh(variables []*logic.Var) {
	if len(variables) > 0 {
		c.enter()
		c.bind(variables...)
		c.leave()
	}
}

// scoped checks that the variables and functions of t are in scope, and returns the innermost frame of any.
func (c *context) scoped(t *logic.Term) *frame {
	switch v := t.Var(); {
	case v != nil:
		home := c.variables[v]
		if !home.open() {
			refuse("the term variable %s is not in scope", v.Name())
		}
		return home
	case t.Large() && c.scopedTerms[t].open():
		return c.scopedTerms[t]
	}
	home := c.top
	if t.Op() == logic.OpCall {
		home = c.mentioned(logic.Generic{Name: t.Func().Name, Function: true, Arity: t.Func().Arity})
	}
	again := t.Large() && c.scopedTerms[t] != nil
	for part := range t.Parts {
		if again {
			c.spend(recheckWork)
		}
		home = inner(home, c.scoped(part))
	}
	if t.Large() {
		c.scopedTerms[t] = home
	}
	return home
}

// wellFormed checks a type that the derivation states freely.
func (c *context) wellFormed(t logic.Type) {
	switch t := t.(type) {
	case logic.Absurd:
	case logic.TypeVar:
		c.mentioned(logic.Generic{Name: t.Name})
	case logic.Nat:
		c.scoped(t.Term)
	case logic.Claim:
		c.scoped(t.Left)
		c.scoped(t.Right)
	case *logic.Proc:
		require(len(t.Out) > 0, "a procedure type has no result")
		c.enter()
		c.wellFormedUnder(t.Forall, t.In)
		c.wellFormedUnder(t.Exists, t.Out)
		c.leave()
	default:
		panic("a type is missing")
	}
}

func (c *context) wellFormedUnder(binders []*logic.Var, types []logic.Type) {
	c.bind(binders...)
	for _, t := range types {
		c.wellFormed(t)
	}
}

// Facts.

func (c *context) assume(fact logic.Claim) {
	key := fact.Key()
	if home, _ := c.facts.Get(key); !home.open() {
		c.facts.Set(key, c.frame)
	}
}

// known checks that each hypothesis is a fact here.
func (c *context) known(hypotheses *logic.Facts) {
	var unchecked []*logic.Facts
	home := c.top
	for list := hypotheses; list != nil; list = list.Older() {
		if checked := c.knownLists[list]; checked.open() {
			home = checked
			break
		} else if checked != nil {
			c.spend(4 * recheckWork)
		}
		unchecked = append(unchecked, list)
	}
	for i := len(unchecked) - 1; i >= 0; i-- {
		hypothesis := unchecked[i].Newest()
		assumed, _ := c.facts.Get(hypothesis.Key())
		if !assumed.open() {
			refuse("the hypothesis %s is not a fact here", hypothesis)
		}
		home = inner(home, assumed)
		c.knownLists[unchecked[i]] = home
	}
}
