package lockstep

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/polynomial"
	"github.com/loopw/loopw/solvers/internal/subterm"
)

const (
	maxState      = 16
	maxParameters = 6
)

// system is a sequent as a loop, whose round m covers the values stride * m + r of its counter.
type system struct {
	*Prover
	sequent        logic.Sequent
	counter, round *logic.Var
	stride         int

	state []*component
	// parameters keep their values from round to round. They are the other variables
	// of the sequent, and new ones for the arguments that depend on the counter but are not counted down.
	parameters []*logic.Var
	arguments  map[*logic.Var]*logic.Term // what the new ones stand for
	// classes hold, for each r, the sequent's parts in terms of the round, the state and the parameters.
	classes [][]*logic.Term
	// uneven are the indices that a longer stride would make linear.
	uneven []*logic.Term

	reader polynomial.Reader
	runs   [][]logic.Valuation // the rounds, for some values of the parameters
}

// component is a part of the state.
type component struct {
	*logic.Var
	call *logic.Term      // in terms of the round and the parameters
	atom *polynomial.Atom // the call's normal form
	next *logic.Term      // its value in the next round
}

// system returns the loop of the parts with this stride, or nil if it has no state or too much.
func (p *Prover) system(s logic.Sequent, parts []*logic.Term, n *logic.Var, stride int) *system {
	y := &system{Prover: p, sequent: s, counter: n, round: variable("m"), stride: stride, arguments: map[*logic.Var]*logic.Term{}}
	y.reader.Ring = new(polynomial.Ring)
	closed := false
	if y.metered(func() { closed = y.split(parts) && y.close() }); !closed {
		return nil
	}
	return y
}

// metered does work on polynomials, and gives it up if that is costly.
func (y *system) metered(work func()) {
	allowed := max(0, min(y.Steps, 200_000))
	y.reader.Ring.Fuel = allowed
	_ = polynomial.Try(work) // callers see that their result is missing
	y.Steps -= allowed - y.reader.Ring.Fuel
}

func (y *system) split(parts []*logic.Term) bool {
	for r := range y.stride {
		var class []*logic.Term
		for _, part := range parts {
			if part = y.normal(substitute(part, y.counter, plus(times(y.stride, y.round.Term()), r))); part == nil {
				return false
			}
			class = append(class, y.abstract(part, true))
		}
		y.classes = append(y.classes, class)
	}
	return true
}

// close finds the next value of each component, which may bring in others.
func (y *system) close() bool {
	for i := 0; i < len(y.state); i++ {
		next := y.normal(substitute(y.state[i].call, y.round, plus(y.round.Term(), 1)))
		if next == nil || len(y.state) > maxState {
			return false
		}
		y.state[i].next = y.abstract(next, false)
	}
	for _, c := range y.state {
		walk([]*logic.Term{c.call}, y.noteParameter)
	}
	walk(slices.Concat(y.classes...), y.noteParameter)
	return len(y.parameters) <= maxParameters
}

func (y *system) noteParameter(t *logic.Term) {
	if v := t.Var(); v != nil && v != y.round && y.component(v) == nil && !slices.Contains(y.parameters, v) {
		y.parameters = append(y.parameters, v)
	}
}

func (y *system) component(v *logic.Var) *component {
	if i := slices.IndexFunc(y.state, func(c *component) bool { return c.Var == v }); i >= 0 {
		return y.state[i]
	}
	return nil
}

// abstract puts components in place of the calls whose index is linear in the round. One
// with the round in another argument stays, unless that may become a parameter.
func (y *system) abstract(t *logic.Term, generalise bool) *logic.Term {
	done := map[*logic.Term]*logic.Term{}
	var abstract func(*logic.Term) *logic.Term
	abstract = func(t *logic.Term) *logic.Term {
		if y.reader.Ring.Spend(1); done[t] != nil {
			return done[t]
		}
		if call := y.steady(t, generalise); call != nil {
			done[t] = y.track(call).Term()
		} else {
			done[t] = t.Map(abstract)
		}
		return done[t]
	}
	return abstract(t)
}

// steady returns t as a call that each round unfolds equally far, or nil.
func (y *system) steady(t *logic.Term, generalise bool) *logic.Term {
	place, index := y.recursion(t)
	if index == nil || !subterm.HasVar(index, y.round) {
		return nil
	}
	round := y.reader.Term(y.round.Term()).Atom()
	if subterm.Any(index, func(t *logic.Term) bool { return !ringOperation(t) && t.Var() == nil && subterm.HasVar(t, y.round) }) ||
		slices.ContainsFunc(y.reader.Term(index), func(m polynomial.Monomial) bool { return len(m.Atoms) > 1 && slices.Contains(m.Atoms, round) }) {
		if !subterm.HasCall(index) {
			y.uneven = append(y.uneven, index)
		}
		return nil
	}
	i, steady := -1, true
	call := t.Map(func(arg *logic.Term) *logic.Term {
		if i++; i == place || !subterm.HasVar(arg, y.round) {
			return arg
		} else if steady = generalise; steady {
			return y.generalise(arg)
		}
		return arg
	})
	if !steady {
		return nil
	}
	return call
}

// generalise puts parameters in place of whatever depends on the round in a polynomial.
func (y *system) generalise(t *logic.Term) *logic.Term {
	if !subterm.HasVar(t, y.round) {
		return t
	} else if ringOperation(t) {
		return t.Map(y.generalise)
	}
	for _, v := range y.parameters {
		if y.reader.Term(y.arguments[v]).Equal(y.reader.Term(t)) {
			return v.Term()
		}
	}
	v := variable(string(rune('a' + len(y.parameters))))
	y.parameters, y.arguments[v] = append(y.parameters, v), t
	return v.Term()
}

// track returns the component for a call, which it makes if there is none.
func (y *system) track(call *logic.Term) *component {
	atom := y.reader.Term(call).Atom()
	if i := slices.IndexFunc(y.state, func(c *component) bool { return c.atom == atom }); i >= 0 {
		return y.state[i]
	}
	y.state = append(y.state, &component{Var: variable("x"), call: call, atom: atom})
	return y.state[len(y.state)-1]
}

// at returns the substitution that takes terms in the state back to calls, at a round.
func (y *system) at(round *logic.Term) *logic.Substitution {
	s := new(logic.Substitution)
	s.Bind(y.round, round)
	for _, c := range y.state {
		s.Bind(c.Var, substitute(c.call, y.round, round))
	}
	return s
}

// run runs the loop, and reports whether enough rounds could be had.
func (y *system) run() bool {
	const fewest = 12
	rounds, runs := 64, 1
	if len(y.parameters) > 0 {
		rounds, runs = 20, 7
	}
	evaluator := &logic.Evaluator{Theory: y.Theory}
	for run := range runs {
		start := logic.Valuation{}
		for i, v := range y.parameters {
			start[v] = logic.NewInt(int64((run*(run+2*i+1)*(i+3)/2 + i*i) % 23))
		}
		y.runs = append(y.runs, y.rounds(evaluator, start, rounds))
		if len(y.runs[run]) < fewest {
			return false
		}
	}
	return true
}

func (y *system) rounds(evaluator *logic.Evaluator, last logic.Valuation, most int) (rounds []logic.Valuation) {
	const patience = 300_000
	for m, limit := 0, y.Steps-patience; m < most && y.Steps > limit; m++ {
		now := logic.Valuation{y.round: logic.NewInt(int64(m))}
		for _, v := range y.parameters {
			now[v] = last[v]
		}
		for _, c := range y.state {
			formula := c.next
			if m == 0 {
				formula = c.call
			}
			value, evaluated := y.value(evaluator, formula, last)
			if !evaluated {
				return rounds
			}
			now[c.Var] = value
		}
		rounds, last = append(rounds, now), now
	}
	return rounds
}

func (y *system) transitions() (next []*logic.Term) {
	for _, c := range y.state {
		next = append(next, c.next)
	}
	return next
}

// cone returns the components on which the future of c depends, with c.
func (y *system) cone(c *component) []*component {
	cone := []*component{c}
	for i := 0; i < len(cone); i++ {
		walk([]*logic.Term{cone[i].next}, func(t *logic.Term) {
			if other := y.component(t.Var()); other != nil && !slices.Contains(cone, other) {
				cone = append(cone, other)
			}
		})
	}
	return cone
}
