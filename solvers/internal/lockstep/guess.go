package lockstep

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers/internal/subterm"
)

// Reach says how much is guessed.
type Reach uint8

// The reaches.
const (
	Near Reach = iota // what the shape of the sequent suggests
	Far               // and whatever else might help
)

// methods are the ways to guess what holds in every round.
var methods = []struct {
	reach Reach
	guess func(*sample) []guess
}{
	{Near, (*sample).linearEquations},
	{Near, (*sample).suggestedEquations},
	{Far, (*sample).divisionEquations},
	{Far, (*sample).productEquations},
	{Near, (*sample).remainders},
	{Far, (*sample).bounds},
	{Far, (*sample).goals},
}

// guess is a claim about the round, the state and the parameters.
type guess struct {
	logic.Claim
	// witness, if there is one, is a variable of the claim that stands for value.
	witness *logic.Var
	value   *logic.Term
}

// sample is the rounds of a system from some round on.
type sample struct {
	*system
	points []logic.Valuation
	ideal
}

// guesses returns claims that hold in the rounds from start on.
func (y *system) guesses(start int, reach Reach) (guesses []guess) {
	s := &sample{system: y}
	for _, run := range y.runs {
		s.points = append(s.points, run[start:]...)
	}
	for _, method := range methods {
		if method.reach <= reach {
			y.metered(func() { guesses = append(guesses, method.guess(s)...) })
		}
	}
	y.Steps -= s.span.Steps
	return guesses
}

func (s *sample) valuesOf(v *logic.Var) []logic.Int {
	values := make([]logic.Int, len(s.points))
	for i, at := range s.points {
		values[i] = at[v]
	}
	return values
}

// remainders gives a component as d * w + r, for the largest d that bears on the divisions at hand.
func (s *sample) remainders() (guesses []guess) {
	divisors := modulus(slices.Concat(s.transitions(), slices.Concat(s.classes...))...)
	moduli := map[*component]logic.Int{}
	for _, c := range s.state {
		moduli[c] = divisors.Mul(divisors)
		for _, at := range s.points {
			s.reader.Ring.Spend(1 + at[c.Var].BitLen()/256)
			moduli[c] = moduli[c].GCD(at[c.Var].Sub(s.points[0][c.Var]))
		}
	}
	for _, c := range s.state {
		// What the components have in common may be kept by a round when the most that one has is not.
		common := moduli[c]
		for _, other := range s.cone(c) {
			common = common.GCD(moduli[other])
		}
		for _, d := range slices.CompactFunc([]logic.Int{moduli[c], common}, logic.Int.Equal) {
			if d.BitLen() > 1 && !s.explicit[c.Var] {
				w, rest := variable("w"), logic.Num(s.points[0][c.Var].Mod(d))
				guesses = append(guesses, guess{logic.Claim{Left: c.Term(), Right: logic.Add(logic.Mul(logic.Num(d), w.Term()), rest)}, w, logic.Div(c.Term(), logic.Num(d))})
			}
		}
	}
	return guesses
}

// bounds compares each component with 0 and with those that it depends on, where a recursion does more than arithmetic modulo constants.
func (s *sample) bounds() (guesses []guess) {
	if !slices.ContainsFunc(slices.Concat(s.transitions(), s.classes[0]), func(t *logic.Term) bool {
		return subterm.Any(t, func(t *logic.Term) bool {
			return divides(t) && !byConstant(t) || t.Op() == logic.OpSub || t.Op() == logic.OpIf
		})
	}) {
		return nil
	}
	for _, c := range s.state {
		if s.explicit[c.Var] {
			continue
		}
		lower := []*logic.Term{logic.Zero()}
		for _, other := range s.cone(c)[1:] {
			lower = append(lower, other.Term())
		}
		for _, t := range lower {
			for _, relation := range [...]logic.Relation{logic.RelBelow, logic.RelAtMost} {
				if claim := logic.Relate(t, relation, c.Term()); (relation == logic.RelBelow || t != logic.Zero()) && s.holds(claim) {
					guesses = append(guesses, guess{Claim: claim})
					break
				}
			}
		}
	}
	return guesses
}

// goals guesses the goal itself, at each remainder of the counter.
func (s *sample) goals() (guesses []guess) {
	_, relation, _ := s.sequent.Goal.Written()
	for _, class := range s.classes {
		if claim := logic.Relate(class[0], relation, class[1]); s.holds(claim) {
			guesses = append(guesses, guess{Claim: claim})
		}
	}
	return guesses
}

// holds tests a claim at some of the points.
func (s *sample) holds(claim logic.Claim) bool {
	const most = 24
	var points []logic.Valuation
	for i := 0; i < len(s.points); i += 1 + len(s.points)/most {
		points = append(points, s.points[i])
	}
	values := s.values(claim.Condition(), points)
	return values != nil && !slices.ContainsFunc(values, func(n logic.Int) bool { return n.Sign() == 0 })
}
