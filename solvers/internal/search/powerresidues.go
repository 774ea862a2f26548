package search

import (
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/polynomial"
)

// reducePowers queues the congruences of powers whose bases are congruent to simpler
// ones, or to the dividends that they are remainders of. It reports whether there are any.
func (s *state) reducePowers() bool {
	for _, a := range s.powers() {
		base, exponent := a.Args[0], a.Args[1]
		congruent := func(small, multiple, modulus poly) {
			if len(multiple) > 0 && len(small) > 0 && s.once(congruentBases, s.Add(small, s.Mul(multiple, modulus)), exponent, modulus) {
				s.add(s.citePower(congruentBases, small, multiple, exponent, modulus))
			}
		}
		for _, r := range s.residues() {
			if base.Degree() > 0 && r.value.Equal(base) && r.dividend != nil {
				s.liftPower(r, exponent)
			}
			multiple, rest := s.takeMultiples(base, r.modulus)
			congruent(rest, multiple, r.modulus)
			if less := s.Shift(base, -1); base.Degree() == 0 && r.modulus.Degree() == 0 && len(less) > 0 && less.Signed(1) {
				if common := polynomial.Constant(content(less).GCD(content(r.modulus))); !isOne(common) {
					multiple, _ = s.takeMultiples(less, common)
					congruent(number(1), multiple, common)
				}
			}
		}
	}
	return len(s.queue) > 0
}

// liftPower queues that a power of a remainder is congruent to that of its dividend.
func (s *state) liftPower(r residue, exponent poly) {
	quotient := s.normal(r.quotient)
	dividend, whole := s.normal(r.dividend), s.Add(r.value, s.Mul(quotient, r.modulus))
	if dividend.Equal(whole) || !s.once(congruentBases, dividend, exponent, r.modulus) {
		return
	}
	from, to := s.Pow(whole, exponent).Atom(), s.Pow(dividend, exponent).Atom()
	if equal := s.entail(zero(s.Sub(whole, dividend))); equal != nil && from != nil && to != nil {
		s.add(s.rewrite(s.citePower(congruentBases, r.value, quotient, exponent, r.modulus), from, s.congruence(from, to, []*fact{equal})))
	}
}

// periodSplits proposes the cases of an exponent's remainder, where the powers of a
// numeral repeat modulo another.
func (s *state) periodSplits() (splits []split) {
	for _, a := range s.powers() {
		for _, r := range s.residues() {
			if a.Args[0].Degree() > 0 || r.modulus.Degree() > 0 || len(a.Args[0]) == 0 || a.Args[1].Degree() == 0 {
				continue
			}
			if n, exponent := s.period(content(a.Args[0]), content(r.modulus)), a.Args[1][0].Atoms[0]; n > 1 && s.note(exponent).age < ageOfResidue {
				splits = append(splits, s.residueSplit(exponent, logic.NewInt(n)))
				splits[len(splits)-1].cost -= residueCost + 1
			}
		}
	}
	return splits
}

// period returns that of the powers of base modulo the modulus, or 0 if it is long.
func (p *prover) period(base, modulus logic.Int) int64 {
	for common := base.GCD(modulus); !unit(common); common = base.GCD(modulus) {
		p.Spend(1 + modulus.BitLen()/64)
		modulus = modulus.Div(common)
	}
	power, one := base.Mod(modulus), logic.NewInt(1).Mod(modulus)
	for n := int64(1); n <= maxModulus; n++ {
		if p.Spend(1 + modulus.BitLen()/8); power.Equal(one) {
			return n
		}
		power = power.Mul(base).Mod(modulus)
	}
	return 0
}
