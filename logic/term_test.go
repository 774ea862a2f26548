package logic

import (
	"slices"
	"strings"
	"sync"
	"testing"
)

func num(n int) *Term { return Num(NewInt(int64(n))) }

func variable(name string) *Var { return NewVar(name, Span{}) }

// doubled returns a term of 2^n leaves.
func doubled(leaf *Term, n int) *Term {
	for range n {
		leaf = Add(leaf, leaf)
	}
	return leaf
}

func TestEqual(t *testing.T) {
	x, y := variable("x").Term(), variable("x").Term()
	distinct := []func() *Term{
		func() *Term { return x }, func() *Term { return y }, Zero, func() *Term { return num(2) },
		func() *Term { return Succ(x) }, func() *Term { return Succ(Succ(x)) }, func() *Term { return Pred(x) },
		func() *Term { return Add(x, y) }, func() *Term { return Add(y, x) }, func() *Term { return Sub(x, y) },
		func() *Term { return Mul(x, y) }, func() *Term { return Add(x, num(1)) },
		func() *Term { return Call("f") }, func() *Term { return Call("f", x) }, func() *Term { return Call("g", x) },
		func() *Term { return Call("f", x, x) }, func() *Term { return doubled(x, 200) }, func() *Term { return doubled(y, 200) },
	}
	for i, a := range distinct {
		for j, b := range distinct {
			left, right := a(), b()
			if Equal(left, right) != (i == j) {
				t.Errorf("Equal(%s, %s) is %t", left, right, i != j)
			}
			// A hash only ever says no.
			if i != j && left != x && left != y && left != zero {
				if left.hash = right.hash; Equal(left, right) {
					t.Errorf("%s and %s are equal once their hashes collide", left, right)
				}
			}
		}
	}
	if !Equal(Succ(Succ(Succ(Zero()))), num(3)) || !Equal(SuccN(Succ(x), NewInt(2)), Succ(SuccN(x, NewInt(2)))) {
		t.Error("successors are not counted")
	}
}

func TestEqualFromManyGoroutines(t *testing.T) {
	x := variable("x").Term()
	a, b := doubled(x, 200), doubled(x, 200)
	var group sync.WaitGroup
	for range 8 {
		a, b = b, a
		left, right := a, b
		group.Go(func() {
			if !Equal(left, right) {
				t.Error("twins differ")
			}
		})
	}
	group.Wait()
}

func TestTermMapKeepsCollisionsApart(t *testing.T) {
	a, b := Pred(num(1)), Pred(num(2))
	b.hash = a.hash
	var m TermMap[string]
	m.Set(a, "a")
	if _, found := m.Get(b); found {
		t.Error("b is found under the hash of a")
	}
	m.Set(b, "b")
	for key, want := range map[*Term]string{Pred(num(1)): "a", b: "b"} {
		if got, _ := m.Get(key); got != want {
			t.Errorf("%s holds %q, want %q", key, got, want)
		}
	}
}

func TestSubstitutionIsSimultaneousAndShared(t *testing.T) {
	x, y := variable("x"), variable("y")
	for _, padding := range []int{0, 2 * scannedBindings} {
		var s Substitution
		for range padding {
			s.Bind(variable("unused"), Zero())
		}
		s.BindAll([]*Var{x, y}, []*Term{y.Term(), x.Term()})
		if got := s.Term(Sub(x.Term(), Succ(y.Term()))).String(); got != "y - s(x)" {
			t.Errorf("swapping gives %s", got)
		}
		huge := doubled(x.Term(), 200)
		if !Equal(s.Term(huge), doubled(y.Term(), 200)) {
			t.Error("a shared term is not substituted into")
		}
		if s.Bind(x, num(1)); !Equal(s.Term(huge), doubled(num(1), 200)) {
			t.Error("a later binding does not replace an earlier one")
		}
	}
}

func TestSubstitutionCapturesNothing(t *testing.T) {
	x, y, z := variable("x"), variable("y"), variable("z")
	adder := func(bound *Var, free *Term) Type {
		return &Proc{Forall: []*Var{bound}, In: []Type{Nat{bound.Term()}}, Out: []Type{Nat{Add(bound.Term(), free)}}}
	}
	var s Substitution
	s.Bind(x, y.Term())
	s.Bind(y, num(7))
	got := s.Type(adder(y, x.Term()))
	if !EqualTypes(got, adder(z, y.Term())) || EqualTypes(got, adder(y, y.Term())) {
		t.Errorf("got %s", Printer{Name: DistinctNames()}.Type(got))
	}
	if !Equal(s.Term(y.Term()), num(7)) {
		t.Error("a binder's renaming outlives its type")
	}
}

func TestFactsAt(t *testing.T) {
	var facts *Facts
	for n := range 300 {
		facts = facts.With(Relate(num(n), RelEqual, Zero()))
		for i := range n + 1 {
			if !Equal(facts.At(i).Left, num(i)) {
				t.Fatalf("fact %d of %d is %s", i, n+1, facts.At(i))
			}
		}
	}
}

func TestRelationsMeanWhatTheySay(t *testing.T) {
	holds := func(c Claim) bool {
		refuted, err := (&Evaluator{Fuel: 100}).Refutes(Sequent{Goal: c}, nil)
		return !refuted && err == nil
	}
	for a := range 3 {
		for b := range 3 {
			for relation, want := range map[Relation]bool{RelEqual: a == b, RelAtMost: a <= b, RelBelow: a < b, RelAbsurd: false} {
				if holds(Relate(num(a), relation, num(b))) != want || holds(Refute(num(a), relation, num(b))) == want {
					t.Errorf("%d %s %d, or its negation, is wrong", a, relation, b)
				}
			}
		}
	}
}

func TestPrinter(t *testing.T) {
	x, y := variable("x").Term(), variable("x").Term()
	huge, _ := ParseInt("5" + strings.Repeat("0", 299) + "42")
	named := Printer{Name: DistinctNames()}
	for _, c := range [][2]string{
		{Sub(x, Sub(x, num(1))).String(), "x - (x - 1)"},
		{Sub(Sub(x, x), Mul(x, Add(x, x))).String(), "x - x - x * (x + x)"},
		{Mul(SuccN(x, NewInt(100)), Succ(Succ(x))).String(), "(x + 100) * s(s(x))"},
		{Num(huge).String(), "(about 302 digits)...000000000000000042"},
		{Printer{Report: true}.Term(Add(x, Mul(x, x))), "(x + (x * x))"},
		{named.Sequent(Sequent{FactsOf(Relate(x, RelBelow, y), Relate(num(2), RelBelow, x)), Falsehood()}), "x < x#2, 2 < x |- $"},
		{named.Type(Continuation(nil, Continuation(nil, TypeVar{"A"}))), "~~A"},
		{named.Type(&Proc{Exists: []*Var{x.Var()}, Out: []Type{Nat{x}, Relate(x, RelAtMost, y)}}), "proc(; {x} out nat(x), (x <= x#2))"},
	} {
		if c[0] != c[1] {
			t.Errorf("printed %s, want %s", c[0], c[1])
		}
	}
	if text := doubled(x, 200).String(); len(text) > 2*defaultPrintLimit || !strings.Contains(text, "...") {
		t.Errorf("2^200 leaves are printed as %s", text)
	}
}

func TestVarsOfASharedTerm(t *testing.T) {
	x, y := variable("x"), variable("y")
	s := Sequent{FactsOf(Relate(y.Term(), RelEqual, x.Term())), Relate(doubled(x.Term(), 200), RelEqual, Zero())}
	if got := s.Vars(); !slices.Equal(got, []*Var{x, y}) {
		t.Errorf("got %d variables", len(got))
	}
}
