package smt

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/smt/internal/encode"
)

const (
	firstDepth = 2
	lastDepth  = 16
	// pointRounds is how many more models are tried once the depth is the last.
	pointRounds = 8
	// modelFuel bounds the evaluation of one model.
	modelFuel = 3_000_000
	// The look before an induction takes one part in lookShare of the time, up to longestLook.
	lookShare   = 5
	longestLook = time.Second
)

// Scripts writes the problems of one theory as SMT-LIB files.
type Scripts struct{ encoder encode.Encoder }

// NewScripts returns a writer for the problems of a theory.
func NewScripts(theory *logic.Theory) *Scripts { return &Scripts{encode.Encoder{Theory: theory}} }

// Write writes a self-contained SMT-LIB 2.6 script, the first that Z3 or cvc5 is
// sent for the problem. If it is unsat, the problem is proved.
func (s *Scripts) Write(w io.Writer, problem solvers.Problem) error {
	query := s.encoder.Ground(problem, encode.Effort{Depth: firstDepth})
	meaning := "; unsat: proved. sat: refuted.\n"
	if !query.Exact {
		meaning = "; unsat: proved. sat: not settled, since functions are only partly specified here.\n"
	}
	_, err := io.WriteString(w, meaning+query.Text)
	return err
}

type session struct {
	pool    *pool
	encoder encode.Encoder
}

func (s *session) Solve(ctx context.Context, problem solvers.Problem) solvers.Answer {
	a := attempt{session: s, problem: problem, effort: encode.Effort{Depth: firstDepth}}
	err := a.run(ctx)
	switch {
	case err == nil:
		return a.answer
	case ctx.Err() != nil:
		return solvers.Answer{Outcome: solvers.OutOfTime, Detail: "ran out of time"}
	case errors.Is(err, errMemory):
		return solvers.Answer{Outcome: solvers.OutOfMemory, Detail: err.Error()}
	}
	return solvers.Answer{Outcome: solvers.Failed, Detail: err.Error()}
}

// attempt is the rounds on one problem. Each is a whole script for a solver
// that has been reset, and asserts more than the one before.
type attempt struct {
	*session
	problem solvers.Problem
	effort  encode.Effort
	answer  solvers.Answer
	// refinable says that the last model was spurious, and effort now rules it out.
	refinable bool
}

func (a *attempt) settled() bool { return a.answer.Outcome != solvers.Unknown }

func (a *attempt) run(ctx context.Context) error {
	if a.pool.spec.inductive && !a.problem.Brief {
		if err := a.induct(ctx); err != nil || a.settled() {
			return err
		}
	}
	return a.deepen(ctx)
}

// induct asks for an induction, after a short look for what needs none: on a
// false problem the search for one never ends.
func (a *attempt) induct(ctx context.Context) error {
	allowance := longestLook
	if deadline, limited := ctx.Deadline(); limited {
		allowance = min(allowance, time.Until(deadline)/lookShare)
	}
	look, cancel := context.WithTimeout(ctx, allowance)
	defer cancel()
	if err := a.decide(look, a.encoder.Ground(a.problem, a.effort)); a.settled() || err != nil && look.Err() == nil {
		return err
	}
	return a.prove(ctx, a.encoder.Axiomatic(a.problem))
}

// deepen asks ground queries that assert more and more, and last a quantified one.
func (a *attempt) deepen(ctx context.Context) error {
	var query encode.Query
	for spare := pointRounds; spare >= 0; {
		query = a.encoder.Ground(a.problem, a.effort)
		if err := a.decide(ctx, query); err != nil || a.settled() || a.problem.Brief {
			return err
		}
		if query.Partial && a.effort.Depth < lastDepth {
			a.effort.Depth *= 2
		} else if spare--; !a.refinable {
			break
		}
	}
	if len(query.Lemmas) == 0 {
		return nil
	}
	return a.prove(ctx, a.encoder.Ground(a.problem, encode.Effort{Depth: firstDepth, Quantify: true}))
}

// prove asks a quantified query, of which only unsat says anything.
func (a *attempt) prove(ctx context.Context, query encode.Query) error {
	return a.pool.with(ctx, func(c *client) error {
		found, _, err := c.check(encode.Query{Text: query.Text})
		if found == unsat {
			a.answer = solvers.Answer{Outcome: solvers.Asserted}
		}
		return err
	})
}

func (a *attempt) decide(ctx context.Context, query encode.Query) error {
	a.refinable = false
	return a.pool.with(ctx, func(c *client) error {
		found, values, err := c.check(query)
		switch {
		case err != nil:
			return err
		case found == sat:
			return a.examine(query, values)
		case found == unsat:
			a.answer = solvers.Answer{Outcome: solvers.Asserted}
		default:
			a.answer.Detail = "answered unknown"
		}
		return nil
	})
}

// examine evaluates the problem at a model.
func (a *attempt) examine(query encode.Query, values logic.Valuation) error {
	if undefined, found := a.encoder.Theory.Undefined(a.problem.Sequent); found {
		a.answer.Detail = "found no proof that holds whatever " + undefined.Name + " is"
		return nil
	}
	evaluator := &logic.Evaluator{Theory: a.encoder.Theory, Fuel: modelFuel}
	refutes, err := evaluator.Refutes(a.problem.Sequent, values)
	switch {
	case refutes:
		a.answer = solvers.Answer{Outcome: solvers.Counterexample, Values: values}
	case err == nil && query.Exact:
		return fmt.Errorf("%w: the obligation holds at its values", errWrongModel)
	case err == nil:
		a.answer.Detail = "found no proof by unfolding the definitions, and does no induction"
		a.refinable = a.addPoints(evaluator, values)
	default:
		a.answer.Detail = "gave a model that is too costly to evaluate"
	}
	return nil
}

// addPoints has later rounds assert the true value of each call and power at a spurious
// model, and reports whether any of that is new.
func (a *attempt) addPoints(evaluator *logic.Evaluator, values logic.Valuation) (added bool) {
	const mostPoints = 1000
	a.problem.Walk(func(t *logic.Term) {
		if t.Op() != logic.OpCall && t.Op() != logic.OpPow || len(a.effort.Points) >= mostPoints {
			return
		}
		point := t.Map(func(arg *logic.Term) *logic.Term {
			if value, err := evaluator.Value(arg, values); err == nil {
				return logic.Num(value)
			}
			return logic.Zero()
		})
		if !slices.ContainsFunc(a.effort.Points, func(old *logic.Term) bool { return logic.Equal(old, point) }) {
			a.effort.Points, added = append(a.effort.Points, point), true
		}
	})
	return added
}
