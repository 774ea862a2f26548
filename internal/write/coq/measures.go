package coq

import (
	"context"
	"maps"
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/logic/descent"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/builtin"
)

// measure is a tuple of terms in a function's arguments, that falls lexicographically at each call within its group.
type measure struct {
	parameters []*logic.Var
	parts      []*logic.Term
	// falls has the calls of each case in turn, each after those in its arguments.
	falls []fall
}

type fall struct {
	logic.Sequent
	proof *certificate.Proof
}

// measures returns those of a recursive group, or nil. Where size change sufficed, loopw has none, and one is sought.
func (f *file) measures(group []*function) map[logic.Func]*measure {
	found := map[logic.Func]*measure{}
	if group[0].Measure != nil {
		for _, g := range group {
			found[g.Func()] = &measure{g.Parameters, g.Measure, each(descent.Falls(g.Function), func(d descent.Fall) fall { return fall{d.Sequent, d.Proof} })}
		}
		return found
	}
	for _, g := range group {
		found[g.Func()] = &measure{parameters: each(g.Clauses[0].Patterns, func(logic.Pattern) *logic.Var { return logic.NewVar("x", logic.Span{}) })}
	}
	for left := f.recursions(group); len(left) > 0; {
		before := len(left)
		if left = rankByOrder(group, left, found); len(left) == before {
			left = rankBySize(group, left, found)
		}
		if len(left) == before {
			return nil
		}
	}
	if !proveFalls(group, found) {
		return nil
	}
	return found
}

// rankByOrder adds a constant part, if that falls at some of the calls: those from which the others lead no way back.
// It returns the calls that are left.
func rankByOrder(group []*function, calls []recursion, measures map[logic.Func]*measure) []recursion {
	callees, ranks := map[*logic.Function][]*logic.Function{}, map[*logic.Function]int{}
	for _, call := range calls {
		callees[call.caller] = append(callees[call.caller], call.callee)
	}
	for _, g := range group {
		var reached numbering[*logic.Function]
		for reached.of(g.Function); ranks[g.Function] < len(reached.things); ranks[g.Function]++ {
			for _, callee := range callees[reached.things[ranks[g.Function]]] {
				reached.of(callee)
			}
		}
	}
	left := slices.DeleteFunc(slices.Clone(calls), func(call recursion) bool { return ranks[call.callee] < ranks[call.caller] })
	for i := 0; i < len(group) && len(left) < len(calls); i++ {
		m := measures[group[i].Func()]
		m.parts = append(m.parts, logic.Num(logic.NewInt(int64(ranks[group[i].Function]))))
	}
	return left
}

// size makes one number of some arguments.
type size struct {
	join func(t, u *logic.Term) *logic.Term
	// compare returns 1 if the size of the patterns exceeds that of the bounds, 0 if it is at least that, and else -1.
	compare func(patterns, bounds []logic.Pattern) int
}

var sizes = [...]size{
	{logic.Add, compareSums},
	{func(t, u *logic.Term) *logic.Term { return logic.Add(t, logic.Sub(u, t)) }, func(patterns, bounds []logic.Pattern) int { // the largest
		return slices.Min(each(bounds, func(b logic.Pattern) int {
			return slices.Max(each(patterns, func(p logic.Pattern) int { return compareSums([]logic.Pattern{p}, []logic.Pattern{b}) }))
		}))
	}},
	{func(t, u *logic.Term) *logic.Term { return logic.Sub(t, logic.Sub(t, u)) }, func(patterns, bounds []logic.Pattern) int { // the least
		return slices.Min(each(patterns, func(p logic.Pattern) int {
			return slices.Max(each(bounds, func(b logic.Pattern) int { return compareSums([]logic.Pattern{p}, []logic.Pattern{b}) }))
		}))
	}},
}

func compareSums(patterns, bounds []logic.Pattern) int {
	var slack logic.Int
	unused := map[*logic.Var]bool{}
	for _, p := range patterns {
		slack, unused[p.Var] = slack.Add(p.Offset), true
	}
	for _, b := range bounds {
		if b.Var != nil && !unused[b.Var] {
			return -1
		}
		slack, unused[b.Var] = slack.Sub(b.Offset), false
	}
	return slack.Sign()
}

// upperBound returns a pattern that t never exceeds, as size change sees it. Where there is none, it has a variable of its own.
func upperBound(t *logic.Term) logic.Pattern {
	var offset logic.Int
	for ; t.Op() != logic.OpVar && t.Op() != logic.OpNum; t = t.Left() {
		switch {
		case t.Op() == logic.OpSucc:
			offset = offset.Add(t.Num())
		case t.Op() == logic.OpAdd && t.Right().Op() == logic.OpNum:
			offset = offset.Add(t.Right().Num())
		case t.Op() != logic.OpPred && t.Op() != logic.OpSub:
			return logic.Pattern{Var: logic.NewVar("unbounded", logic.Span{})}
		}
	}
	return logic.Pattern{Var: t.Var(), Offset: offset.Add(t.Num())}
}

// subsets returns sets of f's arguments: each alone, all of them, and where they are few the other sets too.
func subsets(f *logic.Function) (sets [][]int) {
	const few = 5
	var all []int
	for i := range f.Func().Arity {
		all, sets = append(all, i), append(sets, []int{i})
	}
	if len(all) > few {
		return append(sets, all)
	}
	for bits := 1; bits < 1<<len(all); bits++ {
		if set := slices.DeleteFunc(slices.Clone(all), func(i int) bool { return bits>>i&1 == 0 }); len(set) > 1 {
			sets = append(sets, set)
		}
	}
	return sets
}

func pick[Item any](items []Item, positions []int) []Item {
	return each(positions, func(i int) Item { return items[i] })
}

// rankBySize adds a part that rises at none of the calls and falls at some, if there is one. It returns the calls that are left.
func rankBySize(group []*function, calls []recursion, measures map[logic.Func]*measure) []recursion {
	for _, size := range sizes {
		compare := func(r recursion, caller, callee []int) int {
			return size.compare(pick(r.clause.Patterns, caller), each(pick(r.args, callee), upperBound))
		}
		var left []recursion
		found := assign(group, calls, subsets, func(r recursion, caller, callee []int) bool { return compare(r, caller, callee) >= 0 }, func(sets map[*logic.Function][]int) bool {
			left = slices.DeleteFunc(slices.Clone(calls), func(r recursion) bool { return compare(r, sets[r.caller], sets[r.callee]) > 0 })
			for i := 0; i < len(group) && len(left) < len(calls); i++ {
				m := measures[group[i].Func()]
				terms := each(pick(m.parameters, sets[group[i].Function]), (*logic.Var).Term)
				part := terms[0]
				for _, t := range terms[1:] {
					part = size.join(part, t)
				}
				m.parts = append(m.parts, part)
			}
			return len(left) < len(calls)
		})
		if found {
			return left
		}
	}
	return calls
}

// assign chooses an option for each function, so that every call fits, until accept takes the choice.
func assign[Option any](group []*function, calls []recursion, options func(*logic.Function) []Option,
	fits func(r recursion, caller, callee Option) bool, accept func(map[*logic.Function]Option) bool,
) bool {
	// A call is tried as soon as both its ends have an option.
	position, due := map[*logic.Function]int{}, make([][]recursion, len(group))
	for i, g := range group {
		position[g.Function] = i
	}
	for _, call := range calls {
		last := max(position[call.caller], position[call.callee])
		due[last] = append(due[last], call)
	}
	chosen, tries := map[*logic.Function]Option{}, 100_000
	var from func(int) bool
	from = func(i int) bool {
		if i == len(group) {
			return accept(maps.Clone(chosen))
		}
		return slices.ContainsFunc(options(group[i].Function), func(option Option) bool {
			chosen[group[i].Function] = option
			tries--
			return tries > 0 && !slices.ContainsFunc(due[i], func(r recursion) bool { return !fits(r, chosen[r.caller], chosen[r.callee]) }) && from(i+1)
		})
	}
	return from(0)
}

// proveFalls has the built-in prover show that the measures fall, whatever any function is.
func proveFalls(group []*function, measures map[logic.Func]*measure) (proved bool) {
	session := builtin.New().Session(&logic.Theory{})
	proved = true
	for _, g := range group {
		caller := measures[g.Func()]
		for _, c := range g.Cases {
			var visit func(*logic.Term)
			visit = func(t *logic.Term) {
				for part := range t.Parts {
					visit(part)
				}
				if t.Op() != logic.OpCall || measures[t.Func()] == nil {
					return
				}
				callee := measures[t.Func()]
				call := descent.Call{Caller: &logic.Function{Parameters: caller.parameters}, Callee: &logic.Function{Parameters: callee.parameters}, Case: c, Term: t}
				sequent := call.Falls(caller.parts, callee.parts)
				answer := session.Solve(context.Background(), solvers.Problem{Sequent: sequent})
				caller.falls, proved = append(caller.falls, fall{sequent, answer.Proof}), proved && answer.Outcome == solvers.Proved
			}
			visit(c.Clause.Body)
		}
	}
	return proved
}
