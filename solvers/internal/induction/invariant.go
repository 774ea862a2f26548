package induction

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/solvers/internal/fit"
	"github.com/loopw/loopw/solvers/internal/search"
	"github.com/loopw/loopw/solvers/internal/subterm"
)

// Strengthen proves s from a statement about more arguments of one of its
// calls: with more fuel, or at any state of the loop that the call starts.
func (p *Prover) Strengthen(s logic.Sequent, plan Plan) *certificate.Lemma {
	const maxCalls = 3
	var calls []*logic.Term
	s.Walk(func(t *logic.Term) {
		if t.Op() == logic.OpCall && len(calls) < maxCalls && !slices.ContainsFunc(calls, func(u *logic.Term) bool { return logic.Equal(t, u) }) {
			calls = append(calls, t)
		}
	})
	for _, call := range calls {
		f := p.Theory.Lookup(call.Func())
		if f == nil || !studied(f) || shapeOf(f, call) == general(f) {
			continue
		}
		for _, g := range slices.Concat(refuelled(s, f, call, plan.division), p.invariant(s, f, call, calls), resumed(s, call, plan.division)) {
			if lemma := p.specialise(s, g, f, plan); lemma != nil {
				return lemma
			}
		}
	}
	return nil
}

// specialise proves the guess, and s from it.
func (p *Prover) specialise(s logic.Sequent, g guess, f *logic.Function, plan Plan) *certificate.Lemma {
	if p.Steps <= 0 || !p.Plausible(g.Sequent) {
		return nil
	}
	// A law that rewrites f's calls would take the state out of them.
	defer func(all []*search.Law) { p.Laws = all }(p.Laws)
	p.Laws = slices.DeleteFunc(slices.Clone(p.Laws), func(law *search.Law) bool { return law.Head != nil && law.Head.Func() == f.Func() })
	plan.division = g.division
	general := p.Prove(g.Sequent, plan)
	if general == nil {
		return nil
	}
	law := &search.Law{Sequent: g.Sequent, Lemma: general, At: g.at}
	result := search.Run(search.Task{Theory: p.Theory, Sequent: s, Laws: append(p.Laws, law), Steps: plan.Steps})
	if p.Steps -= result.Steps; result.Proof == nil {
		return nil
	}
	return &certificate.Lemma{Sequent: s, Proof: result.Proof}
}

// repeats reports whether argument i of the call is another of its arguments too, and no numeral.
func repeats(call *logic.Term, i int) bool {
	arg := call.Args()[i]
	return !arg.Closed() && slices.ContainsFunc(subterm.WithArg(call, i, logic.Zero()).Args(), func(t *logic.Term) bool { return logic.Equal(t, arg) })
}

// resumed takes an argument for a counter that starts again at each multiple of
// the divisor: a call that finds it some way on divides that much more.
func resumed(s logic.Sequent, call *logic.Term, d *search.Division) (guesses []guess) {
	for i, arg := range call.Args() {
		if d == nil || !repeats(call, i) && arg != logic.Zero() {
			continue
		}
		counter := variable("counter")
		g, division := itself(s).replace(call, subterm.WithArg(call, i, counter)), d.Hypotheses().List()
		if g.at[counter.Var()] = arg; arg == logic.Zero() {
			division[0].Left = logic.Add(d.Dividend, counter)
		} else {
			division[0] = logic.Claim{Left: logic.Add(d.Dividend, arg), Right: logic.Add(division[0].Right, counter)}
		}
		g.Hypotheses = logic.FactsOf(division...).With(logic.Relate(counter, logic.RelBelow, d.Divisor))
		guesses = append(guesses, g)
	}
	return guesses
}

// refuelled frees an argument that the recursion counts down from the one that it
// repeats: altogether, or if it is no less, or if it would do as the result itself.
func refuelled(s logic.Sequent, f *logic.Function, call *logic.Term, d *search.Division) (guesses []guess) {
	for i, arg := range call.Args() {
		if !repeats(call, i) || !search.Inspects(f, i) {
			continue
		}
		fuel := variable("fuel")
		g := itself(s).replace(call, subterm.WithArg(call, i, fuel))
		g.at[fuel.Var()], g.division = arg, d
		guesses = append(guesses, g)
		for _, condition := range [...]logic.Claim{logic.Relate(arg, logic.RelAtMost, fuel), itself(s).replace(call, fuel).Goal} {
			conditional := g
			conditional.Hypotheses = g.Hypotheses.With(condition)
			guesses = append(guesses, conditional)
		}
	}
	return guesses
}

// invariant puts variables for the arguments of a tail-recursive call, and
// assumes of them what held in every round of some runs.
func (p *Prover) invariant(s logic.Sequent, f *logic.Function, call *logic.Term, calls []*logic.Term) []guess {
	const maxParameters = 3
	state := make([]*logic.Term, len(call.Args()))
	for i := range state {
		state[i] = variable(string(rune('u' + i)))
	}
	if !slices.ContainsFunc(f.Clauses, func(c logic.Clause) bool { return isCallOf(f, c.Body) }) || len(subterm.Vars(call)) > maxParameters {
		return nil
	}
	rounds := p.sample(call).rounds(f, state)
	g := itself(s).replace(call, logic.Call(f.Name, state...))
	for i, v := range state {
		g.at[v.Var()] = call.Args()[i]
	}
	equations := rounds.equations(state, rounds.helpers(state, calls))
	for _, claim := range append(equations, rounds.orders(state)...) {
		g.Hypotheses = g.Hypotheses.With(claim)
	}
	if len(equations) == 0 {
		return nil
	}
	return []guess{g}
}

// rounds returns the sample with a point for each round of the loop, where state holds its arguments.
func (s sample) rounds(f *logic.Function, state []*logic.Term) sample {
	const maxRounds, maxPoints = 40, 240
	var points []logic.Valuation
	for _, start := range s.points {
		next, at := s.head, start
		for round := 0; round < maxRounds && isCallOf(f, next); round++ {
			point, args := logic.Valuation{}, make([]logic.Int, len(state))
			for _, v := range s.vars {
				point[v] = start[v]
			}
			for i, arg := range next.Args() {
				args[i], _ = s.value(arg, at)
				point[state[i].Var()] = args[i]
			}
			clause := f.Clauses[slices.IndexFunc(f.Clauses, func(c logic.Clause) bool {
				return slices.EqualFunc(c.Patterns, args, logic.Pattern.Matches)
			})]
			points, next, at = append(points, point), clause.Body, logic.Valuation{}
			for i, pattern := range clause.Patterns {
				at[pattern.Var] = args[i].Sub(pattern.Offset)
			}
			s.Steps -= 30
		}
	}
	s.points, s.values = nil, nil
	for i := range min(len(points), maxPoints) {
		s.points = append(s.points, points[i*len(points)/min(len(points), maxPoints)])
	}
	return s
}

// helpers returns the sequent's other calls with a small part of the state for one argument.
func (s sample) helpers(state, calls []*logic.Term) (helpers []*logic.Term) {
	const smallBits = 6
	for _, v := range state {
		if slices.ContainsFunc(s.points, func(at logic.Valuation) bool { return at[v.Var()].BitLen() > smallBits }) {
			continue
		}
		for _, call := range calls {
			for i, arg := range call.Args() {
				if rest := subterm.WithArg(call, i, logic.Zero()); call.Func() != s.head.Func() && !arg.Closed() && rest.Depth() <= 2 {
					helpers = append(helpers, subterm.WithArg(call, i, v), subterm.WithArg(call, i, logic.Succ(v)))
				}
			}
		}
	}
	return helpers
}

// equations gives as many variables as it can by the others: linearly, then by
// the helpers, then by products.
func (s sample) equations(state, helpers []*logic.Term) (equations []logic.Claim) {
	free := s.columns(slices.Concat(s.terms(), state)...)
	calls := s.columns(helpers...)
	for _, columns := range []func(others []fit.Column) []fit.Column{
		func(others []fit.Column) []fit.Column { return fit.Powers(len(s.points), others, 1) },
		func(others []fit.Column) []fit.Column { return append(fit.Powers(len(s.points), others, 1), calls...) },
		func(others []fit.Column) []fit.Column { return fit.Powers(len(s.points), others, 2) },
	} {
		for _, fractions := range [...]bool{false, true} {
			for i := len(free) - 1; i >= 0; i-- {
				others := slices.Delete(slices.Clone(free), i, i+1)
				if e := s.express(free[i], columns(others)); e != nil && (fractions || e.Scale == 1) {
					equations, free = append(equations, e.Balanced()), others
				}
			}
		}
	}
	return equations
}

// orders returns the inequalities between two parts of the state that always held.
func (s sample) orders(state []*logic.Term) (orders []logic.Claim) {
	for _, u := range state {
		for _, v := range state {
			var met [3]bool // below, equal, above
			for _, at := range s.points {
				met[1+at[u.Var()].Cmp(at[v.Var()])] = true
			}
			if s.Steps -= len(s.points); met[0] && !met[1] && !met[2] {
				orders = append(orders, logic.Relate(u, logic.RelBelow, v))
			} else if met[0] && !met[2] {
				orders = append(orders, logic.Relate(u, logic.RelAtMost, v))
			}
		}
	}
	return orders
}
