package descent_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/internal/input/reading"
	"github.com/loopw/loopw/internal/testing/testlogic"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/logic/descent"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/builtin"
)

// read returns the first error of a text, with the search in place of the built-in one.
func read(text string, search descent.Search) string {
	reader := frontend.Reader{NewTheory: func(definitions []logic.Definition) (*logic.Theory, []*logic.DefinitionError) {
		return descent.NewTheory(definitions, search)
	}}
	if errors := reader.Infer(frontend.Input{Data: []byte(text)}).Errors; errors != nil {
		return errors[0].Message
	}
	return ""
}

// argue has the prover try the measure on each call, over the theory and with the lemmas given.
func argue(group descent.Group, theory *logic.Theory, lemmas []*logic.Lemma, measure func(*logic.Function) []*logic.Term) descent.Argument {
	argument := descent.Argument{Measures: map[*logic.Function][]*logic.Term{}}
	for _, f := range group.Functions {
		argument.Measures[f] = measure(f)
	}
	for _, call := range group.Calls {
		problem := solvers.Problem{Sequent: call.Falls(argument.Measures[call.Caller], argument.Measures[call.Callee]), Lemmas: lemmas}
		argument.Proofs = append(argument.Proofs, builtin.New().Session(theory).Solve(context.Background(), problem).Proof)
	}
	return argument
}

func first(f *logic.Function) []*logic.Term { return []*logic.Term{f.Parameters[0].Term()} }

func TestForgedArgumentsAreRefused(t *testing.T) {
	const down = "fun f(0) = 0 | f(n) = g(n - 1) + f(n - 1); fun g(0) = 0 | g(n) = f(n - 1);"
	for name, c := range map[string]struct {
		forge func(descent.Group, *descent.Argument)
		want  string
	}{
		"honest":          {func(descent.Group, *descent.Argument) {}, ""},
		"a proof too few": {func(_ descent.Group, a *descent.Argument) { a.Proofs = a.Proofs[1:] }, "one certificate for each call"},
		"no proof":        {func(_ descent.Group, a *descent.Argument) { a.Proofs[2] = nil }, "there is no proof"},
		"an empty proof":  {func(_ descent.Group, a *descent.Argument) { a.Proofs[0] = &certificate.Proof{} }, "no identity"},
		"no measure":      {func(_ descent.Group, a *descent.Argument) { a.Measures = nil }, "empty"},
		"another measure": {func(g descent.Group, a *descent.Argument) { a.Measures[g.Functions[1]][0] = logic.Zero() }, "is refused"},
		"a longer measure": {func(g descent.Group, a *descent.Argument) {
			a.Measures[g.Functions[1]] = append(first(g.Functions[1]), logic.Zero())
		}, "differ in length"},
		"a clause's variable": {func(g descent.Group, a *descent.Argument) {
			a.Measures[g.Functions[0]][0] = g.Functions[0].Clauses[1].Patterns[0].Term()
		}, "not a total function"},
		"a call of the group": {func(g descent.Group, a *descent.Argument) {
			a.Measures[g.Functions[0]][0] = logic.Call("g", logic.Zero())
		}, "not a total function"},
		"a call altered": {func(g descent.Group, a *descent.Argument) {
			g.Calls[0].Conditions = logic.FactsOf(logic.Falsehood())
			g.Calls[0].Term = logic.Call("g", logic.Zero())
			*a = argue(g, g.Known, nil, func(*logic.Function) []*logic.Term { return []*logic.Term{logic.Zero()} })
		}, "is refused"},
	} {
		got := read(down, func(group descent.Group) (descent.Argument, *logic.DefinitionError) {
			argument := argue(group, group.Known, nil, first)
			c.forge(group, &argument)
			return argument, nil
		})
		if !strings.Contains(got, c.want) || (got == "") != (c.want == "") {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

// The measure falls only if f is 0, which a proof may learn from no definition and no lemma.
func TestProofsKnowNothingOfTheGroup(t *testing.T) {
	const text = "fun f(0) = 0 | f(s(n)) = f(f(n));"
	zero, _ := testlogic.Read(t, "fun f(n) = 0;")
	empty, lemmas := testlogic.Read(t, "lemma zero: f(n) = 0;")
	for name, c := range map[string]struct {
		theory *logic.Theory
		lemmas []*logic.Lemma
	}{"definition": {zero, nil}, "lemma": {empty, lemmas}} {
		got := read(text, func(group descent.Group) (descent.Argument, *logic.DefinitionError) {
			argument := argue(group, c.theory, c.lemmas, first)
			if argument.Proofs[1] == nil {
				t.Errorf("by a %s: there is no proof to refuse", name)
			}
			return argument, nil
		})
		if !strings.Contains(got, "is refused") {
			t.Errorf("by a %s: got %q", name, got)
		}
	}
}

func TestTheSearchSeesOnlyTotalFunctions(t *testing.T) {
	var seen *logic.Theory
	read(`fun above(n) = f(n); fun bad(n) = s(bad(n)); fun leaning(n) = bad(n); fun gap(0) = 0; fun below(n) = n;
		fun f(n) = f(below(n));`, func(group descent.Group) (descent.Argument, *logic.DefinitionError) {
		seen = group.Known
		return descent.Argument{}, nil
	})
	if functions := seen.Functions(); len(functions) != 1 || functions[0].Name != "below" {
		t.Errorf("the search kept a theory of %d functions, want below alone", len(functions))
	}
}

func TestOnlyThisPackageMayVouch(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("a seal that anyone can write is accepted")
		}
	}()
	open := reflect.ValueOf(logic.NewMeasuredTheory)
	open.Call([]reflect.Value{reflect.Zero(open.Type().In(0)), reflect.Zero(open.Type().In(1)), reflect.Zero(open.Type().In(2))})
}

func TestTheMeasureIsKept(t *testing.T) {
	theory, _ := testlogic.Read(t, "fun f(a, 0) = a | f(a, b) = f(s(a), b - 1); fun g(0) = 0 | g(s(n)) = g(n);")
	f, g := theory.Functions()[0], theory.Functions()[1]
	falls := descent.Falls(f)
	if got := fmt.Sprint(f.Measure, " ", falls[0].Sequent); len(falls) != 1 || got != "[b] 1 <= b |- b - 1 < b" {
		t.Errorf("got %s, with %d calls", got, len(falls))
	}
	if _, err := certificate.NewChecker(theory).Check(falls[0].Sequent, nil, falls[0].Proof); err != nil {
		t.Error(err)
	}
	if g.Measure != nil || descent.Falls(g) != nil {
		t.Error("a definition that size change accepts has a measure")
	}
}

func TestWhatIsAcceptedTerminates(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	pick := func(choices ...string) string { return choices[r.IntN(len(choices))] }
	call := func() string {
		return pick("f", "f", "f", "g") + "(" + pick("a", "a - 1", "a - 1", "a / 2", "s(a)", "b", "f(a - 1, b)") + ", " + pick("b", "b", "b - 1", "s(b)", "a") + ")"
	}
	test := func() string { return pick("a = 0", "0 < a", "b = 0", "0 < b", "a < b", "a != b", "b < 5") }
	body := func() string {
		condition := pick(test(), test(), test()+pick(" && ", " || ", " ==> ")+pick(test(), call()+" = 0"), call()+" = 0 && "+test())
		return "if " + condition + " then " + pick("a", "1", call()) + " else " + pick("b", "0", call())
	}
	measured := 0
	for range 150 {
		text := "fun f(a, b) = " + body() + "; fun g(0, b) = b | g(a, b) = " + pick("a", body()) + ";"
		unit := reading.Full.Infer(frontend.Input{Data: []byte(text)})
		if unit.Errors != nil {
			continue
		}
		for _, f := range unit.Derivation.Theory.Functions() {
			if f.Measure != nil {
				measured++
			}
			for n := range int64(16) {
				evaluator := logic.Evaluator{Theory: unit.Derivation.Theory, Fuel: 200_000}
				if _, err := evaluator.Value(logic.Call(f.Name, logic.Num(logic.NewInt(n/4)), logic.Num(logic.NewInt(n%4))), nil); err != nil {
					t.Fatalf("%s\n%s(%d, %d): %v", text, f.Name, n/4, n%4, err)
				}
			}
		}
	}
	if measured < 10 {
		t.Errorf("only %d functions were accepted by a measure", measured)
	}
}
