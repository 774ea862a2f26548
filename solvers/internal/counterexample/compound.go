package counterexample

import (
	"slices"

	"github.com/loopw/loopw/logic"
)

// maxCounted bounds the conditions whose parts are counted, as they may share those.
const maxCounted = 400

// aim is a claim, and whether a counterexample needs it to hold or to fail.
type aim struct {
	logic.Claim
	holds bool
}

// mend changes some of the variables so that the aim is met, the first ones if it can.
// Where a part is left wrong, it may leave some changed.
func (f *Finder) mend(goal aim, vars []*logic.Var, at logic.Valuation, limit int) bool {
	if suits, _, _ := f.status(goal, at); suits || f.Steps > limit {
		return suits
	}
	if !goal.Compound() {
		own := logic.Sequent{Goal: goal.Claim}.Vars()
		f.Steps += 4 + len(own) + len(vars)/4
		if v := goal.Left.Var(); v != nil { // an assignment
			own = slices.DeleteFunc(own, func(w *logic.Var) bool { return w != v && slices.Contains(vars, v) })
		}
		return slices.ContainsFunc(vars, func(v *logic.Var) bool { return slices.Contains(own, v) && f.solve(goal, v, at, limit) })
	}
	condition := goal.Left
	if condition.Op() == logic.OpNot {
		return f.mend(aim{logic.Holds(condition.Left()), !goal.holds}, vars, at, limit)
	}
	first, second := aim{logic.Holds(condition.Left()), goal.holds}, aim{logic.Holds(condition.Right()), goal.holds}
	if (condition.Op() == logic.OpAnd) == goal.holds {
		if !f.mend(first, vars, at, limit) || !f.mend(second, vars, at, limit) {
			return false
		}
		suits, _, _ := f.status(first, at)
		return suits
	}
	if order := f.faults(second, at) - f.faults(first, at); order+f.random(1+f.daring)*(2*f.random(2)-1) < 0 {
		first, second = second, first
	}
	before := make([]logic.Int, len(vars))
	for i, v := range vars {
		before[i] = at[v]
	}
	if f.mend(first, vars, at, limit) {
		return true
	}
	for i, v := range vars {
		at[v] = before[i]
	}
	return f.mend(second, vars, at, limit)
}

// faults counts the comparisons that would have to change for the aim to be met.
func (f *Finder) faults(goal aim, at logic.Valuation) int {
	switch condition := goal.Left; {
	case !goal.Compound() || condition.Size() > maxCounted:
		if suits, _, _ := f.status(goal, at); suits {
			return 0
		}
		return 1
	case condition.Op() == logic.OpNot:
		return f.faults(aim{logic.Holds(condition.Left()), !goal.holds}, at)
	default:
		first, second := f.faults(aim{logic.Holds(condition.Left()), goal.holds}, at), f.faults(aim{logic.Holds(condition.Right()), goal.holds}, at)
		if (condition.Op() == logic.OpAnd) == goal.holds {
			return first + second
		}
		return min(first, second)
	}
}
