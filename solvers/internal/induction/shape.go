package induction

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers/internal/search"
)

// shape is a call that keeps only its numerals, and which of its other
// arguments are equal: f(a, b, 0, b) for f(x - 1, y, 0, y).
type shape struct {
	*logic.Function
	args [maxArity]slot
}

// slot is a numeral, or else the variable of this number.
type slot struct {
	numeral bool
	n       int64
}

// general returns the shape of f with a variable for each argument.
func general(f *logic.Function) shape {
	s := shape{Function: f}
	for i := range min(maxArity, f.Func().Arity) {
		s.args[i].n = int64(i)
	}
	return s
}

func shapeOf(f *logic.Function, call *logic.Term) shape {
	s := shape{Function: f}
	var met []*logic.Term
	for i, arg := range call.Args() {
		if n, small := arg.Num().Int64(); arg.Op() == logic.OpNum && small {
			s.args[i] = slot{true, n}
			continue
		}
		at := slices.IndexFunc(met, func(t *logic.Term) bool { return logic.Equal(t, arg) })
		if at < 0 {
			at, met = len(met), append(met, arg)
		}
		s.args[i].n = int64(at)
	}
	return s
}

func (s shape) slots() []slot { return s.args[:s.Func().Arity] }

func (s shape) variables() (count int) {
	for _, arg := range s.slots() {
		if !arg.numeral {
			count = max(count, int(arg.n)+1)
		}
	}
	return count
}

// at returns the call with these terms for its variables.
func (s shape) at(terms ...*logic.Term) *logic.Term {
	var args []*logic.Term
	for _, arg := range s.slots() {
		if arg.numeral {
			args = append(args, numeral(arg.n))
		} else {
			args = append(args, terms[arg.n])
		}
	}
	return logic.Call(s.Name, args...)
}

// call returns the call on new variables.
func (s shape) call() *logic.Term {
	terms := make([]*logic.Term, s.variables())
	for i := range terms {
		terms[i] = variable(string(rune('a' + i)))
	}
	return s.at(terms...)
}

// lower returns the shape that a recursion on a small numeral leads to: ack(2, a) for ack(3, a).
func (s shape) lower() (shape, bool) {
	const largest = 4
	for i, arg := range s.slots() {
		if arg.numeral && 1 < arg.n && arg.n <= largest && search.Inspects(s.Function, i) {
			s.args[i].n--
			return s, true
		}
	}
	return s, false
}

// sites returns the first few shapes, other than general or closed ones, of the calls that a walk meets.
func (l *Library) sites(walk func(visit func(*logic.Term))) (shapes []shape) {
	const most = 4
	walk(func(t *logic.Term) {
		if t.Op() != logic.OpCall || len(shapes) == most || len(t.Args()) > maxArity {
			return
		}
		if f := l.Theory.Lookup(t.Func()); f != nil && len(f.Group) > 0 {
			if s := shapeOf(f, t); s != general(f) && s.variables() > 0 && !slices.Contains(shapes, s) {
				shapes = append(shapes, s)
			}
		}
	})
	return shapes
}

// sitesIn returns the sites of f's first clauses, but for its recursive calls.
func (l *Library) sitesIn(f *logic.Function) []shape {
	const maxClauses, maxSize = 16, 200
	return slices.DeleteFunc(l.sites(func(visit func(*logic.Term)) {
		for _, clause := range f.Clauses[:min(maxClauses, len(f.Clauses))] {
			if clause.Body.Size() <= maxSize {
				new(logic.Walker).Walk(clause.Body, visit)
			}
		}
	}), func(s shape) bool { return together(f, s.Function) })
}

func variable(name string) *logic.Term { return logic.NewVar(name, logic.Span{}).Term() }

func numeral(n int64) *logic.Term { return logic.Num(logic.NewInt(n)) }
