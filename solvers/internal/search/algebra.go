package search

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/polynomial"
)

// note is what the search remembers of one atom, in every case alike.
type note struct {
	visit     int32 // the last walk that met it
	age       int32 // how many splits made it; the youngest lineage is split first
	studied   bool  // reduction and definition are set
	reduction *fact // atom - value = 0, by a clause or a law
	defining  *trigger
}

func (p *prover) note(a *atom) *note {
	for a.ID() >= len(p.notes) {
		p.notes = append(p.notes, &note{})
	}
	return p.notes[a.ID()]
}

// walk visits each atom once, over any number of polynomials. Only the newest
// walk of a prover is sure to skip all that it has met.
type walk struct {
	*prover
	mark int32
	live bool // it keeps out of the branches of conditionals
}

func (p *prover) walk() walk {
	p.walks++
	return walk{prover: p, mark: p.walks}
}

func (p *prover) liveWalk() walk {
	w := p.walk()
	w.live = true
	return w
}

// find returns the first atom in q that passes the test, outer before inner and
// old before new. It does not look into quotients, which are mere names.
func (w walk) find(q poly, test func(*atom) bool) *atom {
	w.Spend(1 + len(q)/2)
	for i := len(q) - 1; i >= 0; i-- {
		for _, a := range q[i].Atoms {
			n := w.note(a)
			if n.visit == w.mark {
				continue
			}
			if n.visit = w.mark; test(a) {
				return a
			}
			if found := w.within(a, test); found != nil {
				return found
			}
		}
	}
	return nil
}

func (w walk) within(a *atom, test func(*atom) bool) *atom {
	if a.Kind == polynomial.Quotient {
		return nil
	} else if w.live && conditional(a) {
		return w.find(a.Args[0], test)
	}
	for _, arg := range a.Args {
		if found := w.find(arg, test); found != nil {
			return found
		}
	}
	return nil
}

// collect appends the atoms of q to list.
func (w walk) collect(list []*atom, q poly) []*atom {
	w.find(q, func(a *atom) bool {
		list = append(list, a)
		return false
	})
	return list
}

func (p *prover) contains(q poly, a *atom) bool {
	return p.walk().find(q, func(b *atom) bool { return a == b }) != nil
}

func free(a *atom) bool { return a.Kind == polynomial.Variable || a.Kind == polynomial.Quotient }

// applied reports whether a is a call, or a power, which is known by its recursion as a call is.
func applied(a *atom) bool { return a.Kind == polynomial.Call || a.Kind == polynomial.Power }

// alike reports whether two atoms apply the same function.
func alike(a, b *atom) bool { return a.Kind == b.Kind && a.Func() == b.Func() }

func monomial(coefficient logic.Int, atoms []*atom) poly {
	return poly{{Coefficient: coefficient, Atoms: atoms}}
}

func abs(n logic.Int) logic.Int {
	if n.Sign() < 0 {
		return n.Neg()
	}
	return n
}

func unit(n logic.Int) bool { return n.BitLen() == 1 }

// root returns a power of 2 that is near n's root of this degree and no smaller,
// or n itself if that is less.
func (p *prover) root(n logic.Int, degree int) logic.Int {
	if degree == 1 {
		return n
	}
	root := logic.NewInt(1)
	for range (n.BitLen() + degree - 1) / degree {
		p.Spend(1 + root.BitLen()/256)
		root = root.Add(root)
	}
	if n.Cmp(root) < 0 {
		return n
	}
	return root
}

// without divides one product of atoms by another, if it can.
func without(atoms, divisor []*atom) ([]*atom, bool) {
	if len(divisor) > len(atoms) || len(divisor) > 0 && !slices.Contains(atoms, divisor[0]) {
		return nil, false
	}
	var rest []*atom
	for _, a := range atoms {
		if len(divisor) > 0 && a == divisor[0] {
			divisor = divisor[1:]
		} else {
			rest = append(rest, a)
		}
	}
	return rest, len(divisor) == 0
}

func position(q poly, atoms []*atom) (int, bool) {
	return slices.BinarySearchFunc(q, atoms, func(m polynomial.Monomial, atoms []*atom) int { return polynomial.Order(atoms, m.Atoms) })
}

func coefficientOf(q poly, atoms []*atom) logic.Int {
	at, found := position(q, atoms)
	if !found {
		return logic.Int{}
	}
	return q[at].Coefficient
}

// sides returns the polynomials without negative coefficients whose difference is q.
func sides(q poly) (plus, minus poly) {
	for _, m := range q {
		if m.Coefficient.Sign() > 0 {
			plus = append(plus, m)
		} else {
			minus = append(minus, polynomial.Monomial{Coefficient: m.Coefficient.Neg(), Atoms: m.Atoms})
		}
	}
	return plus, minus
}

// takeMultiples writes q as d*quotient + rest, taking what multiples of d it
// can while no coefficient turns negative. The divisor is not zero.
func (p *prover) takeMultiples(q, d poly) (quotient, rest poly) {
	rest = q
	for _, m := range q {
		atoms, divides := without(m.Atoms, d[0].Atoms)
		if !divides {
			continue
		}
		multiple, times := p.Mul(monomial(logic.NewInt(1), atoms), d), m.Coefficient
		for _, n := range multiple {
			if fits, _ := coefficientOf(rest, n.Atoms).DivMod(n.Coefficient); fits.Cmp(times) < 0 {
				times = fits
			}
		}
		if times.Sign() > 0 {
			quotient = p.Add(quotient, monomial(times, atoms))
			rest = p.Sub(rest, p.Mul(polynomial.Constant(times), multiple))
		}
	}
	return quotient, rest
}

// lacking returns the atoms by which a product must be multiplied for the other to divide it.
func lacking(atoms, other []*atom) (missing []*atom) {
	for _, a := range other {
		if rest, found := without(atoms, []*atom{a}); found {
			atoms = rest
		} else {
			missing = append(missing, a)
		}
	}
	return missing
}

// longDivide writes q as d*quotient + rest, where d's leading monomial does not divide
// that of the rest. So the rest is zero if d divides q. The divisor is not zero.
func (p *prover) longDivide(q, d poly) (quotient, rest poly) {
	for len(q) > 0 {
		atoms, divides := without(q[0].Atoms, d[0].Atoms)
		times, left := q[0].Coefficient.DivMod(d[0].Coefficient)
		if !divides || left.Sign() != 0 {
			break
		}
		quotient = append(quotient, polynomial.Monomial{Coefficient: times, Atoms: atoms})
		q = p.Sub(q, p.Mul(quotient[len(quotient)-1:], d))
	}
	return quotient, q
}

// content returns the greatest common divisor of q's coefficients.
func content(q poly) (common logic.Int) {
	for _, m := range q {
		common = common.GCD(m.Coefficient)
	}
	return common
}
