package search

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/polynomial"
)

// maxSplitOff bounds the bits of a constant, and the degree of a product, that an exponent gives up.
const maxSplitOff, maxSplitDegree = 4096, 16

// simplifyPower returns an equation that takes a power apart, or nil. What is left has
// one product of atoms for its exponent, and a base that is no product and no power.
func (p *prover) simplifyPower(a *atom) *fact {
	base, exponent := a.Args[0], a.Args[1]
	if !base.Signed(1) || !exponent.Signed(1) || len(exponent) == 0 {
		return nil
	}
	rest, constant := exponent.Split()
	switch {
	case isOne(base) && p.knows(oneToThe):
		return p.citePower(oneToThe, nil, nil, exponent, nil)
	case constant.Sign() > 0 && (len(base) == 0 || unit(constant)):
		return p.raise(a)
	case !p.knows(sumOfExponents):
		return nil
	case len(rest) > 0 && constant.Sign() > 0 && modest(base, constant):
		return p.citePower(sumOfExponents, base, rest, polynomial.Constant(constant), nil)
	case len(rest) > 1:
		return p.citePower(sumOfExponents, base, exponent[:1], exponent[1:], nil)
	case len(rest) > 0 && constant.Sign() > 0:
		return nil
	case len(rest) == 1 && !unit(rest[0].Coefficient) && modest(base, rest[0].Coefficient) && p.knows(towerOfPowers):
		times, each := polynomial.Constant(rest[0].Coefficient), monomial(logic.NewInt(1), rest[0].Atoms)
		if base.Degree() == 0 {
			times, each = each, times
		}
		return p.scale(p.citePower(towerOfPowers, base, each, times, nil), number(-1))
	case len(base) == 1 && base.Atom() == nil && base.Degree() > 0 && p.knows(productOfBases):
		return p.citePower(productOfBases, base[0].Atoms[0].Poly(), monomial(base[0].Coefficient, base[0].Atoms[1:]), exponent, nil)
	case base.Atom() != nil && base.Atom().Kind == polynomial.Power && p.knows(towerOfPowers):
		return p.citePower(towerOfPowers, base.Atom().Args[0], base.Atom().Args[1], exponent, nil)
	}
	return nil
}

func (p *prover) raise(a *atom) *fact {
	return p.expand(a, 0, p.Mul(a.Args[0], p.Pow(a.Args[0], p.Shift(a.Args[1], -1))))
}

// modest reports whether base ^ n is worth multiplying out.
func modest(base poly, n logic.Int) bool {
	limit := maxSplitDegree
	if _, constant := base.Split(); base.Degree() == 0 {
		limit = maxSplitOff / max(1, constant.BitLen())
	} else if len(base) == 1 {
		limit *= 4
	}
	return n.Cmp(logic.NewInt(int64(limit))) <= 0
}

func (s *state) powers() []*atom {
	const most = 12
	if !s.met.powers {
		return nil
	}
	powers := slices.DeleteFunc(s.atoms(), func(a *atom) bool {
		return a.Kind != polynomial.Power || s.walk().within(a, s.passing) != nil
	})
	return powers[:min(len(powers), most)]
}

// feedsBack reports whether a is in the exponent of a power whose value has another atom
// of q. To solve q for a would then make that power into ever more of them.
func (s *state) feedsBack(a *atom, q poly) bool {
	return s.met.powers && slices.ContainsFunc(s.rules, func(r rule) bool {
		return r.atom.Kind == polynomial.Power && s.contains(r.atom.Args[1], a) && slices.ContainsFunc(r.Poly, func(m polynomial.Monomial) bool {
			return slices.ContainsFunc(m.Atoms, func(b *atom) bool { return b != a && b != r.atom && s.contains(q, b) })
		})
	})
}

// once reports whether a law has yet to be cited for these values in this case.
func (s *state) once(law powerLaw, values ...poly) bool {
	return s.novel(s.Call("^", append(values, number(int64(law)))...)) && s.knows(law)
}

// relatePowers factors a base that shares a factor with another, and says which powers are positive.
// It reports whether it queued a fact.
func (s *state) relatePowers() bool {
	powers := s.powers()
	for _, a := range powers {
		for _, b := range powers {
			if a != b && s.factorPower(a, b) {
				return true
			}
		}
	}
	for _, a := range powers {
		if less := s.Shift(a.Args[0], -1); less.Signed(1) && s.once(positivePower, a.Poly()) {
			s.add(s.citePower(positivePower, less, nil, a.Args[1], nil))
		}
	}
	return len(s.queue) > 0
}

// factorPower queues the equation that takes a apart where b shows how.
func (s *state) factorPower(a, b *atom) bool {
	base, exponent, factor := a.Args[0], a.Args[1], b.Args[0]
	if more := s.Sub(exponent, b.Args[1]); base.Equal(factor) && more.Degree() == 0 && more.Signed(1) && s.once(sumOfExponents, a.Poly()) {
		s.queue = append(s.queue, rule{fact: s.citePower(sumOfExponents, base, b.Args[1], more, nil), atom: a})
		return true
	}
	if !exponent.Equal(b.Args[1]) || len(base) == 0 || len(factor) == 0 {
		return false
	}
	if factor.Degree() == 0 {
		factor = polynomial.Constant(content(base).GCD(factor[0].Coefficient))
	}
	cofactor, rest := s.longDivide(base, factor)
	if len(rest) > 0 || isOne(factor) || isOne(cofactor) || !cofactor.Signed(1) || !s.once(productOfBases, a.Poly()) {
		return false
	}
	s.queue = append(s.queue, rule{fact: s.citePower(productOfBases, factor, cofactor, exponent, nil), atom: a})
	return true
}

// exponentiate queues what the linear facts about exponents say of their powers, and reports whether there are any.
func (s *state) exponentiate() bool {
	powers := s.powers()
	for i, a := range powers {
		base := a.Args[0]
		if slices.ContainsFunc(powers[:i], func(b *atom) bool { return b.Args[0].Equal(base) }) {
			continue
		}
		for _, f := range s.facts {
			rest, constant := f.Poly.Split()
			s.Spend(len(rest))
			foreign := slices.ContainsFunc(rest, func(m polynomial.Monomial) bool {
				return !modest(base, abs(m.Coefficient)) || !slices.ContainsFunc(powers, func(b *atom) bool {
					return b.Args[0].Equal(base) && len(b.Args[1]) == 1 && slices.Equal(b.Args[1][0].Atoms, m.Atoms)
				})
			})
			if f.Relation != polynomial.NonZero && !foreign && modest(base, abs(constant)) && s.once(sumOfExponents, base, f.Poly) {
				s.add(s.raiseTo(base, f))
			}
		}
	}
	return len(s.queue) > 0
}

// raiseTo proves base ^ x = base ^ y from x - y = 0, or base ^ x = base ^ (y + k) from x - y >= 0.
// The sides go by names, as the powers of numerals are no atoms.
func (p *prover) raiseTo(base poly, f *fact) *fact {
	if f.Relation == polynomial.NonNegative {
		_, f = p.name(f.Poly, f)
	}
	plus, minus := sides(f.Poly)
	x, left := p.name(plus, nil)
	y, right := p.name(minus, nil)
	equal := p.congruence(p.Pow(base, x.Poly()).Atom(), p.Pow(base, y.Poly()).Atom(), []*fact{p.combine([]*fact{f, left, right}, number(1), number(-1), number(1))})
	return p.rewrite(p.rewrite(equal, x, p.scale(left, number(-1))), y, p.scale(right, number(-1)))
}

// comparePowers queues the inequalities between powers of one exponent, and
// between a power and its exponent. It reports whether there are any.
func (s *state) comparePowers() bool {
	powers := s.powers()
	for _, a := range powers {
		base, exponent := a.Args[0], a.Args[1]
		if less := s.Shift(base, -1); len(less) > 0 && less.Signed(1) && s.outsideExponents(exponent) && s.once(bernoulli, a.Poly()) {
			s.add(s.citePower(bernoulli, less, nil, exponent, nil))
		}
		for _, b := range powers {
			more := s.Sub(b.Args[0], base)
			if a == b || !exponent.Equal(b.Args[1]) || !more.Signed(1) {
				continue
			}
			if s.once(largerBase, a.Poly(), b.Poly()) {
				s.add(s.citePower(largerBase, base, more, exponent, nil))
			}
			if slices.ContainsFunc(powers, func(c *atom) bool { return c.Args[0].Equal(more) && c.Args[1].Equal(exponent) }) && s.once(sumOfBases, a.Poly(), b.Poly()) {
				s.add(s.superadditive(base, more, exponent))
			}
		}
	}
	return len(s.queue) > 0
}

// superadditive proves the law for the exponent e + 1, which is also what is known of e itself.
func (s *state) superadditive(a, b, e poly) *fact {
	if positive := s.entail(nonNegative(s.Shift(e, -1))); positive != nil {
		return s.citePower(sumOfBases, a, b, e, nil, needed(positive))
	}
	return s.citePower(sumOfBases, a, b, s.Shift(e, 1), nil)
}

// outsideExponents reports whether a fact or a rule has an atom of the exponent at its top.
func (s *state) outsideExponents(exponent poly) bool {
	mentions := func(q poly) bool {
		s.Spend(len(q) / 2)
		return slices.ContainsFunc(q, func(m polynomial.Monomial) bool {
			return exponent.Degree() > 0 && slices.Contains(m.Atoms, exponent[0].Atoms[0])
		})
	}
	return slices.ContainsFunc(s.facts, func(f *fact) bool { return mentions(f.Poly) }) ||
		slices.ContainsFunc(s.rules, func(r rule) bool { return !free(r.atom) && mentions(r.Poly) })
}

// exponentSplit finds an exponent that cannot be 0, as its power is known to be more than 1.
func (s *state) exponentSplit() (split, bool) {
	for _, r := range s.rules {
		if _, least := r.Poly.Split(); r.atom.Kind != polynomial.Power || least.BitLen() <= 1 {
			continue
		}
		if exponent := r.atom.Args[1].Atom(); exponent != nil && free(exponent) && s.note(exponent).age <= ageOfSplit {
			return s.ageing(s.atLeast(exponent, logic.NewInt(1), 0)), true
		}
	}
	return split{}, false
}
