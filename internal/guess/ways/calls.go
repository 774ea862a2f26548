package ways

import (
	"slices"

	"github.com/loopw/loopw/internal/guess/horn"
	"github.com/loopw/loopw/internal/guess/model"
	"github.com/loopw/loopw/logic"
)

const (
	// smallBits keeps to states at which a call is likely to have a value, and callRows to few of them.
	smallBits, callRows = 200, 150
	maxVariants         = 160
)

// Calls solves for equations in which the specification's calls, powers and quotients are further
// variables, at their own arguments and at the loop's. That finds "the result so far, with
// what is left", as in R * B ^ E = Base ^ Exponent.
func Calls(s *Site) []*logic.Term {
	var targets []*logic.Term
	shapes := s.shapes()
	for _, shape := range shapes {
		if s.Knows(shape) && !s.Varies(shape) {
			targets = append(targets, shape)
		}
	}
	variants := append(s.variants(shapes), s.quotients()...)
	if len(variants) == 0 {
		return nil
	}
	t := s.small(targets).table()
	used := s.used()
	for _, v := range horn.Vars(s.parts...) {
		used[v] = true
	}
	names := t.independent(slices.DeleteFunc(s.ordered(), func(name *logic.Term) bool { return !used[name.Var()] }))
	var found termSet
	for degree, multipliers := range [][]monomial{nil, t.factors(names)} {
		t.sweep(names, nil, 1+degree, len(t.States)/3)
		for _, target := range targets {
			t.addMultiples(target, multipliers)
		}
		t.found = found
		t.addVariants(slices.Clone(variants), multipliers)
		found, t.found = t.found, termSet{}
	}
	return slices.DeleteFunc(found.list, func(c *logic.Term) bool { return isAccident(c, targets) || s.hasOddNumber(c) })
}

// isAccident reports whether an equation leaves the targets out, and yet is more than a term for one variable.
// Such a one is true by the function's definition, or of numbers that are 0 or 1.
func isAccident(c *logic.Term, targets []*logic.Term) bool {
	atoms := slices.DeleteFunc(subterms(c), isPolynomial)
	switch {
	case slices.ContainsFunc(atoms, func(t *logic.Term) bool { return indexOf(targets, t) >= 0 }):
		return false
	case len(atoms) > 1:
		return !slices.ContainsFunc(atoms, func(t *logic.Term) bool { return t.Op() == logic.OpPow })
	case len(atoms) == 1 && atoms[0].Op() == logic.OpCall && len(atoms[0].Args()) > 1:
		return c.Left().Op() == logic.OpAdd || c.Right().Op() == logic.OpAdd || isNumber(c.Right(), 0)
	}
	return false
}

// hasOddNumber reports whether a product in an equation has a large coefficient that the text does not. Few
// states then tell two calls apart, and the equation merely fits those.
func (s *Site) hasOddNumber(c *logic.Term) bool {
	return c.Size() > maxClaimSize/2 || slices.ContainsFunc(subterms(c), func(t *logic.Term) bool {
		return t.Op() == logic.OpMul && t.Left().Op() == logic.OpNum && t.Left().Num().BitLen() > 6 && !s.isConstant(t.Left().Num())
	})
}

// addVariants takes together those at the same names, and apart from the others.
func (t *table) addVariants(variants []*logic.Term, multipliers []monomial) {
	for base := len(t.members); len(variants) > 0; t.cut(base) {
		at := t.changingIn(variants[0])
		variants = slices.DeleteFunc(variants, func(variant *logic.Term) bool {
			if !slices.Equal(t.changingIn(variant), at) {
				return false
			}
			before, found := len(t.members), len(t.found.list)
			if t.addMultiples(variant, multipliers); len(t.found.list) > found {
				t.cut(before) // so that a variant which says the same gets its own equation
			}
			return true
		})
	}
}

func (s *Site) changingIn(t *logic.Term) []*logic.Term {
	vars := horn.Vars(t)
	return slices.DeleteFunc(s.changing(), func(name *logic.Term) bool { return !slices.Contains(vars, name.Var()) })
}

// addMultiples adds a term, and its products with the multipliers unless it has an equation by itself.
func (t *table) addMultiples(term *logic.Term, multipliers []monomial) {
	m, ok := t.factor(term)
	if !ok || t.full() || !t.add(m) {
		return
	}
	for _, multiplier := range multipliers {
		if !t.full() {
			t.add(multiplier.times(m))
		}
	}
}

// small returns the site with some of the states at which the names and the terms have small values.
func (s *Site) small(terms []*logic.Term) *Site {
	size := func(state model.State) int { return slices.MaxFunc(state, logic.Int.Cmp).BitLen() }
	part := s.where(func(state model.State) bool {
		return size(state) <= smallBits && !slices.ContainsFunc(terms, func(t *logic.Term) bool {
			n, known := s.Finder.Value(s.Loop, t, state)
			return !known || n.BitLen() > smallBits
		})
	})
	return part.thinned(callRows)
}

func isPolynomial(t *logic.Term) bool {
	op := t.Op()
	return op != logic.OpCall && op != logic.OpDiv && op != logic.OpMod && (op != logic.OpPow || t.Right().Closed())
}

// shapes returns the terms that are not polynomials in the claims, in the definitions that those call,
// and in what the loop computes, and a power for each variable that grows like one.
func (s *Site) shapes() []*logic.Term {
	var found termSet
	for _, t := range subterms(slices.Concat(s.claims, s.parts)...) {
		if !isPolynomial(t) {
			found.add(t)
		}
	}
	for _, l := range s.Loops {
		for _, step := range l.Steps {
			step.Walk(func(t *logic.Term) {
				if t.Op() == logic.OpCall && t.Size() <= maxClaimSize {
					found.add(t)
				}
			})
		}
	}
	for _, goal := range s.Goals {
		goal.Walk(func(t *logic.Term) {
			if t.Op() == logic.OpCall && t.Size() <= maxClaimSize {
				found.add(t)
			}
		})
	}
	for _, t := range slices.Clone(found.list) {
		if t.Op() != logic.OpCall || s.Theory.Lookup(t.Func()) == nil {
			continue
		}
		for _, clause := range s.Theory.Lookup(t.Func()).Clauses {
			for _, part := range subterms(clause.Body) {
				if (part.Op() == logic.OpCall || part.Op() == logic.OpPow) && !isPolynomial(part) {
					found.add(part)
				}
			}
		}
	}
	for _, base := range s.bases() {
		found.add(logic.Pow(base, logic.NewVar("n", logic.Span{}).Term()))
	}
	return found.list
}

// quotients returns what is left of each fixed name after as many divisions by a constant as some name counts.
func (s *Site) quotients() (list []*logic.Term) {
	used := s.used()
	for _, c := range s.constants {
		for _, whole := range s.fixed() {
			for i := 0; used[whole.Var()] && s.divides(c) && i < len(s.changing()); i++ {
				list = append(list, logic.Div(whole, logic.Pow(logic.Num(c), s.changing()[i])))
			}
		}
	}
	return list
}

// bases returns the numbers and the fixed names by which some variable is multiplied, or nearly, in every round.
func (s *Site) bases() (list []*logic.Term) {
	for k := range s.Names {
		moves := slices.DeleteFunc(slices.Clone(s.Moves), func(move [2]model.State) bool { return move[0][k].BitLen() < 24 })
		if len(moves) < 3 {
			continue
		}
		ratio := func(move [2]model.State) logic.Int { // rounded to the nearest
			return move[1][k].Add(move[0][k].Div(logic.NewInt(2))).Div(move[0][k])
		}
		for _, base := range append([]*logic.Term{logic.Num(ratio(moves[0]))}, s.fixed()...) {
			if !slices.ContainsFunc(moves, func(move [2]model.State) bool {
				n, _ := s.Finder.Value(s.Loop, base, move[0])
				return !n.Equal(ratio(move))
			}) && slices.ContainsFunc(moves, func(move [2]model.State) bool { return ratio(move).BitLen() > 1 }) {
				list = append(list, base)
				break
			}
		}
	}
	return list
}

// variants returns the shapes with the loop's names in them.
func (s *Site) variants(shapes []*logic.Term) []*logic.Term {
	var found, offset termSet
	for _, shape := range shapes {
		for _, variant := range s.instances(shape, s.changing()) {
			if s.Varies(variant) {
				found.add(variant)
			}
		}
		if shape.Op() == logic.OpCall && len(shape.Args()) == 1 || shape.Op() == logic.OpDiv {
			for _, name := range s.changing() {
				offset.add(s.instances(shape, shifted(name)[1:])...)
				if s.While && shape.Op() == logic.OpCall && s.Knows(shape) && !s.Varies(shape) { // the name may count down
					done := logic.Sub(shape.Args()[0], name)
					offset.add(s.instances(shape, shifted(done)[:2])...)
				}
			}
		}
	}
	for _, variant := range offset.list {
		if s.Varies(variant) {
			found.add(variant)
		}
	}
	return found.list[:min(len(found.list), maxVariants)]
}

// instances returns t with each of its operands left as it is, or one of the fillers. An operand that is a call is treated likewise.
func (s *Site) instances(t *logic.Term, fillers []*logic.Term) []*logic.Term {
	tuples := [][]*logic.Term{nil}
	for part := range t.Parts {
		var options []*logic.Term
		if s.Knows(part) {
			options = append(options, part)
		}
		if part.Op() == logic.OpCall {
			options = append(options, s.instances(part, fillers)...)
		}
		if !part.Closed() && part.Op() != logic.OpCall || t.Op() == logic.OpCall || t.Op() == logic.OpPow && len(tuples[0]) == 0 && t.Right().Op() != logic.OpCall {
			options = append(options, fillers...)
		}
		var longer [][]*logic.Term
		for _, tuple := range tuples {
			for _, option := range options {
				if len(longer) < maxVariants {
					longer = append(longer, append(slices.Clip(tuple), option))
				}
			}
		}
		if tuples = longer; tuples == nil {
			return nil
		}
	}
	list := make([]*logic.Term, len(tuples))
	for i, tuple := range tuples {
		list[i] = t.Map(func(*logic.Term) (part *logic.Term) { part, tuple = tuple[0], tuple[1:]; return part })
	}
	return list
}
