package logic

import (
	"fmt"
	"slices"
)

// Termination is by size change (Lee, Jones and Ben-Amram, POPL 2001): every
// idempotent composition of calls must shrink an argument. A group that fails
// this may yet terminate by a measure: see package descent.

// change is what is known of an argument against a parameter of the caller.
type change = byte

const (
	unrelated change = iota
	noLarger
	smaller
)

// callGraph relates the caller's parameters to the callee's arguments, along
// one call or a chain of them.
type callGraph struct {
	from, to *Function
	changes  string // a change for each parameter and argument, row by row
}

// chain is a callGraph with the call that it starts from, for the message.
type chain struct {
	callGraph
	clause *Clause
	call   *Term
}

// checkTermination takes each function after all that it rests on.
func (c *definitionChecker) checkTermination() {
	for _, component := range c.components() {
		if c.work < 0 {
			return
		}
		if c.checkComponent(component) {
			for _, f := range component {
				c.total.add(f)
			}
		}
	}
}

// checkComponent reports whether the functions are total. If not, it or an earlier check has said why.
func (c *definitionChecker) checkComponent(component []*Function) bool {
	if !c.checkMeasuresApart(component) {
		return false
	}
	founded := !slices.ContainsFunc(component, func(f *Function) bool {
		return c.faulty[f] || slices.ContainsFunc(c.needs(f), func(g *Function) bool {
			return c.total.byName[g.Name] == nil && (len(g.Group) == 0 || g.Group[0] != component[0])
		})
	})
	if len(component[0].Group) == 0 {
		return founded
	}
	refusal := c.checkSizeChange(component)
	if refusal != nil && c.judge != nil && c.work >= 0 {
		if !founded {
			return false
		}
		for _, f := range component {
			f.Parameters = parameters(f)
		}
		refusal = c.judge(c.total, component)
	}
	if refusal != nil {
		c.errors = append(c.errors, refusal)
	}
	return founded && refusal == nil
}

// needs returns the functions that f's clauses and its written measure call.
func (c *definitionChecker) needs(f *Function) []*Function {
	return append(slices.Clip(f.Callees), c.measuring[f]...)
}

func (c *definitionChecker) checkSizeChange(group []*Function) *DefinitionError {
	calls := map[*Function][]callGraph{}
	known := map[callGraph]bool{}
	var queue []chain
	for _, first := range c.callsWithin(group) {
		if !known[first.callGraph] {
			known[first.callGraph] = true
			calls[first.from] = append(calls[first.from], first.callGraph)
			queue = append(queue, first)
		}
	}
	// Of the functions that an endless run visits for ever, one is the last in
	// this order, so the chains from each through earlier ones are enough. That
	// keeps a ring of n functions linear.
	rank := make(map[*Function]int, len(group))
	for i, f := range group {
		rank[f] = i
	}
	rank[group[0]] = len(group) // a message then names the first function
	for ; len(queue) > 0 && c.work >= 0; queue = queue[1:] {
		g := queue[0]
		if rank[g.to] > rank[g.from] {
			continue
		}
		if g.from == g.to && !g.shrinks() && c.compose(g.callGraph, g.callGraph) == g.callGraph {
			return g.refusal()
		}
		for _, next := range calls[g.to] {
			if longer := c.compose(g.callGraph, next); !known[longer] {
				known[longer] = true
				queue = append(queue, chain{longer, g.clause, g.call})
			}
		}
	}
	if c.work < 0 {
		return &DefinitionError{group[0].Span, fmt.Sprintf("checking that %s terminates passes the limit of %d steps", group[0].Name, MaxDefinitionWork),
			"keep the arguments in their places in recursive calls"}
	}
	return nil
}

func (c *definitionChecker) callsWithin(group []*Function) []chain {
	var calls []chain
	for _, f := range group {
		for i := range f.Clauses {
			clause := &f.Clauses[i]
			new(Walker).Walk(clause.Body, func(t *Term) {
				if t.op != OpCall || c.work < 0 {
					return
				}
				callee := c.theory.Lookup(t.Func())
				if callee == nil || len(callee.Group) == 0 || callee.Group[0] != group[0] {
					return
				}
				c.work += allowance
				if c.work -= len(clause.Patterns) * len(t.Args()); c.work >= 0 {
					calls = append(calls, chain{callGraph{f, callee, c.changesOf(clause.Patterns, t.Args())}, clause, t})
				}
			})
		}
	}
	return calls
}

func (c *definitionChecker) changesOf(patterns []Pattern, args []*Term) string {
	changes := make([]change, len(patterns)*len(args))
	for j, arg := range args {
		c.work -= arg.Depth()
		bound, ok := upperBound(arg)
		for i, pattern := range patterns {
			if !ok || bound.Var != nil && bound.Var != pattern.Var {
				continue
			}
			switch bound.Offset.Cmp(pattern.Offset) {
			case -1:
				changes[i*len(args)+j] = smaller
			case 0:
				changes[i*len(args)+j] = noLarger
			}
		}
	}
	return string(changes)
}

// upperBound returns a pattern that t never exceeds, if it sees one.
func upperBound(t *Term) (Pattern, bool) {
	var offset Int
	for ; t.op != OpVar && t.op != OpNum; t = t.left {
		switch {
		case t.op == OpSucc:
			offset = offset.Add(t.num)
		case t.op == OpAdd && t.right.op == OpNum:
			offset = offset.Add(t.right.num)
		case t.op != OpPred && t.op != OpSub:
			return Pattern{}, false
		}
	}
	return Pattern{t.Var(), offset.Add(t.num)}, true
}

// compose returns the graph of g followed by h. Out of work, it returns no graph.
func (c *definitionChecker) compose(g, h callGraph) callGraph {
	rows, middle, columns := g.from.Func().Arity, g.to.Func().Arity, h.to.Func().Arity
	if c.work -= 20 + rows*(middle+columns); c.work < 0 {
		return callGraph{}
	}
	changes := make([]change, rows*columns)
	for i := range rows {
		for j := range middle {
			first := g.changes[i*middle+j]
			if first == unrelated {
				continue
			}
			if c.work -= columns; c.work < 0 {
				return callGraph{}
			}
			for k := range columns {
				if second := h.changes[j*columns+k]; second != unrelated {
					changes[i*columns+k] = max(changes[i*columns+k], first, second)
				}
			}
		}
	}
	return callGraph{g.from, h.to, string(changes)}
}

func (g callGraph) shrinks() bool {
	arity := g.from.Func().Arity
	for i := range arity {
		if g.changes[i*arity+i] == smaller {
			return true
		}
	}
	return false
}

func (g chain) refusal() *DefinitionError {
	hint := "a recursive call must pass a proper part of a pattern, as n is of s(n)"
	for _, arg := range g.call.Args() {
		if (arg.op == OpSub || arg.op == OpPred) && arg.left.op == OpVar {
			n := arg.left.Var().name
			hint = fmt.Sprintf("%s is only known to be no larger than %s: use the patterns 0 and s(%[2]s), and pass %[2]s", arg, n)
		}
	}
	return &DefinitionError{g.clause.Span, fmt.Sprintf("%s is not shown to terminate: no argument keeps shrinking through the call %s", g.from.Name, g.call), hint}
}

// components sets the Group of each function, by Tarjan's algorithm. It returns
// the groups and the other functions, each after all that it needs. A group is
// in the order in which the search met its members.
func (c *definitionChecker) components() [][]*Function {
	functions := c.theory.functions
	const finished = int(^uint(0) >> 1)
	var components [][]*Function
	var stack []*Function
	position := make(map[*Function]int, len(functions))
	// visit returns the lowest position on the stack that f reaches, which is its
	// own if it heads a group, and finished if it is not recursive.
	var visit func(f *Function) int
	visit = func(f *Function) int {
		if at, seen := position[f]; seen {
			return at
		}
		at := len(stack)
		position[f], stack = at, append(stack, f)
		lowest := finished
		for _, callee := range c.needs(f) {
			lowest = min(lowest, visit(callee))
		}
		if lowest < at {
			return lowest
		}
		var group []*Function
		if components = append(components, slices.Clone(stack[at:])); lowest == at {
			group = components[len(components)-1]
		}
		for _, member := range stack[at:] {
			member.Group, position[member] = group, finished
		}
		stack = stack[:at]
		return finished
	}
	for _, f := range functions {
		visit(f)
	}
	return components
}
