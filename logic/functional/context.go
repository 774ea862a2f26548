package functional

import "github.com/loopw/loopw/logic"

// scope is one level of nesting. What it declares goes when it is left, so each
// table of a context only has to say on which scope an entry depends.
type scope struct {
	outer *scope
	depth int
	left  bool
}

func (s *scope) live() bool { return s != nil && !s.left }

func deeper(a, b *scope) *scope {
	if a.depth < b.depth {
		return b
	}
	return a
}

// context is what stands left of the turnstile.
//
// Every type and fact in it mentions only term variables and symbols that are in
// scope. So one that is not in scope is fresh, which is all that a binder needs.
type context struct {
	root, inner *scope
	variables   map[*Variable]*scope
	termVars    map[*logic.Var]*scope
	symbols     map[logic.Generic]*scope
	generics    map[*Variable][]logic.Generic
	facts       logic.TermMap[*scope]

	// These have passed their check, and pass for as long as the scope lives.
	scopedTerms map[*logic.Term]*scope
	scopedProcs map[*logic.Proc]*scope
	knownLists  map[*logic.Facts]*scope
}

func newContext() *context {
	root := &scope{}
	return &context{
		root: root, inner: root,
		variables:   map[*Variable]*scope{},
		termVars:    map[*logic.Var]*scope{},
		symbols:     map[logic.Generic]*scope{},
		generics:    map[*Variable][]logic.Generic{},
		scopedTerms: map[*logic.Term]*scope{},
		scopedProcs: map[*logic.Proc]*scope{},
		knownLists:  map[*logic.Facts]*scope{},
	}
}

func (c *context) enter() { c.inner = &scope{outer: c.inner, depth: c.inner.depth + 1} }

func (c *context) leave() { c.inner.left, c.inner = true, c.inner.outer }

// open brings term variables into scope with nothing known about them.
func (c *context) open(at site, vars ...*logic.Var) {
	for _, v := range vars {
		if c.termVars[v].live() {
			at.fail("the term variable %s is not fresh", v.Name())
		}
		c.termVars[v] = c.inner
	}
}

// declare brings variables into scope, and with them what their types assert.
func (c *context) declare(at site, variables ...*Variable) {
	for _, v := range variables {
		if c.variables[v].live() {
			at.fail("%s is bound twice", v.Name)
		}
		c.checkType(at, v.Type)
		c.variables[v] = c.inner
		delete(c.generics, v)
		if fact, asserts := logic.Fact(v.Type); asserts {
			c.assume(fact)
		}
	}
}

func (c *context) assume(fact logic.Claim) {
	key := fact.Key()
	if known, _ := c.facts.Get(key); !known.live() {
		c.facts.Set(key, c.inner)
	}
}

// checkKnown checks that every hypothesis is a fact.
func (c *context) checkKnown(at site, by int, hypotheses *logic.Facts) {
	var unchecked []*logic.Facts
	for ; hypotheses != nil && !c.knownLists[hypotheses].live(); hypotheses = hypotheses.Older() {
		unchecked = append(unchecked, hypotheses)
	}
	needs := c.root
	if hypotheses != nil {
		needs = c.knownLists[hypotheses]
	}
	for i := len(unchecked) - 1; i >= 0; i-- {
		if claim := unchecked[i].Newest(); !claim.Trivial() {
			known, _ := c.facts.Get(claim.Key())
			if !known.live() {
				at.fail("obligation #%d assumes %s, which is not known here", by, claim)
			}
			needs = deeper(needs, known)
		}
		c.knownLists[unchecked[i]] = needs
	}
}

// checkTerm checks that t's variables and functions are in scope, and returns the innermost
// scope that it needs.
func (c *context) checkTerm(at site, t *logic.Term) *scope {
	if v := t.Var(); v != nil {
		if !c.termVars[v].live() {
			at.fail("the term variable %s is not in scope", v.Name())
		}
		return c.termVars[v]
	}
	if t.Large() && c.scopedTerms[t].live() {
		return c.scopedTerms[t]
	}
	needs := c.root
	if t.Op() == logic.OpCall {
		needs = c.checkSymbol(at, logic.Generic{Name: t.Func().Name, Function: true, Arity: t.Func().Arity})
	}
	for part := range t.Parts {
		needs = deeper(needs, c.checkTerm(at, part))
	}
	if t.Large() {
		c.scopedTerms[t] = needs
	}
	return needs
}

// checkType checks that t's free variables are in scope.
func (c *context) checkType(at site, t logic.Type) {
	switch t := t.(type) {
	case logic.Absurd:
	case logic.TypeVar:
		c.checkSymbol(at, logic.Generic{Name: t.Name})
	case logic.Nat:
		c.checkTerm(at, t.Term)
	case logic.Claim:
		c.checkTerm(at, t.Left)
		c.checkTerm(at, t.Right)
	case *logic.Proc:
		if !c.scopedProcs[t].live() {
			c.enter()
			c.checkUnder(at, t.Forall, t.In)
			c.enter()
			c.checkUnder(at, t.Exists, t.Out)
			c.leave()
			c.leave()
			c.scopedProcs[t] = c.inner
		}
	default:
		at.fail("a type is missing")
	}
}

// checkUnder lets a binder inside a type hide a variable: substitution renames it.
func (c *context) checkUnder(at site, binders []*logic.Var, types []logic.Type) {
	for _, v := range binders {
		if !c.termVars[v].live() {
			c.termVars[v] = c.inner
		}
	}
	for _, t := range types {
		c.checkType(at, t)
	}
}
