package encode

import (
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers"
)

// Encoder writes the problems of one theory. It is safe for concurrent use.
type Encoder struct {
	Theory *logic.Theory
	lemmas lemmaIndex
}

// Effort says how much a ground query asserts.
type Effort struct {
	// Depth bounds the chains of unfoldings that split cases, and of lemma instances.
	Depth int
	// Points are closed calls and powers whose values are to be asserted.
	Points []*logic.Term
	// Quantify adds the lemmas themselves to their instances.
	Quantify bool
}

// What a query may hold for each unit of depth, beyond the unfolding of the
// problem's own calls.
const (
	splitsPerDepth    = 20
	rewritesPerDepth  = 500
	instancesPerDepth = 60
	fuelPerDepth      = 100_000
	// longestValue keeps out numerals that a solver would take long to read, in bits.
	longestValue = 1 << 16
)

// ground writes a query whose facts are instances, found by a breadth-first
// walk from the terms of the problem.
type ground struct {
	scope
	theory    *logic.Theory
	evaluator logic.Evaluator
	matcher   matcher

	seen  logic.TermMap[bool]
	queue []reached

	depth, splits, rewrites int
	partial, inexact        bool
}

// reached is a trigger, and the length of the chain that led to it.
type reached struct {
	term  *logic.Term
	depth int
	own   bool // it stands in the problem
}

// Ground returns a query in which the clauses are unfolded, and the lemmas
// instantiated, at the terms of the problem.
func (e *Encoder) Ground(problem solvers.Problem, effort Effort) Query {
	g := &ground{
		scope:     scope{script: &script{}},
		theory:    e.Theory,
		evaluator: logic.Evaluator{Theory: e.Theory, Fuel: fuelPerDepth * effort.Depth},
		depth:     effort.Depth,
		splits:    splitsPerDepth * effort.Depth,
		rewrites:  rewritesPerDepth * effort.Depth,
	}
	g.state(problem.Sequent)
	query := Query{Vars: g.vars}
	for _, v := range query.Vars {
		query.Symbols = append(query.Symbols, g.name(v.Term()))
	}
	g.matcher = e.lemmas.matcher(problem, query.Vars, instancesPerDepth*effort.Depth)
	for _, point := range effort.Points {
		if point.Op() == logic.OpPow {
			g.evaluate(point) // elsewhere it is written as its value, which says nothing of the symbol
		} else {
			g.reach(point, reached{depth: g.depth, own: true})
		}
	}
	g.expandAll()
	// A hint may leave variables to be matched against what has been reached.
	for _, hint := range problem.Advice.Hints {
		g.matcher.allow(instancesPerDepth)
		g.assertInstances(g.matcher.hinted(hint), reached{depth: 1})
	}
	g.expandAll()
	if query.Lemmas = g.matcher.relevant; effort.Quantify {
		g.assertLemmas(query.Lemmas)
	}
	query.Text, query.Partial, query.Exact = g.text(), g.partial, !g.inexact
	return query
}

func (g *ground) state(s logic.Sequent) {
	g.reachClaim(s.Goal, reached{own: true})
	for _, hypothesis := range s.Hypotheses.List() {
		g.reachClaim(hypothesis, reached{own: true})
		g.assert(g.claim(hypothesis))
	}
	g.assert(apply("not", g.claim(s.Goal)))
}

func (g *ground) reachClaim(c logic.Claim, from reached) {
	g.reach(c.Left, from)
	g.reach(c.Right, from)
}

// reach queues the triggers within t that are new.
func (g *ground) reach(t *logic.Term, from reached) {
	if t.Large() || isTrigger(t) {
		if _, seen := g.seen.Get(t); seen {
			return
		}
		g.seen.Set(t, true)
	}
	for part := range t.Parts {
		g.reach(part, from)
	}
	if isTrigger(t) {
		g.queue = append(g.queue, reached{t, from.depth, from.own})
	}
}

func (g *ground) expandAll() {
	for ; len(g.queue) > 0; g.queue = g.queue[1:] {
		g.expand(g.queue[0])
	}
}

func (g *ground) expand(r reached) {
	if uninterpreted(r.term) {
		g.assert(natural(g.term(r.term)))
		if !g.evaluate(r.term) && !g.unfold(r) {
			g.inexact = true
		}
	}
	if r.depth >= g.depth {
		return
	}
	g.assertInstances(append(powerLaws(r.term), g.matcher.instances(r.term)...), reached{depth: r.depth + 1})
}

func (g *ground) assertInstances(instances []logic.Sequent, from reached) {
	for _, instance := range instances {
		g.partial = true
		g.assert(g.sequent(instance))
		for _, claim := range append(instance.Hypotheses.List(), instance.Goal) {
			g.reachClaim(claim, from)
		}
	}
}

// evaluate asserts the value of a call, if it has one that is quickly found.
func (g *ground) evaluate(call *logic.Term) bool {
	if !call.Closed() {
		return false
	}
	value, err := g.evaluator.Value(call, nil)
	if err != nil || value.BitLen() > longestValue {
		return false
	}
	g.assert(apply("=", g.application(call), value.String()))
	return true
}

// unfold asserts what the clauses say of a call, if the effort allows.
func (g *ground) unfold(r reached) bool {
	clauses, recursive := g.clauses(r.term)
	if clauses == nil {
		return false
	}
	found := branches(clauses, r.term)
	allowance, next := &g.rewrites, reached{depth: r.depth}
	if recursive && (len(found) > 1 || found[0].tests) {
		allowance, next = &g.splits, reached{depth: r.depth + 1}
	}
	if !r.own {
		*allowance--
	}
	if next.depth > g.depth || !r.own && *allowance < 0 {
		g.partial = true
		return false
	}
	g.assert(g.unfolding(r.term, found))
	for _, b := range found {
		g.reach(b.body, next)
	}
	return true
}

// clauses returns the definition of a call's function, if it has one, or that of a power.
func (g *ground) clauses(call *logic.Term) (clauses []logic.Clause, recursive bool) {
	if call.Op() == logic.OpPow {
		return powerClauses(), true
	}
	if function := g.theory.Lookup(call.Func()); function != nil {
		return function.Clauses, len(function.Group) > 0
	}
	return nil, false
}
