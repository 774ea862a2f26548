package builtin

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/internal/relevance"
	"github.com/loopw/loopw/solvers/internal/search"
)

// The steps for following advice. They are apart from the problem's budget, so
// that a poor hint costs it no proof.
const (
	premiseSteps  = 1_000_000 // for one hypothesis of a hinted lemma
	premiseBudget = 3_000_000 // for them all
	hintedBudget  = 5_000_000 // for the goal, given the instances
	// maxMatches bounds the instances of a hint that leaves variables out.
	maxMatches = 3
)

// hinted is the work on a problem's advice. Each hint becomes a hypothesis: the
// lemma's goal, provided that those of its hypotheses hold which cannot be proved.
type hinted struct {
	*attempt
	instances []*search.Instance
	given     *logic.Facts  // the problem's hypotheses, then the instances
	laws      []*search.Law // the other lemmas that are named, and their instances
	inductive bool          // there is an instance of the problem itself
	steps     int
	// trouble is the first reason why a hint may have been of no use.
	trouble string
}

// followAdvice tries to settle the problem as it is advised to. If it cannot, the answer has only steps and perhaps a detail.
func (a *attempt) followAdvice() solvers.Answer {
	h := &hinted{attempt: a, given: a.problem.Hypotheses}
	for _, hint := range a.problem.Advice.Hints {
		h.take(hint)
	}
	var answer solvers.Answer
	if !h.inductive {
		answer = h.induct(effort{Depth: 4, Width: 1}, 300_000)
	}
	if answer.Outcome == solvers.Unknown && len(h.instances)+len(h.laws) > 0 {
		answer = h.conclude()
	}
	for _, effort := range []effort{{Depth: 8, Width: 1, Novelty: 2}, {Depth: 4, Width: 3, Folded: true}} {
		if answer.Outcome == solvers.Unknown {
			answer = h.induct(effort, 1_000_000)
		}
	}
	answer.Steps, answer.Detail = h.steps, h.trouble
	return answer
}

func (h *hinted) take(hint logic.Hint) {
	measure, law := h.problem.Advice.Measure, search.Law{Sequent: h.problem.Sequent}
	own := hint.Lemma == h.problem.Name
	if !own {
		var found bool
		if law.Index, found = h.lemmas.Named(h.problem.Lemmas, hint.Lemma); !found {
			h.trouble = cmp.Or(h.trouble, "lemma "+hint.Lemma+" is not proved")
			return
		}
		law.Sequent = h.problem.Lemmas[law.Index].Sequent
	}
	terms, vars := relevance.Terms{}, law.Vars()
	for _, v := range vars {
		if at := slices.Index(hint.Names, v.Name()); at >= 0 {
			terms[v] = hint.Terms[at]
		} else if own && len(hint.Names) > 0 {
			terms[v] = v.Term()
		}
	}
	if !own && len(terms) < len(vars) {
		h.named = append(h.named, law.Index)
		h.laws = append(h.laws, &law)
	}
	if own && len(terms) < len(vars) {
		return // induct finds the instances
	}
	for _, at := range h.complete(law.Sequent, terms) {
		instance := law
		if instance.At = at; !own {
			h.laws = append(h.laws, &instance)
			h.add(hint, search.Instantiate(&instance), law.Hypotheses.Len())
			continue
		}
		for part := range measure {
			h.inductive = true
			if h.add(hint, search.Inductive(&instance, measure[:part+1]), law.Hypotheses.Len()) {
				break
			}
		}
	}
}

// complete returns the likeliest terms for the variables that a hint leaves out:
// by matching, or else the problem's variables of the same names.
func (h *hinted) complete(lemma logic.Sequent, terms relevance.Terms) (all []relevance.Terms) {
	if len(terms) == len(lemma.Vars()) {
		return []relevance.Terms{terms}
	}
	near := h.facts.Near(logic.Sequent{Hypotheses: h.given, Goal: h.problem.Goal}, h.problem.Goal, some).Sequent
	if h.given.Len() <= some {
		near.Hypotheses = h.given
	}
	if !relevance.Small(near) || !relevance.Small(lemma) {
		return nil
	}
	subject := relevance.NewSubject(near, premiseSteps)
	matches := subject.Matches(lemma, terms)
	h.steps += subject.Steps()
	for _, match := range matches[:min(len(matches), maxMatches)] {
		if match.Novel == matches[0].Novel {
			all = append(all, match.Terms)
		}
	}
	if len(all) > 0 {
		return all
	}
	own := near.Vars()
	for _, v := range lemma.Vars() {
		at := slices.IndexFunc(own, func(w *logic.Var) bool { return w.Name() == v.Name() })
		if terms[v] == nil && at < 0 {
			h.trouble = cmp.Or(h.trouble, "nothing matches the variable "+v.Name()+" of a hint")
			return nil
		} else if terms[v] == nil {
			terms[v] = own[at].Term()
		}
	}
	return []relevance.Terms{terms}
}

// add proves what it can of an instance's premises, of which the first so many are
// the lemma's hypotheses, and makes it a hypothesis. It reports whether it proved them all.
func (h *hinted) add(hint logic.Hint, instance *search.Instance, hypotheses int) (proved bool) {
	proved = true
	for i := range instance.Premises {
		premise := &instance.Premises[i]
		if h.steps < premiseBudget {
			premise.Proof = h.solve(premise.Claim, premiseSteps).Proof
		}
		if proved = proved && premise.Proof != nil; premise.Proof == nil && i < hypotheses {
			h.trouble = cmp.Or(h.trouble, fmt.Sprintf("the hint %s needs %s, which is not proved", hint.Lemma, premise.Claim))
		}
	}
	h.instances, h.given = append(h.instances, instance), h.given.With(instance.Claim())
	return proved
}

// solve works on a goal from the instances so far.
func (h *hinted) solve(goal logic.Claim, steps int) solvers.Answer {
	answer := h.inner(logic.Sequent{Hypotheses: h.given, Goal: goal}, steps).follow(asTheyStand, strategy)
	h.steps += answer.Steps
	return answer
}

// conclude works on the problem's goal from all the instances.
func (h *hinted) conclude() solvers.Answer {
	answer := h.unfoldFirst()
	if answer.Proof == nil {
		answer = h.solve(h.problem.Goal, hintedBudget)
	}
	switch answer.Outcome {
	case solvers.Counterexample:
		return answer
	case solvers.Proved:
		return h.outcome(search.Graft(search.Task{Sequent: h.problem.Sequent, Measure: h.problem.Advice.Measure, Steps: budget}, h.instances, answer.Proof))
	default:
		return solvers.Answer{}
	}
}

// unfoldFirst starts an induction from the cases of the variables on which the goal's
// patterns turn. Otherwise they would wait until its quotients had been taken apart.
func (h *hinted) unfoldFirst() solvers.Answer {
	const maxCases, steps = 3, 600_000
	s := logic.Sequent{Hypotheses: h.given, Goal: h.problem.Goal}
	if !h.inductive || !relevance.Small(s) {
		return solvers.Answer{}
	}
	var cases []*logic.Var
	h.problem.Walk(func(t *logic.Term) {
		if t.Op() != logic.OpCall || h.theory.Lookup(t.Func()) == nil {
			return
		}
		for i, arg := range t.Args() {
			if v := arg.Var(); v != nil && len(cases) < maxCases && !slices.Contains(cases, v) && search.Inspects(h.theory.Lookup(t.Func()), i) {
				cases = append(cases, v)
			}
		}
	})
	if cases == nil {
		return solvers.Answer{}
	}
	return h.outcome(search.Run(search.Task{Theory: h.theory, Sequent: s, Cases: cases, Effort: effort{Depth: 2, Width: 1}, Steps: min(steps, h.own), Cancelled: h.cancelled}))
}

// induct is one search by induction on the advised measure, if there is one, which finds its own hypotheses.
func (h *hinted) induct(effort effort, steps int) solvers.Answer {
	if len(h.problem.Advice.Measure) == 0 || !relevance.Small(h.problem.Sequent) || h.ctx.Err() != nil {
		return solvers.Answer{}
	}
	return h.outcome(search.Run(search.Task{Theory: h.theory, Sequent: h.problem.Sequent, Laws: h.laws, Measure: h.problem.Advice.Measure, Effort: effort, Steps: min(steps, h.own),
		Cancelled: h.cancelled}))
}

func (h *hinted) outcome(result search.Result) solvers.Answer {
	if h.steps += result.Steps; result.Proof == nil {
		return solvers.Answer{}
	}
	return solvers.Answer{Outcome: solvers.Proved, Proof: result.Proof}
}
