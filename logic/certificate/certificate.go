// Package certificate holds the proofs that the built-in prover returns, and
// the checker without which none counts.
//
// A proof assumes the hypotheses of a sequent and the negation of its goal, and
// derives a contradiction. Each step concludes one constraint on a polynomial.
package certificate

import (
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/polynomial"
)

// Proof is a certificate for one sequent.
type Proof struct {
	// Root concludes a constraint that is False, from no open assumption.
	// If it is nil, the goal is a polynomial.SmallIdentity, or Evident from Given.
	Root *Step
	// Given are the numbers of the hypotheses that a proof without a Root uses.
	Given []int
	// Measure is what an Induct step must lower, lexicographically.
	Measure []*logic.Term
}

// Lemma is a sequent that the prover found for itself.
type Lemma struct {
	logic.Sequent
	Proof *Proof
}

// Step applies a rule. Steps may be shared, and so form a graph without cycles.
type Step struct {
	Rule     Rule
	Index    int
	Premises []*Step
	Polys    []polynomial.Poly // over the atoms of any Ring
	Lemma    *Lemma
}

// Rule says what a step concludes. Below, p and q are its Polys and n its Index.
// A premise that a rule "needs" is left out where the constraint is True by its signs.
type Rule uint8

// The rules.
const (
	Hypothesis Rule = iota // hypothesis n
	Denial                 // the negation of the goal
	Assume                 // p in the relation n, as an open assumption
	Discharge              // from an Assume step and a contradiction, the negation of the former
	Square                 // p * p >= 0
	Combine                // the sum of the premises, each times its polynomial
	Multiply               // from two inequalities, their product
	Cut                    // the premise, divided by its common factor and rounded
	Squeeze                // p = 0; needs p >= 0 and -p >= 0
	Rewrite                // from any premise and e = 0, the former with p - e for the atom p
	Subtract               // max(p, 0) = p if n is 1, and needs p >= 0; else max(p, 0) = 0, and needs -p >= 0
	Divide                 // p - q*(p/q) >= 0 if n is 0, else that it is below q; needs p >= 0 and q >= 1
	Congruence             // p = q for atoms of one function; needs the equality of each argument
	Unfold                 // the call p equals the body of its function's case n; needs the bounds of that case
	Evaluate               // the call p, whose arguments are numerals, equals its value
	Cite                   // the goal of Lemma, or else of the user's lemma n, at the values Polys; needs its hypotheses
	Induct                 // as Cite, for the sequent being proved; then needs that part n of the measure falls, and no earlier part rises
	Expand                 // the atom p of an operator equals what its definition gives in case n: see expand
)
