package induction

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/solvers/internal/search"
	"github.com/loopw/loopw/solvers/internal/subterm"
)

// The laws of a function of two arguments that gives a common divisor of them, in the order
// of their discovery. The Head of those that do not rewrite is the general call, and a further variable is called d.
const (
	dividesFirst = iota
	dividesSecond
	greatest
	scales
	commutes
	idempotent // this and the rest rewrite
	absorbsSecond
	absorbsFirst
	divisorLaws
)

func divides(d, t *logic.Term) logic.Claim {
	return logic.Claim{Left: logic.Mod(t, d), Right: logic.Zero()}
}

// Divisors returns the laws of f as a common divisor. One that is not proved is nil, and
// there are none unless f gives a common divisor.
func (s *Study) Divisors(f *logic.Function) []*search.Law {
	if !studied(f) || f.Func().Arity != 2 {
		return nil
	}
	return s.inquire(topic{inquiry: divisors, subject: general(f)}, func() []*search.Law { return nil }, func(p *Prover) []*search.Law { return p.divisors(f) })
}

func (p *Prover) divisors(f *logic.Function) []*search.Law {
	head, d := general(f).call(), variable("d")
	a, b := head.Args()[0], head.Args()[1]
	common := &search.Law{Sequent: logic.Sequent{Goal: logic.Holds(logic.And(divides(head, a).Condition(), divides(head, b).Condition()))}}
	if !p.likely(common.Sequent) || !p.establish(common, fittedSteps) {
		return nil
	}
	laws := make([]*search.Law, divisorLaws)
	for i, s := range [...]logic.Sequent{
		dividesFirst:  {Goal: divides(head, a)},
		dividesSecond: {Goal: divides(head, b)},
		greatest:      {Hypotheses: logic.FactsOf(divides(d, a), divides(d, b)), Goal: divides(d, head)},
		scales:        {Goal: logic.Claim{Left: logic.Call(f.Name, logic.Mul(d, a), logic.Mul(d, b)), Right: logic.Mul(d, head)}},
		commutes:      {Goal: logic.Claim{Left: head, Right: logic.Call(f.Name, b, a)}},
		idempotent:    {Goal: logic.Claim{Left: subterm.WithArg(head, 1, a), Right: a}},
		absorbsSecond: {Goal: logic.Claim{Left: subterm.WithArg(head, 0, logic.Add(a, b)), Right: head}},
		absorbsFirst:  {Goal: logic.Claim{Left: subterm.WithArg(head, 1, logic.Add(a, b)), Right: head}},
	} {
		law := &search.Law{Sequent: s, Head: head}
		if i >= idempotent {
			law.Use, law.Head = search.Simplify, s.Goal.Left
		}
		switch {
		case i <= dividesSecond:
			law.Lemma = search.Composer{Steps: &p.Steps}.Follow(s, search.Citations{{Lemma: common.Lemma}})
		case !p.likely(s):
		case i >= commutes && i != idempotent:
			law.Lemma = p.ByDivisors(s, map[logic.Func][]*search.Law{f.Func(): laws}, Plan{Effort: search.Effort{Depth: 2, Width: 1}, Steps: fittedSteps / 4})
		default:
			p.establish(law, fittedSteps)
		}
		if law.Lemma != nil {
			laws[i] = law
		}
	}
	return laws
}

// divisibility is a sequent, and the laws of the common divisors that it calls.
type divisibility struct {
	ground
	laws  map[logic.Func][]*search.Law
	calls []*logic.Term // of those functions, innermost first
	plan  Plan
}

// divisibilityMethods add instances of the laws. Each list starts from those that say that the calls
// divide their arguments, and has a search after each method that adds any.
var divisibilityMethods = [...][]func(divisibility) divisibility{
	{divisibility.commuted},
	{divisibility.scaled, divisibility.greatest},
	{divisibility.greatest},
}

// ByDivisors proves s from the laws that Study.Divisors found, without induction.
func (p *Prover) ByDivisors(s logic.Sequent, laws map[logic.Func][]*search.Law, plan Plan) *certificate.Lemma {
	const searches = 8
	allowed := min(p.Steps, searches*plan.Steps)
	own := &Prover{Theory: p.Theory, Laws: slices.Clip(p.Laws), Steps: allowed, Cancelled: p.Cancelled}
	defer func() { p.Steps -= allowed - own.Steps }()
	v := divisibility{ground: own.ground(s), laws: laws, plan: plan}
	v.calls = v.collect(func(t *logic.Term) bool { return t.Op() == logic.OpCall && len(laws[t.Func()]) > 0 })
	slices.SortStableFunc(v.calls, func(t, u *logic.Term) int { return t.Depth() - u.Depth() })
	if len(v.calls) == 0 {
		return nil
	}
	for _, call := range v.calls {
		rewriting := slices.DeleteFunc(slices.Clone(laws[call.Func()][idempotent:]), func(law *search.Law) bool { return law == nil })
		own.Laws = distinct(append(own.Laws, rewriting...))
	}
	if lemma := v.matched(); lemma != nil {
		return lemma
	}
	for _, call := range v.calls {
		v.ground = v.with(slices.Concat(v.instance(dividesFirst, call, nil), v.instance(dividesSecond, call, nil))...)
	}
	if lemma := v.conclude(nil, plan); lemma != nil {
		return lemma
	}
	for _, methods := range divisibilityMethods {
		more := v
		for _, method := range methods {
			known := len(more.instances)
			if more = method(more); len(more.instances) == known {
				break
			} else if lemma := more.finish(); lemma != nil {
				return lemma
			}
		}
	}
	return nil
}

// matched leaves it to the search to match the calls with their mirror images, which it can do in each case of a hypothesis.
func (v divisibility) matched() *certificate.Lemma {
	defer func(own []*search.Law) { v.Laws = own }(v.Laws)
	if law := v.laws[v.calls[0].Func()][commutes]; law != nil {
		v.Laws = append(slices.Clip(v.Laws), law)
	}
	return v.conclude(nil, Plan{Effort: search.Effort{Depth: 1, Width: 1}, Steps: v.plan.Steps / 2})
}

// finish concludes from the instances: first from just those which say that the sides of the goal divide each other, if there are such.
func (v divisibility) finish() *certificate.Lemma {
	if len(v.terms) > 1 {
		mutual := []logic.Claim{divides(v.terms[0], v.terms[1]), divides(v.terms[1], v.terms[0])}
		if !slices.ContainsFunc(mutual, func(claim logic.Claim) bool { return !v.knows(claim) }) {
			narrow := v.ground
			narrow.relevant = func(claim logic.Claim) bool {
				return slices.ContainsFunc(append(v.Hypotheses.List(), mutual...), claim.Equal)
			}
			if lemma := narrow.conclude(nil, v.plan); lemma != nil {
				return lemma
			}
		}
	}
	return v.conclude(nil, v.plan)
}

func (v divisibility) knows(claim logic.Claim) bool {
	return slices.ContainsFunc(v.instances, func(instance *search.Instance) bool { return instance.Claim().Equal(claim) })
}

// instance returns that of a law for a call, if the law is proved.
func (v divisibility) instance(number int, call, d *logic.Term) []*search.Instance {
	law := v.laws[call.Func()][number]
	if law == nil {
		return nil
	}
	instance := instanceOf(law, law.Head.Args(), call.Args())
	for _, further := range law.Vars() {
		if !slices.Contains(law.Head.Args(), further.Term()) {
			instance.At[further] = d
		}
	}
	return []*search.Instance{search.Instantiate(instance)}
}

// commuted relates the calls that have the same arguments.
func (v divisibility) commuted() divisibility {
	for i, call := range v.calls {
		swapped := logic.Call(call.Func().Name, call.Args()[1], call.Args()[0])
		if slices.ContainsFunc(v.calls[:i], func(t *logic.Term) bool { return logic.Equal(t, swapped) }) {
			v.ground = v.with(v.instance(commutes, call, nil)...)
		}
	}
	return v
}

// divisorsAtHand returns what the sequent divides by.
func (v divisibility) divisorsAtHand() (divisors []*logic.Term) {
	for _, t := range v.collect(func(t *logic.Term) bool { return t.Op() == logic.OpDiv || t.Op() == logic.OpMod }) {
		divisors = include(divisors, t.Right())
	}
	return divisors
}

// greatest says of each call that those terms divide it which can be shown to divide its arguments.
func (v divisibility) greatest() divisibility {
	candidates := include(v.divisorsAtHand(), v.calls...)
	if _, relation, _ := v.Goal.Written(); relation == logic.RelEqual && !v.Goal.Compound() && len(v.terms) > 1 {
		candidates = include(candidates, v.terms[:2]...)
	}
	for _, call := range v.calls {
		for _, d := range candidates {
			if logic.Equal(d, call) || d.Closed() && d.Num().BitLen() < 2 || v.knows(divides(d, call)) || !v.likely(logic.Sequent{Hypotheses: v.Hypotheses, Goal: divides(d, call)}) {
				continue
			}
			for _, instance := range v.instance(greatest, call, d) {
				if v.proves(instance) {
					v.ground = v.with(instance)
				}
			}
		}
	}
	return v
}

// proves gives each premise of an instance its proof, if it can.
func (v divisibility) proves(instance *search.Instance) bool {
	for i := range instance.Premises {
		premise := &instance.Premises[i]
		if premise.Proof = v.deduce(premise.Claim, v.plan); premise.Proof == nil {
			return false
		}
	}
	return true
}

// scaled multiplies the arguments of a call by a term, where that makes them those of another call;
// or, if there is no other, by each variable that the call does not hold.
func (v divisibility) scaled() divisibility {
	factors := v.divisorsAtHand()
	for _, x := range v.Vars() {
		factors = include(factors, x.Term())
	}
	calls := v.calls
	for _, call := range calls {
		for _, d := range factors {
			scaled := logic.Call(call.Func().Name, logic.Mul(d, call.Args()[0]), logic.Mul(d, call.Args()[1]))
			if len(calls) == 1 && d.Var() != nil && !slices.Contains(subterm.Vars(call), d.Var()) {
				v.ground, v.calls = v.with(v.instance(scales, call, d)...), append(slices.Clip(v.calls), scaled)
			} else if slices.ContainsFunc(calls, func(other *logic.Term) bool { return other != call && v.alike(scaled, other) }) {
				v.ground = v.with(v.instance(scales, call, d)...)
			}
		}
	}
	return v
}

// alike reports whether two calls seem to have equal arguments.
func (v divisibility) alike(call, other *logic.Term) bool {
	return call.Func() == other.Func() && slices.EqualFunc(call.Args(), other.Args(), func(t, u *logic.Term) bool {
		return v.likely(logic.Sequent{Hypotheses: v.Hypotheses, Goal: logic.Claim{Left: t, Right: u}})
	})
}
