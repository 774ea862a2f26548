package builtin

import (
	"slices"
	"strings"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/internal/relevance"
	"github.com/loopw/loopw/solvers/internal/search"
)

// offerBudget is the steps for finding a lemma to offer, once all the others are spent.
const offerBudget = 1_500_000

// noteStuck remembers a case that stayed open, if there is one.
func (a *attempt) noteStuck(stuck *logic.Sequent) {
	const kept = 3
	if stuck != nil {
		a.stuck = append([]logic.Sequent{*stuck}, a.stuck[:min(len(a.stuck), kept-1)]...)
	}
}

// offer looks for a lemma that holds on tests and completes the proof, among the
// cases that stayed open. If that is soon proved, so is the problem. Otherwise the
// answer offers it, in a text that can be pasted.
func (a *attempt) offer(answer solvers.Answer) solvers.Answer {
	const maxLength = 240
	if _, undefined := a.theory.Undefined(a.selected.Sequent); undefined || a.falsified != nil {
		return answer
	}
	a.left = offerBudget
	for _, stuck := range slices.Clone(a.stuck) {
		if len(stuck.String()) > 2*maxLength || !a.provable() || !a.plausible(stuck) {
			continue
		}
		for _, lemma := range slices.Compact([]logic.Sequent{a.fewerHypotheses(stuck), stuck}) {
			lemma = renamed(concluding(lemma))
			if text := lemma.String(); len(text) > maxLength || strings.Contains(text, "...") {
				continue
			}
			proof, forward := a.proveWith(lemma)
			if proof == nil {
				continue
			}
			a.left = offerBudget
			switch own := a.solveAside(lemma, offerBudget/2); own.Outcome {
			case solvers.Proved:
				supply(proof, len(a.problem.Lemmas), &certificate.Lemma{Sequent: lemma, Proof: own.Proof}, map[*certificate.Step]bool{})
				return solvers.Answer{Outcome: solvers.Proved, Proof: proof, Steps: answer.Steps + own.Steps}
			case solvers.Unknown, solvers.OutOfSteps:
				if forward {
					answer.Stuck = &lemma
				}
			default:
			}
			return answer
		}
	}
	return answer
}

// proveWith runs the first stages that would use the lemma, were it the user's last.
// It also reports whether the lemma is a step forward: it is simpler than the
// problem, or leaves an induction to do. Any other is only the problem unfolded.
func (a *attempt) proveWith(lemma logic.Sequent) (proof *certificate.Proof, forward bool) {
	const steps = offerBudget / 15
	a.circles = [len(a.circles)]circle{{laws: []*search.Law{{Sequent: lemma, Index: len(a.problem.Lemmas)}}, left: a.left}}
	a.instantiate(steps)
	a.citing(func() {
		a.split(effort{Depth: 8, Width: 1}, steps)
		forward = a.proof == nil || relevance.Weight(lemma) < relevance.Weight(a.selected.Sequent) ||
			len(relevance.Functions(lemma)) < len(relevance.Functions(a.selected.Sequent))
		a.induct(plan{Effort: effort{Depth: 3, Width: 1}, Measures: 2, Steps: steps})
	})
	proof, a.left, a.proof = a.proof, a.circles[0].left, nil
	return proof, forward
}

// supply makes the steps that cite the user's lemma of an index cite a proved one.
func supply(proof *certificate.Proof, index int, lemma *certificate.Lemma, seen map[*certificate.Step]bool) {
	for pending := []*certificate.Step{proof.Root}; len(pending) > 0; {
		step := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; step == nil || seen[step] {
			continue
		}
		if seen[step], pending = true, append(pending, step.Premises...); step.Lemma != nil {
			supply(step.Lemma.Proof, index, lemma, seen)
		} else if step.Rule == certificate.Cite && step.Index == index {
			step.Lemma = lemma
		}
	}
}

// fewerHypotheses leaves out those without which s still holds on tests.
func (a *attempt) fewerHypotheses(s logic.Sequent) logic.Sequent {
	for i := s.Hypotheses.Len() - 1; i >= 0 && a.left > 0; i-- {
		if fewer := (logic.Sequent{Hypotheses: logic.FactsOf(slices.Delete(s.Hypotheses.List(), i, i+1)...), Goal: s.Goal}); a.plausible(fewer) {
			s = fewer
		}
	}
	return s
}

// concluding denies the last hypothesis, where the goal is $.
func concluding(s logic.Sequent) logic.Sequent {
	if s.Hypotheses == nil || !s.Goal.Equal(logic.Falsehood()) {
		return s
	}
	return logic.Sequent{Hypotheses: s.Hypotheses.Older(), Goal: logic.Holds(logic.Negate(s.Hypotheses.Newest().Condition()))}
}

// renamed gives each variable a name of its own, with the fewest primes.
func renamed(s logic.Sequent) logic.Sequent {
	var rename logic.Substitution
	taken := map[string]bool{"_": true, "": true}
	for _, v := range s.Vars() {
		name := strings.TrimRight(v.Name(), "'")
		if name == "" || strings.ContainsAny(name, "#@ ") {
			name = "x"
		}
		for taken[name] {
			name += "'"
		}
		taken[name] = true
		rename.Bind(v, logic.NewVar(name, logic.Span{}).Term())
	}
	return search.MapTerms(s, rename.Term)
}
