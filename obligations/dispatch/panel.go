package dispatch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/solvers"
)

// confirmationFuel bounds the evaluation that confirms a counterexample.
const confirmationFuel = 30_000_000

// Panel is some solvers set up for one theory, with the checks on what they
// answer: this file is all that turns an answer into Proved or Refuted.
// It is safe for concurrent use.
type Panel struct {
	theory   *logic.Theory
	checker  *certificate.Checker
	members  []solvers.Solver
	sessions []solvers.Session
}

// NewPanel opens a session of each solver.
func NewPanel(theory *logic.Theory, members ...solvers.Solver) *Panel {
	p := &Panel{theory, certificate.NewChecker(theory), members, make([]solvers.Session, len(members))}
	for i, solver := range members {
		p.sessions[i] = solver.Session(theory)
	}
	return p
}

// Glance returns Proved if the first solver sees a proof at once, and else,
// faults aside, the zero Result.
func (p *Panel) Glance(sequent logic.Sequent) (result Result) {
	defer guard(&result)
	glancer, ok := p.sessions[0].(solvers.Glancer)
	if !ok {
		return Result{}
	}
	proof := glancer.Glance(sequent)
	if proof == nil {
		return Result{}
	}
	if _, err := p.checker.Check(sequent, nil, proof); err != nil {
		return faulty(refusal(p.members[0], err))
	}
	return Result{Status: Proved, Solver: p.members[0].Name(), Proof: proof}
}

// Solve asks each solver in turn until one settles the problem. Each gets an
// equal share of the time that is left, so none keeps the next from its turn.
func (p *Panel) Solve(ctx context.Context, problem solvers.Problem, timeout time.Duration) (result Result) {
	defer guard(&result)
	// The list shares its array with later ones, which a solver's append must not reach.
	problem.Lemmas = slices.Clip(problem.Lemmas)
	result.Attempt = &Attempt{Problem: problem}
	for i, session := range p.sessions {
		share, start := timeout/time.Duration(len(p.sessions)-i), time.Now()
		turn, cancel := context.WithTimeout(ctx, share)
		answer := session.Solve(turn, problem)
		cancel()
		if ctx.Err() != nil {
			return cancelled()
		}
		if p.weigh(&result, p.members[i], answer); result.Status != Open || result.Fault != nil {
			break
		}
		timeout -= min(time.Since(start), share)
	}
	return result
}

// weigh adds what an answer is worth to the result.
func (p *Panel) weigh(r *Result, solver solvers.Solver, answer solvers.Answer) {
	reason := answer.Detail
	switch answer.Outcome {
	case solvers.Proved:
		var err error
		if r.used, err = p.checker.Check(r.Problem.Sequent, r.Problem.Lemmas, answer.Proof); err != nil {
			r.Fault = refusal(solver, err)
			return
		}
		r.Status, r.Solver, r.Proof = Proved, solver.Name(), answer.Proof
		return
	case solvers.Asserted:
		if _, ok := solver.(solvers.Oracle); !ok {
			r.Fault = fmt.Errorf("%s claims a proof without a certificate", solver.Name())
			return
		}
		r.Status, r.Solver, r.OnWord = Proved, solver.Name(), true
		return
	case solvers.Counterexample:
		sides, err := p.confirm(r.Problem.Sequent, answer.Values, answer.Shortcuts)
		if err == nil {
			r.Status, r.Solver, r.Values, r.Sides = Refuted, solver.Name(), answer.Values, sides
			return
		}
		reason = err.Error()
	default:
		if reason == "" {
			reason = describe(answer.Outcome)
		}
	}
	r.Answers = append(r.Answers, Unsettled{solver.Name(), answer.Outcome, reason, answer.Stuck})
}

// confirm evaluates the sequent at the values, and returns the sides of its goal if they refute it.
func (p *Panel) confirm(sequent logic.Sequent, values logic.Valuation, shortcuts []solvers.Shortcut) (sides [2]logic.Int, err error) {
	if f, undefined := p.theory.Undefined(sequent); undefined {
		return sides, fmt.Errorf("it does not hold whatever %s is", f.Name)
	}
	if len(shortcuts) > 0 {
		if sequent, err = p.shorten(sequent, values, shortcuts); err != nil {
			return sides, fmt.Errorf("its counterexample could not be confirmed: %w", err)
		}
	}
	evaluator := logic.Evaluator{Theory: p.theory, Fuel: confirmationFuel}
	switch refutes, err := evaluator.Refutes(sequent, values); {
	case err != nil:
		return sides, fmt.Errorf("its counterexample could not be confirmed: %w", err)
	case !refutes:
		return sides, errors.New("its counterexample is wrong: the obligation holds there")
	}
	left, _, right := sequent.Goal.Written()
	evaluator.Fuel = confirmationFuel
	if sides[0], err = evaluator.Value(left, values); err == nil {
		sides[1], err = evaluator.Value(right, values)
	}
	return sides, err
}

// shorten checks the shortcuts, and returns the sequent with their values in place.
func (p *Panel) shorten(s logic.Sequent, values logic.Valuation, shortcuts []solvers.Shortcut) (short logic.Sequent, err error) {
	var at logic.Substitution
	for _, v := range s.Vars() {
		at.Bind(v, logic.Num(values[v]))
	}
	var known logic.TermMap[*logic.Term]
	for _, shortcut := range shortcuts {
		value := logic.Num(shortcut.Value)
		if _, err := p.checker.Check(logic.Sequent{Goal: logic.Claim{Left: at.Term(shortcut.Term), Right: value}}, nil, shortcut.Proof); err != nil {
			return short, err
		}
		known.Set(shortcut.Term, value)
	}
	side := func(t *logic.Term) *logic.Term {
		value, _ := known.Get(t)
		return cmp.Or(value, t)
	}
	for _, claim := range s.Hypotheses.List() {
		short.Hypotheses = short.Hypotheses.With(logic.Claim{Left: side(claim.Left), Right: side(claim.Right)})
	}
	left, relation, right := s.Goal.Written()
	short.Goal = logic.Relate(side(left), relation, side(right))
	return short, nil
}

func describe(outcome solvers.Outcome) string {
	switch outcome {
	case solvers.OutOfSteps:
		return "out of steps"
	case solvers.OutOfTime:
		return "out of time"
	case solvers.OutOfMemory:
		return "out of memory"
	case solvers.Failed:
		return "it failed"
	default:
		return "unknown"
	}
}

func refusal(solver solvers.Solver, err error) error {
	return fmt.Errorf("the checker refuses a certificate of %s: %w", solver.Name(), err)
}

// guard turns a panic in a solver or a checker into an open result.
func guard(result *Result) {
	if reason := recover(); reason != nil {
		*result = faulty(fmt.Errorf("panic: %v", reason))
	}
}
