package infer

import (
	"fmt"
	"slices"
	"strings"

	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/obligations"
)

// fitting is a place where some values must meet types under binders.
type fitting struct {
	cause   obligations.Cause
	span    logic.Span
	binders []*logic.Var
	wanted  []logic.Type
	given   *syntax.Terms // the terms for the binders, if the program gives them
	// counter, if not nil, stands for count in the wanted types.
	counter *logic.Var
	count   *logic.Term

	// The values are either variables, with the entries that give them types,
	variables []*binding
	entries   []syntax.Typed
	// or the arguments to a callee.
	args   []derivation.Expr
	callee string
}

func (f *fitting) actual(i int) logic.Type {
	if f.variables != nil {
		return f.variables[i].typ
	}
	return f.args[i].Type()
}

func (f *fitting) origin(i int, wanted logic.Type) obligations.Origin {
	origin := obligations.Origin{Cause: f.cause, Has: f.actual(i), Wanted: wanted}
	if f.variables != nil {
		origin.Subject, origin.Focus = f.entries[i].Name.Text, f.entries[i].Span
	} else {
		origin.Subject, origin.Argument, origin.Focus = f.callee, int32(i+1), f.args[i].Where()
	}
	return origin
}

// fit finds the terms for the binders, leaves them in s, and converts each value.
func (in *inferencer) fit(f *fitting, s *logic.Substitution) derivation.Instance {
	instance := derivation.Instance{Terms: in.termsFor(f), Conversions: make([]derivation.Conversion, len(f.wanted))}
	open := slices.Index(instance.Terms, nil)
	for i, term := range instance.Terms {
		if term != nil {
			s.Bind(f.binders[i], term)
		}
	}
	if f.counter != nil {
		s.Bind(f.counter, f.count)
	}
	// A value of the wrong shape, or in error, is the likelier cause of an open binder.
	explained := f.given != nil
	for i, wanted := range f.wanted {
		origin := f.origin(i, in.substitute(s, wanted, f.span))
		conversion, ok := in.convert(origin, f.span)
		if !ok {
			in.reportMismatch(origin, f.span, f.variables != nil && !f.variables[i].assigned)
		}
		instance.Conversions[i], explained = conversion, explained || !ok || origin.Has == nil
	}
	if open >= 0 && !explained {
		in.reportOpen(f, instance.Terms, f.binders[open])
	}
	return instance
}

func (in *inferencer) termsFor(f *fitting) []*logic.Term {
	switch {
	case f.given != nil && len(f.given.List) == len(f.binders):
		return in.termList(f.given.List)
	case f.given != nil:
		in.fail(source.WrongCount, f.given.Span, fmt.Sprintf("found %s for %s", source.Count(len(f.given.List), "term"), source.Count(len(f.binders), "binder")),
			"give one term for each of {"+sketch(f.binders, make([]*logic.Term, len(f.binders)), (*logic.Var).Name)+"}")
		return make([]*logic.Term, len(f.binders))
	case len(f.binders) == 0:
		return nil
	}
	actual := make([]logic.Type, len(f.wanted))
	for i := range actual {
		actual[i] = f.actual(i)
	}
	terms, work := match(f.binders, f.wanted, actual)
	in.spend(work, f.span)
	return terms
}

func (in *inferencer) reportOpen(f *fitting, terms []*logic.Term, binder *logic.Var) {
	list := "{" + sketch(f.binders, terms, func(*logic.Var) string { return "..." }) + "}"
	how := `end the body with "witness ` + list + `;"`
	switch f.cause {
	case obligations.CallArgument:
		how = `write "` + f.callee + list + `(...)"`
	case obligations.JumpArgument:
		how = `write "jump` + list + `(...)"`
	case obligations.LoopEntry:
		how = `write "for` + list + `"`
	case obligations.MissingElse:
		how = `add "else { witness ` + list + `; }"`
	default:
	}
	in.report(source.Diagnostic{Code: source.OpenBinder, Span: f.span,
		Message: "no term for the binder " + binder.Name() + " can be inferred from the types",
		Related: []source.Related{{Span: binder.Span(), Message: binder.Name() + " is bound"}},
		Hint:    "give the terms, all of them: " + how})
}

// sketch lists the terms, with what blank gives for the binders that have none.
func sketch(binders []*logic.Var, terms []*logic.Term, blank func(*logic.Var) string) string {
	items := make([]string, min(len(terms), 20))
	for i := range items {
		if terms[i] == nil {
			items[i] = blank(binders[i])
		} else {
			items[i] = logic.Printer{Limit: 40}.Term(terms[i])
		}
	}
	return strings.Join(items, ", ")
}

// convert follows the table of conversions. It is false if the types have different shapes.
func (in *inferencer) convert(origin obligations.Origin, span logic.Span) (derivation.Conversion, bool) {
	c := derivation.Conversion{To: origin.Wanted}
	oblige := func(facts *logic.Facts, goal logic.Claim) {
		c.By = append(c.By, in.oblige(logic.Sequent{Hypotheses: facts, Goal: goal}, span, origin))
	}
	switch has := origin.Has.(type) {
	case nil:
		return c, true
	case logic.Claim:
		goal, ok := origin.Wanted.(logic.Claim)
		if origin.Wanted == (logic.Absurd{}) && origin.Cause == obligations.Coercion {
			goal, ok = logic.Falsehood(), true
		}
		if facts := in.facts; ok && in.knows(has) {
			oblige(facts, goal)
		} else if ok {
			oblige(facts.With(has), goal)
		}
		return c, ok
	}
	fresh := func(binder *logic.Var) *logic.Var {
		c.Fresh = append(c.Fresh, binder.Fresh())
		return c.Fresh[len(c.Fresh)-1]
	}
	ok := logic.Correspond(origin.Has, origin.Wanted, fresh, func(t, u *logic.Term) {
		in.spend(1, span)
		if !logic.Equal(t, u) {
			oblige(in.facts, logic.Claim{Left: t, Right: u})
		}
	})
	return c, ok
}

// oblige adds an obligation and returns its number.
func (in *inferencer) oblige(s logic.Sequent, span logic.Span, origin obligations.Origin) int {
	const weight = 8 // an obligation is kept, so it costs more than a step
	in.spend(weight, span)
	number := len(in.Obligations) + 1
	if len(in.Obligations) == cap(in.Obligations) {
		// append grows a long list by a quarter, which copies it five times over.
		in.Obligations = slices.Grow(in.Obligations, number+3)
	}
	in.Obligations = append(in.Obligations, obligations.Obligation{Number: number, Sequent: s, Span: span, Origin: origin})
	return number
}
