package guess

import (
	"slices"

	"github.com/loopw/loopw/internal/guess/horn"
	"github.com/loopw/loopw/internal/guess/model"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/obligations"
	"github.com/loopw/loopw/solvers"
)

const (
	// examplesAtOnce are sought, in so many attempts, before a candidate is chosen.
	examplesAtOnce, exampleAttempts = 6, 12
	maxSupport, maxChoices          = 12, 40
	// shortClaim is the size of gcd(X, Y) = gcd(A, B).
	shortClaim  = 7
	maxExamples = 60
)

// duty is a clause with a condition for its head: a goal of the program, or
// that a candidate holds at first or is kept, or that a measure falls.
type duty struct {
	clause *horn.Clause
	goal   *logic.Term
	owner  *candidate // whose duty it is, if it is a candidate's
	// lowers is true if the goal is that a measure falls.
	lowers bool

	// support is the candidates, besides the owner, that it rests on. They are plausible
	// if no example is known where they hold and the goal fails.
	support           []*candidate
	plausible, proved bool
	// done is true of a goal that is proved with all that it rests on.
	done bool
	// hopeful, unless nil, is invariants from which the prover could neither prove nor refute it.
	hopeful  []*candidate
	examples []*example
	// answers are the prover's, but for counterexamples.
	answers []answer
}

type answer struct {
	support []*candidate
	proved  bool
}

// example is values at which the premises hold, but for the invariants, and the goal fails.
type example struct {
	// states has that of each invariant among the premises, and after that of the head, if it is one.
	states map[*horn.Atom]model.State
	after  model.State
	// excluders are the candidates that are false there, of the first so many in each pool.
	excluders []*candidate
	scanned   map[*loop]int
}

// support chooses few candidates that rule out every example that can be found. Each time,
// it takes the one that rules out most. It reports whether the pool has enough.
func (s *search) support(d *duty, needed []*candidate) bool {
	d.support, d.plausible, d.proved = nil, false, false
	open, near := slices.Clone(d.examples), func() logic.Valuation { return s.Finder.Near(d.clause) }
	for range maxChoices {
		if len(d.support) > maxSupport || s.exhausted() {
			break
		}
		if len(open) == 0 {
			if d.answered(true) {
				d.plausible, d.proved = true, true
				return true
			}
			known := len(d.examples)
			for _, values := range s.Finder.Examples(append(s.hypotheses(d), logic.Not(d.goal)), examplesAtOnce, exampleAttempts, near) {
				s.addExample(d, values)
			}
			if open = slices.Clone(d.examples[known:]); len(open) == 0 {
				d.plausible = true
				return true
			}
		}
		best := s.best(d, open, needed)
		if best == nil {
			return false
		}
		d.support = append(d.support, best)
		d.dropRedundant()
		slices.SortFunc(d.support, before)
		open = slices.DeleteFunc(open, func(e *example) bool { return slices.Contains(e.excluders, best) })
	}
	return false
}

// dropRedundant drops each candidate but the newest that rules out no example which the others do not.
func (d *duty) dropRedundant() {
	for i := len(d.support) - 2; i >= 0; i-- {
		others := slices.Delete(slices.Clone(d.support), i, i+1)
		if !slices.ContainsFunc(d.examples, func(e *example) bool {
			return slices.Contains(e.excluders, d.support[i]) && !slices.ContainsFunc(others, func(c *candidate) bool { return slices.Contains(e.excluders, c) })
		}) {
			d.support = others
		}
	}
}

// best returns the candidate that rules out most examples, or nil if none rules out some example.
func (s *search) best(d *duty, examples []*example, needed []*candidate) *candidate {
	scores := map[*candidate]int{}
	var all []*candidate
	for _, e := range examples {
		s.scan(d, e)
		if !slices.ContainsFunc(e.excluders, s.usable) {
			if e.after != nil {
				d.owner.loop.forced = append(d.owner.loop.forced, e.after)
			}
			return nil
		}
		for _, c := range e.excluders {
			if scores[c]++; scores[c] == 1 {
				all = append(all, c)
			}
		}
	}
	// What is in the argument already costs nothing more, and an equation rules out more than these examples.
	merit := func(c *candidate) int {
		weight := 4
		if c.kind&(equation|exact) != 0 || c.kind == claim && c.claim.Op() == logic.OpEqual {
			weight += 2
		} else if c.kind == remark {
			weight--
		}
		if c.proved || slices.Contains(needed, c) {
			weight++
		}
		return weight * scores[c]
	}
	slices.SortStableFunc(all, func(a, b *candidate) int {
		if order := merit(b) - merit(a); order != 0 {
			return order
		} else if a.rank != b.rank {
			return a.rank - b.rank
		}
		return a.claim.Size() - b.claim.Size()
	})
	return all[slices.IndexFunc(all, s.usable)]
}

func (s *search) addExample(d *duty, values logic.Valuation) {
	e := &example{states: map[*horn.Atom]model.State{}, scanned: map[*loop]int{}}
	for i := range d.clause.Premises {
		if premise := &d.clause.Premises[i]; premise.Loop != nil {
			if e.states[premise] = s.Finder.State(premise.Args, values); e.states[premise] == nil {
				return
			}
		}
	}
	if d.owner != nil {
		e.after = s.Finder.State(d.clause.Head.Args, values)
	}
	d.examples = append(d.examples, e)
}

// scan brings an example's excluders up to date with the pools.
func (s *search) scan(d *duty, e *example) {
	for i := range d.clause.Premises {
		premise := &d.clause.Premises[i]
		if premise.Loop == nil {
			continue
		}
		l := s.loops[premise.Loop]
		for _, c := range l.pool[e.scanned[l]:] {
			if c.refuted {
				continue
			}
			// An exact invariant leaves no state to chance, so one that is too costly to test is no evidence against it.
			if n, known := s.Finder.Value(l.Loop, c.claim, e.states[premise]); known && n.Sign() == 0 || !known && c.kind == exact {
				e.excluders = append(e.excluders, c)
			}
		}
		e.scanned[l] = len(l.pool)
	}
}

// hypotheses returns the premises of a duty, with its owner and its support for the invariants.
func (s *search) hypotheses(d *duty) (list []*logic.Term) {
	given := d.support
	if d.owner != nil {
		given = append(slices.Clone(given), d.owner)
		slices.SortFunc(given, before)
	}
	for i := range d.clause.Premises {
		premise := &d.clause.Premises[i]
		if premise.Loop == nil {
			list = append(list, premise.Condition)
			continue
		}
		for _, c := range given {
			if c.loop.Loop == premise.Loop {
				list = append(list, c.at(premise))
			}
		}
		if m := s.loops[premise.Loop].measure; m != nil && d.measures() && d.follows(premise.Loop) {
			list = append(list, m.bound(premise))
		}
	}
	return list
}

func (d *duty) measures() bool {
	return d.lowers || d.clause.Obligation.Origin.Cause == obligations.Measure
}

// follows reports whether d, which is about a loop's measure, comes after a loop within that.
func (d *duty) follows(l *horn.Loop) bool {
	_, at := d.clause.Premise(l)
	return at >= 0 && l.Span.Start > d.clause.Obligation.Span.Start
}

// answered reports whether the prover has given this answer for the present support.
func (d *duty) answered(proved bool) bool {
	return slices.ContainsFunc(d.answers, func(a answer) bool { return a.proved == proved && slices.Equal(a.support, d.support) })
}

// prove asks the prover whether the support is enough. A counterexample leaves it implausible. Where the
// prover is at a loss, it is asked again with all that the argument has: a fact may help it that adds nothing.
func (s *search) prove(d *duty, argument []*duty) bool {
	if d.proved || s.ask(d, 1) || !d.plausible {
		return d.proved
	}
	own := d.support
	for _, l := range s.order {
		if _, at := d.clause.Premise(l.Loop); at < 0 {
			continue
		}
		for _, c := range l.pool {
			known := c.proved && c.kind == bound || slices.ContainsFunc(argument, func(other *duty) bool { return other.owner == c })
			if known && c.kind != remark && c != d.owner && !slices.Contains(d.support, c) && s.usable(c) {
				d.support = append(slices.Clip(d.support), c)
			}
		}
	}
	if slices.SortFunc(d.support, before); !s.ask(d, 4) {
		d.support = own
	}
	return d.proved
}

// allowance returns the steps that the prover gets for d.
func (d *duty) allowance() int {
	calls := false
	new(logic.Walker).Walk(d.goal, func(t *logic.Term) { calls = calls || t.Op() == logic.OpCall })
	switch {
	case d.owner != nil && d.owner.kind&(bound|remark) != 0 && d.goal.Op() != logic.OpEqual:
		return glanceSteps
	case d.owner != nil && calls && d.owner.kind != exact && d.owner.claim.Size() <= shortClaim:
		return lawSteps
	}
	return proofSteps
}

// ask gives the prover one of so many shares of its usual steps.
func (s *search) ask(d *duty, share int) bool {
	if d.proved = d.answered(true); d.proved || d.answered(false) || s.exhausted() {
		return d.proved
	}
	problem := solvers.Problem{Sequent: logic.Sequent{Goal: logic.Holds(d.goal)}, Lemmas: d.clause.Lemmas, Steps: d.allowance() / share}
	for _, c := range s.hypotheses(d) {
		problem.Hypotheses = problem.Hypotheses.With(logic.Holds(c))
	}
	if d.owner == nil && !d.lowers {
		problem.Advice = d.clause.Advice
	}
	reply := s.session.Solve(s.ctx, problem)
	// The prover counts the discovery of a law each time that it uses it, though it is made once.
	s.proving += min(reply.Steps, problem.Steps, proofSteps) + problem.Hypotheses.Len()
	if known := len(d.examples); reply.Outcome == solvers.Counterexample && known < maxExamples {
		values := s.Finder.Near(d.clause) // for the variables that do not matter
		for _, v := range problem.Vars() {
			values[v] = reply.Values[v]
		}
		if s.addExample(d, values); len(d.examples) > known {
			d.plausible = false
			return false
		}
	}
	d.proved = reply.Outcome == solvers.Proved
	d.answers = append(d.answers, answer{d.support, d.proved})
	return d.proved
}
