package logic

import (
	"fmt"
	"slices"
)

// Pattern matches Offset alone if Var is nil. Otherwise it matches Offset and
// every number above, and Var is the excess.
type Pattern struct {
	Var    *Var
	Offset Int
}

// Term returns the pattern as a numeral, or as successors of its variable.
func (p Pattern) Term() *Term {
	if p.Var == nil {
		return Num(p.Offset)
	}
	return SuccN(p.Var.Term(), p.Offset)
}

// Matches reports whether the pattern matches n.
func (p Pattern) Matches(n Int) bool {
	order := n.Cmp(p.Offset)
	return order == 0 || order > 0 && p.Var != nil
}

// Clause is one equation of a definition.
type Clause struct {
	Patterns []Pattern
	Body     *Term
	Span     Span
}

// Definition gives a function by clauses, of which the first that matches applies.
type Definition struct {
	Name    string
	Clauses []Clause
	Span    Span
	// Decreases is the measure, if one is written, in the variables of the only clause.
	Decreases []*Term
}

// Function is a definition that a Theory has shown to be total.
// Callers must not change it.
type Function struct {
	Definition
	// Cases do not overlap, and every tuple of arguments is in one.
	Cases []Case
	// Callees are the functions that the clauses mention, each once.
	Callees []*Function
	// Group holds the functions that both call this one and are called by it,
	// directly or not. It is empty if the function is not recursive.
	Group []*Function
	// Measure falls lexicographically at each call within the Group, by the
	// Evidence. It is in the Parameters, a variable for each argument, and has
	// one length throughout the Group. All three are nil where size change sufficed.
	Measure    []*Term
	Parameters []*Var
	Evidence   Evidence
}

// Func returns the symbol that f defines.
func (f *Function) Func() Func { return Func{f.Name, len(f.Clauses[0].Patterns)} }

// Theory is a set of total functions. Only NewTheory and package descent make
// one that defines anything, so none is inconsistent.
type Theory struct {
	functions []*Function
	byName    map[string]*Function
}

// Functions returns the functions in the order of their definitions.
func (t *Theory) Functions() []*Function { return slices.Clone(t.functions) }

// Lookup returns the definition of f, or nil.
func (t *Theory) Lookup(f Func) *Function {
	if function := t.byName[f.Name]; function != nil && function.Func() == f {
		return function
	}
	return nil
}

// Undefined returns a function of the sequent that has no definition, if any has none.
func (t *Theory) Undefined(s Sequent) (undefined Func, found bool) {
	s.Walk(func(term *Term) {
		if !found && term.op == OpCall && t.Lookup(term.Func()) == nil {
			undefined, found = term.Func(), true
		}
	})
	return undefined, found
}

func (t *Theory) add(f *Function) {
	t.functions, t.byName[f.Name] = append(t.functions, f), f
}

// DefinitionError says why a definition is invalid.
type DefinitionError struct {
	Span    Span
	Message string
	Hint    string // the way out, if one is known
}

func (e *DefinitionError) Error() string { return e.Message }

// MaxDefinitionWork bounds the steps of the coverage check and of the
// termination check, beyond an allowance that grows with the definitions.
const MaxDefinitionWork = 20_000_000

// allowance is the work that each pattern and call adds to MaxDefinitionWork.
const allowance = 100

// NewTheory checks that the definitions are well formed, cover every case once
// and terminate by size change. It returns either a theory or the reasons why there is none.
func NewTheory(definitions []Definition) (*Theory, []*DefinitionError) {
	return newTheory(definitions, nil)
}

func newTheory(definitions []Definition, judge func(*Theory, []*Function) *DefinitionError) (*Theory, []*DefinitionError) {
	c := definitionChecker{theory: &Theory{byName: make(map[string]*Function, len(definitions))}, work: MaxDefinitionWork,
		judge: judge, total: &Theory{byName: map[string]*Function{}}, faulty: map[*Function]bool{}, measuring: map[*Function][]*Function{}}
	for _, definition := range definitions {
		c.declare(definition)
	}
	if c.errors == nil {
		for _, f := range c.theory.functions {
			before := len(c.errors)
			c.checkBodies(f)
			c.checkDecreases(f)
			if c.checkCoverage(f); len(c.errors) > before {
				c.faulty[f] = true
			}
		}
		c.checkTermination()
	}
	if c.errors != nil || len(c.total.functions) != len(definitions) {
		return nil, c.errors
	}
	return c.theory, nil
}

type definitionChecker struct {
	theory *Theory
	errors []*DefinitionError
	work   int

	judge func(known *Theory, group []*Function) *DefinitionError // of measures; it may be nil
	// total holds the functions that are shown total so far, with all that they call.
	// Unlike theory, it may be handed out.
	total     *Theory
	faulty    map[*Function]bool
	measuring map[*Function][]*Function // what each written measure calls
}

func (c *definitionChecker) fail(span Span, message, hint string) {
	c.errors = append(c.errors, &DefinitionError{span, message, hint})
}

func (c *definitionChecker) declare(d Definition) {
	switch {
	case d.Name == "s" || d.Name == "p":
		c.fail(d.Span, d.Name+" is built in and cannot be defined", "choose another name")
	case c.theory.byName[d.Name] != nil:
		c.fail(d.Span, d.Name+" is defined twice", `join the clauses of one function with "|"`)
	case len(d.Clauses) == 0:
		c.fail(d.Span, d.Name+" has no clause", "")
	default:
		d.Clauses, d.Decreases = slices.Clone(d.Clauses), append([]*Term(nil), d.Decreases...)
		for i := range d.Clauses {
			clause := &d.Clauses[i]
			clause.Patterns = slices.Clone(clause.Patterns)
			c.work += allowance * (len(clause.Patterns) + 1)
			if have, want := len(clause.Patterns), len(d.Clauses[0].Patterns); have != want {
				c.fail(clause.Span, fmt.Sprintf("the clauses of %s differ in their number of arguments: %d here, %d in the first", d.Name, have, want), "")
			}
			if slices.ContainsFunc(clause.Patterns, func(p Pattern) bool { return p.Offset.Sign() < 0 }) {
				c.fail(clause.Span, "a pattern of "+d.Name+" is negative", "")
			}
		}
		c.theory.add(&Function{Definition: d})
	}
}

// checkBodies checks each body, and records the functions that they call.
func (c *definitionChecker) checkBodies(f *Function) {
	called := map[*Function]bool{}
	for i := range f.Clauses {
		c.checkTerm(f, &f.Clauses[i], f.Clauses[i].Body, func(callee *Function) {
			if !called[callee] {
				called[callee] = true
				f.Callees = append(f.Callees, callee)
			}
		})
	}
}

// checkTerm checks that a term uses only the clause's variables and defined functions, which it passes to calls.
func (c *definitionChecker) checkTerm(f *Function, clause *Clause, term *Term, calls func(*Function)) {
	bound := map[*Var]bool{}
	for _, pattern := range clause.Patterns {
		if pattern.Var != nil && bound[pattern.Var] {
			c.fail(clause.Span, pattern.Var.name+" stands twice in the patterns of one clause", "")
		}
		bound[pattern.Var] = true
	}
	new(Walker).Walk(term, func(t *Term) {
		if t.op == OpVar && !bound[t.Var()] {
			c.fail(clause.Span, t.Var().name+" is not bound by the patterns of this clause", "")
		}
		if t.op != OpCall {
			return
		}
		if callee := c.theory.Lookup(t.Func()); callee == nil {
			c.fail(clause.Span, fmt.Sprintf("%s uses %s, which is not defined for %d arguments", f.Name, t.Func().Name, t.Func().Arity), "")
		} else {
			calls(callee)
		}
	})
}
