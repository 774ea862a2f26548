package lockstep

import (
	"iter"
	"slices"

	"github.com/loopw/loopw/logic"
)

const maxStride = 60

// systems yields the loops of a sequent by ever longer strides: the shortest that makes the
// indices linear, then those at which the remainders in the recursions are constant, and those in the sequent too.
func (p *Prover) systems(s logic.Sequent, parts []*logic.Term, n *logic.Var) iter.Seq[*system] {
	return func(yield func(*system) bool) {
		for stride := 1; stride <= maxStride && p.working(); {
			y := p.system(s, parts, n, stride)
			if y == nil {
				return
			}
			factor, small := modulus(y.uneven...).Int64()
			if !small || factor > maxStride || factor == 1 || int(factor)*stride > maxStride {
				if len(y.state) == 0 || !y.run() || !yield(y) {
					return
				}
				if factor = int64(y.period(y.transitions())); factor == 1 {
					factor = int64(y.period(slices.Concat(y.classes...)))
				}
			}
			if factor == 1 && stride > 1 {
				return
			}
			stride *= max(2, int(factor)) // a sign that alternates shows in no remainder
		}
	}
}

// period returns the number of rounds after which those remainders in the terms recur that soon do.
func (y *system) period(terms []*logic.Term) int {
	const most = 12
	var remainders []*logic.Term
	walk(terms, func(t *logic.Term) {
		if byConstant(t) && len(remainders) < most {
			if remainder := logic.Mod(t.Left(), t.Right()); !slices.ContainsFunc(remainders, func(u *logic.Term) bool { return logic.Equal(remainder, u) }) {
				remainders = append(remainders, remainder)
			}
		}
	})
	period := logic.NewInt(1)
	for _, remainder := range remainders {
		longer := lcm(period, logic.NewInt(int64(periodOf(y.values(remainder, y.runs[len(y.runs)-1])))))
		if longer.Cmp(logic.NewInt(int64(maxStride/y.stride))) <= 0 {
			period = longer
		}
	}
	n, _ := period.Int64()
	return int(n)
}

// periodOf returns the period into which the values settle, or 1 if they show none.
func periodOf(values []logic.Int) int {
	const settling, confirming = 4, 12
	for period := 1; settling+period+min(confirming, 2*period+4) <= len(values); period++ {
		if slices.EqualFunc(values[settling:len(values)-period], values[settling+period:], logic.Int.Equal) {
			return period
		}
	}
	return 1
}

// values returns those of t at the points, or nil if one costs too much.
func (y *system) values(t *logic.Term, points []logic.Valuation) []logic.Int {
	evaluator, values := &logic.Evaluator{Theory: y.Theory}, make([]logic.Int, len(points))
	for i, at := range points {
		var evaluated bool
		if values[i], evaluated = y.value(evaluator, t, at); !evaluated {
			return nil
		}
	}
	return values
}
