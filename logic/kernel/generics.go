package kernel

import (
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

// An obligation holds whatever the undefined functions are, and no rule looks into
// a type variable. So a procedure has its type for every meaning of such a symbol,
// provided that nothing around it speaks of the symbol. A lemma may: it holds for every meaning too.

// mentioned checks that a type variable or a function is in scope, and returns its frame. One that no
// generic has bound belongs to the whole program from here on.
func (c *context) mentioned(s logic.Generic) *frame {
	if c.symbols[s] == nil {
		c.symbols[s] = c.top
	}
	if !c.symbols[s].open() {
		refuse("the generic parameter %s is not in scope", s.Name)
	}
	return c.symbols[s]
}

// A, f fresh    f undefined    e : T
// ----------------------------------
// cst X = e[A, f] declares X:[A, f]T
func (k *checker) generic(e *derivation.Procedure) logic.Type {
	k.at("generic", e.Span)
	k.enter()
	for _, g := range e.Generics {
		if k.symbols[g].open() {
			refuse("the generic parameter %s is not fresh", g.Name)
		} else if g.Function && k.theory.Lookup(logic.Func{Name: g.Name, Arity: g.Arity}) != nil {
			refuse("the generic parameter %s has a definition", g.Name)
		}
		k.symbols[g] = k.frame
	}
	t := k.procedure(e)
	k.leave()
	return t
}

// X : [A, f]T    x fresh
// ----------------------------------------
// X[U, (x) => t] : T[U/A, (x) => t/f]
func (k *checker) instantiation(e *derivation.Instantiation) logic.Type {
	k.at("instantiation", e.Span)
	b := k.lookUp(e.Name)
	require(len(b.generics) > 0, "the constant is not generic")
	require(len(e.Args) == len(b.generics), "its arguments and the generic parameters differ in number")
	for i, arg := range e.Args {
		if !arg.Fits(b.generics[i]) {
			refuse("the argument for %s is of another kind or arity", b.generics[i].Name)
		} else if arg.Type != nil {
			k.wellFormed(arg.Type)
			continue
		}
		k.enter()
		k.wellFormedUnder(arg.Holes, []logic.Type{logic.Nat{Term: arg.Term}})
		k.leave()
	}
	t, work := logic.Specialise(b.typ, b.generics, e.Args)
	k.spend(work)
	require(t != nil, "its type is too large")
	k.same(e.Has, t)
	return t
}
