package infer

import (
	"slices"

	"github.com/loopw/loopw/logic"
)

// genericMatcher finds arguments for generic parameters, as a matcher finds terms
// for binders. A function is found where its arguments are distinct bound variables:
// it is the actual term, with holes for what those stand for.
type genericMatcher struct {
	places map[logic.Generic]int // from 1
	args   []logic.GenericArg
	// stands has the actual term for each binder of the wanted type.
	stands  map[*logic.Var]*logic.Term
	matcher // for the variables that are bound within the actual type, and the work
}

// matchGenerics returns an argument for each parameter, or the zero value for one that stays open.
func matchGenerics(parameters []logic.Generic, callee *logic.Proc, actual []logic.Type) (args []logic.GenericArg, work int) {
	m := genericMatcher{places: map[logic.Generic]int{}, args: make([]logic.GenericArg, len(parameters)), stands: map[*logic.Var]*logic.Term{}}
	for i, parameter := range parameters {
		m.places[parameter] = i + 1
	}
	wanted := callee.In[:min(len(callee.In), len(actual))]
	pass := func(star bool) {
		m.visited = nil
		for i, want := range wanted {
			if _, isVariable := want.(logic.TypeVar); isStar(actual[i]) == star && (isVariable || !star) {
				m.types(want, actual[i])
			}
		}
	}
	pass(false)
	// The callee's own binders show a function at one point only, so they come later, and * last.
	terms, work := match(callee.Forall, wanted, actual)
	for i, binder := range callee.Forall {
		m.stands[binder] = terms[i]
	}
	pass(false)
	pass(true)
	return m.args, work + m.work
}

// open returns the argument for g, if g is a parameter that has none yet.
func (m *genericMatcher) open(g logic.Generic) *logic.GenericArg {
	if place := m.places[g]; place > 0 && !m.args[place-1].Fits(g) {
		return &m.args[place-1]
	}
	return nil
}

func (m *genericMatcher) types(want, have logic.Type) {
	m.work++
	switch want := want.(type) {
	case logic.TypeVar:
		if arg := m.open(logic.Generic{Name: want.Name}); arg != nil && have != nil {
			// The copy has binders of its own, so only a variable from around it can escape.
			copied, work := logic.Specialise(have, nil, nil)
			escapes := false
			eachTerm(copied, func(t *logic.Term) { escapes = escapes || m.escapes(t) })
			if m.work += work; !escapes {
				arg.Type = copied
			}
		}
	case logic.Nat:
		if have, ok := have.(logic.Nat); ok {
			m.term(want.Term, have.Term)
		}
	case logic.Claim:
		if have, ok := have.(logic.Claim); ok {
			m.term(want.Left, have.Left)
			m.term(want.Right, have.Right)
		}
	case *logic.Proc:
		if have, ok := have.(*logic.Proc); ok {
			m.side(want.Forall, have.Forall, want.In, have.In, func() {
				m.side(want.Exists, have.Exists, want.Out, have.Out, func() {})
			})
		}
	}
}

func (m *genericMatcher) side(wantedBinders, actualBinders []*logic.Var, wanted, actual []logic.Type, rest func()) {
	for i := range min(len(wantedBinders), len(actualBinders)) {
		m.stands[wantedBinders[i]] = actualBinders[i].Term()
	}
	m.under(actualBinders, func() {
		for i := range min(len(wanted), len(actual)) {
			m.types(wanted[i], actual[i])
		}
		rest()
	})
}

func (m *genericMatcher) term(want, have *logic.Term) {
	if m.work++; m.work > MaxWork || want.Large() && m.again(want, have) {
		return
	}
	switch op := want.Op(); {
	case op == logic.OpCall && m.places[genericOf(want)] > 0:
		if arg := m.open(genericOf(want)); arg != nil {
			*arg = m.abstract(want.Args(), have)
		}
	case op == logic.OpSucc:
		if rest := peel(have, want.Num()); rest != nil {
			m.term(want.Left(), rest)
		}
	case op == have.Op() && (op != logic.OpCall || want.Func() == have.Func()):
		haves := slices.Collect(have.Parts)
		for i, part := range slices.Collect(want.Parts) {
			m.term(part, haves[i])
		}
	}
}

func genericOf(call *logic.Term) logic.Generic {
	return logic.Generic{Name: call.Func().Name, Function: true, Arity: call.Func().Arity}
}

// abstract returns the function that is t at the given arguments, or the zero value if those do not show it.
func (m *genericMatcher) abstract(at []*logic.Term, t *logic.Term) (arg logic.GenericArg) {
	var replaced logic.TermMap[*logic.Term]
	for _, variable := range at {
		actual := m.stands[variable.Var()]
		if actual == nil {
			return logic.GenericArg{}
		}
		if _, twice := replaced.Get(actual); twice {
			return logic.GenericArg{}
		}
		hole := variable.Var().Fresh()
		arg.Holes = append(arg.Holes, hole)
		replaced.Set(actual, hole.Term())
	}
	var replace func(*logic.Term) *logic.Term
	replace = func(t *logic.Term) *logic.Term {
		m.work++
		result, known := replaced.Get(t)
		if !known {
			result = t.Map(replace)
			replaced.Set(t, result)
		}
		return result
	}
	if arg.Term = replace(t); m.escapes(arg.Term) {
		return logic.GenericArg{}
	}
	return arg
}
