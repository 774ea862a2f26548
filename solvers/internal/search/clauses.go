package search

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/polynomial"
)

// A compound fact is about a sum of indicators, each 1 where its literal holds and
// 0 elsewhere. If the sum is 0, every literal fails. If it is not, the fact is a
// clause. A literal may be compound in its turn.

func indicator(a *atom) bool {
	return conditional(a) && (len(a.Args[1]) == 0 && isOne(a.Args[2]) || isOne(a.Args[1]) && len(a.Args[2]) == 0)
}

func isOne(q poly) bool {
	return len(q) == 1 && len(q[0].Atoms) == 0 && q[0].Coefficient.Equal(logic.NewInt(1))
}

func compound(c constraint) bool {
	return c.Relation != polynomial.NonNegative && len(c.Poly) > 0 && !slices.ContainsFunc(c.Poly, func(m polynomial.Monomial) bool {
		return len(m.Atoms) != 1 || !indicator(m.Atoms[0]) || m.Coefficient.Sign() != c.Poly[0].Coefficient.Sign()
	})
}

// literal returns what holds where the indicator is 1.
func (p *prover) literal(a *atom) constraint {
	if len(a.Args[1]) == 0 {
		return p.Not(a.Guard())
	}
	return a.Guard()
}

// indicate puts the value of one of f's indicators in its place, given its literal or else the negation.
func (p *prover) indicate(f *fact, m polynomial.Monomial, holds bool, proof *fact) *fact {
	a := m.Atoms[0]
	return p.plus(f, polynomial.Constant(m.Coefficient.Neg()), p.choose(a, holds == (len(a.Args[1]) > 0), proof))
}

// conjunct returns the negation of the literal of m, where f says that a sum with m is 0.
// It also returns the literal of a clause that has no other.
func (p *prover) conjunct(f *fact, m polynomial.Monomial, level int) *fact {
	opposite, holds := p.literal(m.Atoms[0]), f.Relation == polynomial.Zero
	if !holds {
		opposite = p.Not(opposite)
	}
	assumption := p.assume(opposite, level+1)
	part := p.discharge(assumption, p.indicate(f, m, holds, assumption), level+1)
	part.goal = f.goal
	return part
}

func isClause(c constraint) bool {
	return c.Relation == polynomial.NonZero && len(c.Poly) > 1 && compound(c)
}

// conjuncts appends the parts of f that are no conjunctions, oldest first.
func (p *prover) conjuncts(parts []*fact, f *fact, level int) []*fact {
	if !compound(f.constraint) || isClause(f.constraint) {
		return append(parts, f)
	}
	for _, m := range slices.Backward(f.Poly) {
		parts = p.conjuncts(parts, p.conjunct(f, m, level), level)
	}
	return parts
}

// takeApart queues the parts of a compound fact, or notes it as a clause.
func (s *state) takeApart(f *fact) bool {
	switch {
	case !compound(f.constraint):
		return false
	case !isClause(f.constraint):
		s.add(s.conjuncts(nil, f, s.level)...)
	case !slices.ContainsFunc(s.clauses, func(old *fact) bool { return old.Poly.Equal(f.Poly) }):
		s.Spend(len(s.clauses) / 4)
		s.clauses = append(s.clauses, f)
	}
	return true
}

// contradictParts is contradict for a compound fact.
func (s *state) contradictParts(f *fact, level int) *fact {
	if f.Relation == polynomial.Zero {
		for _, clause := range s.clauses {
			if clause.Poly.Equal(f.Poly) {
				return s.plus(clause, number(-1), f)
			}
		}
		for _, m := range slices.Backward(f.Poly) {
			if contradiction := s.contradict(s.conjunct(f, m, level), level); contradiction != nil {
				return contradiction
			}
		}
		return nil
	}
	for _, m := range slices.Backward(f.Poly) {
		fails := s.exclude(s.literal(m.Atoms[0]), level)
		if fails == nil {
			return nil
		}
		f = s.indicate(f, m, false, fails)
	}
	return f
}

// exclude proves the negation of c without a case split, or returns nil.
func (s *state) exclude(c constraint, level int) *fact {
	assumption := s.assume(c, level+1)
	if contradiction := s.contradict(assumption, level+1); contradiction != nil {
		return s.discharge(assumption, contradiction, level+1)
	}
	return nil
}

// clauseSplit asks whether the first literal of a clause holds.
func (s *state) clauseSplit(clause *fact) split {
	m := clause.Poly[len(clause.Poly)-1]
	enter := func(s *state, f *fact, fails bool) {
		s.clauses = slices.DeleteFunc(slices.Clone(s.clauses), func(old *fact) bool { return old == clause })
		if f.goal = clause.goal && !fails; fails {
			s.add(s.indicate(clause, m, false, f))
		}
		if !fails || !compound(f.constraint) {
			s.add(f)
		}
	}
	return split{constraint: s.Not(s.literal(m.Atoms[0])), finite: true, enter: enter}
}
