package model

import (
	"maps"
	"slices"

	"github.com/loopw/loopw/internal/guess/horn"
	"github.com/loopw/loopw/logic"
)

const (
	// The exploration of a loop ends at so many states for each name, up to enoughStates, from
	// enoughRuns; or else after idleRuns that show nothing new.
	statesPerName, enoughStates, enoughRuns, idleRuns = 28, 260, 27, 18
	// keptPerRun is how many states of one run are kept, since those of different runs tell more.
	keptPerRun = 10
	maxStates  = 400
	maxRounds  = 110
)

// Sample is what runs have shown of a loop.
type Sample struct {
	// States are some of those at the start of a round, or after the last.
	States []State
	// Moves are states before and after one round.
	Moves [][2]State

	seen map[string]bool
}

// add reports whether the state is new.
func (s *Sample) add(state State) bool {
	var key []byte
	for _, n := range state {
		low, _ := n.Mod(logic.NewInt(1<<61 - 1)).Int64()
		for ; low > 0; low >>= 7 {
			key = append(key, byte(low)|0x80)
		}
		key = append(key, 0)
	}
	if s.seen[string(key)] {
		return false
	}
	if s.seen == nil {
		s.seen = map[string]bool{}
	}
	s.seen[string(key)], s.States = true, append(s.States, state)
	return true
}

// loop is a horn.Loop made ready to run.
type loop struct {
	*horn.Loop
	Sample
	// The slots of its Vars, of what a run reads from outside, and of what a round binds.
	names, needs, local []int
	// comparisons decide the way through a round. Leaps are taken only if they are all linear.
	comparisons []*logic.Term
	linear      bool
	steps       [][]*constraint
}

func (f *Finder) loop(source *horn.Loop) *loop {
	if l := f.loops[source]; l != nil {
		return l
	}
	l := &loop{Loop: source, linear: true}
	f.loops[source] = l
	for _, v := range l.Vars {
		l.names = append(l.names, f.slot(v))
	}
	outside := map[int]bool{}
	for _, v := range horn.Vars(l.Start...) {
		outside[f.slot(v)] = true
	}
	for _, step := range l.Steps {
		step.Walk(func(t *logic.Term) {
			switch t.Op() {
			case logic.OpVar:
				outside[f.slot(t.Var())] = l.Outer[t.Var()]
			case logic.OpEqual, logic.OpAtMost, logic.OpBelow:
				l.comparisons = append(l.comparisons, t)
			case logic.OpCall, logic.OpDiv, logic.OpMod, logic.OpPow:
				l.linear = l.linear && t.Closed()
			}
		})
		l.linear = l.linear && !slices.ContainsFunc(step.Premises, func(a horn.Atom) bool { return a.Loop != nil && a.Loop != source })
		l.steps = append(l.steps, f.premises(step, source))
	}
	for _, slot := range slices.Sorted(maps.Keys(outside)) {
		if outside[slot] {
			l.needs = append(l.needs, slot)
		} else {
			l.local = append(l.local, slot)
		}
	}
	return l
}

// premises returns the constraints of a clause, but for the invariant of one loop.
func (f *Finder) premises(c *horn.Clause, except *horn.Loop) (list []*constraint) {
	for i, premise := range c.Premises {
		if premise.Loop == nil {
			list = append(list, f.conjuncts(premise.Condition)...)
		} else if premise.Loop != except {
			list = append(list, &constraint{invariant: &c.Premises[i]})
		}
	}
	return list
}

// Explore runs the loops from many starts, for at most so much Work.
func (f *Finder) Explore(loops []*horn.Loop, work int) map[*horn.Loop]*Sample {
	scales := [...]int64{4, 9, 20, 6, 50, 12, 200, 30, 3000}
	samples, end := map[*horn.Loop]*Sample{}, f.Work+work
	for i, source := range slices.Backward(loops) { // the way to a loop leads through those before it
		l := f.loop(source)
		samples[source], f.limit = &l.Sample, f.Work+(end-f.Work)/min(i+1, 3)
		enough := min(statesPerName*len(l.Names), enoughStates)
		for run, idle := 0, 0; len(l.Entries) > 0 && f.Work < f.limit && idle < idleRuns && (run < enoughRuns || len(l.States) < enough); run++ {
			known, entry := len(l.seen), l.Entries[run%len(l.Entries)]
			if run == 0 && known >= enough {
				break
			}
			f.scale, f.patience = scales[run%len(scales)], 16
			f.solve(append(f.premises(entry, nil), &constraint{invariant: &horn.Atom{Loop: source}}), func() bool { return true })
			if idle++; len(l.seen) > known {
				idle = 0
			}
		}
	}
	return samples
}

// reach runs a loop, and calls then with the invariant's arguments at its states, the last first.
func (f *Finder) reach(invariant *horn.Atom, then func() bool) bool {
	trace, patience := f.run(f.loop(invariant.Loop)), f.patience
	for i, offset := 0, f.random.IntN(len(trace)+1); i < min(len(trace), 2*keptPerRun); i++ {
		at := len(trace) - 1
		if i > 0 {
			at = (offset + i) % (len(trace) - 1)
		}
		if f.patience = patience; f.unify(invariant.Args, trace[at], then) {
			return true
		}
	}
	f.patience = -1 // other choices before the loop would each cost a run
	return false
}

func (f *Finder) unify(args []*logic.Term, state State, then func() bool) bool {
	for k, arg := range args {
		e := f.expr(arg)
		if slot := f.unbound(e.slots); slot >= 0 && arg.Var() != nil {
			return f.with(slot, state[k], func() bool { return f.unify(args[k+1:], state[k+1:], then) })
		} else if slot < 0 {
			if n, known := f.value(e); !known || !n.Equal(state[k]) {
				return false
			}
		}
	}
	return then()
}

// run returns the states of a loop from its start, and keeps some.
func (f *Finder) run(l *loop) (trace []State) {
	values, bound, patience := slices.Clone(f.values), slices.Clone(f.bound), f.patience
	defer func() { copy(f.values, values); copy(f.bound, bound); f.patience = patience }()
	f.Work += len(values) / 8
	state := f.state(l.Start)
	for _, slot := range l.local {
		f.bound[slot] = false
	}
	var leaps []int // the positions in the trace that no single round leads to
	for state != nil {
		if trace = append(trace, state); len(trace) > maxRounds || f.Work > f.limit {
			break
		}
		next, _ := f.step(l, state)
		if next != nil && l.linear && len(trace)%4 == 0 {
			if far := f.leap(l, state, next); far != nil {
				next, leaps = far, append(leaps, len(trace))
			}
		}
		state = next
	}
	f.keep(l, trace, leaps)
	return trace
}

// step returns the state after a round, or nil if the loop ends. For a linear loop,
// way tells how each comparison came out.
func (f *Finder) step(l *loop, state State) (next State, way []int) {
	for i, first := 0, f.random.IntN(len(l.Steps)+1); i < len(l.Steps) && next == nil; i++ {
		at := (first + i) % len(l.Steps)
		own, _ := l.Steps[at].Premise(l.Loop)
		f.patience = 8
		f.unify(own.Args, state, func() bool {
			return f.solve(l.steps[at], func() bool {
				if next = f.state(l.Steps[at].Head.Args); l.linear {
					way = f.way(l)
				}
				return true
			})
		})
	}
	return next, way
}

func (f *Finder) way(l *loop) (way []int) {
	for _, c := range l.comparisons {
		if f.unbound(f.expr(c).slots) < 0 {
			left, _ := f.value(f.expr(c.Left()))
			right, _ := f.value(f.expr(c.Right()))
			way = append(way, left.Cmp(right))
		}
	}
	return way
}

// leap passes over many rounds that each make the same change by the same way, so
// that a count to a million is seen to its end. It returns nil where they are few.
func (f *Finder) leap(l *loop, from, next State) State {
	after := func(rounds int64) State {
		state := make(State, len(from))
		for k := range state {
			if state[k] = from[k].Add(next[k].Sub(from[k]).Mul(logic.NewInt(rounds))); state[k].Sign() < 0 {
				return nil
			}
		}
		return state
	}
	_, way := f.step(l, from)
	alike := func(rounds int64) bool {
		state := after(rounds)
		if state == nil {
			return false
		}
		reached, by := f.step(l, state)
		return reached != nil && slices.Equal(by, way) && slices.EqualFunc(reached, after(rounds+1), logic.Int.Equal)
	}
	const least, most = 16, 1 << 40
	if !alike(1) || !alike(least) {
		return nil
	}
	low, high := int64(least), int64(4*least)
	for ; high < most && alike(high); high *= 4 {
		low = high
	}
	for high < most && high-low > 1 {
		if middle := (low + high) / 2; alike(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return after(low)
}

// keep samples a trace: its first states, its last and some between. A loop with few starts keeps more.
func (f *Finder) keep(l *loop, trace []State, leaps []int) {
	for i, state := range trace {
		edge := i < 3 || i >= len(trace)-2
		if !edge && len(l.needs) > 0 && f.random.IntN(len(trace)) >= keptPerRun-5 {
			continue
		}
		if l.add(state) && i > 0 && !slices.Contains(leaps, i) && len(l.Moves) < 2*maxStates {
			l.Moves = append(l.Moves, [2]State{trace[i-1], state})
		}
		if last := len(l.States) - 1; last == maxStates { // so that later runs have their share
			l.States[f.random.IntN(last)], l.States = l.States[last], l.States[:last]
		}
	}
}
