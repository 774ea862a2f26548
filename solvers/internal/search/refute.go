package search

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/polynomial"
)

// refute returns a contradiction in the state, or nil.
func (s *state) refute(depth int) *fact {
	if s.cases < len(s.Cases) {
		return s.branch(s.opening(), depth)
	}
	contradiction, m, doubts := s.propagate()
	if contradiction != nil {
		return contradiction
	}
	s.test(m)
	if contradiction := s.estimate(); contradiction != nil {
		return contradiction
	}
	if c, found := s.certain(m); found && s.cases < maxFreeCases {
		if c.finite {
			s.peeled = 0
		} else {
			s.cases++
		}
		return s.branch(c, depth)
	}
	s.remember()
	if t := s.deduce(); t != nil {
		return t.refute(depth)
	}
	if len(s.wraps) > 0 {
		s.cases++
		return s.branch(s.wraps[0], depth)
	}
	if contradiction := s.nonlinear(); contradiction != nil {
		return contradiction
	}
	if contradiction := s.complete(); contradiction != nil {
		return contradiction
	}
	if s.peeled = 0; len(s.clauses) > 0 {
		return s.branch(s.clauseSplit(s.clauses[len(s.clauses)-1]), depth)
	}
	if c, found := s.smallResidueSplit(); found && s.cases < maxFreeCases {
		s.cases++
		return s.branch(c, depth)
	}
	if contradiction := s.probe(); contradiction != nil || s.probing {
		return contradiction
	}
	if contradiction := s.generalise(depth); contradiction != nil {
		return contradiction
	}
	if depth > 0 {
		if c, found := s.rangeSplit(); found && s.cases < maxFreeCases && s.Measure == nil {
			s.cases++
			return s.branch(c, depth)
		}
		guesses := s.guesses(m, doubts)
		for _, c := range guesses[:min(len(guesses), s.Width)] {
			if contradiction := s.branch(s.ageing(c), depth-1); contradiction != nil {
				return contradiction
			}
		}
	}
	s.failed = true
	return nil
}

// deduce returns the case with more facts about remainders or factors, or nil if there are none.
func (s *state) deduce() *state {
	if s.cases >= maxFreeCases || len(s.facts) == 0 && len(s.bounded) == 0 && !s.met.powers {
		return nil
	}
	t := s.fork()
	if t.cases++; t.compareResidues() || t.cancel() || t.reducePowers() {
		return t
	}
	s.wraps = t.wraps
	return nil
}

// probe looks for a contradiction with the inequalities of powers. It keeps them out of
// the state, as their slacks would make every later case larger.
func (s *state) probe() *fact {
	if !s.met.powers || s.cases >= maxFreeCases {
		return nil
	}
	t := s.fork()
	if t.cases++; !t.exponentiate() && !t.comparePowers() {
		return nil
	}
	t.probing = true
	return t.refute(0)
}

// opening returns the split on the next of the task's Cases, whose fact comes before all that is queued.
func (s *state) opening() split {
	if s.cases++; s.Modulus.Sign() > 0 {
		return s.residueSplit(s.Var(s.Cases[s.cases-1]).Atom(), s.Modulus)
	}
	return split{constraint: nonNegative(s.Shift(s.Var(s.Cases[s.cases-1]), -1)), enter: func(t *state, f *fact, _ bool) {
		t.queue = append([]rule{{fact: f}}, s.queue...)
	}}
}

// remember notes the case to show if this branch stays open: the first one, or in
// an induction the first with an induction hypothesis. Later splits only blur it.
func (s *state) remember() {
	if s.shown == nil || s.Measure != nil && !s.shown.inducted && (s.inducted || !s.shown.guessed) {
		s.shown = s
	}
	if !s.failed {
		s.stuck = s.shown
	}
}

// propagate draws the consequences that need no split. Without a contradiction
// it returns a model of the linear facts and the doubts of the last round.
func (s *state) propagate() (contradiction *fact, m model, doubts []constraint) {
	for round := 0; ; round++ {
		for more := true; more; more = s.define() || s.relatePowers() || s.divideOut() {
			if contradiction = s.saturate(); contradiction != nil {
				return contradiction, m, nil
			}
		}
		if contradiction, m = s.linear(s.facts, maxCuts); contradiction != nil {
			return contradiction, m, nil
		}
		s.model = &model{m.values, m.fractional}
		for _, f := range s.facts {
			if f.Relation == polynomial.NonZero && m.of(f.Poly).Sign() == 0 {
				if contradiction = s.contradictAmong(f, s.facts, s.level); contradiction != nil {
					return contradiction, m, nil
				}
			}
		}
		if s.narrow() {
			round--
			continue
		}
		if round == maxRounds {
			return nil, m, doubts
		}
		novelty := 0
		if round < 2 {
			novelty = s.Novelty
		}
		doubts = append(s.instantiate(novelty), s.citeGiven()...)
		if s.congruences(m); len(s.queue) == 0 {
			return nil, m, doubts
		}
	}
}

// citeGiven adds the instances that came with the laws.
func (s *state) citeGiven() (doubts []constraint) {
	for i, law := range s.Laws {
		if law.At == nil || slices.Contains(s.tried, s.Call("", number(int64(i))).Atom()) {
			continue
		}
		values := map[*logic.Var]poly{}
		for _, v := range law.Vars() {
			values[v] = s.reader.Term(law.At[v])
		}
		missing := s.citeAt(law, values)
		if len(missing) == 0 {
			s.first(s.Call("", number(int64(i))))
		} else if s.entail(s.Not(missing[0])) == nil {
			doubts = append(doubts, missing[0])
		}
	}
	return doubts
}

// branch refutes both cases of a split; only the first, if that proof never
// used its assumption.
func (s *state) branch(c split, depth int) *fact {
	if c.values != nil {
		return s.enumerate(c.values, depth)
	}
	enter := c.enter
	if enter == nil {
		enter = func(s *state, f *fact, _ bool) { s.add(f) }
	}
	// The negation comes first: it is the base case of x >= 1, and the one that fails soonest.
	first := s.fork()
	first.level++
	first.guessed = s.shown != nil
	assumption := s.assume(s.Not(c.constraint), first.level)
	enter(first, assumption, false)
	contradiction := first.refute(depth)
	if contradiction == nil || !contradiction.open.has(first.level) {
		return contradiction
	}
	second := s.fork()
	second.guessed = first.guessed
	other := s.discharge(assumption, contradiction, first.level)
	other.step.Index = CaseSplit
	enter(second, other, true)
	return second.refute(depth)
}

// ageing makes the atoms that a guessed split brings in older than its own, so
// that every atom gets its turn.
func (s *state) ageing(c split) split {
	if c.enter == nil && c.values == nil && c.Relation == polynomial.NonNegative {
		for _, q := range [...]poly{c.Poly, s.Not(c.constraint).Poly} {
			s.inherit(s.Quotient(q, number(1)).Atom(), q, ageOfSplit)
		}
	}
	return c
}

// entangled reports whether trying each value of an atom could show more than linear reasoning does.
func (s *state) entangled(a *atom, bound logic.Int) bool {
	const maxEnumerated = 12 // bits
	for _, m := range s.monomials(s.facts) {
		if len(m.Atoms) > 1 && slices.Contains(m.Atoms, a) && (bound.BitLen() <= maxEnumerated || m.Atoms[0] == m.Atoms[len(m.Atoms)-1]) {
			return true
		}
	}
	return bound.BitLen() <= maxEnumerated && slices.ContainsFunc(s.calls(), func(call *atom) bool { return call != a && s.contains(call.Poly(), a) })
}

// test ends the search if the model, taken back through the rules, is a counterexample.
func (s *state) test(m model) {
	if s.Test == nil || s.violated != nil {
		return
	}
	if s.vars == nil {
		s.vars = s.Vars()
	}
	values := logic.Valuation{}
	for _, v := range s.vars {
		value := s.Var(v)
		if equation := s.ruleFor(value.Atom()); equation != nil {
			value = s.Sub(value, equation.Poly)
		}
		_, values[v] = s.Map(value, func(a *atom) poly { return polynomial.Constant(m.of(a.Poly())) }).Split()
	}
	refutes, steps := s.Test(values)
	if refutes {
		s.result.Values = values
		polynomial.Abort(errRefuted)
	}
	s.Spend(steps)
}

// generalise asks for a lemma that settles the case, once a split has been made.
func (s *state) generalise(depth int) *fact {
	if s.Generalise == nil || depth == s.Depth {
		return nil
	}
	stuck, values := s.subgoal()
	law, steps := s.Generalise(stuck, s.Fuel/2)
	if s.Spend(steps); law == nil {
		return nil
	}
	at, instance := polynomial.Reader{Ring: &s.Ring, Values: values}, map[*logic.Var]poly{}
	for _, v := range law.Vars() {
		instance[v] = at.Term(law.At[v])
	}
	t := s.fork()
	t.citeAt(law, instance)
	contradiction, _, _ := t.propagate()
	return contradiction
}
