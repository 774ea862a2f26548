package induction

import (
	"slices"
	"sync"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers/internal/search"
)

const (
	// MaxReach bounds the functions that discovery looks at together.
	MaxReach = 24
	maxArity = 6
)

// Library holds what has been discovered in one theory. What it says of a
// function depends on the definitions that the function rests on and nothing
// else, and is worked out once. It is safe for concurrent use.
type Library struct {
	Theory *logic.Theory
	topics sync.Map // from topic to *findings
}

// topic is one piece of discovery.
type topic struct {
	inquiry
	subject, other shape
}

type inquiry uint8

const (
	closedForm inquiry = iota
	specialValues
	properties
	relation
	summary
	divisors
)

// allowance is the budget of one topic, whichever problem asks first.
var allowance = [...]int{closedForm: 3_000_000, specialValues: 1_500_000, properties: 2_500_000, relation: 1_500_000, summary: 20_000, divisors: 2_000_000}

type findings struct {
	once  sync.Once
	laws  []*search.Law
	steps int
}

func (l *Library) find(t topic, discover func(*Prover) []*search.Law) *findings {
	stored, known := l.topics.Load(t)
	if !known {
		stored, _ = l.topics.LoadOrStore(t, &findings{})
	}
	found := stored.(*findings)
	found.once.Do(func() {
		p := &Prover{Theory: l.Theory, Steps: allowance[t.inquiry]}
		found.laws = discover(p)
		found.steps = allowance[t.inquiry] - p.Steps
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

func together(f, g *logic.Function) bool {
	return f == g || len(f.Group) > 0 && len(g.Group) > 0 && f.Group[0] == g.Group[0]
}

// below returns the functions outside f's group that f rests on.
func below(f *logic.Function) []*logic.Function {
	reach, _ := Reach(f)
	return slices.DeleteFunc(reach, func(g *logic.Function) bool { return together(f, g) })
}

// studied reports whether discovery looks at f.
func studied(f *logic.Function) bool {
	_, complete := Reach(f)
	return complete && len(f.Group) > 0 && f.Func().Arity <= maxArity
}
