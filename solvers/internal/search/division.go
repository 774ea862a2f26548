package search

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/polynomial"
)

func division(a *atom) bool { return a.Kind == polynomial.Division || a.Kind == polynomial.Remainder }

// undivided reports whether a is a quotient or a remainder that has not been traded for a name.
func (s *state) undivided(a *atom) bool {
	return division(a) && s.ruleFor(a) == nil && !slices.Contains(s.deduced, a)
}

// valueOf returns the equation of a quotient or a remainder, given that of the quotient.
func (p *prover) valueOf(a *atom, quotient *fact) *fact {
	if a.Kind == polynomial.Division {
		return quotient
	}
	x, y := a.Args[0], a.Args[1]
	return p.plus(p.expand(a, 0, p.Sub(x, p.Mul(y, p.Div(x, y)))), p.Sub(nil, y), quotient)
}

// quotientIs proves x / y = q for the arguments of a, from the bounds of x - y*q.
func (p *prover) quotientIs(a *atom, q poly, natural, below *fact) *fact {
	return p.expand(p.Div(a.Args[0], a.Args[1]).Atom(), 1, q, natural, below)
}

// simplifyDivision returns the equation of a quotient or a remainder that signs alone settle, or nil.
func (p *prover) simplifyDivision(a *atom) *fact {
	x, y := a.Args[0], a.Args[1]
	if len(y) == 0 {
		return p.valueOf(a, p.expand(p.Div(x, y).Atom(), 0, nil))
	}
	quotient, rest := p.takeMultiples(x, y)
	if p.Not(nonNegative(p.Sub(rest, y))).True() {
		return p.valueOf(a, p.quotientIs(a, quotient, nil, nil))
	}
	return nil
}

// nextDivision returns the division to trade for names next, or nil. Of those whose arguments are settled,
// it is the one with the simplest divisor, as its names may serve for the others.
func (s *state) nextDivision(atoms []*atom) (next *atom) {
	waits := func(a *atom) bool { return s.undivided(a) || s.undecided(a) || s.unresolved(a) }
	for _, a := range slices.Backward(atoms) {
		if s.undivided(a) && (next == nil || a.Args[1].Degree() < next.Args[1].Degree()) && s.walk().within(a, waits) == nil {
			next = a
		}
	}
	return next
}

// divideOut trades one division by a positive number for names, and reports whether it did.
func (s *state) divideOut() bool {
	if !s.met.divisions {
		return false
	}
	atoms := s.atoms()
	a := s.nextDivision(atoms)
	if _, first := s.steepSplit(atoms); first || a == nil {
		return false
	}
	positive := s.entail(nonNegative(s.Shift(a.Args[1], -1)))
	if positive != nil {
		s.nameDivision(a, positive)
	}
	return positive != nil
}

// reuseQuotient settles a division whose quotient is plainly that of an earlier one, and reports whether it did.
func (s *state) reuseQuotient(a *atom) bool {
	const most = 4
	x, y := a.Args[0], a.Args[1]
	for _, r := range s.bounded[max(0, len(s.bounded)-most):] {
		quotient := s.normal(r.quotient)
		if rest := s.Sub(x, s.Mul(y, quotient)); quotient.Degree() > 0 && rest.Signed(1) && s.walk().find(quotient, division) == nil {
			if below := s.entail(s.Not(nonNegative(s.Sub(rest, y)))); below != nil {
				s.bounded = append(s.bounded, residue{rest, y, x, quotient})
				s.settleDivision(a, s.quotientIs(a, quotient, nil, below), nil)
				return true
			}
		}
	}
	return false
}

// nameDivision gives the quotient and the remainder of a's arguments their values.
// Only what is left of the dividend, after plain multiples of the divisor, takes new names.
func (s *state) nameDivision(a *atom, positive *fact) {
	x, y := a.Args[0], a.Args[1]
	multiple, rest := s.takeMultiples(x, y)
	if below := s.entail(s.Not(nonNegative(s.Sub(rest, y)))); below != nil {
		s.bounded = append(s.bounded, residue{rest, y, x, multiple})
		s.settleDivision(a, s.quotientIs(a, multiple, nil, below), nil)
		return
	}
	if s.reuseQuotient(a) {
		return
	}
	quotient, remainder, facts := s.divide(rest, y, positive)
	s.bounded = append(s.bounded, residue{remainder, y, rest, quotient})
	s.inherit(quotient.Atom(), rest, 0)
	s.inherit(remainder.Atom(), rest, 0)
	equation := facts[0]
	natural, below := s.plus(s.natural(remainder), number(1), equation), s.plus(facts[1], number(-1), equation)
	s.settleDivision(a, s.quotientIs(a, s.Add(multiple, quotient), natural, below), equation)
	s.add(facts...)
}

// settleDivision queues the rules for both the quotient and the remainder of a's
// arguments. The equation, if any, names the remainder.
func (s *state) settleDivision(a *atom, quotient, equation *fact) {
	x, y := a.Args[0], a.Args[1]
	remainder := s.Mod(x, y).Atom()
	s.novel(a.Poly()) // a value that holds the atom makes no rule
	value := s.valueOf(remainder, quotient)
	if equation != nil {
		value = s.plus(value, number(1), equation)
	}
	s.queue = append(s.queue, rule{quotient, s.Div(x, y).Atom(), true}, rule{value, remainder, true})
}

// divisorSplit asks whether the divisor of a is positive.
func (s *state) divisorSplit(a *atom) split {
	if divisor := a.Args[1]; divisor.Degree() > 1 {
		for _, factor := range divisor[0].Atoms { // a positive factor shows in signs, as a positive product does not
			if _, rest := s.longDivide(divisor, factor.Poly()); len(rest) == 0 && free(factor) {
				return s.atLeast(factor, logic.NewInt(1), 0)
			}
		}
	}
	enter := func(s *state, f *fact, positive bool) {
		if positive {
			s.nameDivision(a, f)
		} else {
			s.settleDivision(a, s.expand(s.Div(a.Args[0], a.Args[1]).Atom(), 0, nil, s.squeeze(a.Args[1], nil, f)), nil)
		}
		s.add(f)
	}
	return split{constraint: nonNegative(s.Shift(a.Args[1], -1)), finite: true, enter: enter}
}
