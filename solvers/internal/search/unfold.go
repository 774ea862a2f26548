package search

import (
	"errors"
	"fmt"
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/logic/polynomial"
)

const (
	// maxUnfolded bounds the constant in an argument that recursion eats unasked.
	maxUnfolded = 128
	// EvaluationCost is the fuel for one step of a logic.Evaluator.
	EvaluationCost = 4
)

// study finds out, once, whether a call can be rewritten in every case.
func (p *prover) study(a *atom) *note {
	n := p.note(a)
	if n.studied {
		return n
	}
	if n.studied = true; a.Kind != polynomial.Call {
		n.reduction = p.simplify(a)
		return n
	}
	function := p.Theory.Lookup(a.Func())
	if function == nil {
		return n
	}
	closed := !slices.ContainsFunc(a.Args, func(arg poly) bool { return arg.Degree() > 0 })
	if n.reduction = p.rewriteByLaw(a, Replace); n.reduction == nil && closed {
		n.reduction = p.evaluate(a)
	}
	if n.reduction == nil {
		n.defining = p.definingLaw(a)
	}
	if n.reduction != nil || n.defining != nil {
		return n
	}
	if len(function.Group) == 0 || !closed && !p.far(a, function) {
		n.reduction, _ = p.unfoldGuarded(a, function, func(constraint) *fact { return nil })
	}
	if n.reduction == nil {
		n.reduction = p.rewriteByLaw(a, Simplify)
	}
	return n
}

// simplify returns the equation of an operator whose case is plain, or nil.
func (p *prover) simplify(a *atom) *fact {
	switch {
	case a.Kind == polynomial.Power:
		p.met.powers = true
		return p.simplifyPower(a)
	case division(a):
		p.met.divisions = true
		return p.simplifyDivision(a)
	case conditional(a):
		p.met.conditionals = true
		return p.decide(a, func(constraint) *fact { return nil })
	}
	return nil
}

// far reports whether unfolding the call to the end would take too long.
func (p *prover) far(call *atom, function *logic.Function) bool {
	for i, arg := range call.Args {
		if _, constant := arg.Split(); constant.Cmp(logic.NewInt(maxUnfolded)) > 0 && (Inspects(function, i) || p.isGuarded(function)) {
			return true
		}
	}
	return false
}

// Inspects reports whether the choice of f's clause depends on argument i.
func Inspects(f *logic.Function, i int) bool {
	return slices.ContainsFunc(f.Cases, func(c logic.Case) bool { return c.Box[i].Bounded })
}

func (p *prover) evaluate(call *atom) *fact {
	args := make([]*logic.Term, len(call.Args))
	for i, arg := range call.Args {
		_, n := arg.Split()
		if n.Sign() < 0 {
			return nil
		}
		args[i] = logic.Num(n)
	}
	allowed := p.Fuel / (2 * EvaluationCost)
	evaluator := logic.Evaluator{Theory: p.Theory, Fuel: allowed}
	value, err := evaluator.Value(logic.Call(call.Name, args...), nil)
	if err != nil && p.result.Limit == "" {
		p.result.Limit = EvaluationLimit(logic.Call(call.Name, args...), &evaluator, allowed, err)
	}
	p.Spend(10 + (allowed-max(evaluator.Fuel, 0))*EvaluationCost)
	if err != nil {
		return nil
	}
	step := certificate.Step{Rule: certificate.Evaluate, Polys: []poly{call.Poly()}}
	return p.derive(zero(p.Sub(call.Poly(), polynomial.Constant(value))), step)
}

// EvaluationLimit names the limit that an evaluator has met, having had so many steps.
func EvaluationLimit(call *logic.Term, evaluator *logic.Evaluator, steps int, err error) string {
	text := logic.Printer{Limit: 60}.Term(call)
	if !errors.Is(err, logic.ErrOutOfFuel) {
		return fmt.Sprintf("in evaluating %s, %v", text, err)
	} else if evaluator.Fuel >= 0 {
		return fmt.Sprintf("evaluating %s passes the depth limit of %d nested operations", text, logic.MaxEvaluationDepth)
	}
	return fmt.Sprintf("evaluating %s passes the limit of %d steps", text, steps)
}

// lowestCase returns the case of the call where all its atoms are 0.
func (p *prover) lowestCase(call *atom, function *logic.Function) int {
	p.Spend(1 + len(function.Cases)/2)
	return slices.IndexFunc(function.Cases, func(c logic.Case) bool {
		return slices.EqualFunc(c.Box, call.Args, func(interval logic.Interval, arg poly) bool {
			_, least := arg.Split()
			return least.Cmp(interval.Low) >= 0 && (!interval.Bounded || least.Cmp(interval.High) < 0)
		})
	})
}

// unfold returns the equation of the call's lowest case, if prove shows that no
// argument can be too high for it.
func (p *prover) unfold(call *atom, function *logic.Function, prove func(constraint) *fact) *fact {
	index := p.lowestCase(call, function)
	if index < 0 {
		return nil
	}
	chosen := function.Cases[index]
	var premises []*fact
	for i, arg := range call.Args {
		if !arg.Signed(1) {
			return nil
		}
		if chosen.Box[i].Bounded && arg.Degree() > 0 {
			below := prove(p.Not(nonNegative(p.Sub(arg, polynomial.Constant(chosen.Box[i].High)))))
			if below == nil {
				return nil
			}
			premises = append(premises, below)
		}
	}
	body := polynomial.Reader{Ring: &p.Ring, Values: map[*logic.Var]poly{}}
	for i, pattern := range chosen.Clause.Patterns {
		if pattern.Var != nil {
			body.Values[pattern.Var] = p.Sub(call.Args[i], polynomial.Constant(pattern.Offset))
		}
	}
	step := certificate.Step{Rule: certificate.Unfold, Index: index, Polys: []poly{call.Poly()}}
	return p.derive(zero(p.Sub(call.Poly(), body.Term(chosen.Clause.Body))), step, premises...)
}

// blocker returns an argument that keeps a call from unfolding, and the bound
// that it must be known to reach or not. The argument is -1 if there is none.
func (p *prover) blocker(call *atom) (argument int, bound logic.Int) {
	if call.Kind == polynomial.Power && call.Args[1].Degree() > 0 {
		if _, least := call.Args[1].Split(); least.Sign() == 0 {
			return 1, logic.NewInt(1)
		}
	}
	if function := p.Theory.Lookup(call.Func()); function != nil {
		if index := p.lowestCase(call, function); index >= 0 {
			for i, interval := range function.Cases[index].Box {
				if interval.Bounded && call.Args[i].Degree() > 0 {
					return i, interval.High
				}
			}
		}
	}
	return -1, bound
}

// unfoldOnce adds the equations of the calls that study leaves alone: those far
// from their base case, and those that only the facts keep within a wide case.
func (s *state) unfoldOnce(calls []*atom) {
	peeled := s.peeled
	for _, call := range calls {
		function := s.Theory.Lookup(call.Func())
		if function == nil || s.note(call).defining != nil || slices.Contains(s.tried, call) {
			continue
		}
		if i, bound := s.blocker(call); i >= 0 && s.gap(call.Args[i], bound).BitLen() <= 1 {
			continue
		}
		if peeled >= maxRounds && s.isGuarded(function) { // the facts may decide the guard of every call in turn
			continue
		}
		if equation, _ := s.unfoldGuarded(call, function, s.entail); equation != nil {
			if s.isGuarded(function) {
				s.peeled = peeled + 1
			}
			s.tried = append(s.tried, call)
			s.queue = append(s.queue, rule{fact: equation, atom: call})
		}
	}
}

// gap returns how far the least value of q is below the bound.
func (*prover) gap(q poly, bound logic.Int) logic.Int {
	_, least := q.Split()
	return bound.Sub(least)
}
