// Package builtin is the prover that needs nothing installed. It is not
// trusted: each proof is a certificate for package certificate to check.
package builtin

import (
	"context"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/logic/polynomial"
	"github.com/loopw/loopw/solvers"
)

// New returns the built-in prover. Its sessions are also solvers.Glancers.
func New() solvers.Solver { return solver{} }

type solver struct{}

func (solver) Name() string { return "builtin" }
func (solver) Close()       {}

func (solver) Session(theory *logic.Theory) solvers.Session { return &session{theory: theory} }

type session struct {
	theory   *logic.Theory
	identity certificate.Proof
}

func (s *session) Glance(sequent logic.Sequent) *certificate.Proof {
	if polynomial.SmallIdentity(sequent.Goal) {
		return &s.identity
	}
	return nil
}

func (s *session) Solve(_ context.Context, problem solvers.Problem) solvers.Answer {
	if Identity(problem.Goal) {
		return solvers.Answer{Outcome: solvers.Proved, Proof: &certificate.Proof{Root: &certificate.Step{Rule: certificate.Denial}}}
	}
	return solvers.Answer{Detail: "it is no identity of polynomials"}
}

// Identity reports whether the sides of the claim are equal as polynomials.
// It gives up on sides that take more than a few milliseconds to multiply out.
func Identity(claim logic.Claim) bool {
	const steps = 200_000
	if polynomial.SmallIdentity(claim) {
		return true
	}
	reader := polynomial.Reader{Ring: &polynomial.Ring{Fuel: steps}}
	equal := false
	err := polynomial.Try(func() { equal = reader.Term(claim.Left).Equal(reader.Term(claim.Right)) })
	return err == nil && equal
}

// Explain returns the proof of a problem in a few lines for a person.
func Explain(_ solvers.Problem, _ *certificate.Proof) string {
	return "both sides are the same polynomial"
}
