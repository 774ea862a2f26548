// Package builtin is the prover that needs nothing installed. It is not
// trusted: each proof is a certificate for package certificate to check.
package builtin

import (
	"context"
	"sync"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/logic/polynomial"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/internal/induction"
	"github.com/loopw/loopw/solvers/internal/relevance"
)

// New returns the built-in prover. Its sessions are also solvers.Glancers.
func New() solvers.Solver { return solver{} }

type solver struct{}

func (solver) Name() string { return "builtin" }
func (solver) Close()       {}

func (solver) Session(theory *logic.Theory) solvers.Session {
	return &session{library: induction.Library{Theory: theory}, strategy: strategy}
}

// session remembers only what is the same whichever problem asks first.
type session struct {
	identity       certificate.Proof
	strategy       []stage // for the stages that run it in their turn
	library        induction.Library
	facts          relevance.Facts
	lemmas         relevance.Lemmas
	contradictions sync.Map // from *logic.Facts to a *certificate.Proof of $, or a nil one
}

func (s *session) Solve(ctx context.Context, problem solvers.Problem) solvers.Answer {
	if proof := s.Glance(problem.Sequent); proof != nil {
		return solvers.Answer{Outcome: solvers.Proved, Proof: proof}
	}
	a := s.attempt(ctx, problem)
	var advised solvers.Answer
	if len(problem.Advice.Hints)+len(problem.Advice.Measure) > 0 {
		if advised = a.followAdvice(); advised.Outcome != solvers.Unknown {
			return advised
		}
	}
	answer := a.follow(strategy)
	if answer.Detail != "" && !a.ended() && a.limit == "" && !problem.Brief && problem.Steps == 0 {
		answer = a.offer(answer)
	}
	if answer.Steps += advised.Steps; answer.Detail != "" && advised.Detail != "" {
		answer.Detail += "; " + advised.Detail
	}
	return answer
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
