package builtin

import (
	"cmp"
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/internal/induction"
	"github.com/loopw/loopw/solvers/internal/relevance"
	"github.com/loopw/loopw/solvers/internal/search"
)

// solveAside runs the whole strategy on another sequent, at this problem's cost. It
// uses the formulas and no lemma of the user's, and few of its stages set anything aside in their turn.
func (a *attempt) solveAside(s logic.Sequent, steps int) solvers.Answer {
	inner := a.attempt(a.ctx, solvers.Problem{Sequent: s, Steps: max(1, min(steps, a.left))})
	inner.aside, inner.laws, inner.study = true, slices.Clip(a.formulas), a.study.Aside()
	answer := inner.follow(a.strategy)
	a.left -= answer.Steps
	return answer
}

// restated returns a proved sequent as an instance. A variable that is given no term stands for itself.
func restated(s logic.Sequent, proof *certificate.Proof, at relevance.Terms) *search.Instance {
	law := &search.Law{Sequent: s, Lemma: &certificate.Lemma{Sequent: s, Proof: proof}, At: relevance.Terms{}}
	for _, v := range s.Vars() {
		law.At[v] = cmp.Or(at[v], v.Term())
	}
	return search.Instantiate(law)
}

// graft takes a proof that has the instances after the problem's hypotheses, if there is one.
func (a *attempt) graft(instances []*search.Instance, proof *certificate.Proof) {
	if proof != nil {
		result := search.Graft(search.Task{Sequent: a.problem.Sequent, Steps: budget}, instances, proof)
		a.left, a.proof = a.left-result.Steps, result.Proof
	}
}

// outgrow refutes an equation among the hypotheses by showing that, where the goal
// fails, one side is always the larger. That suits induction, as the equation does not.
func (a *attempt) outgrow(steps int) {
	const maxHypotheses = 4
	s := a.selected.Sequent
	if a.aside || s.Hypotheses.Len() > maxHypotheses || !relevance.Small(s) {
		return
	}
	claims := s.Hypotheses.List()
	if !s.Goal.Equal(logic.Falsehood()) {
		claims = append(claims, logic.Holds(logic.Negate(s.Goal.Condition())))
	}
	for i, claim := range claims {
		left, relation, right := claim.Written()
		if alone := (logic.Sequent{Goal: claim}); relation != logic.RelEqual || claim.Compound() || !relevance.Grows(alone) {
			continue
		}
		rest := logic.FactsOf(slices.Concat(claims[:i], claims[i+1:])...)
		for _, goal := range [...]logic.Claim{logic.Relate(left, logic.RelBelow, right), logic.Relate(right, logic.RelBelow, left)} {
			stronger := logic.Sequent{Hypotheses: rest, Goal: goal}
			if !a.provable() || !a.plausible(stronger) || a.plausible(logic.Sequent{Hypotheses: rest, Goal: logic.Falsehood()}) {
				continue
			}
			if proof := a.solveAside(stronger, steps).Proof; proof != nil {
				a.assume([]*search.Instance{restated(stronger, proof, nil)}, steps)
			}
			return
		}
	}
}

// generalise puts a variable for each compound argument that holds no call, if
// the claim still holds on tests. An induction can then follow that argument.
func (a *attempt) generalise(steps int) {
	s := a.selected.Sequent
	if a.aside || !a.provable() || !relevance.Small(s) {
		return
	}
	var names logic.TermMap[*logic.Term]
	at := relevance.Terms{}
	s.Walk(func(t *logic.Term) {
		for arg := range t.Parts {
			alone := logic.Sequent{Goal: logic.Claim{Left: arg, Right: arg}}
			if _, named := names.Get(arg); t.Op() == logic.OpCall && !named && arg.Var() == nil && !arg.Closed() && !relevance.Grows(alone) {
				v := logic.NewVar(string(rune('a'+len(at)%26)), logic.Span{})
				names.Set(arg, v.Term())
				at[v] = arg
			}
		}
	})
	var name func(*logic.Term) *logic.Term
	name = func(t *logic.Term) *logic.Term {
		if v, named := names.Get(t); named {
			return v
		}
		return t.Map(name)
	}
	if general := search.MapTerms(s, name); len(at) > 0 && a.plausible(general) {
		if proof := a.solveAside(general, steps).Proof; proof != nil {
			a.assume([]*search.Instance{restated(general, proof, at)}, steps)
		}
	}
}

// resume takes an argument 0 in an equation for a count that a loop starts from: started
// from r, it has r more to show, perhaps only while r is below another of its arguments.
func (a *attempt) resume(steps int) {
	s := a.selected.Sequent
	left, relation, right := s.Goal.Written()
	if !a.provable() || relation != logic.RelEqual || !relevance.Small(s) {
		return
	}
	r := logic.NewVar("r", logic.Span{})
	for _, sides := range [...][2]*logic.Term{{left, right}, {right, left}} {
		if sides[0].Op() != logic.OpCall || !slices.Contains(sides[0].Args(), logic.Zero()) {
			continue
		}
		args := slices.Clone(sides[0].Args())
		args[slices.Index(args, logic.Zero())] = r.Term()
		for _, stronger := range resumptions(s.Hypotheses, logic.Call(sides[0].Func().Name, args...), sides[1], r) {
			if !a.provable() || !a.plausible(stronger) {
				continue
			}
			if proof := a.solveAside(stronger, steps).Proof; proof != nil {
				a.assume([]*search.Instance{restated(stronger, proof, relevance.Terms{r: logic.Zero()})}, steps)
			}
			return
		}
	}
}

// resumptions says that the call gives the value with r added to one of the call's variables.
func resumptions(hypotheses *logic.Facts, call, value *logic.Term, r *logic.Var) (all []logic.Sequent) {
	others := slices.DeleteFunc(slices.Clone(call.Args()), func(arg *logic.Term) bool { return arg.Var() == nil || arg.Var() == r })
	for _, count := range others {
		var more logic.Substitution
		more.Bind(count.Var(), logic.Add(count, r.Term()))
		s := logic.Sequent{Hypotheses: hypotheses, Goal: logic.Claim{Left: call, Right: more.Term(value)}}
		all = append(all, s)
		for _, bound := range others {
			if bound != count {
				all = append(all, logic.Sequent{Hypotheses: hypotheses.With(logic.Relate(r.Term(), logic.RelBelow, bound)), Goal: s.Goal})
			}
		}
	}
	return all
}

// plausible reports whether tests find no fault in s.
func (a *attempt) plausible(s logic.Sequent) bool {
	prover := induction.Prover{Theory: a.theory}
	defer func() { a.left += prover.Steps }()
	return prover.Plausible(s)
}
