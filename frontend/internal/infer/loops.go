package infer

import (
	"slices"

	"github.com/loopw/loopw/frontend/internal/elaborate"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/obligations"
)

// looping is a loop that is being inferred.
type looping struct {
	*elaborate.Loop
	step  *derivation.Loop
	bound *logic.Term
	// index is the term variable for the loop's own index, which may be a binder and not the counter.
	index *logic.Var
	// The annotation has the program's own variables and binders first. Then come
	// the variable for the index, and a ghost for each invariant and for the account.
	annotation
	ownVariables, ownBinders int
	measure                  *measure
}

func (in *inferencer) loop(c *elaborate.Loop) derivation.Step {
	step := &derivation.Loop{At: at(c.At), Bound: in.expr(c.Bound), Counter: in.newVariable(c.Counter)}
	l := &looping{Loop: c, step: step, bound: in.number(step.Bound, "the loop's bound")}
	in.annotateLoop(l)
	step.Annotation = l.derived()

	entry := l.fitting(obligations.LoopEntry, l.outer)
	entry.span, entry.given, entry.counter, entry.count = c.Keyword, c.Terms, step.Counter, logic.Zero()
	step.Entry = in.fitVariables(&entry)

	in.round(l)
	in.afterLoop(l)
	return step
}

func (in *inferencer) annotateLoop(l *looping) {
	var index []*logic.Var
	if l.index = l.step.Counter; l.Next != nil {
		l.index = in.newTermVariable(*l.Index)
	}
	if l.Index != nil {
		index = append(index, l.index)
	}
	if l.Annotation != nil {
		l.annotation = in.annotation(*l.Annotation, index...)
		if j := in.around[l.Loop]; j != nil {
			j.named = l.annotation
		}
	} else {
		in.generalise(l)
	}
	l.ownVariables, l.ownBinders = len(l.outer), len(l.binders)
	if l.Next != nil {
		next, _ := in.names.Get(l.Next.Text)
		l.binders, l.unnamed = append(slices.Clip(l.binders), l.index), l.unnamed+1
		l.add(next, logic.Nat{Term: l.index.Term()}, place{})
	}
	record := in.sketchLoop(l)
	if len(l.Invariants) > 0 || l.Account != nil || record != nil && in.request.Unknowns {
		outer := in.enterRound(l)
		if l.Next != nil {
			in.declare(l.Index.Text, &derivation.Name{Text: l.Index.Text, Span: l.Index.Span}, source.IndexName, logic.Nat{Term: l.index.Term()})
		}
		in.declareCounter(l, &derivation.Name{Text: l.Counter.Text, Span: l.Counter.Span})
		claims, places := in.loopClauses(l)
		if record != nil && in.request.Unknowns {
			claim, p := in.unknownInvariant(l, record)
			claims, places = append(claims, claim), append(places, p)
		}
		in.leave(outer)
		for i, claim := range claims {
			l.add(in.ghost("invariant", places[i].span), claim, places[i])
		}
	}
}

func (a *annotation) add(variable *binding, t logic.Type, p place) {
	a.outer, a.types, a.places = append(a.outer, variable), append(a.types, t), append(a.places, p)
}

// generalise chooses the annotation of a loop that has none: a number that it
// assigns is some number, * may become anything, and any other type must stay.
func (in *inferencer) generalise(l *looping) {
	for _, variable := range in.assignedBy(l.Span, &l.Body) {
		if l.Index != nil && variable.text == l.Index.Text {
			continue
		}
		t, p := variable.typ, place{span: l.Body.End(), inferred: true}
		switch _, isNumber := t.(logic.Nat); {
		case isClaim(t) || isNumber && in.effectsOf(&l.Body).empties[variable.text]:
			t, p.empty, p.filled = logic.Truth(), true, new(bool)
			if isNumber {
				p.emptied = &route{l.Keyword, "a number in every round of the loop"}
			}
		case isNumber:
			binder := logic.NewVar(variable.text, l.Keyword)
			l.binders, t = append(l.binders, binder), logic.Nat{Term: binder.Term()}
		}
		l.add(variable, t, p)
	}
	l.unnamed = len(l.binders)
}

// loopClauses resolves the invariants, the account and the measure, as a round starts.
func (in *inferencer) loopClauses(l *looping) (claims []logic.Claim, places []place) {
	for _, invariant := range l.Invariants {
		claim, clause := in.clauseOf(invariant)
		claims, places = append(claims, claim), append(places, place{span: invariant.Span, clause: clause})
	}
	if m := l.Measure; m != nil {
		l.measure = &measure{span: m.Span}
		l.measure.clause = in.resolveClause(m.Text, m.Guessed, func() { l.measure.term = in.term(m.Term) })
	}
	if l.Account != nil {
		var account logic.Claim
		in.resolveClause("", true, func() { account = in.claim(l.Account) })
		claims, places = append(claims, account), append(places, place{span: l.Keyword, account: true})
	}
	return claims, places
}

// enterRound starts the loop's body, with the variables as the invariant has them.
func (in *inferencer) enterRound(l *looping) mark {
	outer := in.enterOpen(loopFrame)
	f := in.frame
	f.inferred = l.Annotation == nil || l.While || l.Next != nil
	f.renames = f.renames || f.inferred || l.Body.Finish != ""
	if l.Index != nil {
		in.bind(l.index)
	}
	if l.Annotation != nil {
		in.bind(l.binders[:l.ownBinders]...)
	}
	in.introduce(l.step.Counter)
	in.introduce(l.binders...)
	unfinished := logic.Relate(l.step.Counter.Term(), logic.RelBelow, l.bound)
	if l.Index != nil && l.Next == nil {
		in.learn(unfinished)
	} else {
		in.account = logic.FactsOf(unfinished)
	}
	for i, variable := range l.outer {
		if l.places[i].account {
			in.account = in.account.With(l.types[i].(logic.Claim))
			in.carry(variable, logic.Truth())
		} else {
			inner := in.carry(variable, l.types[i])
			inner.borrowed, inner.missed = l.Annotation == nil, l.places[i].emptied
		}
	}
	return outer
}

func (in *inferencer) declareCounter(l *looping, name *derivation.Name) {
	in.declare(l.Counter.Text, name, source.IndexName, logic.Nat{Term: l.step.Counter.Term()})
}

// round infers the body of a loop, from the invariant at the counter to the invariant at its successor.
func (in *inferencer) round(l *looping) {
	defer in.leave(in.enterRound(l))
	inner := make([]*binding, len(l.outer))
	for i, variable := range l.outer {
		inner[i] = variable.inner
	}
	exit := l.fitting(obligations.LoopRound, inner)
	exit.counter, exit.count, exit.account, exit.measure = l.step.Counter, logic.Succ(l.step.Counter.Term()), in.account, l.measure
	l.step.Index = in.declareName(l.Counter, source.IndexName, logic.Nat{Term: l.step.Counter.Term()}).name
	if in.sequence(l.Prologue); l.Annotation != nil {
		in.frame.seal = in.frame
	}
	l.step.Body = in.body(&l.Body, exit)
}

// afterLoop makes the invariant at the bound true of the rest of the sequence.
func (in *inferencer) afterLoop(l *looping) {
	var atBound logic.Substitution
	atBound.Bind(l.step.Counter, l.bound)
	if l.Annotation != nil {
		in.bind(l.binders[:l.ownBinders]...)
	}
	in.introduce(l.binders...)
	l.step.After = make([]logic.Type, len(l.types))
	for i, variable := range l.outer {
		t, p, missed := in.substitute(&atBound, l.types[i], l.Span), l.places[i], variable.missed
		switch l.step.After[i] = t; {
		case p.account:
			in.account = logic.FactsOf(t.(logic.Claim))
		case p.name != nil:
			in.update(*p.name, variable, t)
		default:
			in.assign(variable, t)
		}
		switch {
		case p.emptied != nil:
			variable.missed = p.emptied
		case p.empty && *p.filled:
			variable.missed = &route{l.Keyword, "if there is no round of the loop"}
		case p.empty:
			variable.missed = missed
		}
	}
}

// deduce makes a fact of what the nearest loop's account implies.
func (in *inferencer) deduce(c *elaborate.Deduce) {
	var claim logic.Claim
	in.resolveClause("", true, func() { claim = in.claim(c.Claim) })
	in.establish("index", logic.Sequent{Hypotheses: in.account, Goal: claim}, c.Span, bookkeeping)
	in.learn(claim)
}

func (in *inferencer) exhausted(c *elaborate.Exhausted) {
	hypotheses, cause := in.account, obligations.Bookkeeping
	if c.Loop.Measure == nil {
		hypotheses, cause = nil, obligations.Termination
	}
	jump := in.absurdJump(hypotheses, c.Span, cause)
	jump.Exhausted = true
	in.depart(jump)
}

// measure is what a round of a while must lower.
type measure struct {
	term   *logic.Term
	span   logic.Span
	clause *obligations.Clause
}

// lowerMeasure requires the measure to be smaller under s, and returns that fact.
func (in *inferencer) lowerMeasure(f *fitting, s *logic.Substitution) logic.Claim {
	m := f.measure
	falls := logic.Relate(s.Term(m.term), logic.RelBelow, m.term)
	in.establish("falls", logic.Sequent{Hypotheses: in.facts, Goal: falls}, m.span, obligations.Origin{Cause: obligations.Measure, Clause: f.instantiate(m.clause, s)})
	return falls
}
