package induction

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers/internal/fit"
	"github.com/loopw/loopw/solvers/internal/search"
	"github.com/loopw/loopw/solvers/internal/subterm"
)

// sample is the values of a call at small values of its variables.
type sample struct {
	*Prover
	head      *logic.Term
	vars      []*logic.Var
	points    []logic.Valuation
	values    []logic.Int
	evaluator *logic.Evaluator
}

// sample evaluates a call on a grid, or on a scattered part of a large one. It
// leaves out the points that cost too much.
func (p *Prover) sample(head *logic.Term) sample {
	const maxPoints, maxFailures = 160, 6
	s := sample{Prover: p, head: head, vars: subterm.Vars(head), evaluator: &logic.Evaluator{Theory: p.Theory}}
	side := [...]int{1, 40, 10, 5, 4, 4, 3}[len(s.vars)]
	size := 1
	for range s.vars {
		size *= side
	}
	var grid [][]int
	for i := range min(size, maxPoints) {
		if size > maxPoints {
			i = i * 367 % size
		}
		point := make([]int, len(s.vars))
		for j := range point {
			point[j], i = i%side, i/side
		}
		grid = append(grid, point)
	}
	slices.SortStableFunc(grid, func(a, b []int) int { return slices.Max(append(a, 0)) - slices.Max(append(b, 0)) })
	for i := 0; i < len(grid) && i-len(s.points) < maxFailures; i++ {
		at := logic.Valuation{}
		for j, v := range s.vars {
			at[v] = logic.NewInt(int64(grid[i][j]))
		}
		if value, evaluated := s.value(head, at); evaluated {
			s.points, s.values = append(s.points, at), append(s.values, value)
		}
	}
	return s
}

func (s sample) value(t *logic.Term, at logic.Valuation) (logic.Int, bool) {
	const patience = 8000
	allowed := max(0, min(patience, s.Steps))
	s.evaluator.Fuel = allowed
	value, err := s.evaluator.Value(t, at)
	s.Steps -= (1 + allowed - max(s.evaluator.Fuel, 0)) * search.EvaluationCost
	return value, err == nil
}

func (s sample) columns(terms ...*logic.Term) []fit.Column {
	columns := make([]fit.Column, len(terms))
	for i, t := range terms {
		values := make([]logic.Int, len(s.points))
		for j, at := range s.points {
			values[j], _ = s.value(t, at)
		}
		columns[i] = fit.NewColumn(t, values)
	}
	return columns
}

func (s sample) powers(terms []*logic.Term, degree int) []fit.Column {
	return fit.Powers(len(s.points), s.columns(terms...), degree)
}

func (s sample) terms() []*logic.Term {
	terms := make([]*logic.Term, len(s.vars))
	for i, v := range s.vars {
		terms[i] = v.Term()
	}
	return terms
}

// express gives the target by the earliest columns that allow it, or returns nil.
func (p *Prover) express(target fit.Column, columns []fit.Column) *fit.Equation {
	if p.Steps <= 0 {
		return nil
	}
	var span fit.Span
	equation := span.Express(target, columns)
	p.Steps -= span.Steps
	return equation
}

// fittedSteps is the budget for proving a formula that fits a whole sample, and so is very likely true.
const fittedSteps = 1_000_000

// fitted returns the law that the columns fit, if it is proved.
func (s sample) fitted(columns []fit.Column, use search.Use, division *search.Division) []*search.Law {
	equation := s.express(fit.NewColumn(s.head, s.values), columns)
	if equation == nil {
		return nil
	}
	claim := equation.Solved()
	law := &search.Law{Sequent: logic.Sequent{Goal: claim}, Use: use, Head: s.head, Division: division}
	if division != nil {
		law.Hypotheses = division.Hypotheses()
	}
	if division != nil || claim.Left != s.head {
		law.Use = search.Define
	}
	if !s.establish(law, fittedSteps) {
		return nil
	}
	return []*search.Law{law}
}

// closedForm guesses and proves a formula for a call, in its variables: a
// polynomial, one with subtractions, one in a quotient and a remainder, or the
// inverse of a polynomial or a power.
func (p *Prover) closedForm(head *logic.Term, use search.Use) []*search.Law {
	s := p.sample(head)
	terms := s.terms()
	polynomials := s.powers(terms, [...]int{0, 7, 5, 4, 3, 3, 2}[len(terms)])
	if laws := s.fitted(polynomials, use, nil); laws != nil || len(terms) == 0 {
		return laws
	}
	kinks, linear := s.columns(s.kinks()...), polynomials[:1+len(terms)]
	factors := s.powers(terms, [...]int{0, 3, 2, 1, 0, 0, 0}[len(terms)])
	if laws := s.fitted(slices.Concat(linear, kinks, polynomials[len(linear):], fit.Products(factors[1:], kinks)), use, nil); laws != nil || len(terms) > 3 {
		return laws
	}
	for _, dividend := range terms {
		for _, divisor := range s.divisors(dividend) {
			if laws := s.divided(dividend, divisor); laws != nil {
				return laws
			}
		}
	}
	if stairs, is := s.staircase(); is {
		if laws := stairs.inverse(stairs.powers([]*logic.Term{stairs.height}, 3)); laws != nil {
			return laws
		}
		return stairs.inverse(stairs.exponential())
	}
	return nil
}

// kinks returns terms that change their course where two variables meet, or
// where one is small.
func (s sample) kinks() (kinks []*logic.Term) {
	one, terms := numeral(1), s.terms()
	for i, a := range terms {
		for _, b := range terms[i+1:] {
			kinks = append(kinks, logic.Sub(a, b), logic.Sub(one, logic.Sub(a, b)), logic.Sub(one, logic.Sub(b, a)))
		}
	}
	for _, a := range terms {
		kinks = append(kinks, logic.Sub(one, a))
		for n := 2; n <= 6-2*len(terms); n++ {
			kinks = append(kinks, logic.Sub(numeral(int64(n)), a))
		}
	}
	return kinks
}

func (s sample) divisors(dividend *logic.Term) (divisors []*logic.Term) {
	for _, other := range s.terms() {
		if other != dividend {
			divisors = append(divisors, other, logic.Succ(other))
		}
	}
	for n := 2; n <= [...]int{0, 10, 3, 2}[len(s.vars)]; n++ {
		divisors = append(divisors, numeral(int64(n)))
	}
	return divisors
}

// divided fits a formula in the quotient and remainder of a division.
func (s sample) divided(dividend, divisor *logic.Term) []*search.Law {
	q, r := variable("q"), variable("r")
	whole := s
	s.points, s.values = nil, nil
	for i, at := range whole.points {
		if d, _ := s.value(divisor, at); d.Sign() > 0 {
			extended := logic.Valuation{}
			for _, v := range s.vars {
				extended[v] = at[v]
			}
			extended[q.Var()], extended[r.Var()] = at[dividend.Var()].DivMod(d)
			s.points, s.values = append(s.points, extended), append(s.values, whole.values[i])
		}
	}
	terms := append([]*logic.Term{q, r}, slices.DeleteFunc(s.terms(), func(t *logic.Term) bool { return t == dividend })...)
	steps := []*logic.Term{logic.Sub(numeral(1), r)}
	for n, _ := divisor.Num().Int64(); n > 2; n-- {
		steps = append(steps, logic.Sub(numeral(n-1), r))
	}
	polynomials := s.powers(terms, 2)
	columns := slices.Concat(polynomials[:1+len(terms)], s.columns(steps...), polynomials[1+len(terms):])
	return s.fitted(columns, search.Define, &search.Division{Dividend: dividend, Divisor: divisor, Quotient: q.Var(), Remainder: r.Var()})
}

// relation guesses and proves a formula for a call that is linear in another, on
// some of the same arguments; or else that it is the inverse of that one.
func (p *Prover) relation(head *logic.Term, other shape) []*search.Law {
	if len(subterm.Vars(head)) > 3 {
		return nil
	}
	s := p.sample(head)
	terms := s.terms()
	if stairs, is := s.staircase(); is && other.variables() == 1 {
		if laws := stairs.inverse(stairs.powers([]*logic.Term{other.at(stairs.height)}, 1)); laws != nil {
			return laws
		}
	}
	var choose func(args []*logic.Term) []*search.Law
	choose = func(args []*logic.Term) []*search.Law {
		if len(args) == other.variables() {
			call := other.at(args...)
			part := s.where(call)
			linear, calls := part.powers(terms, 1), part.columns(call)
			return part.fitted(slices.Concat(calls, linear, fit.Products(linear[1:], calls)), search.Replace, nil)
		}
		for _, t := range terms {
			if !slices.Contains(args, t) {
				if laws := choose(append(slices.Clip(args), t)); laws != nil {
					return laws
				}
			}
		}
		return nil
	}
	return choose(nil)
}

// where returns the smallest points of the sample, less those where t costs too much.
func (s sample) where(t *logic.Term) sample {
	const maxPoints, maxFailures = 48, 4
	part := s
	part.points, part.values = nil, nil
	for i := 0; i < min(len(s.points), maxPoints) && i-len(part.points) < maxFailures; i++ {
		if _, evaluated := s.value(t, s.points[i]); evaluated {
			part.points, part.values = append(part.points, s.points[i]), append(part.values, s.values[i])
		}
	}
	return part
}
