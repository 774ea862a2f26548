package lockstep

import (
	"cmp"
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/polynomial"
	"github.com/loopw/loopw/solvers/internal/fit"
)

// ideal finds the polynomial equations of a sample, as Buchberger and Möller do: of the
// monomials offered in turn, each is kept, or else a combination of those kept. Then its multiples are passed over.
type ideal struct {
	span    fit.Span
	columns map[*polynomial.Atom]fit.Column
	sizes   map[*polynomial.Atom]int // in bits, at the last point
	kept    []monomial
	offered []monomial
	leading []monomial // those that have an equation
	// supports give, for each atom, the kept monomials that make it up.
	supports map[*polynomial.Atom]polynomial.Poly
	// explicit are the components that are polynomials in the round.
	explicit map[*logic.Var]bool
}

type monomial = []*polynomial.Atom

func polyOf(m monomial) polynomial.Poly {
	return polynomial.Poly{{Coefficient: logic.NewInt(1), Atoms: m}}
}

// atom makes a term that takes these values ready for use in monomials.
func (s *sample) atom(t *logic.Term, values []logic.Int) *polynomial.Atom {
	a := s.reader.Term(t).Atom()
	s.columns[a], s.sizes[a], s.supports[a] = fit.NewColumn(t, values), values[len(values)-1].BitLen(), a.Poly()
	s.reader.Ring.Spend(len(values) * (1 + s.sizes[a]/512))
	return a
}

// offer returns the equation of a monomial, if it has one that is news.
func (s *sample) offer(m monomial) *fit.Equation {
	s.reader.Ring.Spend(1 + len(s.offered)/4)
	if s.span.Full() || slices.ContainsFunc(s.offered, func(old monomial) bool { return slices.Equal(old, m) }) ||
		slices.ContainsFunc(s.leading, func(lead monomial) bool { return multiple(m, lead) }) {
		return nil
	}
	s.offered = append(s.offered, m)
	column := fit.Ones(len(s.points))
	for _, a := range m {
		column = column.Times(s.columns[a])
	}
	equation, kept := s.span.Add(column)
	if kept {
		s.kept = append(s.kept, m)
	} else {
		s.leading = append(s.leading, m)
	}
	return equation
}

func multiple(m, divisor monomial) bool {
	for _, a := range m {
		if len(divisor) > 0 && a == divisor[0] {
			divisor = divisor[1:]
		}
	}
	return len(divisor) == 0
}

func (s *sample) size(m monomial) (bits int) {
	for _, a := range m {
		bits += s.sizes[a]
	}
	return bits
}

// offerAll offers the monomials of a polynomial, the simplest first.
func (s *sample) offerAll(q polynomial.Poly) (guesses []guess) {
	q = slices.Clone(q)
	slices.SortStableFunc(q, func(a, b polynomial.Monomial) int {
		return cmp.Or(len(a.Atoms)-len(b.Atoms), s.size(a.Atoms)-s.size(b.Atoms))
	})
	for _, m := range q {
		if equation := s.offer(m.Atoms); equation != nil {
			guesses = append(guesses, guess{Claim: equation.Balanced()})
		}
	}
	return guesses
}

// linearEquations gives each component that it can by a polynomial in the round,
// the parameters, and components that grow no faster.
func (s *sample) linearEquations() (guesses []guess) {
	const maxDegree = 10
	s.columns, s.sizes = map[*polynomial.Atom]fit.Column{}, map[*polynomial.Atom]int{}
	s.supports, s.explicit = map[*polynomial.Atom]polynomial.Poly{}, map[*logic.Var]bool{}
	round := s.atom(s.round.Term(), s.valuesOf(s.round))
	for degree := range 1 + min(maxDegree, len(s.points)/len(s.runs)/3+2) {
		s.offer(slices.Repeat(monomial{round}, degree))
	}
	for _, v := range s.parameters {
		s.offer(monomial{s.atom(v.Term(), s.valuesOf(v))})
	}
	var atoms []*polynomial.Atom
	for _, c := range s.state {
		atoms = append(atoms, s.atom(c.Term(), s.valuesOf(c.Var)))
	}
	plain, last := len(s.kept), s.points[len(s.points)-1]
	slices.SortStableFunc(atoms, func(a, b *polynomial.Atom) int { return last[a.Var].Cmp(last[b.Var]) })
	for _, a := range atoms {
		equation := s.offer(monomial{a})
		if equation == nil {
			continue
		}
		guesses, s.supports[a] = append(guesses, guess{Claim: equation.Balanced()}), nil
		s.explicit[a.Var] = equation.Scale == 1
		for _, part := range equation.Parts {
			s.supports[a] = s.reader.Ring.Add(s.supports[a], polyOf(s.kept[part.Number]))
			s.explicit[a.Var] = s.explicit[a.Var] && part.Number < plain
		}
	}
	return guesses
}

// support returns the monomials that q may come to hold as the rounds go by.
func (s *sample) support(q polynomial.Poly) (support polynomial.Poly) {
	const most = 80
	r := s.reader.Ring
	for _, m := range q {
		product := polyOf(nil)
		for _, a := range m.Atoms {
			factor := polyOf(nil)
			if c := s.component(a.Var); c != nil {
				for _, other := range s.cone(c) {
					factor = r.Add(factor, s.supports[s.reader.Term(other.Term()).Atom()])
				}
			} else if a.Kind == polynomial.Variable {
				factor = r.Add(factor, s.supports[a])
			} else if a.Kind != polynomial.Call && len(a.Args) > 0 {
				for _, arg := range a.Args {
					factor = r.Add(factor, s.support(arg))
				}
			}
			product = r.Mul(product, factor)
			product = product[max(0, len(product)-most):]
		}
		support = r.Add(support, product)
	}
	return support
}

// suggestedEquations looks among the products that the sequent and the recursions hold.
func (s *sample) suggestedEquations() []guess {
	var support polynomial.Poly
	for _, t := range slices.Concat(s.classes[0], s.classes[len(s.classes)-1], s.transitions()) {
		support = s.reader.Ring.Add(support, s.support(s.reader.Term(t)))
	}
	return s.offerAll(support)
}

// divisionEquations gives the quotients and remainders in the sequent by the monomials so far.
func (s *sample) divisionEquations() (guesses []guess) {
	const most = 6
	var divisions []*logic.Term
	walk(s.classes[0], func(t *logic.Term) {
		if divides(t) && len(divisions) < most {
			divisions = append(divisions, t)
		}
	})
	for _, t := range slices.Backward(divisions) {
		if _, met := s.columns[s.reader.Term(t).Atom()]; met || s.reader.Term(t).Atom() == nil {
			continue
		}
		if values := s.values(t, s.points); values != nil {
			if equation := s.offer(monomial{s.atom(t, values)}); equation != nil {
				guesses = append(guesses, guess{Claim: equation.Balanced()})
			}
		}
	}
	return guesses
}

// productEquations multiplies the monomials so far by the round and the parameters, and the components by each other.
func (s *sample) productEquations() []guess {
	const maxDegree = 3
	r, round := s.reader.Ring, s.reader.Term(s.round.Term())
	var free, products polynomial.Poly
	for _, m := range s.kept {
		if len(m) == 1 && m[0].Kind == polynomial.Variable {
			free = r.Add(free, polyOf(m))
		}
		if !slices.ContainsFunc(m, func(a *polynomial.Atom) bool { return a.Kind != polynomial.Variable || a == round.Atom() }) {
			products = r.Add(products, polyOf(m))
		}
	}
	guesses := s.offerAll(r.Add(r.Mul(free, free), r.Mul(products, round)))
	for range maxDegree {
		products = r.Mul(products, round)
		guesses = append(guesses, s.offerAll(products)...)
	}
	return guesses
}
