package elaborate

import (
	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/logic"
)

// loop makes what a for and a while have in common, and reports whether it has a break.
func (e *elaborator) loop(l *Loop, keyword string, invariants []syntax.Assertion, body *syntax.Body, annotation *syntax.Annotation) (breaks bool) {
	l.Keyword = logic.Span{Start: l.Span.Start, End: l.Span.Start + logic.Pos(len(keyword))}
	l.Annotation = e.annotation(annotation)
	for _, invariant := range invariants {
		l.Invariants = append(l.Invariants, e.clause(invariant.At, invariant.Claim))
	}
	e.addGuesses(l)
	outer, own := e.exits.loop, new(loopExits)
	e.exits.loop = own
	if l.Index != nil {
		l.Body = e.body(body, *l.Index)
	} else {
		l.Body = e.body(body)
	}
	e.exits.loop = outer
	if own.continues {
		l.Body.Finish = generated + syntax.Continue.String()
	}
	return own.breaks
}

// breakable returns #break: { commands }.
func breakable(l *Loop, commands ...syntax.Command) syntax.Command {
	return &Block{Elaborated: l.Elaborated, Label: name(l.At, syntax.Break.String()), Body: Body{At: l.At, Commands: commands}, Around: l}
}

// forLoop leaves a loop from 0 as it is, in a #break block if it needs one.
func (e *elaborator) forLoop(c *syntax.Loop) []syntax.Command {
	l := &Loop{Elaborated: node(c.At), Terms: c.Terms, Counter: c.Index, Index: &c.Index, Bound: e.expr(c.Bound)}
	breaks := e.loop(l, "for", c.Invariants, &c.Body, &c.Annotation)
	commands := []syntax.Command{l}
	if c.From != nil {
		commands = startAt(e.expr(c.From), l)
	}
	if breaks {
		return []syntax.Command{breakable(l, commands...)}
	}
	return commands
}

// startAt rewrites
//
//	for i := a until b { s }
//
// as
//
//	cst #from = a; cst #to = b; var #next := #from;
//	for #round := 0 until #to - #from account #next = #from + #round {
//	    cst i = #next; inc(#next);
//	    deduce #from <= i; deduce i < #to;
//	    s
//	};
//	deduce #next = if #from <= #to then #to else #from;
//
// The invariants and the annotation read i as #next.
func startAt(start syntax.Expr, l *Loop) []syntax.Command {
	at := syntax.At{Span: l.Keyword}
	from, to, next, round := name(syntax.At{Span: start.Where()}, "from"), name(syntax.At{Span: l.Bound.Where()}, "to"), name(at, "next"), name(at, "round")
	commands := []syntax.Command{
		&syntax.Binding{At: at, Kind: syntax.Constant, Name: *from, Value: start},
		&syntax.Binding{At: at, Kind: syntax.Constant, Name: *to, Value: l.Bound},
		&syntax.Binding{At: at, Kind: syntax.Variable, Name: *next, Value: from},
		l,
		&Deduce{node(at), relate(next, logic.RelEqual, &syntax.Conditional{At: at, Condition: relate(from, logic.RelAtMost, to), Then: to, Else: from})},
	}
	l.Counter, l.Next, l.Bound = *round, next, syntax.AsExpr(operate(to, logic.OpSub, from))
	l.Account = relate(next, logic.RelEqual, operate(from, logic.OpAdd, round))
	l.Prologue = []syntax.Command{
		&syntax.Binding{At: at, Kind: syntax.Constant, Name: *l.Index, Value: next},
		&syntax.Count{At: at, Name: *next},
		&Deduce{node(at), relate(from, logic.RelAtMost, l.Index)},
		&Deduce{node(at), relate(l.Index, logic.RelBelow, to)},
	}
	return commands
}

// unmeasured is the bound of a while that has no measure. It can be run, and
// no run is that long, but it cannot be certified.
const unmeasured = "18446744073709551616"

// while rewrites
//
//	while c decreases m { s }
//
// as
//
//	#break: {
//	    cst #bound = m + 1;
//	    for #round := 0 until #bound account m + #round < #bound {
//	        if c { } else { jump(#break); };
//	        s
//	    };
//	    exhausted;
//	}
//
// Each round keeps the account because m falls. After the last, it is false.
func (e *elaborator) while(c *syntax.While) syntax.Command {
	l := &Loop{Elaborated: node(c.At), While: true}
	if m := c.Measure; m != nil {
		l.Measure = &Measure{Elaborated: node(m.At), Term: m.Terms[0], Text: e.text(m.Terms[0].Where())}
	}
	e.loop(l, "while", c.Invariants, &c.Body, &c.Annotation)
	at := syntax.At{Span: l.Keyword}
	if always, ok := c.Condition.(*syntax.Boolean); !ok || !always.Value {
		guard := e.test(at, c.Condition, false)
		guard.Then, guard.Else = Body{At: at}, &Body{At: at, Commands: []syntax.Command{jump(at, syntax.Break)}}
		l.Prologue = []syntax.Command{guard}
	}
	l.Counter, l.Bound = *name(at, "round"), numeral(at, unmeasured)
	exhausted := &Exhausted{node(at), l}
	if l.Measure == nil {
		return breakable(l, l, exhausted)
	}
	bound := name(at, "bound")
	l.Measure.Annotation, l.Bound = l.Annotation, bound
	l.Account = relate(operate(l.Measure.Term, logic.OpAdd, &l.Counter), logic.RelBelow, bound)
	if e.exits.loop != nil {
		// The measure of the loop around may need this, and no clause can name the value that m began with.
		l.Prologue = append([]syntax.Command{&Deduce{node(at), relate(l.Measure.Term, logic.RelBelow, bound)}}, l.Prologue...)
	}
	return breakable(l, &syntax.Binding{At: at, Kind: syntax.Constant, Name: *bound, Value: l.Measure}, l, exhausted)
}

func relate(left syntax.Term, relation logic.Relation, right syntax.Term) *syntax.Claim {
	return &syntax.Claim{At: syntax.At{Span: right.Where()}, Left: left, Relation: relation, Right: right}
}

func operate(left syntax.Term, op logic.Op, right syntax.Term) syntax.Term {
	return &syntax.Binary{At: syntax.At{Span: right.Where()}, Op: op, Left: left, Right: right}
}
