// Package solvers is the interface between the dispatcher and whatever decides
// sequents. No solver is trusted with more than an Answer: the dispatcher has
// certificates checked and counterexamples evaluated. A solver must not write
// to the terms, lemmas and definitions that it is given.
package solvers

import (
	"context"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
)

// Solver decides sequents. It does no work, and starts no process, until asked
// to solve. Its methods, and a Session's, are safe for concurrent use.
type Solver interface {
	// Name is the name on the command line and in reports.
	Name() string
	// Session returns a session for the problems of one theory. It is cheap.
	Session(*logic.Theory) Session
	// Close ends the solver's processes and waits for them.
	Close()
}

// Session solves problems over one theory. It may keep what it learns, such as
// discovered lemmas, but no answer depends on what was asked before.
type Session interface {
	// Solve returns soon after ctx ends, with OutOfTime.
	Solve(ctx context.Context, problem Problem) Answer
}

// Glancer is a Session that settles the easiest sequents in less time than it
// takes to set a timer or to look for a duplicate.
type Glancer interface {
	// Glance returns a certificate that uses no lemma, or nil, after little work.
	Glance(logic.Sequent) *certificate.Proof
}

// Oracle is a Solver whose Asserted answers are taken on its word.
type Oracle interface {
	Solver
	// TakenOnItsWord does nothing. It keeps a solver from being an Oracle by accident.
	TakenOnItsWord()
	// Version asks the solver for its version.
	Version(ctx context.Context) (string, error)
}

// Problem is a sequent, and the lemmas that may be used for it.
type Problem struct {
	logic.Sequent
	// Advice is what the program says of how to prove it. A solver may ignore it.
	Advice logic.Advice
	// Name is the problem's own, if it is a lemma. A hint may name it.
	Name string
	// Lemmas are in source order. Of any two problems of one session, the
	// lemmas of one are a prefix of the other's.
	Lemmas []*logic.Lemma
	// Brief asks for the cheap methods only: the answer is merely for a warning.
	Brief bool
	// Steps, if positive, lowers the budget of a solver that counts its steps.
	Steps int
}

// Outcome is how an attempt ended.
type Outcome uint8

// The outcomes.
const (
	Unknown        Outcome = iota // its methods do not reach
	Proved                        // with a certificate
	Asserted                      // true, on an Oracle's word
	Counterexample                // false, at the values given
	OutOfSteps
	OutOfTime
	OutOfMemory
	Failed // the solver misbehaved
)

// Shortcut gives the value, at a counterexample, of the Left or the Right of a
// hypothesis, or of a side of the goal as it is written.
type Shortcut struct {
	Term  *logic.Term
	Value logic.Int
	// Proof shows, with no lemma, that Term equals Value once its variables are numerals.
	Proof *certificate.Proof
}

// Answer is what a solver makes of a problem.
type Answer struct {
	Outcome Outcome
	Proof   *certificate.Proof // if Proved
	Values  logic.Valuation    // if Counterexample
	// Shortcuts give what is too costly to evaluate at the Values.
	Shortcuts []Shortcut
	// Detail says why the problem is not settled, in a few words for the user.
	Detail string
	// Stuck, if the solver has one to offer, is a lemma that holds on tests and with which it finds a proof.
	Stuck *logic.Sequent
	// Steps is the work done, where the solver counts it.
	Steps int
}
