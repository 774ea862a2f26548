package logic

import (
	"errors"
	"testing"
)

func TestConditionsPrintAsWritten(t *testing.T) {
	x, y := NewVar("x", Span{}), NewVar("y", Span{})
	a, b := x.Term(), y.Term()
	less, same := Compare(a, RelBelow, b), Compare(a, RelEqual, b)
	for want, claim := range map[string]Claim{
		"x > y":                                 Relate(a, RelAbove, b),
		"x >= y":                                Relate(a, RelAtLeast, b),
		"x != y":                                Relate(a, RelUnequal, b),
		"x <= y":                                Refute(a, RelAbove, b),
		"x = y":                                 Refute(a, RelUnequal, b),
		"true":                                  Holds(Boolean(true)),
		"false":                                 Holds(Boolean(false)),
		"x < y <= 1":                            Holds(Chain(less, Compare(b, RelAtMost, one))),
		"(x < y || x = y) && !(x < y)":          Holds(And(Or(less, same), Not(less))),
		"(x < y ==> x = y) ==> x < y":           Holds(Implies(Implies(less, same), less)),
		"(x ^ y) ^ x = x ^ y ^ x":               Relate(Pow(Pow(a, b), a), RelEqual, Pow(a, Pow(b, a))),
		"x / (y % x) = x / y % x":               Relate(Div(a, Mod(b, a)), RelEqual, Mod(Div(a, b), a)),
		"(if x < y then x else y) + x = 0":      Relate(Add(If(less, a, b), a), RelEqual, zero),
		"x = if x < y then 1 else 0":            Relate(a, RelEqual, If(less, one, zero)),
		"x = (if x = y then x else y) && x < y": Holds(And(Compare(a, RelEqual, If(same, a, b)), less)),
	} {
		// Substitution keeps the spelling.
		var renaming Substitution
		renaming.Bind(x, x.Fresh().Term())
		if got := renaming.Claim(claim).String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestSpellingIsNoPartOfAClaim(t *testing.T) {
	a, b := NewVar("x", Span{}).Term(), NewVar("y", Span{}).Term()
	if !Relate(a, RelAbove, b).Equal(Relate(b, RelBelow, a)) || !Equal(Compare(a, RelUnequal, b), Not(Compare(a, RelEqual, b))) {
		t.Error("two spellings of one claim differ")
	}
	if Equal(Compare(a, RelBelow, b), Compare(a, RelAtMost, b)) || Equal(And(a, b), Or(a, b)) || Equal(If(a, a, b), If(a, b, a)) {
		t.Error("different conditions are equal")
	}
}

// Relate and Refute must disagree at every point, or a branch would assume what is false.
func TestAClaimOrItsNegationHolds(t *testing.T) {
	truth := map[Relation]func(m, n int64) bool{
		RelEqual: func(m, n int64) bool { return m == n }, RelUnequal: func(m, n int64) bool { return m != n },
		RelAtMost: func(m, n int64) bool { return m <= n }, RelBelow: func(m, n int64) bool { return m < n },
		RelAtLeast: func(m, n int64) bool { return m >= n }, RelAbove: func(m, n int64) bool { return m > n },
	}
	holds := func(c Claim) bool {
		refuted, err := (&Evaluator{Theory: new(Theory), Fuel: 1000}).Refutes(Sequent{Goal: c}, nil)
		return !refuted && err == nil
	}
	for relation, want := range truth {
		for point := range int64(9) {
			m, n := Num(NewInt(point/3)), Num(NewInt(point%3))
			condition, is := Compare(m, relation, n), want(point/3, point%3)
			if holds(Relate(m, relation, n)) != is || holds(Refute(m, relation, n)) == is ||
				holds(Relate(condition, RelEqual, one)) != is || holds(Refute(condition, RelEqual, one)) == is ||
				holds(Holds(Relate(m, relation, n).Condition())) != is {
				t.Errorf("%s %s %s is misread", m, relation, n)
			}
		}
	}
}

func TestOperatorsAreTotal(t *testing.T) {
	n := func(value int64) *Term { return Num(NewInt(value)) }
	huge := Pow(n(2), Pow(n(10), n(30)))
	for want, term := range map[string]*Term{
		"0": Div(n(7), zero), "7": Mod(n(7), zero), "1": Pow(zero, zero), "3": Div(n(7), n(2)),
		"18446744073709551616": Pow(n(2), n(64)), "4052555153018976267": Pow(n(3), n(39)), "12157665459056928801": Pow(n(3), n(40)),
		"2": Add(one, Pow(one, Pow(n(10), n(30)))),
		"5": If(Or(Boolean(true), huge), n(5), huge), // what is not needed is not computed
	} {
		if got, err := (&Evaluator{Fuel: 1000}).Value(term, nil); err != nil || got.String() != want {
			t.Errorf("%s is %s (%v), want %s", term, got, err, want)
		}
	}
	if _, err := (&Evaluator{Fuel: 1000}).Value(huge, nil); !errors.Is(err, ErrHugePower) {
		t.Errorf("a huge power gives %v", err)
	}
}

func TestAnUndefinedFunctionInABranchNotTakenStopsARefutation(t *testing.T) {
	goal := Relate(If(Boolean(true), one, Call("f", zero)), RelEqual, zero)
	if refuted, err := (&Evaluator{Theory: new(Theory), Fuel: 1000}).Refutes(Sequent{Goal: goal}, nil); refuted || !errors.Is(err, ErrUndefined) {
		t.Errorf("got %v, %v", refuted, err)
	}
}
