package ways

import (
	"slices"

	"github.com/loopw/loopw/logic"
)

// Remainders proposes that a name keeps its remainder by a number, that one name divides
// another, and that a term whose remainder a claim takes is congruent to a name.
func Remainders(s *Site) []*logic.Term {
	var found termSet
	for _, x := range s.changing() {
		found.add(s.stride(x)...)
		for _, m := range s.all() {
			if m == x {
				continue
			}
			found.add(equal(logic.Mod(x, m), logic.Zero()), equal(logic.Mod(m, x), logic.Zero()))
			found.add(s.congruent(x, m)...)
		}
		for _, c := range s.constants[:min(len(s.constants), 6)] {
			found.add(s.congruent(x, logic.Num(c))...)
		}
	}
	for _, t := range subterms(slices.Concat(s.claims, s.parts)...) {
		if t.Op() != logic.OpMod || !s.Knows(t) || s.Varies(t.Right()) {
			continue
		}
		for _, dividend := range append(s.generalise(t.Left(), s.changing()), t.Left()) {
			found.add(s.congruent(dividend, t.Right())...)
		}
		if !s.Varies(t) {
			found.add(s.accumulated(t)...)
		}
	}
	return found.list
}

// accumulated proposes that a remainder is that of the result so far with what is left, as in R * X ^ K % M = B ^ E % M.
func (s *Site) accumulated(target *logic.Term) (list []*logic.Term) {
	for _, left := range append(s.instances(target.Left(), s.changing()), s.changing()...) {
		list = append(list, equal(logic.Mod(left, target.Right()), target))
		for _, result := range s.changing() {
			list = append(list, equal(logic.Mod(logic.Mul(result, left), target.Right()), target), equal(logic.Mod(logic.Add(result, left), target.Right()), target))
		}
	}
	return list
}

// congruent proposes that x has the remainder of some name.
func (s *Site) congruent(x, modulus *logic.Term) (list []*logic.Term) {
	if s.Varies(modulus) {
		return nil
	}
	for _, y := range s.all() {
		if y != x && y != modulus {
			list = append(list, equal(logic.Mod(x, modulus), logic.Mod(y, modulus)))
		}
	}
	return list
}

// stride proposes the remainder of x by the greatest common divisor of its differences, and by those divisors of that which are constants.
func (s *Site) stride(x *logic.Term) (list []*logic.Term) {
	values := s.values(x)
	var stride logic.Int
	for _, n := range values {
		stride = stride.GCD(n.Sub(values[0]))
	}
	if stride.BitLen() < 2 {
		return nil
	}
	for _, m := range append([]logic.Int{stride}, s.constants...) {
		if stride.Mod(m).Sign() == 0 {
			list = append(list, equal(logic.Mod(x, logic.Num(m)), logic.Num(values[0].Mod(m))))
		}
	}
	return list
}
