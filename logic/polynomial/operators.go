package polynomial

import "github.com/loopw/loopw/logic"

// A power of numerals stays an atom past this many bits.
const maxPowerBits = 1 << 20

// Div returns p / d.
func (r *Ring) Div(p, d Poly) Poly { return r.intern(Atom{Kind: Division, Args: []Poly{p, d}}) }

// Mod returns p % d.
func (r *Ring) Mod(p, d Poly) Poly { return r.intern(Atom{Kind: Remainder, Args: []Poly{p, d}}) }

// Pow returns p ^ e, multiplied out where e is a numeral and the result is of a modest size.
func (r *Ring) Pow(p, e Poly) Poly {
	_, base := p.Split()
	_, exponent := e.Split()
	n, small := exponent.Int64()
	switch {
	case e.Degree() > 0 || !small || n < 0 || n > maxPowerBits || !p.Signed(1):
	case p.Degree() == 0 && int64(base.BitLen()-1)*n <= maxPowerBits:
		words := int(int64(base.BitLen()) * n / 128)
		r.Spend(1 + words + words*words/1024)
		if power, fits := base.Pow(exponent); fits {
			return Constant(power)
		}
	case n <= maxDegree:
		power := Constant(logic.NewInt(1))
		for range n {
			power = r.product(power, p)
		}
		return power
	}
	return r.intern(Atom{Kind: Power, Args: []Poly{p, e}})
}

// If returns what is p where c holds, and q elsewhere.
func (r *Ring) If(c Constraint, p, q Poly) Poly {
	switch c.Relation {
	case Zero:
		return r.intern(Atom{Kind: IfZero, Args: []Poly{c.Poly, p, q}})
	case NonZero:
		return r.intern(Atom{Kind: IfZero, Args: []Poly{c.Poly, q, p}})
	default:
		return r.intern(Atom{Kind: IfNatural, Args: []Poly{c.Poly, p, q}})
	}
}

// indicator returns what is 1 where c holds, and 0 elsewhere.
func (r *Ring) indicator(c Constraint) Poly { return r.If(c, Constant(logic.NewInt(1)), nil) }

// Guard returns the constraint under which an IfZero or an IfNatural is its Args[1].
func (a *Atom) Guard() Constraint {
	if a.Kind == IfZero {
		return Constraint{a.Args[0], Zero}
	}
	return Constraint{a.Args[0], NonNegative}
}
