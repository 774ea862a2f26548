package search

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/logic/polynomial"
)

// Instance is a law at given terms, which any method can then take for one more hypothesis.
type Instance struct {
	law *Law
	// part is that of the measure which falls, if the law is the sequent being proved, and else -1.
	part       int
	conclusion logic.Claim
	// Premises are the law's hypotheses at the terms, then what the measure must do.
	Premises []Premise
}

// Premise is what an instance needs.
type Premise struct {
	logic.Claim
	// Proof, if there is one, is from the sequent's hypotheses and then the Claims of the earlier instances.
	Proof *certificate.Proof
}

// Instantiate returns the instance of a law that has a term for every variable.
func Instantiate(law *Law) *Instance {
	at := law.substitution()
	instance := &Instance{law: law, part: -1, conclusion: at.Claim(law.Goal)}
	for _, hypothesis := range law.Hypotheses.List() {
		instance.Premises = append(instance.Premises, Premise{Claim: at.Claim(hypothesis)})
	}
	return instance
}

// Inductive is Instantiate for the sequent being proved, where the last part of the measure falls and no other rises.
func Inductive(law *Law, measure []*logic.Term) *Instance {
	instance, at := Instantiate(law), law.substitution()
	instance.part = len(measure) - 1
	for i, part := range measure {
		relation := logic.RelAtMost
		if i == instance.part {
			relation = logic.RelBelow
		}
		instance.Premises = append(instance.Premises, Premise{Claim: logic.Relate(at.Term(part), relation, part)})
	}
	return instance
}

func (law *Law) substitution() *logic.Substitution {
	var at logic.Substitution
	for _, v := range law.Vars() {
		at.Bind(v, law.At[v])
	}
	return &at
}

// Claim says that the premises without a proof imply the law's goal.
func (i *Instance) Claim() logic.Claim {
	claim := i.conclusion
	for _, premise := range slices.Backward(i.Premises) {
		if premise.Proof == nil {
			claim = logic.Holds(logic.Implies(premise.Condition(), claim.Condition()))
		}
	}
	return claim
}

// Graft turns a proof that has the Claims of the instances after the task's
// hypotheses into one of the task itself, which has no Positions. What that
// proof does not use is left out.
func Graft(task Task, instances []*Instance, proof *certificate.Proof) Result {
	measure := task.Measure
	// Only the shape of the claims matters here, so nothing is unfolded.
	task.Theory, task.Measure, task.Effort = new(logic.Theory), nil, Effort{Depth: 2, Width: 2}
	result := attempt(task, func(p *prover) *fact {
		g := &grafter{prover: p, measure: measure, instances: instances, claims: make([]*fact, len(instances)), contexts: []*logic.Facts{task.Hypotheses}}
		for i, instance := range instances {
			g.contexts = append(g.contexts, g.contexts[i].With(instance.Claim()))
		}
		return g.replay(len(instances), task.Goal, proof, p.denial())
	})
	if result.Proof != nil {
		result.Proof.Measure = measure
	}
	return result
}

type grafter struct {
	*prover
	measure   []*logic.Term
	instances []*Instance
	claims    []*fact        // those of the instances that are needed so far
	contexts  []*logic.Facts // the hypotheses with the first so many claims
}

// The levels of the assumptions: that an instance's claim fails, and that one of its premises does.
const claimLevel, premiseLevel = 1, 2

// replay copies a proof of the goal from the first so many instances, with other
// steps for those and for the denial of its goal, and returns its contradiction.
func (g *grafter) replay(instances int, goal logic.Claim, proof *certificate.Proof, denial *fact) *fact {
	if proof.Root == nil || proof.Measure != nil { // it holds only as a whole
		proof = Conclude(&certificate.Lemma{Sequent: logic.Sequent{Hypotheses: g.contexts[instances], Goal: goal}, Proof: proof}, nil)
	}
	copies := map[*certificate.Step]*certificate.Step{}
	var visit func(*certificate.Step) *certificate.Step
	visit = func(step *certificate.Step) *certificate.Step {
		switch {
		case step.Rule == certificate.Denial:
			return &denial.step
		case step.Rule == certificate.Hypothesis && step.Index >= g.Hypotheses.Len():
			return &g.claim(step.Index - g.Hypotheses.Len()).step
		case copies[step] == nil:
			g.Spend(1)
			own := *step
			own.Premises = make([]*certificate.Step, len(step.Premises))
			for i, premise := range step.Premises {
				own.Premises[i] = visit(premise)
			}
			copies[step] = &own
		}
		return copies[step]
	}
	return &fact{constraint: nonNegative(number(-1)), step: *visit(proof.Root), open: denial.open}
}

// claim proves the Claim of instance number n.
func (g *grafter) claim(n int) *fact {
	if g.claims[n] != nil {
		return g.claims[n]
	}
	instance := g.instances[n]
	t := &trigger{Law: instance.law, vars: instance.law.Vars(), inductive: instance.part >= 0}
	at := &polynomial.Reader{Ring: &g.Ring, Values: map[*logic.Var]poly{}}
	for _, v := range t.vars {
		at.Values[v] = g.reader.Term(t.At[v])
	}
	claim := g.reader.Claim(instance.Claim())
	fails := g.assume(g.Not(claim), claimLevel)
	var premises []*fact
	for i, want := range g.needs(instance, at) {
		have := fails
		if premise := instance.Premises[i]; want.True() {
			continue
		} else if premise.Proof != nil {
			denial := g.assume(g.Not(g.reader.Claim(premise.Claim)), premiseLevel)
			have = g.discharge(denial, g.replay(n, premise.Claim, premise.Proof, denial), premiseLevel)
		}
		if !same(have.constraint, want) {
			denial := g.assume(g.Not(want), premiseLevel)
			have = g.discharge(denial, g.clash(have, denial), premiseLevel)
		}
		premises = append(premises, have)
	}
	if g.claims[n] = g.cite(t, at, max(instance.part, 0), premises); !same(g.claims[n].constraint, claim) || g.claims[n].open.has(claimLevel) {
		g.claims[n] = g.discharge(fails, g.clash(g.claims[n], fails), claimLevel)
	}
	return g.claims[n]
}

// needs returns the instance's premises as the checker reads them.
func (g *grafter) needs(instance *Instance, at *polynomial.Reader) (needs []constraint) {
	for _, hypothesis := range instance.law.Hypotheses.List() {
		needs = append(needs, at.Claim(hypothesis))
	}
	for i, part := range g.measure[:instance.part+1] {
		fall := g.Sub(g.reader.Term(part), at.Term(part))
		if i == instance.part {
			fall = g.Shift(fall, -1)
		}
		needs = append(needs, nonNegative(fall))
	}
	return needs
}

// clash returns the contradiction between two facts, one of which denies the other or a part of it.
func (g *grafter) clash(f, other *fact) *fact {
	contradiction := g.opposed(g.conjuncts(g.conjuncts(nil, f, premiseLevel), other, premiseLevel))
	if contradiction == nil {
		s := &state{prover: g.prover, level: premiseLevel}
		s.add(f, other)
		contradiction = s.refute(g.Depth)
	}
	if contradiction == nil {
		polynomial.Abort(polynomial.ErrOutOfFuel)
	}
	return contradiction
}

// opposed returns the contradiction between a fact and its very negation, if there are two such.
func (g *grafter) opposed(facts []*fact) *fact {
	for i, f := range facts {
		for _, other := range facts[:i] {
			if !same(f.constraint, g.Not(other.constraint)) {
				continue
			} else if f.Relation == polynomial.NonNegative {
				return g.plus(f, number(1), other)
			}
			return g.plus(f, number(-1), other)
		}
	}
	return nil
}
