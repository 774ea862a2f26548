package measure

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/descent"
)

const (
	maxTerms       = 48  // tried for one function
	maxPairedArity = 5   // up to which the sum of each two arguments is tried
	maxChoices     = 400 // of a term for each function of a group
)

// candidate gives each function of a group its measure.
type candidate map[*logic.Function][]*logic.Term

// then returns c with more parts, at the end of each function's measure.
func (c candidate) then(more candidate) candidate {
	longer := candidate{}
	for f, parts := range more {
		longer[f] = slices.Concat(c[f], parts)
	}
	return longer
}

// terms returns what may measure f: its arguments, the differences that its
// conditions compare, and sums of its arguments.
func terms(group descent.Group, f *logic.Function) []*logic.Term {
	var found []*logic.Term
	add := func(t *logic.Term) {
		if len(found) < maxTerms && !slices.ContainsFunc(found, func(u *logic.Term) bool { return logic.Equal(t, u) }) {
			found = append(found, t)
		}
	}
	var sum *logic.Term
	for _, v := range f.Parameters {
		if add(v.Term()); sum == nil {
			sum = v.Term()
		} else {
			sum = logic.Add(sum, v.Term())
		}
	}
	if sum == nil {
		return []*logic.Term{logic.Zero()}
	}
	add(sum)
	for _, call := range group.Calls {
		if call.Caller == f && len(found) < maxTerms {
			differences(group.Known, call, add)
		}
	}
	for i, v := range f.Parameters[:min(len(f.Parameters), maxPairedArity)] {
		for _, w := range f.Parameters[:i] {
			add(logic.Add(w.Term(), v.Term()))
		}
	}
	return found
}

// differences yields, in the caller's parameters, how far apart the sides of each comparison around a call are.
func differences(known *logic.Theory, call descent.Call, yield func(*logic.Term)) {
	var rename logic.Substitution
	for i, pattern := range call.Case.Clause.Patterns {
		if argument := call.Caller.Parameters[i].Term(); pattern.Var != nil && pattern.Offset.Sign() == 0 {
			rename.Bind(pattern.Var, argument)
		} else if pattern.Var != nil {
			rename.Bind(pattern.Var, logic.Sub(argument, logic.Num(pattern.Offset)))
		}
	}
	var walker logic.Walker
	for _, claim := range call.Conditions.List() {
		walker.Walk(claim.Condition(), func(t *logic.Term) {
			if op := t.Op(); op != logic.OpEqual && op != logic.OpAtMost && op != logic.OpBelow || t.Closed() {
				return
			}
			if _, undefined := known.Undefined(logic.Sequent{Goal: logic.Holds(t)}); undefined {
				return
			}
			left, right := rename.Term(t.Left()), rename.Term(t.Right())
			for _, sides := range [...][2]*logic.Term{{right, left}, {left, right}} {
				switch zero := logic.Zero(); {
				case logic.Equal(sides[1], zero):
					yield(sides[0])
				case !logic.Equal(sides[0], zero):
					yield(logic.Sub(sides[0], sides[1]))
					yield(logic.Sub(logic.Succ(sides[0]), sides[1]))
				}
			}
		})
	}
}

// choices returns ways to give each function one more term: first the same term
// for all, by the positions of their arguments, then any mixture. A function
// with a written measure gets that whole.
func choices(group descent.Group) []candidate {
	own := map[*logic.Function][]*logic.Term{}
	mixtures := 1
	for _, f := range group.Functions {
		if own[f] = []*logic.Term{nil}; f.Decreases == nil {
			own[f] = terms(group, f)
		}
		mixtures = min(mixtures*len(own[f]), maxChoices+1)
	}
	var all []candidate
	for _, model := range group.Functions {
		for _, t := range own[model] {
			if t != nil && len(all) < maxChoices {
				all = append(all, choose(group, func(f *logic.Function) *logic.Term { return transfer(t, model, f) }))
			}
		}
	}
	if len(all) > 0 && len(group.Functions) == 1 || mixtures > maxChoices {
		return all
	}
	for number := range mixtures {
		all = append(all, choose(group, func(f *logic.Function) *logic.Term {
			t := own[f][number%len(own[f])]
			number /= len(own[f])
			return t
		}))
	}
	return all
}

// choose returns the written measures, and the given term for the other functions, with 0s to make them of one length.
func choose(group descent.Group, term func(*logic.Function) *logic.Term) candidate {
	c, length := candidate{}, 0
	for _, f := range group.Functions {
		if c[f] = slices.Clip(f.Decreases); f.Decreases == nil {
			c[f] = []*logic.Term{term(f)}
		}
		length = max(length, len(c[f]))
	}
	for _, f := range group.Functions {
		for len(c[f]) < length {
			c[f] = append(c[f], logic.Zero())
		}
	}
	return c
}

// transfer puts the parameters of one function for those of another, and 0 for any that it lacks.
func transfer(t *logic.Term, from, to *logic.Function) *logic.Term {
	var rename logic.Substitution
	for i, v := range from.Parameters {
		if rename.Bind(v, logic.Zero()); i < len(to.Parameters) {
			rename.Bind(v, to.Parameters[i].Term())
		}
	}
	return rename.Term(t)
}

// ranks numbers the functions so that each of the calls goes down, or returns nil if they form a cycle.
func ranks(functions []*logic.Function, calls []descent.Call) candidate {
	rank := map[*logic.Function]int64{}
	for range functions {
		changed := false
		for _, call := range calls {
			if rank[call.Caller] <= rank[call.Callee] {
				rank[call.Caller], changed = rank[call.Callee]+1, true
			}
		}
		if !changed {
			c := candidate{}
			for _, f := range functions {
				c[f] = []*logic.Term{logic.Num(logic.NewInt(rank[f]))}
			}
			return c
		}
	}
	return nil
}
