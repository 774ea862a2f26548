package induction

import (
	"cmp"
	"slices"
	"sync"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers/internal/search"
)

const (
	// MaxReach bounds the functions that discovery looks at together.
	MaxReach = 24
	maxArity = 6
	// The budgets of one function or pair, whichever problem asks first.
	closedFormSteps = 5_000_000
	propertySteps   = 5_000_000
	relationSteps   = 1_500_000
)

// Library holds what has been discovered in one theory. What it says of a
// function depends on the definitions that the function rests on and nothing
// else, and is worked out once. It is safe for concurrent use.
type Library struct {
	Theory *logic.Theory
	topics sync.Map // from topic to *findings
}

// topic is a function with nil for its closed form, with itself for its
// properties, or with another function for its relation to that one.
type topic [2]*logic.Function

type findings struct {
	once  sync.Once
	laws  []*search.Law
	steps int
}

func (l *Library) find(t topic, steps int, discover func(*Prover) []*search.Law) *findings {
	stored, _ := l.topics.LoadOrStore(t, &findings{})
	found := stored.(*findings)
	found.once.Do(func() {
		p := &Prover{Theory: l.Theory, Steps: steps}
		found.laws = discover(p)
		found.steps = steps - p.Steps
	})
	return found
}

// Reach returns the functions given and those that they rest on, nearest first,
// up to MaxReach; and whether that is all of them.
func Reach(functions ...*logic.Function) (reach []*logic.Function, complete bool) {
	for next := 0; ; next++ {
		for _, f := range functions {
			if slices.Contains(reach, f) {
				continue
			} else if len(reach) == MaxReach {
				return reach, false
			}
			reach = append(reach, f)
		}
		if next == len(reach) {
			return reach, true
		}
		functions = reach[next].Callees
	}
}

// below returns the functions outside f's group that f rests on, if f is one to study.
func below(f *logic.Function) (functions []*logic.Function, studied bool) {
	if len(f.Group) == 0 || f.Func().Arity > maxArity {
		return nil, false
	}
	reach, complete := Reach(f)
	return slices.DeleteFunc(reach, func(g *logic.Function) bool { return len(g.Group) > 0 && g.Group[0] == f.Group[0] }), complete
}

// Budget is asked before each piece of discovery with the steps that the one
// before took, now or when it was first done. It ends the work by returning false.
type Budget func(steps int) bool

func unlimited(int) bool { return true }

func gather(budget Budget, functions []*logic.Function, find func(*logic.Function) *findings) (laws []*search.Law) {
	for _, f := range slices.Backward(functions) {
		found := find(f)
		if laws = append(laws, found.laws...); !budget(found.steps) {
			break
		}
	}
	return laws
}

// ClosedForms returns the closed forms that the functions have.
func (l *Library) ClosedForms(functions []*logic.Function, budget Budget) []*search.Law {
	return gather(budget, functions, l.closedForm)
}

func (l *Library) closedForm(f *logic.Function) *findings {
	return l.find(topic{f}, closedFormSteps, func(p *Prover) []*search.Law {
		functions, studied := below(f)
		if !studied {
			return nil
		}
		p.Laws = l.ClosedForms(functions, unlimited)
		return p.closedForm(generalCall(f), search.Replace)
	})
}

// Properties returns laws of those functions that have no closed form.
func (l *Library) Properties(functions []*logic.Function, budget Budget) []*search.Law {
	return gather(budget, functions, l.properties)
}

func (l *Library) properties(f *logic.Function) *findings {
	return l.find(topic{f, f}, propertySteps, func(p *Prover) []*search.Law {
		functions, studied := below(f)
		closed := l.closedForm(f).laws
		if !studied || len(closed) > 0 && (closed[0].Division == nil || closed[0].Division.Divisor.Var() == nil) {
			return nil
		}
		p.Laws = slices.Concat(closed, l.ClosedForms(functions, unlimited), l.Properties(functions, unlimited))
		known := len(p.Laws)
		if p.specialValues(f); len(closed) == 0 {
			p.properties(f)
		}
		return p.Laws[known:]
	})
}

// Relations returns laws that give some of the functions in terms of others.
func (l *Library) Relations(functions []*logic.Function, budget Budget) (laws []*search.Law) {
	const most = 5
	var open []*logic.Function
	for _, f := range functions {
		if _, studied := below(f); studied && len(open) < most && budget(0) && len(l.closedForm(f).laws) == 0 {
			open = append(open, f)
		}
	}
	// One order for all pairs keeps the laws from rewriting in a circle.
	slices.SortFunc(open, func(f, g *logic.Function) int {
		return cmp.Or(f.Func().Arity-g.Func().Arity, cmp.Compare(f.Name, g.Name))
	})
	for i, f := range open {
		for _, simpler := range open[:i] {
			found := l.relation(f, simpler)
			if laws = append(laws, found.laws...); !budget(found.steps) {
				return laws
			} else if len(found.laws) > 0 {
				break
			}
		}
	}
	return laws
}

func (l *Library) relation(f, simpler *logic.Function) *findings {
	return l.find(topic{f, simpler}, relationSteps, func(p *Prover) []*search.Law {
		functions, _ := Reach(f, simpler)
		p.Laws = slices.Concat(l.ClosedForms(functions, unlimited), l.Properties(functions, unlimited))
		return p.relation(f, simpler)
	})
}

// generalCall returns f applied to new variables.
func generalCall(f *logic.Function) *logic.Term {
	args := make([]*logic.Term, f.Func().Arity)
	for i := range args {
		args[i] = variable(string(rune('a' + i)))
	}
	return logic.Call(f.Name, args...)
}

func variable(name string) *logic.Term { return logic.NewVar(name, logic.Span{}).Term() }

func numeral(n int64) *logic.Term { return logic.Num(logic.NewInt(n)) }

// establish proves a guessed law, and sets its Lemma.
func (p *Prover) establish(law *search.Law, steps int) bool {
	for _, plan := range [...]Plan{
		{Effort: search.Effort{Depth: 4, Width: 1}, Measures: 4, Steps: steps / 12},
		{Effort: search.Effort{Depth: 12, Width: 1, Novelty: 1}, Measures: 4, Steps: steps / 3},
	} {
		plan.division = law.Division
		if law.Lemma = p.Prove(law.Sequent, plan); law.Lemma != nil {
			return true
		}
	}
	return false
}
