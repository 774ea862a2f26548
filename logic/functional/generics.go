package functional

import "github.com/loopw/loopw/logic"

// checkSymbol returns the scope of the quantifier that binds a type variable or a function: the root, if none has.
func (c *context) checkSymbol(at site, s logic.Generic) *scope {
	switch bound, met := c.symbols[s]; {
	case !met:
		c.symbols[s] = c.root
	case !bound.live():
		at.fail("the generic parameter %s is not in scope", s.Name)
	}
	return c.symbols[s]
}

// Generalised returns the generic function that b binds, or nil.
func (b *Binding) Generalised() *Function {
	if t, ok := b.Term.(*Tuple); ok && len(t.Values) == 1 {
		if f, ok := t.Values[0].(*Function); ok && len(f.Generics) > 0 {
			return f
		}
	}
	return nil
}

// generalise is the introduction of second-order quantifiers, over symbols that nothing in the context mentions.
func (c *checker) generalise(b Binding, f *Function) {
	at := site{f.Span, "generalisation"}
	at.count("variables", len(b.Variables), 1)
	at.count("binders", len(b.Opens), 0)
	v := b.Variables[0]
	at.same(v.Type, f.Type)
	c.enter()
	for _, g := range f.Generics {
		defined := g.Function && c.theory != nil && c.theory.Lookup(logic.Func{Name: g.Name, Arity: g.Arity}) != nil
		if defined || c.symbols[g].live() {
			at.fail("the generic parameter %s is not fresh", g.Name)
		}
		c.symbols[g] = c.inner
	}
	c.abstraction(at, f)
	c.leave()
	if c.variables[v].live() {
		at.fail("%s is bound twice", v.Name)
	}
	c.variables[v], c.generics[v] = c.inner, f.Generics
}

// specialise is their elimination.
func (c *checker) specialise(at site, v *Instance) logic.Type {
	generics := c.generics[v.Of]
	if !c.variables[v.Of].live() || generics == nil {
		at.fail("%s is no generic function in scope", v.Of.Name)
	}
	at.count("generic arguments", len(v.Args), len(generics))
	for i, arg := range v.Args {
		switch {
		case !arg.Fits(generics[i]):
			at.fail("the argument for %s is of another kind or arity", generics[i].Name)
		case arg.Type != nil:
			c.checkType(at, arg.Type)
		default:
			c.enter()
			c.open(at, arg.Holes...)
			c.checkTerm(at, arg.Term)
			c.leave()
		}
	}
	t, _ := logic.Specialise(v.Of.Type, generics, v.Args)
	if t == nil {
		at.fail("the type is too large")
	}
	return t
}
