package counterexample

import "github.com/loopw/loopw/logic"

// Far tries ever larger values for the only variable of a sequent, with ever larger gaps:
// some at random, some that are very even, and those at which a number gains a digit in base 2, 3 or 10. That is
// where two sequences part that agree on a long beginning. It returns a counterexample or nil.
func (f *Finder) Far(steps int) logic.Valuation {
	const first, last, draws = 32, 1 << 40, 2
	if f.undefined || len(f.vars) != 1 {
		return nil
	}
	// Patience grows with the cost so far, so that a function which is costly from the start wastes little.
	start, most := f.Steps, f.Patience
	defer func() { f.Patience = most }()
	limit := start + steps
	for low := int64(first); low < last && f.Steps < limit; low *= 2 {
		values := []int64{low - 1, low, low + low/4, low + low/2}
		for _, base := range [...]int64{3, 10} {
			power := base
			for power < low {
				power *= base
			}
			if power < 2*low {
				values = append(values, power-1, power)
			}
		}
		for i := range int64(draws) {
			values = append(values, low+(i*low+int64(f.random(int(min(low, 1<<30)))))/draws)
		}
		for _, n := range values {
			at, before := logic.Valuation{f.vars[0]: logic.NewInt(n)}, f.Steps
			if f.Patience = min(most, 30_000+4*(before-start)); f.Refutes(at) {
				return at
			} else if f.Steps-before > f.Patience || f.Steps > limit {
				return nil
			}
		}
	}
	return nil
}
