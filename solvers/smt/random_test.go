package smt

import (
	"context"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/loopw/loopw/internal/testing/testenv"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers"
)

// generous is a time limit that no test means to reach.
const generous = time.Minute

func number(n int) *logic.Term { return logic.Num(logic.NewInt(int64(n))) }

func solve(t *testing.T, session solvers.Session, problem solvers.Problem, limit time.Duration) solvers.Answer {
	ctx, cancel := context.WithTimeout(t.Context(), limit)
	defer cancel()
	return session.Solve(ctx, problem)
}

func installed(t *testing.T, name string) solvers.Oracle {
	t.Helper()
	program, _, _ := strings.Cut(name, "-")
	solver := map[string]func(string) solvers.Oracle{"z3": Z3, "cvc5": CVC5, "cvc5-ind": CVC5Induction}[name](testenv.Program(t, program))
	t.Cleanup(solver.Close)
	return solver
}

// world is a random theory, with a point at which its terms are evaluated.
type world struct {
	*rand.Rand
	theory    *logic.Theory
	functions []logic.Func
	vars      []*logic.Term
	point     logic.Valuation
}

func newWorld(seed uint64, functions int) *world {
	w := &world{Rand: rand.New(rand.NewPCG(seed, 0)), theory: &logic.Theory{}, point: logic.Valuation{}}
	// Two share a name, and all are words of SMT-LIB or of the encoding.
	for _, name := range []string{"monus", "é |;", "é |;"} {
		v := logic.NewVar(name, logic.Span{})
		w.vars, w.point[v] = append(w.vars, v.Term()), logic.NewInt(int64(w.IntN(5)))
	}
	var definitions []logic.Definition
	for len(definitions) < functions {
		f := logic.Func{Name: []string{"ite", "div", "f'"}[len(definitions)], Arity: 1 + w.IntN(2)}
		candidate := w.definition(f)
		if theory, errs := logic.NewTheory(append(definitions, candidate)); errs == nil {
			w.theory, w.functions, definitions = theory, append(w.functions, f), append(definitions, candidate)
		}
	}
	return w
}

// definition returns clauses that may overlap, and may well not be valid.
func (w *world) definition(f logic.Func) logic.Definition {
	d := logic.Definition{Name: f.Name}
	for range 2 + w.IntN(3) {
		var clause logic.Clause
		var leaves, smaller []*logic.Term
		for range f.Arity {
			pattern := logic.Pattern{Offset: logic.NewInt(int64(w.IntN(3)))}
			smaller = append(smaller, logic.Zero())
			if w.IntN(3) > 0 {
				pattern.Var = logic.NewVar("n", logic.Span{})
				leaves, smaller[len(smaller)-1] = append(leaves, pattern.Var.Term()), pattern.Var.Term()
			}
			clause.Patterns = append(clause.Patterns, pattern)
		}
		if first := clause.Patterns[0]; first.Var != nil && first.Offset.Sign() > 0 {
			leaves = append(leaves, logic.Call(f.Name, smaller...))
		}
		clause.Body = w.term(leaves, 2)
		d.Clauses = append(d.Clauses, clause)
	}
	return d
}

func (w *world) term(leaves []*logic.Term, depth int) *logic.Term {
	if depth == 0 || w.IntN(8) == 0 {
		if len(leaves) == 0 || w.IntN(4) == 0 {
			return number(w.IntN(4))
		}
		return leaves[w.IntN(len(leaves))]
	}
	part := func() *logic.Term { return w.term(leaves, depth-1) }
	switch choice := w.IntN(11 + 3*len(w.functions)); choice {
	case 0:
		return logic.Succ(part())
	case 1:
		return logic.Pred(part())
	case 2:
		return logic.Add(part(), part())
	case 3, 4:
		return logic.Sub(part(), part())
	case 5:
		return logic.Mul(part(), part())
	case 6:
		return logic.Div(part(), part())
	case 7:
		return logic.Mod(part(), part())
	case 8:
		return logic.Pow(part(), w.term(leaves, 0))
	case 9:
		return logic.If(w.condition(leaves, depth-1), part(), part())
	case 10:
		return w.condition(leaves, depth-1)
	default:
		f := w.functions[(choice-11)/3]
		return logic.Call(f.Name, []*logic.Term{part(), part()}[:f.Arity]...)
	}
}

func (w *world) condition(leaves []*logic.Term, depth int) *logic.Term {
	part := func() *logic.Term { return w.condition(leaves, depth-1) }
	switch choice := w.IntN(7); {
	case depth == 0 || choice < 3:
		return logic.Compare(w.term(leaves, depth), logic.Relation(w.IntN(7)), w.term(leaves, depth))
	case choice == 3:
		return logic.Not(part())
	default:
		return [...]func(c, d *logic.Term) *logic.Term{logic.And, logic.Or, logic.Implies}[choice-4](part(), part())
	}
}

// measured returns a term, now and then a Large one, and its value at the point, which is small.
func (w *world) measured() (t, value *logic.Term) {
	for {
		if t = w.term(w.vars, 3); w.IntN(6) == 0 {
			t = logic.Sub(logic.Add(t, logic.Add(t, t)), logic.Add(t, w.term(w.vars, 2)))
		}
		evaluator := logic.Evaluator{Theory: w.theory, Fuel: 2000}
		if n, err := evaluator.Value(t, w.point); err == nil && n.BitLen() < 12 {
			return t, logic.Num(n)
		}
	}
}

// lemmas returns the first clause of each function as an equation, and again
// under hypotheses without which it is false.
func (w *world) lemmas() []*logic.Lemma {
	var lemmas []*logic.Lemma
	for _, f := range w.theory.Functions() {
		clause := f.Clauses[0]
		var patterns, args []*logic.Term
		var matched *logic.Facts
		for _, pattern := range clause.Patterns {
			arg := logic.NewVar("a", logic.Span{}).Term()
			patterns, args = append(patterns, pattern.Term()), append(args, arg)
			matched = matched.With(logic.Claim{Left: arg, Right: pattern.Term()})
		}
		lemmas = append(lemmas,
			&logic.Lemma{Sequent: logic.Sequent{Goal: logic.Claim{Left: logic.Call(f.Name, patterns...), Right: clause.Body}}},
			&logic.Lemma{Sequent: logic.Sequent{Hypotheses: matched, Goal: logic.Claim{Left: logic.Call(f.Name, args...), Right: clause.Body}}})
	}
	return lemmas
}

// pinned returns the hypotheses that the variables are at the point.
func (w *world) pinned() (facts *logic.Facts) {
	for _, v := range w.vars {
		facts = facts.With(logic.Claim{Left: v, Right: logic.Num(w.point[v.Var()])})
	}
	return facts
}

// claims returns a claim that is true at the point and its negation.
func (w *world) claims() (holds, fails logic.Claim) {
	t, value := w.measured()
	if t.IsCondition() {
		if value.Num().Sign() == 0 {
			t = logic.Negate(t)
		}
		return logic.Holds(t), logic.Holds(logic.Negate(t))
	}
	relation := logic.Relation(w.IntN(3))
	if relation == logic.RelBelow {
		value = logic.Succ(value)
	}
	if relation == logic.RelEqual && w.IntN(2) == 0 {
		return logic.Relate(t, relation, value), logic.Relate(t, relation, logic.Succ(value))
	}
	return logic.Relate(t, relation, value), logic.Refute(t, relation, value)
}
