package dispatch

import (
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/solvers"
)

// Status is what is known of an obligation.
type Status uint8

// The statuses.
const (
	Open Status = iota
	Proved
	Refuted
	// Unneeded is a lemma of the standard library that no proof uses, and so was not tried.
	Unneeded
)

func (s Status) String() string { return [...]string{"open", "proved", "refuted", "unneeded"}[s] }

// Result is what became of an obligation.
type Result struct {
	Status Status
	// OnWord is true of a proof that rests on an SMT solver's word, itself or
	// through a lemma.
	OnWord bool
	// Solver names the one that proved or refuted it.
	Solver string
	// Proof is the certificate that the checker accepted, if there is one and it was kept.
	Proof *certificate.Proof
	// Values refute the obligation. A variable that they leave out is 0.
	Values logic.Valuation
	// Attempt is nil for what was proved at a glance.
	*Attempt
}

// Attempt is the detail of a Result. Identical obligations share one.
type Attempt struct {
	// Problem is what the solvers were asked: the obligation, or an identical one.
	Problem solvers.Problem
	// Sides are the values of the goal's sides, as written, where it is refuted.
	Sides [2]logic.Int
	// Answers are those that did not settle it, in order.
	Answers []Unsettled
	// Awaits names a lemma that is not proved, with which an open obligation would be.
	Awaits string
	// Fault is an error in loopw itself, such as a certificate that was refused.
	Fault error

	used      []int // the lemmas that the proof may rest on
	cancelled bool
}

// Unsettled is a solver's answer that leaves an obligation open.
type Unsettled struct {
	Solver  string
	Outcome solvers.Outcome
	Reason  string
	Stuck   *logic.Sequent
}

// final reports whether there is nothing more to try.
func (r Result) final() bool { return r.Status != Open || r.Attempt != nil }

// Reason says why the obligation is open.
func (r Result) Reason() string {
	switch {
	case r.Status != Open:
		return ""
	case r.Attempt == nil || r.cancelled:
		return "interrupted"
	case r.Fault != nil:
		return "internal error: " + r.Fault.Error()
	}
	reason := ""
	for i, answer := range r.Answers {
		if i > 0 {
			reason += "; "
		}
		reason += answer.Solver + ": " + answer.Reason
	}
	if r.Awaits != "" {
		reason += "; it follows from lemma " + r.Awaits + ", which is not proved"
	}
	return reason
}

// awaiting returns r with its Awaits set, and the Attempt that it shares as it was.
func (r Result) awaiting(lemma string) Result {
	own := *r.Attempt
	own.Awaits, r.Attempt = lemma, &own
	return r
}

func cancelled() Result { return Result{Attempt: &Attempt{cancelled: true}} }

func faulty(err error) Result { return Result{Attempt: &Attempt{Fault: err}} }

// Stuck returns a lemma that a solver offers, with which it would prove the obligation.
func (r Result) Stuck() *logic.Sequent {
	if r.Attempt != nil && r.Awaits == "" {
		for _, answer := range r.Answers {
			if answer.Stuck != nil {
				return answer.Stuck
			}
		}
	}
	return nil
}
