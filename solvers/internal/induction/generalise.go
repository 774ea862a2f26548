package induction

import (
	"maps"
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers/internal/relevance"
	"github.com/loopw/loopw/solvers/internal/search"
)

// guess is a sequent of which a stuck subgoal is the instance at some terms.
type guess struct {
	logic.Sequent
	at       map[*logic.Var]*logic.Term
	division *search.Division // of the sequent as a law
}

func itself(s logic.Sequent) guess {
	g := guess{Sequent: s, at: map[*logic.Var]*logic.Term{}}
	for _, v := range s.Vars() {
		g.at[v] = v.Term()
	}
	return g
}

// generalise proves a stuck subgoal, or something more general, by an induction
// of its own. It returns the steps that it took, out of those given.
func (p *Prover) generalise(stuck logic.Sequent, plan Plan, steps int) (*search.Law, int) {
	if !relevance.Small(stuck) {
		return nil, 0
	}
	if p.failed == nil {
		p.failed = map[string]bool{}
	}
	inner := &Prover{Theory: p.Theory, Laws: p.Laws, Steps: steps, Cancelled: p.Cancelled, failed: p.failed}
	plan = Plan{Effort: search.Effort{Depth: 3, Width: 1}, Measures: 3, Steps: steps / 6, Nesting: plan.Nesting - 1}
	for _, g := range generalisations(stuck) {
		key := logic.Printer{Limit: 2000}.Sequent(g.Sequent)
		if inner.Steps -= len(key); inner.Steps <= 0 || p.failed[key] || !inner.Plausible(g.Sequent) {
			continue
		}
		if lemma := inner.Prove(g.Sequent, plan); lemma != nil {
			return &search.Law{Sequent: g.Sequent, Lemma: lemma, At: g.at}, steps - inner.Steps
		}
		p.failed[key] = true
	}
	return nil, steps - inner.Steps
}

// generalisations returns the subgoal without and with its hypotheses, each
// first with variables in place of terms that it repeats.
func generalisations(stuck logic.Sequent) []guess {
	bases := []logic.Sequent{{Goal: stuck.Goal}}
	if stuck.Hypotheses != nil {
		bases = append(bases, stuck)
	}
	var guesses []guess
	for _, base := range bases {
		for _, term := range repeated(base) {
			guesses = append(guesses, itself(base).abstract(term))
		}
		guesses = append(guesses, itself(base))
	}
	return guesses
}

// repeated returns a few compound terms that stand more than once in s and at
// least once as an argument, the largest first.
func repeated(s logic.Sequent) []*logic.Term {
	const most = 3
	var counts logic.TermMap[int]
	var arguments []*logic.Term
	s.Walk(func(t *logic.Term) {
		count, _ := counts.Get(t)
		if counts.Set(t, count+1); t.Op() == logic.OpCall {
			arguments = append(arguments, t.Args()...)
		}
	})
	var terms []*logic.Term
	slices.SortStableFunc(arguments, func(t, u *logic.Term) int { return u.Size() - t.Size() })
	for _, t := range arguments {
		count, _ := counts.Get(t)
		if counts.Set(t, 0); count > 1 && t.Var() == nil && !t.Closed() && len(terms) < most {
			terms = append(terms, t)
		}
	}
	return terms
}

// abstract puts a new variable in place of a term.
func (g guess) abstract(term *logic.Term) guess {
	v := variable("z")
	general := g.replace(term, v)
	general.at[v.Var()] = term
	return general
}

// replace puts one term in place of another. The sequent must be relevance.Small.
func (g guess) replace(term, by *logic.Term) guess {
	var replace func(*logic.Term) *logic.Term
	replace = func(t *logic.Term) *logic.Term {
		if logic.Equal(t, term) {
			return by
		}
		return t.Map(replace)
	}
	return guess{Sequent: search.MapTerms(g.Sequent, replace), at: maps.Clone(g.at)}
}
