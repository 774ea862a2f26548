package induction

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/solvers/internal/search"
)

// ground is a sequent, with instances of laws at its own terms as further hypotheses.
// It serves where matching cannot tell which instances to take.
type ground struct {
	*Prover
	logic.Sequent
	// terms are the sides of its claims, with all unfolded that takes no case split.
	terms     []*logic.Term
	instances []*search.Instance
	cases     []*logic.Var // of which to ask first whether they are 0
	// relevant, if given, selects the hypotheses and instances that a search sees.
	relevant func(logic.Claim) bool
}

func (p *Prover) ground(s logic.Sequent) ground {
	const steps = 50_000
	g := ground{Prover: p, Sequent: s}
	for _, claim := range append([]logic.Claim{s.Goal}, s.Hypotheses.List()...) {
		left, _, right := claim.Written()
		for _, side := range [...]*logic.Term{left, right} {
			normal, spent := search.Normalise(search.Task{Theory: p.Theory, Sealed: true, Steps: min(steps, p.Steps)}, side)
			if p.Steps -= spent; normal != nil {
				g.terms = append(g.terms, normal)
			}
		}
	}
	return g
}

// collect returns the first few subterms that pass a test, each once, outermost first.
func (g ground) collect(test func(*logic.Term) bool) (found []*logic.Term) {
	const most = 10
	var w logic.Walker
	for _, t := range g.terms {
		w.Walk(t, func(part *logic.Term) {
			if g.Steps--; len(found) < most && test(part) {
				found = include(found, part)
			}
		})
	}
	return found
}

func include(terms []*logic.Term, more ...*logic.Term) []*logic.Term {
	for _, t := range more {
		if !slices.ContainsFunc(terms, func(u *logic.Term) bool { return logic.Equal(t, u) }) {
			terms = append(terms, t)
		}
	}
	return terms
}

func (g ground) with(instances ...*search.Instance) ground {
	g.instances = slices.Concat(g.instances, instances)
	return g
}

// instanceOf returns a law at terms for some of its variables. The others stand for themselves.
func instanceOf(law *search.Law, vars, terms []*logic.Term) *search.Law {
	instance := *law
	instance.At = itself(law.Sequent).at
	for i, v := range vars {
		instance.At[v.Var()] = terms[i]
	}
	return &instance
}

// deduce proves a goal from the hypotheses and the instances, without induction.
func (g ground) deduce(goal logic.Claim, plan Plan) *certificate.Proof {
	if !g.working() {
		return nil
	}
	s, positions := logic.Sequent{Goal: goal}, []int{}
	claims := g.Hypotheses.List()
	for _, instance := range g.instances {
		claims = append(claims, instance.Claim())
	}
	for i, claim := range claims {
		if g.relevant == nil || g.relevant(claim) {
			s.Hypotheses, positions = s.Hypotheses.With(claim), append(positions, i)
		}
	}
	result := search.Run(search.Task{Theory: g.Theory, Sequent: s, Positions: positions, Laws: g.Laws, Sealed: true, Cases: g.cases, Effort: plan.Effort, Steps: min(plan.Steps, g.Steps)})
	g.Steps -= result.Steps
	return result.Proof
}

// conclude returns the sequent as a lemma, or nil. The measure is for the instances of the sequent itself.
func (g ground) conclude(measure []*logic.Term, plan Plan) *certificate.Lemma {
	const steps = 1_000_000
	proof := g.deduce(g.Goal, plan)
	if proof == nil {
		return nil
	}
	result := search.Graft(search.Task{Sequent: g.Sequent, Measure: measure, Steps: steps}, g.instances, proof)
	if g.Steps -= result.Steps; result.Proof == nil {
		return nil
	}
	return &certificate.Lemma{Sequent: g.Sequent, Proof: result.Proof}
}
