package polynomial

import "github.com/loopw/loopw/logic"

// The limits of SmallIdentity, under which no sum or product of words overflows.
const (
	smallAtoms     = 12
	exponentBits   = 5
	exponentCarry  = 0x842108421084210 // the top bit of each exponent
	smallMonomials = 48
	smallNumber    = 1 << 31
	// smallHeight is how far below the top a Large term is still looked into.
	smallHeight = 4
)

// expansion is a stack of sums whose monomials are machine words.
type expansion struct {
	monomials [smallMonomials]struct{ coefficient, exponents int64 }
	atoms     [smallAtoms]*logic.Term
	size      int
	floor     int
}

// SmallIdentity reports whether the sides of c are equal as polynomials, if a
// little work without allocation shows it. Most obligations need no more.
func SmallIdentity(c logic.Claim) bool {
	e := expansion{floor: max(c.Left.Depth(), c.Right.Depth()) - smallHeight}
	if !e.push(c.Left) {
		return false
	}
	left := e.size
	if !e.push(c.Right) {
		return false
	}
	for _, m := range e.monomials[:e.size] {
		var balance int64
		for i, n := range e.monomials[:e.size] {
			if n.exponents == m.exponents && i < left {
				balance += n.coefficient
			} else if n.exponents == m.exponents {
				balance -= n.coefficient
			}
		}
		if balance != 0 {
			return false
		}
	}
	return true
}

// push adds monomials whose sum is t, and reports whether they fit.
func (e *expansion) push(t *logic.Term) bool {
	switch op := t.Op(); {
	case t.Large() && t.Depth() < e.floor:
	case op == logic.OpNum || op == logic.OpSucc:
		n, small := t.Num().Int64()
		return small && e.add(n, 0) && (op == logic.OpNum || e.push(t.Left()))
	case op == logic.OpAdd:
		return e.push(t.Left()) && e.push(t.Right())
	case op == logic.OpMul:
		return e.multiply(t.Left(), t.Right())
	}
	for i, atom := range &e.atoms {
		if atom == nil || logic.Equal(atom, t) {
			e.atoms[i] = t
			return e.add(1, 1<<(i*exponentBits))
		}
	}
	return false
}

func (e *expansion) multiply(t, u *logic.Term) bool {
	start := e.size
	if !e.push(t) {
		return false
	}
	middle := e.size
	if !e.push(u) {
		return false
	}
	end := e.size
	for _, m := range e.monomials[start:middle] {
		for _, n := range e.monomials[middle:end] {
			if !e.add(m.coefficient*n.coefficient, m.exponents+n.exponents) {
				return false
			}
		}
	}
	e.size = start + copy(e.monomials[start:], e.monomials[end:e.size])
	return true
}

func (e *expansion) add(coefficient, exponents int64) bool {
	if e.size == smallMonomials || coefficient >= smallNumber || exponents&exponentCarry != 0 {
		return false
	}
	e.monomials[e.size].coefficient, e.monomials[e.size].exponents = coefficient, exponents
	e.size++
	return true
}
