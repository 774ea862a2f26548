// Package induction proves sequents by induction, and discovers the lemmas that
// this takes: closed forms and laws of functions, and generalised subgoals.
// Every guess is tested by evaluation first, and counts only once it is proved.
package induction

import (
	"cmp"
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/solvers/internal/counterexample"
	"github.com/loopw/loopw/solvers/internal/search"
	"github.com/loopw/loopw/solvers/internal/subterm"
)

// Prover proves sequents from a set of laws, within one budget.
type Prover struct {
	Theory *logic.Theory
	Laws   []*search.Law
	// Steps is what is left of the budget.
	Steps int
	// Cancelled, if given, is asked before each attempt.
	Cancelled func() bool
	// Stuck is where the first attempt at the last sequent stopped.
	Stuck *logic.Sequent

	failed    map[string]bool // generalisations that were tried in vain
	equations map[*logic.Function]*search.Law
}

func (p *Prover) working() bool { return p.Steps > 0 && (p.Cancelled == nil || !p.Cancelled()) }

// Plan says how hard to try.
type Plan struct {
	search.Effort
	Measures int // how many measures to try
	Steps    int // for each
	Nesting  int // how deep stuck subgoals may become lemmas
	// Method, if given, is used in place of Prove.
	Method   func(*Prover, logic.Sequent, Plan) *certificate.Lemma
	Report   bool // set the Prover's Stuck
	division *search.Division
}

// Prove returns s as a lemma, or nil.
func (p *Prover) Prove(s logic.Sequent, plan Plan) *certificate.Lemma {
	if plan.Folded {
		return p.prove(s, plan, slices.DeleteFunc(slices.Clone(p.Laws), func(law *search.Law) bool { return bound(law) && !compares(law) }))
	}
	// Discovered bounds often only get in the way, and make a proof harder to read.
	rewriting := slices.DeleteFunc(slices.Clone(p.Laws), bound)
	if first := plan; len(rewriting) < len(p.Laws) && plan.Novelty == 0 {
		first.Steps, first.Measures = plan.Steps/2, min(plan.Measures, 2)
		if lemma := p.prove(s, first, rewriting); lemma != nil {
			return lemma
		}
	}
	return p.prove(s, plan, p.Laws)
}

// bound reports whether a law was discovered, and only adds facts.
func bound(law *search.Law) bool { return law.Use == search.Match && law.Lemma != nil }

// compares reports whether a law says that one call is at most another.
func compares(law *search.Law) bool {
	left, relation, right := law.Goal.Written()
	return relation == logic.RelAtMost && left.Op() == logic.OpCall && right.Op() == logic.OpCall
}

func (p *Prover) prove(s logic.Sequent, plan Plan, laws []*search.Law) *certificate.Lemma {
	var stuck *logic.Sequent
	measures := p.measures(s)
	for _, measure := range measures[:min(len(measures), plan.Measures)] {
		if !p.working() {
			break
		}
		task := search.Task{Theory: p.Theory, Sequent: s, Laws: laws, Cancelled: p.Cancelled, Measure: measure, Division: plan.division,
			Report: plan.Report && stuck == nil, Effort: plan.Effort, Steps: min(plan.Steps, p.Steps)}
		if plan.Nesting > 0 {
			task.Generalise = func(stuck logic.Sequent, steps int) (*search.Law, int) { return p.generalise(stuck, plan, steps) }
		}
		result := search.Run(task)
		if p.Steps -= result.Steps; result.Proof != nil {
			return &certificate.Lemma{Sequent: s, Proof: result.Proof}
		}
		stuck = cmp.Or(stuck, result.Stuck)
	}
	p.Stuck = stuck
	return nil
}

// Plausible reports whether s holds at some small values and fails at none.
func (p *Prover) Plausible(s logic.Sequent) bool { return p.passes(s, 8_000) }

// likely is Plausible at a fraction of the cost, for a guess whose proof would soon fail.
func (p *Prover) likely(s logic.Sequent) bool { return p.passes(s, 1_500) }

func (p *Prover) passes(s logic.Sequent, steps int) bool {
	const patience, largest = 1000, 14
	finder := counterexample.New(p.Theory, s, patience)
	refuted := finder.Enumerate(largest, steps) != nil || finder.Repair(nil, steps/3) != nil
	p.Steps -= finder.Steps * search.EvaluationCost
	return !refuted
}

// measures returns the measures worth trying, the likeliest first. They are made
// of the variables on which the recursions in s turn.
func (p *Prover) measures(s logic.Sequent) [][]*logic.Term {
	const maxVars = 5
	vars, weight := s.Vars(), map[*logic.Var]int{}
	s.Walk(func(t *logic.Term) {
		if t.Op() == logic.OpPow {
			new(logic.Walker).Walk(t.Right(), func(part *logic.Term) { weight[part.Var()] += 3 })
		}
		if t.Op() != logic.OpCall {
			return
		}
		function := p.Theory.Lookup(t.Func())
		for i, arg := range t.Args() {
			if function == nil || !p.recursesOn(function, i, 0) {
				continue
			}
			new(logic.Walker).Walk(arg, func(part *logic.Term) {
				p.Steps--
				if weight[part.Var()] += 2; part == arg {
					weight[part.Var()]++
				}
				if countsDown(function, i) {
					weight[part.Var()]++
				}
			})
		}
	})
	var parts []*logic.Term
	slices.SortStableFunc(vars, func(v, w *logic.Var) int { return weight[w] - weight[v] })
	for _, v := range vars {
		if weight[v] > 0 && len(parts) < maxVars {
			parts = append(parts, v.Term())
		}
	}
	var measures [][]*logic.Term
	for i, first := range parts {
		measures = append(measures, slices.Concat([]*logic.Term{first}, parts[:i], parts[i+1:]))
	}
	if len(parts) > 1 {
		sum := parts[0]
		for _, part := range parts[1:] {
			sum = logic.Add(sum, part)
		}
		measures = slices.Insert(measures, 2, []*logic.Term{sum})
	}
	if len(parts) > 2 {
		for _, measure := range slices.Clone(measures) {
			if len(measure) > 1 {
				measure = slices.Clone(measure)
				slices.Reverse(measure[1:])
				measures = append(measures, measure)
			}
		}
	}
	for _, v := range vars[len(parts):min(len(vars), maxVars)] {
		if len(parts) > 0 {
			measures = append(measures, append([]*logic.Term{v.Term()}, parts...))
		}
	}
	return measures
}

// countsDown reports whether each clause that is a call of f alone passes on a proper part of argument i.
func countsDown(f *logic.Function, i int) bool {
	return !slices.ContainsFunc(f.Clauses[:min(len(f.Clauses), MaxReach)], func(c logic.Clause) bool {
		return isCallOf(f, c.Body) && (c.Patterns[i].Offset.Sign() == 0 || c.Body.Args()[i].Var() != c.Patterns[i].Var)
	})
}

func isCallOf(f *logic.Function, t *logic.Term) bool {
	return t.Op() == logic.OpCall && t.Func() == f.Func()
}

// recursesOn reports whether argument i of f decides a clause, of f or of a
// function that f hands it to.
func (p *Prover) recursesOn(f *logic.Function, i, depth int) (found bool) {
	const maxDepth = 3
	if search.Inspects(f, i) || inMeasure(f, i) {
		return true
	}
	for _, clause := range f.Clauses {
		v := clause.Patterns[i].Var
		new(logic.Walker).Walk(clause.Body, func(t *logic.Term) {
			if p.Steps--; found || t.Op() != logic.OpCall || depth == maxDepth || p.Steps < 0 {
				return
			}
			callee := p.Theory.Lookup(t.Func())
			for j, arg := range t.Args() {
				if !found && (callee != f || j != i) && slices.Contains(subterm.Vars(arg), v) {
					found = p.recursesOn(callee, j, depth+1)
				}
			}
		})
	}
	return found
}

func inMeasure(f *logic.Function, i int) bool {
	return slices.ContainsFunc(f.Measure, func(part *logic.Term) bool { return slices.Contains(subterm.Vars(part), f.Parameters[i]) })
}

// establish proves a guessed law, and sets its Lemma.
func (p *Prover) establish(law *search.Law, steps int) bool {
	light := Plan{Effort: search.Effort{Depth: 4, Width: 1}, Measures: 4, Steps: steps / 12, division: law.Division}
	thorough := Plan{Effort: search.Effort{Depth: 12, Width: 1, Novelty: 1}, Measures: 4, Steps: steps / 3, division: law.Division}
	if law.Lemma = p.Along(law.Sequent, Plan{Effort: search.Effort{Depth: 2, Width: 1}, Measures: 3, Steps: steps / 4}); law.Lemma != nil {
		return true
	}
	if law.Lemma = p.Prove(law.Sequent, light); law.Lemma == nil && steps == fittedSteps {
		law.Lemma = p.Strengthen(law.Sequent, Plan{Effort: search.Effort{Depth: 8, Width: 1}, Measures: 2, Steps: steps / 4, division: law.Division})
	}
	if law.Lemma == nil && !slices.ContainsFunc(p.functionsOf(law.Sequent), measured) {
		law.Lemma = p.Prove(law.Sequent, thorough)
	}
	return law.Lemma != nil
}
