package induction

import (
	"sort"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers/internal/fit"
	"github.com/loopw/loopw/solvers/internal/search"
)

// staircase is a call of one variable that rises by 1 at some values and is level between them.
type staircase struct {
	sample // at each height, where the call first reaches it
	call   *logic.Term
	height *logic.Term
	ground logic.Valuation // the height at 0
}

// staircase returns the call as one, if it looks like one.
func (s sample) staircase() (staircase, bool) {
	const steps, fewest, longest, sure, patience = 8, 5, 520, 140, 400_000
	stairs := staircase{sample: s, call: s.head, height: variable("k")}
	stairs.points, stairs.values = nil, nil
	if len(s.vars) != 1 || len(s.values) == 0 {
		return stairs, false
	}
	last, limit := s.values[0], s.Steps-patience
	stairs.ground = logic.Valuation{stairs.height.Var(): last}
	for n := int64(1); len(stairs.points) < steps && n < longest && (n < sure || s.Steps > limit); n++ {
		value, evaluated := s.value(s.head, logic.Valuation{s.vars[0]: logic.NewInt(n)})
		if rise := value.Sub(last); !evaluated || n == sure/4 && len(stairs.points) == 0 {
			break
		} else if rise.Sign() < 0 || rise.BitLen() > 1 {
			return stairs, false
		} else if rise.Sign() > 0 {
			stairs.points = append(stairs.points, logic.Valuation{stairs.height.Var(): value})
			stairs.values, last = append(stairs.values, logic.NewInt(n)), value
		}
	}
	for more := len(stairs.points) > 0 && measured(s.Theory.Lookup(s.head.Func())); more && len(stairs.points) <= fewest; {
		more = stairs.climb()
	}
	return stairs, len(stairs.points) >= fewest
}

// climb finds the next step by bisection, which reaches far where a call takes few rounds.
func (s *staircase) climb() bool {
	const longest = 1 << 12 // times the last step
	height := s.points[len(s.points)-1][s.height.Var()]
	last, small := s.values[len(s.values)-1].Mul(logic.NewInt(longest)).Int64()
	n := sort.Search(int(last), func(n int) bool {
		value, evaluated := s.value(s.call, logic.Valuation{s.vars[0]: logic.NewInt(int64(n))})
		return !evaluated || value.Cmp(height) > 0
	})
	value, _ := s.value(s.call, logic.Valuation{s.vars[0]: logic.NewInt(int64(n))})
	if !small || !value.Equal(height.Add(logic.NewInt(1))) {
		return false
	}
	s.points, s.values = append(s.points, logic.Valuation{s.height.Var(): value}), append(s.values, logic.NewInt(int64(n)))
	return true
}

// exponential returns 1, and the power of the height by which the steps would grow longer, if they do so geometrically.
func (s staircase) exponential() []fit.Column {
	first, second := s.values[1].Sub(s.values[0]), s.values[2].Sub(s.values[1])
	if base := second.Div(first); base.BitLen() > 1 {
		return s.powers([]*logic.Term{logic.Pow(logic.Num(base), s.height)}, 1)
	}
	return nil
}

// inverse guesses and proves that the call is the inverse, rounded down, of a
// combination of the columns: as a square root is of k * k.
func (s staircase) inverse(columns []fit.Column) []*search.Law {
	n := s.vars[0].Term()
	equation := s.express(fit.NewColumn(n, s.values), columns)
	if equation == nil {
		return nil
	}
	start := equation.Balanced()
	bound := func(n, height *logic.Term) (left, right *logic.Term) {
		var at logic.Substitution
		at.BindAll([]*logic.Var{s.vars[0], s.height.Var()}, []*logic.Term{n, height})
		return at.Term(start.Left), at.Term(start.Right)
	}
	left, right := bound(n, s.call)
	lower := &search.Law{Sequent: logic.Sequent{Goal: logic.Relate(right, logic.RelAtMost, left)}}
	// The bound may hold only from some way up the lowest step, as a logarithm's does from 1.
	least := int64(0)
	for ; s.values[0].Cmp(logic.NewInt(least)) > 0; least++ {
		left, right := bound(numeral(least), s.height)
		if excess, _ := s.value(logic.Sub(right, left), s.ground); excess.Sign() == 0 {
			break
		}
	}
	if early := logic.Compare(n, logic.RelBelow, numeral(least)); least > 0 {
		level := logic.Compare(s.call, logic.RelEqual, logic.Num(s.ground[s.height.Var()]))
		lower.Goal = logic.Holds(logic.And(logic.Implies(early, level), logic.Or(early, lower.Goal.Condition())))
	}
	left, right = bound(n, logic.Succ(s.call))
	upper := &search.Law{Sequent: logic.Sequent{Goal: logic.Relate(left, logic.RelBelow, right)}}
	if !s.establish(lower, fittedSteps) || !s.establish(upper, fittedSteps) {
		return nil
	}
	lower.Use, lower.Head, lower.Also = search.Define, s.call, upper
	return []*search.Law{lower}
}
