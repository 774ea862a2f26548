package descent

import (
	"fmt"
	"slices"

	"github.com/loopw/loopw/logic"
)

// maxCalls bounds the calls within one group, counted once for each case of their clause.
const maxCalls = 2_000

// Call is one place where a function of a group calls another, or itself.
type Call struct {
	Caller, Callee *logic.Function
	// Case is the one of the caller's in which the call is made.
	Case logic.Case
	Term *logic.Term
	// Conditions hold of the clause's variables wherever evaluation reaches the
	// call: the bounds of the case, then the conditions around it from the outside in.
	Conditions *logic.Facts
}

// Falls returns the sequent that the callee's measure is lexicographically below
// the caller's. The two are of one length, which is not 0.
func (c Call) Falls(caller, callee []*logic.Term) logic.Sequent {
	var before, after logic.Substitution
	for i, pattern := range c.Case.Clause.Patterns {
		before.Bind(c.Caller.Parameters[i], pattern.Term())
	}
	after.BindAll(c.Callee.Parameters, c.Term.Args())
	var falls *logic.Term
	for i := range slices.Backward(caller) {
		was, is := before.Term(caller[i]), after.Term(callee[i])
		if below := logic.Compare(is, logic.RelBelow, was); falls == nil {
			falls = below
		} else {
			falls = logic.Or(below, logic.And(logic.Compare(is, logic.RelAtMost, was), falls))
		}
	}
	return logic.Sequent{Hypotheses: c.Conditions, Goal: logic.Holds(falls)}
}

// collector finds the calls within a group.
type collector struct {
	members map[logic.Func]*logic.Function
	calls   []Call
	barren  map[*logic.Term]bool // the Large terms that hold no such call
	place   Call
}

func callsWithin(group []*logic.Function) ([]Call, *logic.DefinitionError) {
	c := collector{members: map[logic.Func]*logic.Function{}, barren: map[*logic.Term]bool{}}
	for _, f := range group {
		c.members[f.Func()] = f
	}
	for _, f := range group {
		for _, one := range f.Cases {
			c.place = Call{Caller: f, Case: one}
			c.collect(one.Clause.Body, bounds(one))
		}
	}
	if len(c.calls) > maxCalls {
		return nil, &logic.DefinitionError{Span: group[0].Span, Hint: "split it into smaller functions",
			Message: fmt.Sprintf("checking that %s terminates by a measure passes the limit of %d recursive calls", group[0].Name, maxCalls)}
	}
	return c.calls, nil
}

// bounds returns what a case says beyond its clause's patterns: that no earlier clause matches.
func bounds(one logic.Case) (facts *logic.Facts) {
	for i, pattern := range one.Clause.Patterns {
		if pattern.Var == nil {
			continue
		}
		interval := one.Box[i]
		if interval.Low.Cmp(pattern.Offset) > 0 {
			facts = facts.With(logic.Relate(logic.Num(interval.Low), logic.RelAtMost, pattern.Term()))
		}
		if interval.Bounded {
			facts = facts.With(logic.Relate(pattern.Term(), logic.RelBelow, logic.Num(interval.High)))
		}
	}
	return facts
}

// collect adds the calls in t, which is evaluated only where the facts hold. It
// must follow logic.Evaluator in what is left unevaluated.
func (c *collector) collect(t *logic.Term, facts *logic.Facts) {
	found := len(c.calls)
	if found > maxCalls || c.barren[t] {
		return
	}
	switch t.Op() {
	case logic.OpIf:
		condition, then, otherwise := t.Branches()
		c.collect(condition, facts)
		c.collect(then, facts.With(logic.Holds(condition)))
		c.collect(otherwise, facts.With(logic.Holds(logic.Negate(condition))))
	case logic.OpAnd:
		c.collect(t.Left(), facts)
		c.collect(t.Right(), facts.With(logic.Holds(t.Left())))
	case logic.OpOr:
		c.collect(t.Left(), facts)
		c.collect(t.Right(), facts.With(logic.Holds(logic.Negate(t.Left()))))
	default:
		for part := range t.Parts {
			c.collect(part, facts)
		}
	}
	if t.Op() == logic.OpCall && c.members[t.Func()] != nil {
		call := c.place
		call.Callee, call.Term, call.Conditions = c.members[t.Func()], t, facts
		c.calls = append(c.calls, call)
	}
	if t.Large() && len(c.calls) == found {
		c.barren[t] = true
	}
}
