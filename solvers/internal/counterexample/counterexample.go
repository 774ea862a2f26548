// Package counterexample looks for values at which a sequent is false, by
// evaluation: small values in order, then values solved for one claim at a time.
package counterexample

import (
	"maps"
	"slices"

	"github.com/loopw/loopw/logic"
)

// Finder tries values on one sequent. It is for one goroutine at a time.
type Finder struct {
	// Steps counts the steps of evaluation so far.
	Steps int
	// Patience is how many steps the calls at one point may take.
	Patience int

	evaluator logic.Evaluator
	claims    []aim // the hypotheses, then the goal
	trouble   []int // how often each claim was still wrong after the first repairs
	vars      []*logic.Var
	numerals  []logic.Int
	size      int
	undefined bool
	daring    int // by how many faults the disjunct to mend may be the worse one
	seed      uint64
}

// New returns a finder for the sequent. It finds nothing if a function is undefined.
func New(theory *logic.Theory, s logic.Sequent, patience int) *Finder {
	const maxNumerals = 64
	f := &Finder{Patience: patience, evaluator: logic.Evaluator{Theory: theory}}
	for _, hypothesis := range s.Hypotheses.List() {
		f.claims = append(f.claims, aim{hypothesis, true})
	}
	f.claims = append(f.claims, aim{s.Goal, false})
	seen := map[*logic.Var]bool{}
	s.Walk(func(t *logic.Term) {
		f.size += 2 + t.Num().BitLen()/16
		switch v := t.Var(); {
		case v != nil && !seen[v]:
			seen[v], f.vars = true, append(f.vars, v)
		case t.Op() == logic.OpCall && theory.Lookup(t.Func()) == nil:
			f.undefined = true
		case t.Num().BitLen() > 1 && len(f.numerals) < maxNumerals:
			f.numerals = append(f.numerals, t.Num())
		}
	})
	f.Steps = f.size
	return f
}

func (f *Finder) value(t *logic.Term, at logic.Valuation) (logic.Int, bool) {
	allowed := f.Patience + 4*f.size
	f.evaluator.Fuel = allowed
	value, err := f.evaluator.Value(t, at)
	f.Steps += 2 + allowed - max(f.evaluator.Fuel, 0)
	return value, err == nil
}

// status returns whether a claim is as a counterexample needs it, and by how
// much its left side exceeds its right.
func (f *Finder) status(goal aim, at logic.Valuation) (suits bool, excess logic.Int, evaluated bool) {
	claim := goal.Claim
	ordered := claim.Left.Op() == logic.OpSub && logic.Equal(claim.Right, logic.Zero())
	if ordered {
		claim = logic.Claim{Left: claim.Left.Left(), Right: claim.Left.Right()}
	}
	left, evaluated := f.value(claim.Left, at)
	if !evaluated {
		return false, excess, false
	}
	right, evaluated := f.value(claim.Right, at)
	excess = left.Sub(right)
	holds := excess.Sign() == 0 || ordered && excess.Sign() < 0
	return evaluated && holds == goal.holds, excess, evaluated
}

// Refutes reports whether the hypotheses hold at the values and the goal does not.
func (f *Finder) Refutes(at logic.Valuation) bool {
	if f.undefined {
		return false
	}
	for _, goal := range f.claims {
		if suits, _, _ := f.status(goal, at); !suits {
			return false
		}
	}
	return true
}

// Enumerate tries values in the order of their sum, up to a largest sum or a
// number of steps. It returns the first counterexample, or nil.
func (f *Finder) Enumerate(largest, steps int) logic.Valuation {
	if f.undefined {
		return nil
	}
	limit, at := f.Steps+steps, f.zeros()
	var share func(vars []*logic.Var, sum int) bool
	share = func(vars []*logic.Var, sum int) bool {
		if len(vars) == 0 || sum == 0 {
			return sum == 0 && f.Refutes(at)
		}
		least := 0
		if len(vars) == 1 {
			least = sum
		}
		for n := sum; n >= least && f.Steps < limit; n-- {
			if at[vars[0]] = logic.NewInt(int64(n)); share(vars[1:], sum-n) {
				return true
			}
		}
		at[vars[0]] = logic.Int{}
		return false
	}
	for sum := 0; sum <= largest && f.Steps < limit && (sum == 0 || len(f.vars) > 0); sum++ {
		if share(f.vars, sum) {
			return at
		}
	}
	return nil
}

func (f *Finder) zeros() logic.Valuation {
	f.Steps += len(f.vars)
	at := make(logic.Valuation, len(f.vars))
	for _, v := range f.vars {
		at[v] = logic.Int{}
	}
	return at
}

// Shrink returns a counterexample with no larger a sum than the one given.
func (f *Finder) Shrink(found logic.Valuation, steps int) logic.Valuation {
	at, sum := f.zeros(), logic.Int{}
	for _, v := range f.vars {
		at[v], sum = found[v], sum.Add(found[v])
	}
	largest, small := sum.Int64()
	if !small || largest > int64(steps) {
		largest = int64(steps)
	}
	if smaller := f.Enumerate(int(largest)-1, steps/4); smaller != nil {
		return smaller
	}
	for limit, lowered := f.Steps+steps, true; lowered; {
		lowered = f.lower(at, f.vars, limit)
		for i := range f.vars {
			lowered = f.lower(at, f.vars[i:i+1], limit) || lowered
		}
	}
	return at
}

// lower takes from all the variables alike, as much as leaves a counterexample.
func (f *Finder) lower(at logic.Valuation, vars []*logic.Var, limit int) (lowered bool) {
	var amount logic.Int
	for _, v := range vars {
		if at[v].Cmp(amount) > 0 {
			amount = at[v]
		}
	}
	for ; amount.Sign() > 0 && f.Steps < limit; amount = half(amount) {
		trial := maps.Clone(at)
		f.Steps += len(at)
		for _, v := range vars {
			trial[v] = at[v].Monus(amount)
		}
		if slices.ContainsFunc(vars, func(v *logic.Var) bool { return at[v].Sign() > 0 }) && f.Refutes(trial) {
			maps.Copy(at, trial)
			lowered = true
		}
	}
	return lowered
}

func half(n logic.Int) logic.Int { return n.Div(logic.NewInt(2)) }
