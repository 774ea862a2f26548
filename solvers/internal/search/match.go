package search

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/polynomial"
)

// binding gives values to some of the unknowns of patterns. The empty one is nil.
type binding struct {
	unknown *atom
	value   poly
	older   *binding
}

func (b *binding) lookup(a *atom) (poly, bool) {
	for ; b != nil; b = b.older {
		if b.unknown == a {
			return b.value, true
		}
	}
	return nil, false
}

// binds reports whether b gives a value to every unknown in a.
func (p *prover) binds(b *binding, a *atom) bool {
	if free(a) {
		_, found := b.lookup(a)
		return found
	}
	return p.walk().within(a, func(inner *atom) bool { return free(inner) && !p.binds(b, inner) }) == nil
}

// apply returns the pattern with b's values. An unknown without one stays.
func (p *prover) apply(b *binding, pattern poly) poly {
	return p.Map(pattern, func(a *atom) poly {
		if !free(a) {
			return p.Rebuild(a, func(arg poly) poly { return p.apply(b, arg) })
		}
		if value, found := b.lookup(a); found {
			return value
		}
		return a.Poly()
	})
}

// matcher matches patterns modulo the laws of polynomials. It finds the likely
// matches, not all: it cuts a sum or a product in two in few ways.
type matcher struct {
	*prover
	// normal simplifies an instance of a pattern before it is compared.
	normal func(poly) poly
	// proper cuts in one way only, and leaves no unknown with 0 of a sum or 1 of a product.
	proper bool
	// empty lets an unknown of a sum stand for 0.
	empty bool
}

// call yields the extensions of b under which the pattern is the subject.
func (m matcher) call(b *binding, pattern, subject *atom, yield func(*binding)) {
	if !alike(pattern, subject) {
		return
	}
	order := make([]int, 0, len(pattern.Args))
	for _, simple := range [...]bool{true, false} {
		for i, arg := range pattern.Args {
			if rest, _ := arg.Split(); simple == (len(rest) == 0 || rest.Atom() != nil && free(rest.Atom())) {
				order = append(order, i)
			}
		}
	}
	m.arguments(b, pattern, subject, order, yield)
}

func (m matcher) arguments(b *binding, pattern, subject *atom, order []int, yield func(*binding)) {
	if len(order) == 0 {
		yield(b)
		return
	}
	m.sum(b, pattern.Args[order[0]], subject.Args[order[0]], func(b *binding) { m.arguments(b, pattern, subject, order[1:], yield) })
}

func (m matcher) sum(b *binding, pattern, subject poly, yield func(*binding)) {
	m.Spend(3)
	if a := pattern.Atom(); a != nil && free(a) {
		if value, found := b.lookup(a); !found && subject.Signed(1) {
			yield(&binding{a, subject, b})
		} else if found && value.Equal(subject) {
			yield(b)
		}
		return
	}
	var known, open poly
	for _, term := range pattern {
		if slices.ContainsFunc(term.Atoms, func(a *atom) bool { return !m.binds(b, a) }) {
			open = append(open, term)
		} else {
			known = append(known, term)
		}
	}
	if len(known) > 0 {
		subject = m.Sub(subject, m.normal(m.apply(b, known)))
	}
	switch {
	case len(open) == 0:
		if len(subject) == 0 {
			yield(b)
		}
	case !subject.Signed(1) || !open.Signed(1):
	case len(open) == 1:
		m.product(b, open[0], subject, yield)
	default:
		for _, part := range m.summands(subject) {
			m.product(b, open[0], part, func(b *binding) { m.sum(b, open[1:], m.Sub(subject, part), yield) })
		}
	}
}

// summands returns parts of a sum that one of several unknowns might stand for.
func (m matcher) summands(q poly) []poly {
	const most = 4
	if len(q) == 1 && !unit(q[0].Coefficient) && (q.Degree() > 0 || !m.proper) {
		half, _ := q[0].Coefficient.DivMod(logic.NewInt(2))
		return []poly{monomial(half, q[0].Atoms)}
	}
	if m.proper {
		if len(q) > 1 {
			return []poly{q[:1]}
		}
		return nil
	}
	if len(q) < 2 && m.empty {
		return []poly{q, nil}
	} else if len(q) < 2 {
		return nil
	}
	var parts []poly
	for i := range min(len(q), most) {
		if parts = append(parts, q[i:i+1]); len(q) > 2 {
			parts = append(parts, m.Sub(q, q[i:i+1]))
		}
	}
	return parts
}

func (m matcher) product(b *binding, pattern polynomial.Monomial, subject poly, yield func(*binding)) {
	known := polynomial.Constant(pattern.Coefficient)
	var open []*atom
	for _, a := range pattern.Atoms {
		if m.binds(b, a) {
			known = m.Mul(known, m.normal(m.apply(b, a.Poly())))
		} else {
			open = append(open, a)
		}
	}
	if len(known) == 0 {
		return
	}
	subject, rest := m.takeMultiples(subject, known)
	switch {
	case len(rest) > 0:
	case len(open) > 1:
		for _, factor := range m.commonFactors(subject) {
			quotient, _ := m.takeMultiples(subject, factor)
			m.sum(b, open[0].Poly(), factor, func(b *binding) { m.sum(b, monomial(logic.NewInt(1), open[1:]), quotient, yield) })
		}
	case free(open[0]):
		yield(&binding{open[0], subject, b})
	case subject.Atom() != nil:
		m.call(b, open[0], subject.Atom(), yield)
	}
}

// commonFactors returns a small prime and the atoms that divide q, but not q itself.
func (m matcher) commonFactors(q poly) []poly {
	if len(q) == 0 {
		return nil
	}
	candidates := []poly{number(2), number(3), number(5), number(7)}
	for _, a := range slices.Compact(slices.Clone(q[0].Atoms)) {
		candidates = append(candidates, a.Poly())
	}
	var factors []poly
	for _, factor := range candidates {
		if _, rest := m.takeMultiples(q, factor); len(rest) == 0 && !factor.Equal(q) {
			if factors = append(factors, factor); m.proper {
				break
			}
		}
	}
	return factors
}
