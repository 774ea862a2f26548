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
	unnamed int // how many of the binders, at their end, the program does not write
	wanted  []logic.Type
	given   *syntax.Terms // the terms for the binders, if the program gives them
	// counter, if not nil, stands for count in the wanted types.
	counter *logic.Var
	count   *logic.Term

	// The values are either variables,
	variables []*binding
	// or the arguments to a callee. At the end of a procedure, that is its name.
	args   []derivation.Expr
	callee string
	// places say what asks for each value. Arguments that are all written have none.
	places []place

	// early is true at a return or a continue.
	early bool
	// account and measure are the loop's, at the end of a round.
	account *logic.Facts
	measure *measure
}

// place is what gives one value its wanted type.
type place struct {
	name *syntax.Ident // of a written entry
	span logic.Span
	// clause, unless nil, is the claim that the value stands for. A loop's account has none.
	clause  *obligations.Clause
	account bool
	// inferred is true of a variable of a loop with no annotation. If it is to be
	// empty between rounds, filled records whether one left more than * in it.
	inferred, empty bool
	filled          *bool
	// emptied, unless nil, is why one that was a number holds nothing.
	emptied *route
}

// ghost reports whether the value is a generated variable that only carries a claim.
func (p place) ghost() bool { return p.clause != nil || p.account }

// note reports whether a variable that is to be empty holds something.
func (p place) note(variable *binding) bool {
	filled := p.empty && !isClaim(variable.typ)
	if filled || p.empty && variable.missed != nil {
		*p.filled = true
	}
	return filled
}

func (f *fitting) place(i int) place {
	if f.places == nil {
		return place{}
	}
	return f.places[i]
}

func (f *fitting) actual(i int) logic.Type {
	switch {
	case f.place(i).ghost():
		return logic.Truth()
	case f.variables != nil:
		return f.variables[i].typ
	}
	return f.args[i].Type()
}

func (f *fitting) origin(i int, wanted logic.Type) obligations.Origin {
	origin := obligations.Origin{Cause: f.cause, Has: f.actual(i), Wanted: wanted}
	switch {
	case f.variables == nil:
		origin.Subject, origin.Argument, origin.Focus = f.callee, int32(i+1), f.args[i].Where()
	case f.early:
		origin.Subject = f.variables[i].text
	default:
		origin.Subject, origin.Focus = f.variables[i].text, f.places[i].span
	}
	return origin
}

// substitution adds to s the terms that are known for the binders, and the count.
func (f *fitting) substitution(terms []*logic.Term, s *logic.Substitution) *logic.Substitution {
	for i, term := range terms {
		if term != nil {
			s.Bind(f.binders[i], term)
		}
	}
	if f.counter != nil {
		s.Bind(f.counter, f.count)
	}
	return s
}

// fit finds the terms for the binders, leaves them in s, and converts each value.
func (in *inferencer) fit(f *fitting, s *logic.Substitution) derivation.Instance {
	instance := derivation.Instance{Terms: in.termsFor(f), Conversions: make([]derivation.Conversion, len(f.wanted))}
	f.substitution(instance.Terms, s)
	// A value of the wrong shape, or in error, is the likelier cause of an open binder.
	explained := f.given != nil && f.unnamed == 0
	for i, wanted := range f.wanted {
		conversion, ok := in.fitValue(f, i, in.substitute(s, wanted, f.span), s)
		instance.Conversions[i], explained = conversion, explained || !ok || f.actual(i) == nil
	}
	if open := slices.Index(instance.Terms, nil); open >= 0 && !explained {
		in.reportOpen(f, instance.Terms, f.binders[open])
	}
	return instance
}

// clauseCauses has the cause of a clause's obligation, by that of its fitting.
var clauseCauses = map[obligations.Cause]obligations.Cause{
	obligations.CallArgument: obligations.Requirement, obligations.ProcedureEnd: obligations.Promise,
	obligations.LoopEntry: obligations.InvariantEntry, obligations.LoopRound: obligations.InvariantRound,
}

// fitValue converts value i. It is false if that has been reported as an error.
func (in *inferencer) fitValue(f *fitting, i int, wanted logic.Type, s *logic.Substitution) (derivation.Conversion, bool) {
	has, p := f.actual(i), f.place(i)
	switch {
	case p.clause != nil:
		origin := obligations.Origin{Cause: clauseCauses[f.cause], Subject: f.callee, Has: has, Wanted: wanted, Clause: f.instantiate(p.clause, s)}
		return derivation.Conversion{To: wanted, By: []int{in.oblige(logic.Sequent{Hypotheses: in.facts, Goal: wanted.(logic.Claim)}, p.span, origin)}}, true
	case p.account && f.measure != nil:
		return in.settle(has, wanted, f.account.With(in.lowerMeasure(f, s)), p.span), true
	case p.account && f.cause == obligations.LoopEntry && f.places[0].name != nil:
		return in.settle(has, wanted, in.facts, p.span), true // a written annotation may restate the measure's variables
	case p.account || p.empty && has != nil:
		return in.settle(has, wanted, f.account, p.span), true
	case f.variables != nil && f.variables[i].missed != nil && !isClaim(wanted):
		in.reportMissed(f.span, f.variables[i])
		return derivation.Conversion{}, false
	case p.inferred && has != nil && wanted != nil && !logic.EqualTypes(has, wanted):
		in.needAnnotation(f.variables[i], loopFrame, false, f.span)
		return derivation.Conversion{}, false
	case wanted == nil:
		return derivation.Conversion{}, false
	case p.inferred:
		return derivation.Conversion{To: wanted}, true
	}
	if number, ok := wanted.(logic.Nat); ok && f.variables != nil && !f.variables[i].assigned && (f.early || in.isUnnamed(number.Term)) {
		message := f.variables[i].text + " is never assigned"
		if f.early {
			message = f.variables[i].text + " is not assigned yet, and the body ends here"
		}
		in.fail(source.TypeMismatch, f.span, message, "it is still *: give it a number first")
		return derivation.Conversion{}, false
	}
	origin := f.origin(i, wanted)
	conversion, ok := in.convert(origin, f.span)
	if !ok {
		in.reportMismatch(origin, f.span, f.variables != nil && !f.variables[i].assigned)
	}
	return conversion, ok
}

// instantiate returns a clause with the values that its names have here.
func (f *fitting) instantiate(c *obligations.Clause, s *logic.Substitution) *obligations.Clause {
	here := &obligations.Clause{Text: c.Text, Guessed: c.Guessed, Values: make([]obligations.Value, len(c.Values))}
	for i, value := range c.Values {
		here.Values[i] = obligations.Value{Name: value.Name, Term: s.Term(value.Term)}
	}
	if f.cause == obligations.LoopRound {
		here.Before = c.Values
	}
	if f.early {
		here.Reached = f.span
	}
	return here
}

// termsFor returns a term for each binder, or nil for one that stays open.
// The program may give them all, or just those that it has written.
func (in *inferencer) termsFor(f *fitting) []*logic.Term {
	named := len(f.binders) - f.unnamed
	switch {
	case f.given != nil && len(f.given.List) == len(f.binders) && (f.unnamed == 0 || f.counter == nil):
		return in.termList(f.given.List)
	case f.given != nil && len(f.given.List) != named:
		in.fail(source.WrongCount, f.given.Span, fmt.Sprintf("found %s for %s", source.Count(len(f.given.List), "term"), source.Count(named, "binder")),
			"give one term for each of {"+outline(f.binders[:named], make([]*logic.Term, named), (*logic.Var).Name)+"}")
		f.unnamed = 0 // which explains the open binders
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
	if f.given != nil {
		copy(terms, in.termList(f.given.List))
	}
	return terms
}

func (in *inferencer) reportOpen(f *fitting, terms []*logic.Term, binder *logic.Var) {
	list := "{" + outline(f.binders, terms[:max(len(terms)-f.unnamed, 0)], func(*logic.Var) string { return "..." }) + "}"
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

// outline lists the terms, with what blank gives for the binders that have none.
func outline(binders []*logic.Var, terms []*logic.Term, blank func(*logic.Var) string) string {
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
