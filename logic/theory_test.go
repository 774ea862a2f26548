package logic

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

// randomDefinitions returns f, g and h of two arguments. Most are invalid in some way.
func randomDefinitions(r *rand.Rand) []Definition {
	names := []string{"f", "g", "h"}[:1+r.IntN(3)]
	definitions := make([]Definition, len(names))
	for i, name := range names {
		definitions[i].Name = name
		count := 1 + r.IntN(3)
		for c := range count {
			patterns, leaves := make([]Pattern, 2), []*Term{Zero(), num(1)}
			for p := range patterns {
				if last := c == count-1; !last || r.IntN(8) == 0 {
					patterns[p].Offset = NewInt(int64(r.IntN(3)))
				}
				if c == count-1 || r.IntN(4) > 0 {
					patterns[p].Var = variable(fmt.Sprint("x", p))
					leaves = append(leaves, patterns[p].Var.Term(), patterns[p].Var.Term(), patterns[p].Term())
				}
			}
			argument := func() *Term {
				leaf, other := leaves[r.IntN(len(leaves))], leaves[r.IntN(len(leaves))]
				return []*Term{leaf, leaf, leaf, leaf, Succ(leaf), Pred(leaf), Sub(leaf, other), Add(leaf, other), Succ(Pred(leaf))}[r.IntN(9)]
			}
			body := argument()
			for calls := r.IntN(3); calls > 0 && (c < count-1 || r.IntN(4) == 0); calls-- {
				body = Add(body, Call(names[r.IntN(len(names))], argument(), argument()))
			}
			definitions[i].Clauses = append(definitions[i].Clauses, Clause{Patterns: patterns, Body: body})
		}
	}
	return definitions
}

func TestAcceptedDefinitionsAreTotal(t *testing.T) {
	r, recursive := rand.New(rand.NewPCG(1, 2)), 0
	for range 20_000 {
		theory, _ := NewTheory(randomDefinitions(r))
		if theory == nil {
			continue
		}
		for _, f := range theory.Functions() {
			if len(f.Group) > 0 {
				recursive++
			}
			for point := range 16 {
				args := []Int{NewInt(int64(point / 4)), NewInt(int64(point % 4))}
				call := Call(f.Name, Num(args[0]), Num(args[1]))
				if _, err := (&Evaluator{Theory: theory, Fuel: 1_000_000}).Value(call, nil); err != nil {
					t.Fatalf("%s under %v: %v", call, f.Clauses, err)
				}
				checkCases(t, f, args)
			}
		}
	}
	if recursive < 300 {
		t.Errorf("only %d recursive functions were accepted", recursive)
	}
}

// checkCases checks that one case holds the arguments, and has the first clause that matches them.
func checkCases(t *testing.T, f *Function, args []Int) {
	first := slices.IndexFunc(f.Clauses, func(c Clause) bool { return slices.EqualFunc(c.Patterns, args, Pattern.Matches) })
	within := func(i Interval, n Int) bool { return n.Cmp(i.Low) >= 0 && (!i.Bounded || n.Cmp(i.High) < 0) }
	var found []*Clause
	for _, c := range f.Cases {
		if slices.EqualFunc(c.Box, args, within) {
			found = append(found, c.Clause)
		}
	}
	if len(found) != 1 || found[0] != &f.Clauses[first] {
		t.Fatalf("%v at %v: the cases give %v, want clause %d", f.Clauses, args, found, first)
	}
}

func TestMalformedDefinitions(t *testing.T) {
	x, y := variable("x"), variable("y")
	define := func(name string, body *Term, patterns ...Pattern) Definition {
		return Definition{Name: name, Clauses: []Clause{{Patterns: patterns, Body: body}}}
	}
	for want, definitions := range map[string][]Definition{
		"p is built in and cannot be defined":            {define("p", Zero(), Pattern{Var: x})},
		"f is defined twice":                             {define("f", Zero()), define("f", num(1))},
		"f has no clause":                                {{Name: "f"}},
		"a pattern of f is negative":                     {define("f", x.Term(), Pattern{x, NewInt(-1)})},
		"x stands twice in the patterns of one clause":   {define("f", Zero(), Pattern{Var: x}, Pattern{Var: x})},
		"y is not bound by the patterns of this clause":  {define("f", y.Term(), Pattern{Var: x})},
		"f uses f, which is not defined for 0 arguments": {define("f", Call("f"), Pattern{Var: x})},
		"f misses the case f(0)":                         {define("f", Zero(), Pattern{x, NewInt(1)})},
		"f is not shown to terminate: no argument keeps shrinking through the call g()": {define("f", Succ(Call("g"))), define("g", Call("f"))},
	} {
		if theory, faults := NewTheory(definitions); theory != nil || faults[0].Message != want {
			t.Errorf("got %v, want %s", faults, want)
		}
	}
}

func TestEvaluator(t *testing.T) {
	n := variable("n")
	theory, _ := NewTheory([]Definition{{Name: "fib", Clauses: []Clause{
		{Patterns: []Pattern{{n, NewInt(2)}}, Body: Add(Call("fib", n.Term()), Call("fib", Succ(n.Term())))},
		{Patterns: []Pattern{{Var: n}}, Body: n.Term()},
	}}})
	squares := n.Term()
	for range 200 {
		squares = Mul(squares, squares)
	}
	for _, c := range []struct {
		term *Term
		n    int64
		want string
		err  error
	}{
		{Call("fib", n.Term()), 100, "354224848179261915075", nil},
		{Add(Sub(num(1), n.Term()), Pred(Zero())), 5, "0", nil},
		{doubled(n.Term(), 70), 1, "1180591620717411303424", nil},
		{squares, 2, "", ErrOutOfFuel},
		{Call("fib", n.Term()), 1 << 40, "", ErrOutOfFuel},
		{Call("fib"), 0, "", ErrUndefined},
		{n.Term(), -1, "", ErrNegative},
	} {
		got, err := (&Evaluator{Theory: theory, Fuel: 100_000}).Value(c.term, Valuation{n: NewInt(c.n)})
		if !errors.Is(err, c.err) || err == nil && got.String() != c.want {
			t.Errorf("%s at %d is %s, %v; want %s, %v", c.term, c.n, got, err, c.want, c.err)
		}
	}
}

func TestALongRingOfDefinitionsIsWithinTheLimit(t *testing.T) {
	ring := make([]Definition, 5000)
	for i := range ring {
		n := variable("n")
		ring[i] = Definition{Name: fmt.Sprint("f", i), Clauses: []Clause{
			{Patterns: []Pattern{{n, NewInt(1)}}, Body: Call(fmt.Sprint("f", (i+1)%len(ring)), n.Term())},
			{Patterns: []Pattern{{}}, Body: Zero()},
		}}
	}
	if _, faults := NewTheory(ring); faults != nil {
		t.Error(faults)
	}
}
