package builtin

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/logic/polynomial"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/internal/search"
)

// The most that an explanation lists, of lemmas and of anything else.
const maxLemmasShown, maxItemsShown = 20, 6

// Explain returns a checked proof of the problem for a person: a line for the
// problem, and one for each lemma that the prover found.
func Explain(problem solvers.Problem, proof *certificate.Proof) string {
	e := explainer{problem: problem}
	s := problem.Sequent
	if lemma := restatement(s, proof); lemma != nil {
		s, proof = lemma.Sequent, lemma.Proof
	}
	lines := []string{e.describe(s, proof)}
	for i := 0; i < min(len(e.found), maxLemmasShown); i++ {
		lines = append(lines, fmt.Sprintf("[%d] %s", i+1, e.found[i].Sequent), "    "+e.describe(e.found[i].Sequent, e.found[i].Proof))
	}
	if len(e.found) > maxLemmasShown {
		lines = append(lines, "and more lemmas")
	}
	return strings.Join(lines, "\n")
}

// restatement returns the lemma that is the sequent itself, less some
// hypotheses, where the proof only cites that.
func restatement(s logic.Sequent, proof *certificate.Proof) *certificate.Lemma {
	if proof.Root == nil {
		return nil
	}
	for _, step := range append([]*certificate.Step{proof.Root}, proof.Root.Premises...) {
		if step.Lemma != nil && step.Lemma.Goal == s.Goal {
			return step.Lemma
		}
	}
	return nil
}

type explainer struct {
	problem solvers.Problem
	found   []*certificate.Lemma
}

// summary is what one proof does, apart from arithmetic.
type summary struct {
	*explainer
	goal                    logic.Claim
	inner                   int // how many cases, each a lemma, the step at hand is within
	seen                    map[*certificate.Step]bool
	inductive               bool
	hypotheses              map[int]bool
	functions, cases, cited []string
}

func (e *explainer) describe(sequent logic.Sequent, proof *certificate.Proof) string {
	if !sequent.Goal.Compound() && len(proof.Given) == 0 && (proof.Root == nil || proof.Root.Rule == certificate.Denial && sequent.Goal.Left.Op() != logic.OpSub) {
		return "both sides are the same polynomial"
	}
	s := summary{explainer: e, goal: sequent.Goal, seen: map[*certificate.Step]bool{}, hypotheses: map[int]bool{}}
	parts := []string{"by arithmetic"}
	if proof.Root != nil {
		s.visit(proof.Root)
	} else if sequent.Goal.Compound() {
		parts[0] = "by logic"
	}
	for _, i := range proof.Given {
		s.hypotheses[i] = true
	}
	if s.inductive {
		var measure []string
		for _, part := range proof.Measure[:s.measureParts()] {
			measure = append(measure, part.String())
		}
		parts[0] = "by induction on " + strings.Join(measure, ", then ")
	}
	var hypotheses []string
	for _, i := range slices.Sorted(maps.Keys(s.hypotheses)) {
		note(&hypotheses, sequent.Hypotheses.At(i).String)
	}
	parts = appendList(parts, "from ", hypotheses)
	parts = appendList(parts, "cases on ", s.cases)
	parts = appendList(parts, "unfolding ", s.functions)
	return strings.Join(appendList(parts, "using ", s.cited), "; ")
}

func (s *summary) measureParts() (parts int) {
	for step := range s.seen {
		if step.Rule == certificate.Induct {
			parts = max(parts, step.Index+1)
		}
	}
	return parts
}

func appendList(parts []string, heading string, items []string) []string {
	if len(items) > maxItemsShown {
		items = append(items[:maxItemsShown], "...")
	} else if len(items) == 0 {
		return parts
	}
	return append(parts, heading+strings.Join(items, ", "))
}

func note(list *[]string, item func() string) {
	if len(*list) <= maxItemsShown {
		if text := item(); !slices.Contains(*list, text) {
			*list = append(*list, text)
		}
	}
}

func (s *summary) visit(step *certificate.Step) {
	if s.seen[step] {
		return
	}
	s.seen[step] = true
	switch step.Rule {
	case certificate.Hypothesis:
		if s.inner == 0 {
			s.hypotheses[step.Index] = true
		}
	case certificate.Induct:
		s.inductive = true
	case certificate.Unfold, certificate.Evaluate:
		note(&s.functions, func() string { return step.Polys[0].Atom().Name })
	case certificate.Cite:
		if s.visitCase(step.Lemma) {
			break
		}
		name := s.name(step)
		note(&s.cited, func() string { return name })
	case certificate.Discharge:
		if assumed := step.Premises[0]; step.Index == search.CaseSplit {
			c := polynomial.Constraint{Poly: assumed.Polys[0], Relation: polynomial.Relation(assumed.Index)}
			note(&s.cases, func() string {
				if claim, short := search.Spell(c); short {
					return claim.String()
				}
				return "..."
			})
		}
	}
	for _, premise := range step.Premises {
		s.visit(premise)
	}
}

// visitCase takes a lemma for a part of the proof itself, if it proves the goal or a
// conjunct of that without an induction of its own. It reports whether it did.
func (s *summary) visitCase(lemma *certificate.Lemma) bool {
	if lemma == nil || lemma.Proof.Root == nil || lemma.Proof.Measure != nil || !conjunct(lemma.Goal.Condition(), s.goal.Condition()) {
		return false
	}
	if lemma.Hypotheses != nil {
		if first := lemma.Hypotheses.At(0); first.Left.Var() != nil && first.Right.Var() == nil {
			note(&s.cases, first.String)
		}
	}
	s.inner++
	s.visit(lemma.Proof.Root)
	s.inner--
	return true
}

func conjunct(part, whole *logic.Term) bool {
	for ; whole.Op() == logic.OpAnd && !logic.Equal(part, whole); whole = whole.Left() {
		if logic.Equal(part, whole.Right()) {
			return true
		}
	}
	return logic.Equal(part, whole)
}

func (e *explainer) name(citation *certificate.Step) string {
	if citation.Lemma == nil {
		return "lemma " + e.problem.Lemmas[citation.Index].Name
	}
	if !slices.Contains(e.found, citation.Lemma) {
		e.found = append(e.found, citation.Lemma)
	}
	return fmt.Sprintf("[%d]", slices.Index(e.found, citation.Lemma)+1)
}
