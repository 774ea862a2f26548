// Package lockstep proves claims about sequences, by running their recursions side by side.
//
// Put k * m + r for the variable n on which the calls of a sequent recur, and unfold.
// What remains is arithmetic in m and in a few calls such as f(k * m), the state.
// Unfolding these at m + 1 gives the next state from the last, so they are a loop
// (system.go). Run that loop, and guess what holds in every round: polynomial equations,
// remainders and bounds (guess.go). Prove the sequent from the guesses, and those that it
// took by one induction on m, dropping any that a round does not keep (invariant.go).
//
// For f(n + n) = g(n) * g(n) / 9, where f multiplies by 10 and adds 1 and g multiplies
// by 10, the state is x = f(2 * m) and y = g(m), and the guess is y * y = 9 * x + 1.
//
// The stride k makes indices such as n / 2 linear, and periodic remainders
// constant (stride.go). Arguments that a recursion merely carries along are first
// taken out of the calls, where the function is linear in them or divides them (laws.go, forms.go).
package lockstep

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/solvers/internal/search"
	"github.com/loopw/loopw/solvers/internal/subterm"
)

// Prover proves sequents within one budget.
type Prover struct {
	Theory *logic.Theory
	// Laws rewrite calls.
	Laws []*search.Law
	// Steps is what is left of the budget.
	Steps int
	// Cancelled is asked before each search.
	Cancelled func() bool

	indices map[logic.Func]int
}

// Plan says how hard to try.
type Plan struct {
	Reach
	// Counters is the most variables that the calls may recur on. Each gets its turn.
	Counters int
}

// Prove returns s as a lemma, or nil.
func (p *Prover) Prove(s logic.Sequent, plan Plan) *certificate.Lemma {
	const plainSteps = 15_000
	counters, known := p.counters(p.parts(s)), len(p.Laws)
	if len(counters) == 0 || len(counters) > plan.Counters {
		return nil
	}
	if p.study(s); len(p.Laws) > known { // a plain induction may do now, and reads better
		if lemma := p.generalised(s, counters[0], plainSteps); lemma != nil {
			return lemma
		}
	}
	return p.prove(s, plan.Reach)
}

func (p *Prover) prove(s logic.Sequent, reach Reach) *certificate.Lemma {
	parts := p.parts(s)
	for _, n := range p.counters(parts) {
		for y := range p.systems(s, parts, n) {
			if lemma := y.prove(reach); lemma != nil {
				return lemma
			}
		}
	}
	return nil
}

func (p *Prover) working() bool { return p.Steps > 0 && !p.Cancelled() }

// parts returns the sides of the goal and of the hypotheses in normal form, with
// the value of each variable that a hypothesis defines.
func (p *Prover) parts(s logic.Sequent) (parts []*logic.Term) {
	for _, claim := range append([]logic.Claim{s.Goal}, s.Hypotheses.List()...) {
		left, _, right := claim.Written()
		parts = append(parts, left, right)
	}
	for i, claim := range s.Hypotheses.List() {
		if _, relation, _ := claim.Written(); relation != logic.RelEqual {
			continue
		}
		for side := range 2 {
			if v, value := parts[2*i+2+side].Var(), parts[2*i+3-side]; v != nil && !subterm.HasVar(value, v) {
				for j := range parts {
					parts[j] = substitute(parts[j], v, value)
				}
				break
			}
		}
	}
	for i, part := range parts {
		if parts[i] = p.normal(part); parts[i] == nil {
			return nil
		}
	}
	return parts
}

// counters returns the variables on which calls recur.
func (p *Prover) counters(parts []*logic.Term) (counters []*logic.Var) {
	walk(parts, func(t *logic.Term) {
		if _, index := p.recursion(t); index != nil {
			walk([]*logic.Term{index}, func(t *logic.Term) {
				if v := t.Var(); v != nil && !slices.Contains(counters, v) {
					counters = append(counters, v)
				}
			})
		}
	})
	return counters
}

// normal returns t after all the unfolding that takes no case split, or nil.
func (p *Prover) normal(t *logic.Term) *logic.Term {
	const steps = 200_000
	if t.Op() == logic.OpNum || t.Op() == logic.OpVar {
		return t
	}
	normal, spent := search.Normalise(search.Task{Theory: p.Theory, Laws: p.Laws, Steps: min(steps, p.Steps)}, t)
	p.Steps -= spent
	return normal
}

// value evaluates t, unless that takes long or gives a huge number.
func (p *Prover) value(e *logic.Evaluator, t *logic.Term, at logic.Valuation) (logic.Int, bool) {
	const patience, maxBits = 20_000, 8_000
	allowed := max(0, min(patience, p.Steps))
	e.Fuel = allowed
	value, err := e.Value(t, at)
	p.Steps -= (1 + allowed - max(e.Fuel, 0)) * search.EvaluationCost
	return value, err == nil && value.BitLen() <= maxBits
}

// deduce proves the goal without induction, and returns the positions of the hypotheses that it used.
func (p *Prover) deduce(hypotheses []logic.Claim, goal logic.Claim) (*certificate.Lemma, []int) {
	const steps = 150_000
	if !p.working() {
		return nil, nil
	}
	s := logic.Sequent{Hypotheses: logic.FactsOf(hypotheses...), Goal: goal}
	result := search.Run(search.Task{Theory: p.Theory, Sequent: s, Laws: p.Laws, Effort: search.Effort{Depth: 2, Width: 1}, Steps: min(steps, p.Steps)})
	p.Steps -= result.Steps
	if result.Proof == nil {
		return nil, nil
	}
	return search.Trim(s, result.Proof)
}

// index returns the argument that f counts down, or -1 if no one argument makes it unfold.
func (p *Prover) index(f logic.Func) int {
	const depth, maxArity = 3, 12
	if index, known := p.indices[f]; known {
		return index
	}
	index := -1
	if function := p.Theory.Lookup(f); function != nil && len(function.Group) > 0 && f.Arity <= maxArity {
		call := general(f)
		for i, arg := range call.Args() {
			deeper := subterm.WithArg(call, i, plus(arg, depth))
			unfolded, spent := search.Normalise(search.Task{Theory: p.Theory, Steps: min(p.Steps, 5_000)}, deeper)
			if p.Steps -= spent; unfolded == nil || unfolded.Op() != logic.OpCall || unfolded.Func() != f || !logic.Equal(unfolded.Args()[i], logic.Add(arg, numeral(depth))) {
				index = i
				break
			}
		}
	}
	if p.indices == nil {
		p.indices = map[logic.Func]int{}
	}
	p.indices[f] = index
	return index
}

// recursion returns the place and the argument that a call or a power counts down, or -1 and nil.
func (p *Prover) recursion(t *logic.Term) (int, *logic.Term) {
	if t.Op() == logic.OpPow && !t.Right().Closed() {
		return 1, t.Right()
	} else if t.Op() != logic.OpCall || p.index(t.Func()) < 0 {
		return -1, nil
	}
	i := p.index(t.Func())
	return i, t.Args()[i]
}
