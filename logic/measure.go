package logic

import (
	"fmt"
	"slices"

	"github.com/loopw/loopw/logic/internal/seal"
)

// Evidence is the checked proof that a function's measure falls. Package descent reads it.
type Evidence interface{ ShowsTermination() }

// NewMeasuredTheory is NewTheory, but has judge decide on each recursive group
// that size change does not accept, given a theory of the functions shown total
// before it. It is for package descent alone, and panics for any other caller.
func NewMeasuredTheory(authority seal.Seal, definitions []Definition, judge func(known *Theory, group []*Function) *DefinitionError) (*Theory, []*DefinitionError) {
	if !authority.Genuine() {
		panic("logic: only package descent may vouch for termination")
	}
	return newTheory(definitions, judge)
}

// plain reports whether d has one clause, whose patterns are variables.
func (d *Definition) plain() bool {
	return len(d.Clauses) == 1 && !slices.ContainsFunc(d.Clauses[0].Patterns, refutable)
}

// checkDecreases checks a written measure as a body is checked, and records the functions that it calls.
func (c *definitionChecker) checkDecreases(f *Function) {
	if len(f.Decreases) > 0 && !f.plain() {
		c.fail(f.Span, f.Name+` has "decreases", so it must have one clause, whose patterns are variables`, `tell its cases apart with "if ... then ... else"`)
		return
	}
	for _, part := range f.Decreases {
		c.checkTerm(f, &f.Clauses[0], part, func(callee *Function) { c.measuring[f] = append(c.measuring[f], callee) })
	}
}

// checkMeasuresApart checks that no written measure of the group rests on the group.
func (c *definitionChecker) checkMeasuresApart(group []*Function) bool {
	for _, f := range group {
		for _, callee := range c.measuring[f] {
			if len(callee.Group) > 0 && callee.Group[0] == group[0] {
				c.fail(f.Clauses[0].Span, fmt.Sprintf("the measure of %s calls %s, which is not defined until %[1]s is shown to terminate", f.Name, callee.Name),
					"a measure may call only functions that do not depend on the one being defined")
				return false
			}
		}
	}
	return true
}

// parameters returns a variable for each argument of f, named as its clauses name it.
func parameters(f *Function) []*Var {
	vars, taken := make([]*Var, f.Func().Arity), map[string]bool{"_": true}
	for i := range vars {
		if f.plain() {
			vars[i] = f.Clauses[0].Patterns[i].Var
			continue
		}
		name := fmt.Sprint("x", i+1)
		for _, clause := range f.Clauses {
			if v := clause.Patterns[i].Var; v != nil && !taken[v.name] {
				name = v.name
				break
			}
		}
		vars[i], taken[name] = NewVar(name, f.Span), true
	}
	return vars
}
