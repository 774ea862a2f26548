package induction

import (
	"maps"
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers/internal/fit"
	"github.com/loopw/loopw/solvers/internal/search"
)

// descent gives the terms that an induction hypothesis has for some of the variables.
type descent map[*logic.Var]*logic.Term

func (d descent) of(t *logic.Term) *logic.Term {
	var at logic.Substitution
	for v, term := range d {
		at.Bind(v, term)
	}
	return at.Term(t)
}

// scheme is the hypotheses of one induction, and what falls in them.
type scheme struct {
	descents []descent
	measure  []*logic.Term
	cases    []*logic.Var // whose being 0 or not decides what the calls unfold to

	unfolded []*logic.Term // the calls that the hypotheses change
	misfits  int           // how many of those they change otherwise than their recursion does
}

// schemes returns the inductions that the calls suggest, the likeliest first. Where each argument shrinks
// by itself, as by halving, all the calls descend at once. Exponents may count down meanwhile, or alone.
func (g ground) schemes(calls []*logic.Term) (schemes []scheme) {
	shrinking, counting := descent{}, g.counting()
	var separate []scheme
	for _, call := range calls {
		f := g.Theory.Lookup(call.Func())
		law := g.equation(f)
		inner := recursiveCalls(f, law.Goal.Right)
		if len(inner) == 1 && pointwise(law.Head, inner[0]) {
			shrinking.shrink(law.Head, inner[0], call)
		}
		if own := ownScheme(f, law.Head, inner, call); len(own.descents) > 0 {
			own.cases = factors(calls)
			separate = append(separate, own)
		}
	}
	all := maps.Clone(shrinking)
	maps.Copy(all, counting)
	for _, d := range [...]descent{all, shrinking, counting} {
		if len(d) > 0 && len(shrinking) > 0 {
			schemes = append(schemes, g.together(d))
		}
	}
	var distinct []scheme
	for _, s := range append(schemes, separate...) {
		if !slices.ContainsFunc(distinct, func(old scheme) bool {
			return slices.EqualFunc(old.descents, s.descents, func(d, e descent) bool { return maps.EqualFunc(d, e, logic.Equal) })
		}) {
			distinct = append(distinct, s)
		}
	}
	return distinct
}

// counting returns the descent by 1 of the variables in exponents, and of those on which patterns recur.
func (g ground) counting() descent {
	counting := descent{}
	g.collect(func(t *logic.Term) bool {
		var counters []*logic.Term
		if t.Op() == logic.OpPow {
			counters = append(counters, t.Right())
		} else if t.Op() == logic.OpCall {
			for i, arg := range t.Args() {
				if f := g.Theory.Lookup(t.Func()); f != nil && !measured(f) && search.Inspects(f, i) {
					counters = append(counters, arg)
				}
			}
		}
		for _, counter := range counters {
			for _, v := range exposed(counter) {
				counting[v] = logic.Sub(v.Term(), numeral(1))
			}
		}
		return false
	})
	return counting
}

// exposed returns the variables of t that are in no call and no exponent.
func exposed(t *logic.Term) (vars []*logic.Var) {
	switch {
	case t.Var() != nil:
		return []*logic.Var{t.Var()}
	case t.Op() == logic.OpPow:
		return exposed(t.Left())
	case t.Op() == logic.OpCall || t.Large():
		return nil
	}
	for part := range t.Parts {
		vars = append(vars, exposed(part)...)
	}
	return vars
}

// pointwise reports whether each argument of a recursive call is its own parameter, or that less or divided by a numeral.
func pointwise(head, inner *logic.Term) bool {
	return slices.EqualFunc(head.Args(), inner.Args(), func(parameter, arg *logic.Term) bool {
		for (arg.Op() == logic.OpDiv || arg.Op() == logic.OpSub) && arg.Right().Closed() || arg.Op() == logic.OpPred {
			arg = arg.Left()
		}
		return arg == parameter
	})
}

// shrink does to the variables in each argument of a call what the recursion does to that argument.
func (d descent) shrink(head, inner, call *logic.Term) {
	for i, arg := range call.Args() {
		for _, v := range exposed(arg) {
			if d[v] == nil && inner.Args()[i] != head.Args()[i] {
				d[v] = replaced(inner.Args()[i], head.Args()[i:i+1], v.Term())
			}
		}
	}
}

// ownScheme has a hypothesis for each recursive call, in those arguments of the call that are variables.
func ownScheme(f *logic.Function, head *logic.Term, inner []*logic.Term, call *logic.Term) (s scheme) {
	for _, recursive := range inner {
		d := descent{}
		for i, arg := range call.Args() {
			if arg.Var() != nil && d[arg.Var()] == nil {
				d[arg.Var()] = replaced(recursive.Args()[i], head.Args(), call.Args()...)
			}
		}
		if len(d) > 0 {
			s.descents = append(s.descents, d)
		}
	}
	if f.Measure == nil {
		s.measure = []*logic.Term{logic.Zero()}
		for i, arg := range call.Args() {
			if search.Inspects(f, i) {
				s.measure[0] = logic.Add(s.measure[0], arg)
			}
		}
	}
	var at logic.Substitution
	at.BindAll(f.Parameters, call.Args())
	for _, part := range f.Measure {
		s.measure = append(s.measure, at.Term(part))
	}
	return s
}

// factors returns the first few variables that are multiplied in the arguments of the calls.
func factors(calls []*logic.Term) (vars []*logic.Var) {
	const most = 3
	for _, call := range calls {
		for _, arg := range call.Args() {
			if arg.Op() == logic.OpMul && !arg.Left().Closed() && !arg.Right().Closed() {
				vars = distinct(append(vars, exposed(arg)...))
			}
		}
	}
	return vars[:min(len(vars), most)]
}

// together returns the scheme of one descent, in which the sum of its variables falls.
func (g ground) together(d descent) scheme {
	s := scheme{descents: []descent{d}, measure: []*logic.Term{nil}}
	for _, v := range g.Vars() {
		if d[v] == nil {
			continue
		}
		if s.measure[0] = fit.AddMultiple(s.measure[0], 1, v.Term()); d[v].Op() == logic.OpSub {
			s.cases = append(s.cases, v)
		}
	}
	return s
}

func replaced(t *logic.Term, vars []*logic.Term, terms ...*logic.Term) *logic.Term {
	var at logic.Substitution
	for i, v := range vars {
		at.Bind(v.Var(), terms[i])
	}
	return at.Term(t)
}
