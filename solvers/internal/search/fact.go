package search

import (
	"fmt"
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/logic/polynomial"
)

type (
	poly       = polynomial.Poly
	atom       = polynomial.Atom
	constraint = polynomial.Constraint
)

// fact is a constraint with its proof. The functions of this file are the
// certificate's rules, and compute what the checker will.
type fact struct {
	constraint
	step  certificate.Step
	open  levels // the levels of the assumptions that it rests on
	depth int32
	goal  bool // it is what has become of the negated goal
}

// maxProofDepth keeps proofs within what the checker accepts.
const maxProofDepth = 90_000

func zero(p poly) constraint        { return constraint{Poly: p, Relation: polynomial.Zero} }
func nonNegative(p poly) constraint { return constraint{Poly: p, Relation: polynomial.NonNegative} }

func number(n int64) poly { return polynomial.Constant(logic.NewInt(n)) }

func same(c, d constraint) bool { return c.Relation == d.Relation && c.Poly.Equal(d.Poly) }

// derive makes a fact. It leaves out nil premises, which stand for plain truths.
func (p *prover) derive(c constraint, step certificate.Step, premises ...*fact) *fact {
	p.Spend(6)
	f := &fact{constraint: c, step: step}
	f.step.Premises = make([]*certificate.Step, 0, len(premises))
	for _, premise := range premises {
		if premise != nil {
			f.step.Premises = append(f.step.Premises, &premise.step)
			f.open = f.open.union(premise.open)
			f.depth = max(f.depth, premise.depth+1)
		}
	}
	if f.depth > maxProofDepth {
		p.result.Limit = fmt.Sprintf("its proof passes the depth limit of %d steps", maxProofDepth)
		polynomial.Abort(polynomial.ErrOutOfFuel)
	}
	return f
}

// needed returns f as a premise that a rule needs: nil if it is plainly true.
func needed(f *fact) *fact {
	if f == nil || f.True() {
		return nil
	}
	return f
}

func (p *prover) assume(c constraint, level int) *fact {
	f := p.derive(c, certificate.Step{Rule: certificate.Assume, Index: int(c.Relation), Polys: []poly{c.Poly}})
	f.open = only(level)
	return f
}

func (p *prover) discharge(assumption, contradiction *fact, level int) *fact {
	f := p.derive(p.Not(assumption.constraint), certificate.Step{Rule: certificate.Discharge}, assumption, contradiction)
	f.open = f.open.without(level)
	return f
}

func (p *prover) square(root poly) *fact {
	return p.derive(nonNegative(p.Mul(root, root)), certificate.Step{Rule: certificate.Square, Polys: []poly{root}})
}

// natural proves that a polynomial without negative coefficients is not negative.
func (p *prover) natural(q poly) *fact { return p.scale(p.square(number(1)), q) }

func (p *prover) scale(f *fact, factor poly) *fact { return p.combine([]*fact{f}, factor) }

// plus returns f + factor*g.
func (p *prover) plus(f *fact, factor poly, g *fact) *fact {
	return p.combine([]*fact{f, g}, number(1), factor)
}

func (p *prover) combine(facts []*fact, factors ...poly) *fact {
	sum := zero(nil)
	for i, f := range facts {
		sum.Poly, sum.Relation = p.Add(sum.Poly, p.Mul(factors[i], f.Poly)), max(sum.Relation, f.Relation)
	}
	f := p.derive(sum, certificate.Step{Rule: certificate.Combine, Polys: slices.Clone(factors)}, facts...)
	f.goal = facts[0].goal
	return f
}

func (p *prover) multiply(f, g *fact) *fact {
	return p.derive(nonNegative(p.Mul(f.Poly, g.Poly)), certificate.Step{Rule: certificate.Multiply}, f, g)
}

func (p *prover) cut(f *fact) *fact {
	c := p.Cut(f.constraint)
	if c.Poly.Equal(f.Poly) {
		return f
	}
	g := p.derive(c, certificate.Step{Rule: certificate.Cut}, f)
	g.goal = f.goal
	return g
}

// squeeze proves q = 0 from q >= 0 and -q >= 0.
func (p *prover) squeeze(q poly, above, below *fact) *fact {
	return p.derive(zero(q), certificate.Step{Rule: certificate.Squeeze, Polys: []poly{q}}, needed(above), needed(below))
}

// atLeastZero weakens an equation to an inequality.
func (p *prover) atLeastZero(equation *fact) *fact { return p.plus(equation, nil, p.square(nil)) }

// sharpen proves q - 1 >= 0 from q >= 0 and a disequality on q or -q.
func (p *prover) sharpen(inequality, disequality *fact, level int) *fact {
	q := inequality.Poly
	assumption := p.assume(nonNegative(p.Sub(nil, q)), level)
	equation, factor := p.squeeze(q, inequality, assumption), number(1)
	if disequality.Poly.Equal(q) {
		factor = number(-1)
	}
	f := p.discharge(assumption, p.plus(disequality, factor, equation), level)
	f.goal = disequality.goal
	return f
}

// rewrite replaces the atom in f by means of an equation atom - value = 0.
func (p *prover) rewrite(f *fact, a *atom, equation *fact) *fact {
	c := constraint{Poly: p.Replace(f.Poly, a, p.Sub(a.Poly(), equation.Poly)), Relation: f.Relation}
	g := p.derive(c, certificate.Step{Rule: certificate.Rewrite, Polys: []poly{a.Poly()}}, f, equation)
	g.goal = f.goal
	return g
}

// name returns a new atom for q >= 0, and the equation q - atom = 0. The proof
// of q >= 0 may be nil if that is plain.
func (p *prover) name(q poly, proof *fact) (*atom, *fact) {
	named := p.Quotient(q, number(1))
	step := certificate.Step{Rule: certificate.Divide, Polys: []poly{q, number(1)}}
	return named.Atom(), p.derive(zero(p.Sub(q, named)), step, needed(proof))
}

// divide returns the quotient and remainder of a natural q by d, with the facts
// q - d*quotient - remainder = 0 and remainder < d.
func (p *prover) divide(q, d poly, positive *fact) (quotient, remainder poly, facts []*fact) {
	quotient = p.Quotient(q, d)
	rest := p.Sub(q, p.Mul(d, quotient))
	step := certificate.Step{Rule: certificate.Divide, Polys: []poly{q, d}}
	named, equation := p.name(rest, p.derive(nonNegative(rest), step, needed(positive)))
	step.Index = 1
	below := p.derive(nonNegative(p.Sub(p.Shift(d, -1), rest)), step, needed(positive))
	return quotient, named.Poly(), []*fact{equation, p.plus(below, number(1), equation)}
}

// congruence proves a = b from the equality of each argument.
func (p *prover) congruence(a, b *atom, equalities []*fact) *fact {
	step := certificate.Step{Rule: certificate.Congruence, Polys: []poly{a.Poly(), b.Poly()}}
	return p.derive(zero(p.Sub(a.Poly(), b.Poly())), step, equalities...)
}

// expand proves that the atom of an operator has the value, by a case of its definition.
func (p *prover) expand(a *atom, index int, value poly, premises ...*fact) *fact {
	step := certificate.Step{Rule: certificate.Expand, Index: index, Polys: []poly{a.Poly()}}
	if a.Kind == polynomial.Division && index == 1 {
		step.Polys = append(step.Polys, value)
	}
	for i := range premises {
		premises[i] = needed(premises[i])
	}
	return p.derive(zero(p.Sub(a.Poly(), value)), step, premises...)
}
