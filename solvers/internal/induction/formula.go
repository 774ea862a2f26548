package induction

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers/internal/search"
	"github.com/loopw/loopw/solvers/internal/subterm"
)

// Formula guesses and proves that a recursive function is a term without calls,
// in which / % and ^ may stand. It starts from the closed forms among the Laws.
func (p *Prover) Formula(f *logic.Function) *search.Law {
	const maxVariables, leastPoints = 3, 8
	if len(f.Group) == 0 || f.Func().Arity > maxVariables {
		return nil
	}
	s := p.sample(general(f).call())
	if len(s.points) < leastPoints {
		return nil
	}
	for _, guess := range slices.Concat(s.fromClosedForms(), s.quotients(f), s.exponentials()) {
		if s.fits(guess) {
			law := &search.Law{Sequent: logic.Sequent{Goal: logic.Claim{Left: s.head, Right: guess}}, Use: search.Replace, Head: s.head}
			if !p.establish(law, fittedSteps/2) {
				break
			}
			return law
		}
	}
	return nil
}

func (s sample) fits(guess *logic.Term) bool {
	for i, at := range slices.Backward(s.points) {
		if value, evaluated := s.value(guess, at); !evaluated || !value.Equal(s.values[i]) {
			return false
		}
	}
	return true
}

// fromClosedForms solves each law for the sample's call, and spells out its quotient and remainder.
func (s sample) fromClosedForms() (guesses []*logic.Term) {
	for _, law := range s.Laws {
		if law.Head == nil || law.Head.Func() != s.head.Func() || len(subterm.Vars(law.Head)) != len(s.vars) {
			continue
		}
		var at logic.Substitution
		at.BindAll(subterm.Vars(law.Head), s.terms())
		if d := law.Division; d != nil {
			at.Bind(d.Quotient, logic.Div(at.Term(d.Dividend), at.Term(d.Divisor)))
			at.Bind(d.Remainder, logic.Mod(at.Term(d.Dividend), at.Term(d.Divisor)))
		}
		left, guess := law.Goal.Left, at.Term(law.Goal.Right)
		if left.Op() == logic.OpMul && left.Left().Op() == logic.OpNum {
			left, guess = left.Right(), logic.Div(guess, left.Left())
		}
		if !logic.Equal(left, law.Head) || subterm.HasCall(guess) {
			continue
		}
		if guesses = append(guesses, guess); law.Division != nil {
			guesses = append(guesses, s.atZero(at.Term(law.Division.Divisor), guess)...)
		}
	}
	return guesses
}

// atZero returns the guess with the values that a definition may give to a division by 0.
func (s sample) atZero(divisor, guess *logic.Term) (guesses []*logic.Term) {
	for _, value := range append(s.terms(), numeral(0), numeral(1)) {
		guesses = append(guesses, logic.If(logic.Compare(divisor, logic.RelEqual, numeral(0)), value, guess))
	}
	return guesses
}

// quotients divides each variable by another, by a power of 2, or by a numeral of f's patterns.
func (s sample) quotients(f *logic.Function) (guesses []*logic.Term) {
	for _, operator := range [...]func(t, u *logic.Term) *logic.Term{logic.Div, logic.Mod} {
		for i, x := range s.terms() {
			for _, clause := range f.Clauses[:min(len(f.Clauses), 4)] {
				guesses = append(guesses, operator(x, logic.Num(clause.Patterns[i].Offset)))
			}
			for _, y := range s.terms() {
				if y != x {
					guesses = append(append(guesses, operator(x, y), operator(x, logic.Pow(numeral(2), y))), s.atZero(y, operator(x, y))...)
				}
			}
		}
	}
	return guesses
}

// exponentials raises a variable or a small numeral to a variable, and scales or shifts that.
func (s sample) exponentials() (guesses []*logic.Term) {
	bases := append(s.terms(), numeral(2), numeral(3), numeral(4), numeral(5), numeral(8), numeral(10), numeral(16), numeral(256))
	for _, exponent := range s.terms() {
		for _, base := range bases {
			power := logic.Pow(base, exponent)
			guesses = append(guesses, power, logic.Sub(power, numeral(1)))
			for _, factor := range s.terms() {
				guesses = append(guesses, logic.Mul(factor, power))
			}
		}
	}
	return guesses
}
