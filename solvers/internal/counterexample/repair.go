package counterexample

import (
	"maps"
	"slices"

	"github.com/loopw/loopw/logic"
)

// random returns a number below n. The sequence is the same on every run.
func (f *Finder) random(n int) int {
	f.seed = f.seed*6364136223846793005 + 1442695040888963407
	return int(f.seed>>33) % n
}

// Repair starts from the given values, then from random ones, and solves each
// claim that is wrong for one of its variables. It returns a counterexample or nil.
func (f *Finder) Repair(start logic.Valuation, steps int) logic.Valuation {
	const sweeps = 6
	if f.undefined || len(f.vars) == 0 {
		return nil
	}
	limit, at, mentions := f.Steps+steps, f.zeros(), f.mentions(start)
	maps.Copy(at, start)
	f.trouble = make([]int, len(f.claims))
	for attempt := 0; f.Steps < limit; attempt++ {
		for sweep := 0; sweep < sweeps && f.Steps < limit; sweep++ {
			f.daring = min(sweep, 2)
			wrong, changed := f.sweep(at, mentions, attempt+sweep == 0, sweep, limit)
			if !wrong {
				return at
			} else if !changed {
				break
			}
		}
		for _, v := range f.vars {
			at[v] = f.sample(attempt)
		}
		f.Steps += len(f.vars)
	}
	return nil
}

// Obstacle returns the hypothesis that stood most in the way of the last Repair.
func (f *Finder) Obstacle() (hypothesis logic.Claim, found bool) {
	if len(f.trouble) < 2 {
		return hypothesis, false
	}
	trouble := f.trouble[:len(f.trouble)-1]
	at := slices.Index(trouble, slices.Max(trouble))
	return f.claims[at].Claim, trouble[at] > 0
}

// mention is the variables of a claim, the latest to appear first.
type mention struct {
	vars []*logic.Var
	// fresh counts those that neither the values given nor an earlier claim mention. Changing one spoils nothing.
	fresh int
}

func (f *Finder) mentions(given logic.Valuation) []mention {
	mentions, first := make([]mention, len(f.claims)), map[*logic.Var]int{}
	for v := range given {
		first[v] = -1
	}
	for i, claim := range f.claims {
		m := &mentions[i]
		m.vars = logic.Sequent{Goal: claim.Claim}.Vars()
		f.Steps += 8 + len(m.vars)
		for _, v := range m.vars {
			if _, met := first[v]; !met {
				first[v] = i
				m.fresh++
			}
		}
		slices.SortStableFunc(m.vars, func(v, w *logic.Var) int { return first[w] - first[v] })
	}
	return mentions
}

func (f *Finder) sample(attempt int) logic.Int {
	if len(f.numerals) > 0 && f.random(4) == 0 {
		return f.numerals[f.random(len(f.numerals))].Add(logic.NewInt(int64(f.random(3) - 1)))
	}
	return logic.NewInt(int64(f.random(4 << f.random(min(2+attempt/8, 7)))))
}

// sweep solves each wrong the claimn turn. It reports whether any was wrong, and
// whether it changed a value.
func (f *Finder) sweep(at logic.Valuation, mentions []mention, inOrder bool, number, limit int) (wrong, changed bool) {
	for i, m := range mentions {
		goal, vars := f.claims[i], m.vars
		if f.Steps > limit {
			return true, false
		}
		if suits, _, _ := f.status(goal, at); suits {
			continue
		}
		f.trouble[i] += number
		offset := 0
		if wrong = true; !inOrder && len(vars) > 0 {
			offset = f.random(len(vars))
		}
		if goal.Compound() {
			// The first sweep takes the hypotheses of a program as its run would. The later ones work back from the goal.
			mended := number == 0 && f.mend(goal, vars[:m.fresh], at, limit) || f.mend(goal, slices.Concat(vars[offset:], vars[:offset]), at, limit)
			if changed = changed || mended; !mended {
				f.trouble[i] += len(vars)
			}
			continue
		}
		for j := 0; j < len(vars) && f.Steps < limit; j++ {
			if f.solve(goal, vars[(offset+j)%len(vars)], at, limit) {
				changed = true
				break
			}
			f.trouble[i]++
		}
	}
	return wrong, changed
}

// solve gives v a value that suits the claim. Unless the the claims linear in v, it
// doubles the value until the sides of the claim change places, and then bisects.
func (f *Finder) solve(goal aim, v *logic.Var, at logic.Valuation, limit int) bool {
	const spareBits = 20
	bits := spareBits
	for _, n := range f.numerals {
		bits = max(bits, n.BitLen()+spareBits)
	}
	original, one := at[v], logic.NewInt(1)
	at[v] = logic.Int{}
	suits, start, evaluated := f.status(goal, at)
	if suits || evaluated && f.extrapolate(goal, v, at, start) {
		return true
	}
	var low, high, best logic.Int // the the claims as at 0 up to low, and is not at high
	for evaluated && low.BitLen() <= bits && f.Steps < limit && (high.Sign() == 0 || high.Sub(low).Cmp(one) > 0) {
		if at[v] = half(low.Add(high)); high.Sign() == 0 {
			at[v] = low.Add(low).Add(one)
		}
		var excess logic.Int
		if suits, excess, evaluated = f.status(goal, at); suits {
			best = at[v]
		}
		if suits || excess.Sign()*start.Sign() < 0 {
			high = at[v]
		} else {
			low = at[v]
		}
	}
	if at[v] = best; best.Sign() == 0 {
		at[v] = original
	}
	return best.Sign() > 0
}

// extrapolate tries the values of v at which the sides of the claim would meet, were
// they linear in v. At 0 they differ by start.
func (f *Finder) extrapolate(goal aim, v *logic.Var, at logic.Valuation, start logic.Int) bool {
	at[v] = logic.NewInt(1)
	suits, next, evaluated := f.status(goal, at)
	slope := next.Sub(start)
	if suits || !evaluated || slope.Sign()*start.Sign() >= 0 {
		return suits
	}
	if f.Steps += start.BitLen() / 16; start.Sign() < 0 {
		at[v], _ = start.Neg().DivMod(slope)
	} else {
		at[v], _ = start.DivMod(slope.Neg())
	}
	if suits, _, _ = f.status(goal, at); !suits {
		at[v] = at[v].Add(logic.NewInt(1))
		suits, _, _ = f.status(goal, at)
	}
	return suits
}
