package search

import "github.com/loopw/loopw/logic"

// simplifyPower returns an equation that takes a power apart, or nil.
func (p *prover) simplifyPower(a *atom) *fact {
	base, exponent := a.Args[0], a.Args[1]
	if _, constant := exponent.Split(); constant.Sign() > 0 && (len(base) == 0 || exponent.Degree() > 0 && constant.Cmp(logic.NewInt(maxUnfolded)) <= 0) {
		return p.expand(a, 0, p.Mul(base, p.Pow(base, p.Shift(exponent, -1))))
	}
	return nil
}
