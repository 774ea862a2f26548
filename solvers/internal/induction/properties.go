package induction

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers/internal/fit"
	"github.com/loopw/loopw/solvers/internal/search"
	"github.com/loopw/loopw/solvers/internal/subterm"
)

// adopt adds a guess to the laws, if it passes its tests and is proved.
func (p *Prover) adopt(law *search.Law) bool {
	return p.Steps > 0 && p.Plausible(law.Sequent) && p.adoptPlausible(law)
}

func (p *Prover) adoptPlausible(law *search.Law) bool {
	const steps = 200_000
	if !p.establish(law, steps) {
		return false
	}
	p.Laws = append(p.Laws, law)
	return true
}

func (p *Prover) adoptRewriting(head, value *logic.Term) bool {
	return p.adopt(&search.Law{Sequent: logic.Sequent{Goal: logic.Claim{Left: head, Right: value}}, Use: search.Simplify, Head: head})
}

// specialValues looks for closed forms where one argument is 0 or 1, unless a clause
// gives that at once; and where one of two exceeds or equals the other.
func (p *Prover) specialValues(f *logic.Function) {
	call := general(f).call()
	args := call.Args()
	if len(args) < 2 || len(args) > 3 {
		return
	}
	for i := range args {
		for n := range int64(2) {
			if !settles(f, i, logic.NewInt(n)) {
				p.Laws = append(p.Laws, p.closedForm(subterm.WithArg(call, i, numeral(n)), search.Simplify)...)
			}
		}
	}
	if len(args) > 2 {
		return
	}
	for i, arg := range args {
		if beyond := subterm.WithArg(call, i, logic.Succ(logic.Add(args[1-i], arg))); search.Inspects(f, i) {
			p.adoptRewriting(beyond, logic.Zero())
		}
	}
	p.Laws = append(p.Laws, p.closedForm(subterm.WithArg(call, 1, args[0]), search.Simplify)...)
}

// settles reports whether one case of f holds wherever argument i is n.
func settles(f *logic.Function, i int, n logic.Int) bool {
	count := 0
	for _, c := range f.Cases {
		if interval := c.Box[i]; interval.Low.Cmp(n) <= 0 && (!interval.Bounded || n.Cmp(interval.High) < 0) {
			count++
		}
	}
	return count == 1
}

// properties adopts the laws of common shapes that f obeys, each with the help
// of those before it.
func (p *Prover) properties(f *logic.Function) {
	call := general(f).call()
	p.accumulators(f, call)
	additive := make([]bool, len(call.Args()))
	for i := range call.Args() {
		additive[i] = p.homomorphisms(call, i)
	}
	if len(call.Args()) > 3 {
		return
	}
	p.composition(call)
	p.bounds(call)
	for i, a := range call.Args() {
		if !additive[i] {
			p.monotonicity(call, i)
		}
		for j, b := range call.Args()[:i] {
			p.adopt(&search.Law{Sequent: logic.Sequent{Goal: logic.Claim{Left: call, Right: subterm.WithArg(subterm.WithArg(call, i, b), j, a)}}})
		}
	}
}

// accumulators takes out of the call the arguments in which it is linear: all
// those that no clause inspects, or else each by itself.
func (p *Prover) accumulators(f *logic.Function, call *logic.Term) {
	var passive []int
	for i := range call.Args() {
		if !search.Inspects(f, i) {
			passive = append(passive, i)
		}
	}
	if len(passive) > 1 && p.linear(call, passive) {
		return
	}
	for i, arg := range call.Args() {
		if len(call.Args()) > 1 && !p.adoptRewriting(call, logic.Add(subterm.WithArg(call, i, logic.Zero()), arg)) {
			p.linear(call, []int{i})
		}
	}
}

func (p *Prover) linear(call *logic.Term, places []int) bool {
	origin := call
	for _, i := range places {
		origin = subterm.WithArg(origin, i, logic.Zero())
	}
	var homogeneous *logic.Term
	affine := origin
	for _, i := range places {
		arg, slope := call.Args()[i], subterm.WithArg(origin, i, numeral(1))
		homogeneous = fit.AddMultiple(homogeneous, 1, logic.Mul(arg, slope))
		affine = logic.Add(affine, logic.Mul(arg, logic.Sub(slope, origin)))
	}
	return p.adoptRewriting(call, homogeneous) || p.adoptRewriting(call, affine)
}

// homomorphisms tries f(m + n) = f(m) * f(n) and f(m * n) = f(m) * f(n) in one
// argument, and reports whether the first holds.
func (p *Prover) homomorphisms(call *logic.Term, i int) bool {
	m, n := variable("m"), variable("n")
	product := logic.Mul(subterm.WithArg(call, i, m), subterm.WithArg(call, i, n))
	p.adoptRewriting(subterm.WithArg(call, i, logic.Mul(m, n)), product)
	return p.adoptRewriting(subterm.WithArg(call, i, logic.Add(m, n)), product)
}

// composition tries f(f(a, b), n) = f(a, b * n), and the same with a sum, either way round.
func (p *Prover) composition(call *logic.Term) {
	if len(call.Args()) != 2 {
		return
	}
	n := variable("n")
	for i := range 2 {
		head, count := subterm.WithArg(subterm.WithArg(call, i, call), 1-i, n), call.Args()[1-i]
		if !p.adoptRewriting(head, subterm.WithArg(call, 1-i, logic.Mul(count, n))) {
			p.iteration(call, i, n)
		}
	}
}

// iteration tries whether the call repeats one step on argument i. Then a step
// may be taken first or last.
func (p *Prover) iteration(call *logic.Term, i int, n *logic.Term) {
	once, count := subterm.WithArg(call, 1-i, numeral(1)), call.Args()[1-i]
	if p.adoptRewriting(subterm.WithArg(subterm.WithArg(call, i, call), 1-i, n), subterm.WithArg(call, 1-i, logic.Add(count, n))) {
		p.adopt(&search.Law{Sequent: logic.Sequent{Goal: logic.Claim{Left: subterm.WithArg(call, i, once), Right: subterm.WithArg(once, i, call)}}})
	}
}

// conditions returns what a law might assume of the variables, the weakest first.
func conditions(vars []*logic.Term) []*logic.Facts {
	all := []*logic.Facts{nil}
	var positive *logic.Facts
	for n := range int64(2) {
		for _, v := range vars {
			all = append(all, logic.FactsOf(logic.Relate(numeral(n), logic.RelBelow, v)))
			if n == 0 {
				positive = positive.With(all[len(all)-1].Newest())
			}
		}
		if n == 0 && len(vars) > 1 {
			all = append(all, positive)
		}
	}
	return all
}

// adoptOrder adopts t <= u and t < u, each under the weakest condition that makes
// it true. Where premise is not nil, it gives one more hypothesis for either relation.
func (p *Prover) adoptOrder(t, u *logic.Term, vars []*logic.Term, premise func(logic.Relation) logic.Claim) {
	guess := func(condition *logic.Facts, relation logic.Relation) *search.Law {
		if premise != nil {
			condition = condition.With(premise(relation))
		}
		return &search.Law{Sequent: logic.Sequent{Hypotheses: condition, Goal: logic.Relate(t, relation, u)}}
	}
	// One that seems true and resists proof ends the matter: a weaker one would resist too.
	try := func(law *search.Law) (plausible bool) {
		if plausible = p.Steps > 0 && p.Plausible(law.Sequent); plausible {
			p.adoptPlausible(law)
		}
		return plausible
	}
	weak := t == logic.Zero()
	for _, condition := range conditions(vars) {
		if known := len(p.Laws); try(guess(condition, logic.RelBelow)) {
			if (premise != nil || len(p.Laws) == known) && !weak {
				try(guess(condition, logic.RelAtMost))
			}
			return
		}
		weak = weak || try(guess(condition, logic.RelAtMost))
	}
}

// bounds compares the call with 0, 1 and its arguments.
func (p *Prover) bounds(call *logic.Term) {
	args := call.Args()
	p.adoptOrder(logic.Zero(), call, args, nil)
	p.adoptOrder(call, numeral(1), nil, nil)
	if f := p.Theory.Lookup(call.Func()); len(args) == 2 && nested(f) {
		p.adoptOrder(logic.Add(args[0], args[1]), call, nil, nil)
	}
	for _, arg := range args {
		p.adoptOrder(arg, call, args, nil)
		p.adoptOrder(call, arg, args, nil)
	}
}

func (p *Prover) monotonicity(call *logic.Term, i int) {
	low, high := call.Args()[i], variable("n")
	if f := p.Theory.Lookup(call.Func()); nested(f) { // the step from one value to the next needs a proof of its own
		p.adoptOrder(call, subterm.WithArg(call, i, logic.Succ(low)), nil, nil)
	}
	premise := func(relation logic.Relation) logic.Claim { return logic.Relate(low, relation, high) }
	p.adoptOrder(call, subterm.WithArg(call, i, high), call.Args(), premise)
}

// nested reports whether f calls itself within an argument of itself.
func nested(f *logic.Function) bool {
	recursive := func(t *logic.Term) bool { return isCallOf(f, t) }
	return slices.ContainsFunc(f.Clauses, func(c logic.Clause) bool { return recursive(c.Body) && slices.ContainsFunc(c.Body.Args(), recursive) })
}
