package search

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/polynomial"
)

// state is one case of a refutation, in solved form as far as it goes.
//
// A fact that gives an atom as a polynomial without negative coefficients is a
// rule, and that atom is gone from all else. So is x >= q, read as x = q + k for
// a new k. As every atom is natural, most contradictions then show in the signs
// of one fact's coefficients, and a recursive call on x can unfold.
type state struct {
	*prover
	rules []rule
	facts []*fact // those that are no rule
	// clauses are the disjunctions that are still open, as they were stated.
	clauses  []*fact
	violated *fact   // a clause that the model fails, if any
	wraps    []split // what comparing the residues would like to know
	bounded  []residue
	queue    []rule  // what is still to be simplified; an atom there is the one to solve for
	model    *model  // of the facts, unless one was added since
	level    int     // the number of open assumptions
	tried    []*atom // stands for each instance of a law that was added
	// deduced stands for each deduction about an operator that was made.
	deduced []*atom
	// peeled counts the rounds that unfolded a guarded call by the facts, since the last split that was not forced.
	peeled int
	// unfolded are the latest recursive calls to be rewritten, which a law may still be about.
	unfolded []*atom
	cases    int // how many splits were made free of charge

	shown    *state // the case on the way here that a report would show
	guessed  bool   // a split that may be of no use led here
	probing  bool   // it is only a trial, which makes no guess
	inducted bool   // it has an induction hypothesis
}

// rule is the equation atom - value = 0.
type rule struct {
	*fact
	atom *atom
	// settled says that other facts hold all that the atom's definition gives.
	settled bool
}

func (s *state) fork() *state {
	s.Spend(4 + (len(s.rules)+len(s.facts))/2)
	t := *s
	t.rules, t.facts, t.queue, t.tried = slices.Clone(s.rules), slices.Clone(s.facts), nil, slices.Clip(s.tried)
	t.wraps = nil
	t.clauses, t.bounded, t.deduced = slices.Clip(s.clauses), slices.Clip(s.bounded), slices.Clip(s.deduced)
	return &t
}

func (s *state) add(facts ...*fact) {
	for _, f := range facts {
		s.queue = append(s.queue, rule{fact: f})
	}
}

// novel reports whether this case has yet to make the deduction that the key stands for, and notes it.
func (s *state) novel(key poly) bool {
	if s.Spend(len(s.deduced) / 16); slices.Contains(s.deduced, key.Atom()) {
		return false
	}
	s.deduced = append(s.deduced, key.Atom())
	return true
}

func (s *state) ruleFor(a *atom) *fact {
	s.Spend(len(s.rules) / 16)
	for i := range s.rules {
		if s.rules[i].atom == a {
			return s.rules[i].fact
		}
	}
	return nil
}

// normalise applies clauses, rewriting laws and rules to f until none applies.
func (s *state) normalise(f *fact) *fact { return s.normaliseNoting(f, func(*atom) {}) }

// normaliseNoting is normalise, and tells of each call that it takes away.
func (s *state) normaliseNoting(f *fact, reduced func(call *atom)) *fact {
	for {
		var ruled *atom
		var equation *fact
		reducible := s.walk().find(f.Poly, func(a *atom) bool {
			if equation == nil {
				ruled, equation = a, s.ruleFor(a)
			}
			return s.study(a).reduction != nil
		})
		switch {
		case reducible != nil:
			reduced(reducible)
			f = s.rewrite(f, reducible, s.note(reducible).reduction)
		case equation != nil:
			f = s.rewrite(f, ruled, equation)
		default:
			return f
		}
	}
}

func (s *state) noteUnfolded(call *atom) {
	const kept = 8
	if len(s.triggers) > 0 && !s.passing(call) && !slices.Contains(s.unfolded, call) {
		s.unfolded = append(slices.Clip(s.unfolded[max(0, len(s.unfolded)+1-kept):]), call)
	}
}

// normal is normalise for a polynomial, without the proof.
func (s *state) normal(q poly) poly { return s.normalise(&fact{constraint: zero(q)}).Poly }

// saturate empties the queue, and returns a contradiction if it meets one.
func (s *state) saturate() *fact {
	for len(s.queue) > 0 {
		next := s.queue[0]
		s.queue = s.queue[1:]
		if !next.settled && s.takeApart(next.fact) {
			continue
		}
		next.fact = s.cut(s.normaliseNoting(next.fact, s.noteUnfolded))
		if next.False() {
			return next.fact
		}
		if next.settled && next.atom != nil && coefficientOf(next.Poly, next.atom.Poly()[0].Atoms).Sign() == 0 {
			next.atom = s.Rebuild(next.atom, s.normal).Atom() // its arguments changed while it waited
		}
		if next.True() || !next.settled && s.takeApart(next.fact) || s.solve(next) {
			continue
		}
		if reduced := s.reduce(next.fact); reduced != next.fact {
			s.add(reduced)
		} else {
			s.keep(next.fact)
		}
	}
	return nil
}

// solve replaces the fact by a rule or by simpler facts, if it can.
func (s *state) solve(r rule) bool {
	switch r.Relation {
	case polynomial.Zero:
		return s.solveEquation(r)
	case polynomial.NonZero:
		if r.Poly.Signed(r.Poly[0].Coefficient.Sign()) {
			plus, minus := sides(r.Poly)
			s.add(s.sharpen(s.natural(s.Add(plus, minus)), r.fact, s.level+1))
			return true
		}
		return false
	}
	if r.Poly.Signed(-1) {
		equation := s.squeeze(r.Poly, r.fact, nil)
		equation.goal = r.goal
		s.add(equation)
		return true
	}
	if a := s.isolated(r.Poly, 1); a != nil && !s.opaque(a) && !s.feedsBack(a, r.Poly) {
		slack, equation := s.name(r.Poly, r.fact)
		s.note(slack).age = max(s.note(slack).age, s.note(a).age)
		equation.goal = r.goal
		s.install(rule{fact: equation, atom: a})
		return true
	}
	return false
}

func (s *state) solveEquation(r rule) bool {
	sign := r.Poly[0].Coefficient.Sign()
	if len(r.Poly) > 1 && r.Poly.Signed(sign) {
		for _, m := range r.Poly { // a sum of natural numbers is 0
			part := monomial(abs(m.Coefficient), m.Atoms)
			rest := s.Sub(s.Mul(number(int64(sign)), r.Poly), part)
			s.add(s.squeeze(part, nil, s.plus(s.natural(rest), number(int64(-sign)), r.fact)))
		}
		return true
	}
	var best *atom
	for _, side := range [...]int{1, -1} {
		a := s.isolated(r.Poly, side)
		if a != nil && (a == r.atom && r.settled || !s.opaque(a) && !s.feedsBack(a, r.Poly)) && (best == nil || a == r.atom || best != r.atom && replaces(a, best)) {
			best, sign = a, side
		}
	}
	if best == nil {
		return false
	}
	if sign < 0 {
		r.fact = s.scale(r.fact, number(-1))
	}
	s.install(rule{r.fact, best, r.settled && best == r.atom})
	return true
}

// replaces reports whether a = b is better read as a rule for a than for b.
func replaces(a, b *atom) bool {
	if free(a) != free(b) {
		return free(b)
	}
	return a.ID() > b.ID()
}

// opaque reports whether a has a meaning that a rule for it would hide from the search.
func (s *state) opaque(a *atom) bool {
	return a.Kind == polynomial.Monus || conditional(a) || division(a) || s.study(a).defining != nil
}

// isolated returns the atom that is alone on the side of q with this sign, if
// the other side does not hold it.
func (s *state) isolated(q poly, sign int) *atom {
	at := -1
	for i, m := range q {
		if m.Coefficient.Sign() == sign {
			if at >= 0 || len(m.Atoms) != 1 || !unit(m.Coefficient) {
				return nil
			}
			at = i
		}
	}
	if at < 0 || s.contains(q[:at], q[at].Atoms[0]) || s.contains(q[at+1:], q[at].Atoms[0]) {
		return nil
	}
	return q[at].Atoms[0]
}

// retired reports whether the rule gives a name in terms of other free atoms. Such a name
// seldom comes back, so its rule is left as it is, and applied along with the later ones if it does.
func (r rule) retired() bool {
	return r.atom.Kind == polynomial.Quotient && r.Poly.Degree() == 1 &&
		!slices.ContainsFunc(r.Poly, func(m polynomial.Monomial) bool { return len(m.Atoms) > 0 && !free(m.Atoms[0]) })
}

// install adds a rule, and puts back in the queue all that holds its atom.
func (s *state) install(r rule) {
	var again []rule
	s.Spend(len(s.rules) / 4)
	s.rules = slices.DeleteFunc(s.rules, func(old rule) bool {
		if old.retired() || !s.contains(old.Poly, r.atom) {
			return false
		}
		if !free(old.atom) {
			old.atom = s.Replace(old.atom.Poly(), r.atom, s.Sub(r.atom.Poly(), r.Poly)).Atom()
		}
		old.fact = s.rewrite(old.fact, r.atom, r.fact)
		again = append(again, old)
		return true
	})
	s.rules = append(s.rules, r)
	s.queue = append(again, s.queue...)
	s.requeue(func(f *fact) bool { return s.contains(f.Poly, r.atom) })
}

func (s *state) requeue(affected func(*fact) bool) {
	s.facts = slices.DeleteFunc(s.facts, func(f *fact) bool {
		if !affected(f) {
			return false
		}
		s.add(f)
		return true
	})
}

// reduce takes one multiple of an unsolved equation from f, if that removes a
// multiple of the equation's leading monomial.
func (s *state) reduce(f *fact) *fact {
	for _, equation := range s.facts {
		if m, rest, found := s.reducible(f, equation); found {
			lead := equation.Poly[0].Coefficient
			factor := m.Coefficient.Mul(logic.NewInt(int64(-lead.Sign())))
			return s.combine([]*fact{f, equation}, polynomial.Constant(abs(lead)), monomial(factor, rest))
		}
	}
	return f
}

func (s *state) reducible(f, equation *fact) (m polynomial.Monomial, rest []*atom, found bool) {
	if equation.Relation != polynomial.Zero {
		return m, nil, false
	}
	s.Spend(1 + len(f.Poly)/2)
	for _, m := range f.Poly {
		if rest, divides := without(m.Atoms, equation.Poly[0].Atoms); divides {
			return m, rest, true
		}
	}
	return m, nil, false
}

// keep adds a fact that is no rule, unless it follows at once from another.
func (s *state) keep(f *fact) {
	s.Spend(len(s.facts) / 2)
	s.model = nil
	rest, constant := f.Poly.Split()
	for i, old := range s.facts {
		if oldRest, oldConstant := old.Poly.Split(); old.Relation == f.Relation && oldRest.Equal(rest) {
			if order := constant.Cmp(oldConstant); order < 0 && f.Relation == polynomial.NonNegative {
				s.facts[i] = f
				return
			} else if order == 0 || f.Relation == polynomial.NonNegative {
				return
			}
		}
	}
	if f.Relation == polynomial.Zero {
		s.requeue(func(old *fact) bool {
			_, _, found := s.reducible(old, f)
			return found
		})
	}
	s.facts = append(s.facts, f)
}

// atoms returns the atoms of the state, those of the negated goal first. It leaves
// out those in clauses and in the branches of conditionals, which may never be needed.
func (s *state) atoms() []*atom {
	var list []*atom
	w := s.liveWalk()
	for _, goal := range [...]bool{true, false} {
		for _, f := range s.facts {
			if f.goal == goal {
				list = w.collect(list, f.Poly)
			}
		}
		for _, r := range s.rules {
			if r.goal == goal && !r.retired() {
				list = w.collect(list, r.Poly)
			}
		}
	}
	return list
}

// calls returns the calls and powers in the state whose definitions may have more to give.
func (s *state) calls() []*atom {
	return slices.DeleteFunc(s.atoms(), func(a *atom) bool {
		return !applied(a) || s.note(a).defining != nil && s.ruleFor(a) != nil
	})
}
