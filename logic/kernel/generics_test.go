package kernel_test

import (
	"strings"
	"testing"

	"github.com/loopw/loopw/logic"
	d "github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/logic/functional"
)

const (
	same    = "cst same = proc[A](in X:A; out Y:A) { Y := X; }; same(1; _);"
	wrapped = `cst wrap = proc[f(_)](in P:proc({x} in nat(x); out nat(f(x))); out U:(0 = 0)) { };
		cst outer = proc({n} in N:nat(n); out U:(0 = 0)) { cst W = wrap[(y) => y + n]; };`
)

func generic(p *d.Program) *d.Procedure {
	var found *d.Procedure
	for _, procedure := range all[d.Procedure](p) {
		if len(procedure.Generics) > 0 {
			found = procedure
		}
	}
	return found
}

// renamed gives the last generic constant's first parameter a name that the inferencer would have kept from it.
func renamed(name string) func(*d.Program) {
	return func(p *d.Program) { generic(p).Generics[0].Name = name }
}

func argument(p *d.Program) *logic.GenericArg { return &first[d.Instantiation](p).Args[0] }

// stated makes the instantiation claim a type, as would a forger who has changed its arguments.
func stated(p *d.Program, t logic.Type) { first[d.Instantiation](p).Has = t }

// Both checkers must refuse each, as they share none of these rules.
func TestEachSideConditionOfGenerics(t *testing.T) {
	for _, c := range []struct {
		name, program string
		corrupt       func(*d.Program)
		rule, message string
	}{
		{"type variable of an outer name", "cst f = proc(in X:A; out U:(0 = 0)) { cst g = proc[B](; out R:A) { R := X; }; };",
			renamed("A"), "generic", "A is not fresh"},
		{"parameter of an outer generic", "cst f = proc[A](in X:A; out U:(0 = 0)) { cst g = proc[B](; out R:A) { R := X; }; };",
			renamed("A"), "generic", "A is not fresh"},
		{"function of an outer fact", "cst f = proc(in H:(h(0) = 1); out U:(0 = 0)) { cst g = proc[k(_)](; out R:(h(0) = 1)) { }; };",
			renamed("h"), "generic", "h is not fresh"},
		{"function that only a witness has brought in", `cst f = proc({x}; out E:(x = x + 0)) { }; f{h(0)}(; var E);
			cst g = proc[k(_)](; out U:(0 = 0)) { };`, renamed("h"), "generic", "h is not fresh"},
		{"function that only an argument has brought in", `cst f = proc[k(_)](; out E:(k(0) = k(0) + 0)) { }; f[(x) => h(x)](; var E);
			cst g = proc[k(_)](; out U:(0 = 0)) { };`, renamed("h"), "generic", "h is not fresh"},
		{"defined function", "fun h(n) = 0; cst g = proc[k(_)](; out R:nat(h(1))) { R := 0; };", renamed("h"), "generic", "has a definition"},
		{"one parameter twice", "cst g = proc[B, A](; out U:(0 = 0)) { };", renamed("A"), "generic", "A is not fresh"},
		{"parameter after its constant", "cst g = proc[B](; out U:(0 = 0)) { }; cst h = proc(in X:A; out U:(0 = 0)) { };",
			renamed("A"), "procedure", "A is not in scope"},
		{"function of another arity is no parameter", `cst g = proc[k(_)](; out E:(h(0, 0) = h(0, 0) + 0)) { }; g[(x) => x](; var E);
			cst late = proc[l(_, _)](; out U:(0 = 0)) { };`, func(p *d.Program) {
			first[d.Procedure](p).Generics[0].Name, generic(p).Generics[0].Name = "h", "h"
		}, "generic", "h is not fresh"},
		{"generic argument", "cst f = proc(in P:proc(in A; out A); out U:(0 = 0)) { }; f(proc(in X:A; out Y:A) { Y := X; }; _);", func(p *d.Program) {
			last[d.Procedure](p).Generics = []logic.Generic{{Name: "B"}}
		}, "procedure", "only the value of a constant"},

		{"generic without arguments", "cst f = proc(in X:nat(1); out Y:nat(1)) { Y := X; }; cst g = f;", func(p *d.Program) {
			first[d.Procedure](p).Generics = []logic.Generic{{Name: "B"}}
		}, "name", "has no arguments"},
		{"arguments for an undeclared type variable", same, func(p *d.Program) { first[d.Procedure](p).Generics = nil }, "instantiation", "not generic"},
		{"argument too many", same, func(p *d.Program) {
			e := first[d.Instantiation](p)
			e.Args = append(e.Args, e.Args[0])
		}, "instantiation", "differ in number"},
		{"term for a type", same, func(p *d.Program) { *argument(p) = logic.GenericArg{Term: num(1)} }, "instantiation", "another kind"},
		{"type variable with an arity", same, func(p *d.Program) { generic(p).Generics[0].Arity = 1 }, "instantiation", "another kind"},
		{"type for a function", wrapped, func(p *d.Program) { *argument(p) = logic.GenericArg{Type: logic.Truth()} }, "instantiation", "another kind"},
		{"hole too many", wrapped, func(p *d.Program) { argument(p).Holes = append(argument(p).Holes, stray()) }, "instantiation", "or arity"},
		{"hole that is an outer variable", wrapped, func(p *d.Program) {
			argument(p).Holes[0] = last[d.Procedure](p).Signature.Forall[0]
		}, "instantiation", "n is not fresh"},
		{"type out of scope", same, func(p *d.Program) { argument(p).Type = nat(stray().Term()) }, "instantiation", "not in scope"},
		{"term that a binder would capture", wrapped, func(p *d.Program) {
			x := generic(p).Signature.In[0].(*logic.Proc).Forall[0]
			argument(p).Term = x.Term()
			stated(p, &logic.Proc{In: []logic.Type{&logic.Proc{Forall: []*logic.Var{x}, In: []logic.Type{nat(x.Term())}, Out: []logic.Type{nat(x.Term())}}},
				Out: []logic.Type{logic.Truth()}})
		}, "instantiation", "x is not in scope"},
		{"variable in scope that a binder would capture", wrapped, func(p *d.Program) {
			// The constant's type binds n itself, which is allowed, since it stands before the procedure that n belongs to.
			n, inner := last[d.Procedure](p).Signature.Forall[0], generic(p).Signature.In[0].(*logic.Proc)
			*inner = logic.Proc{Forall: []*logic.Var{n}, In: []logic.Type{nat(n.Term())}, Out: []logic.Type{nat(logic.Call("f", n.Term()))}}
			z := stray()
			captured := &logic.Proc{Forall: []*logic.Var{z}, In: []logic.Type{nat(z.Term())}, Out: []logic.Type{nat(logic.Add(z.Term(), z.Term()))}}
			stated(p, &logic.Proc{In: []logic.Type{captured}, Out: []logic.Type{logic.Truth()}})
		}, "instantiation", "is needed"},
		{"another type than the arguments give", same, func(p *d.Program) { argument(p).Type = nat(num(2)) }, "instantiation", "is needed"},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := derive(t, c.program)
			c.corrupt(p)
			if refused := refusal(t, p); refused.Rule != c.rule || !strings.Contains(refused.Message, c.message) {
				t.Errorf("%v\nwant rule %s: %s", &refused, c.rule, c.message)
			}
			term, err := functional.Translate(p)
			if err == nil && functional.Check(term) == nil {
				t.Error("the functional checker accepts it")
			}
		})
	}
}

func TestATypeThatDoublesAtEachUseMeetsALimit(t *testing.T) {
	var huge logic.Type = logic.Truth()
	for range 60 {
		huge = &logic.Proc{In: []logic.Type{huge}, Out: []logic.Type{huge}}
	}
	if special, _ := logic.Specialise(logic.TypeVar{Name: "A"}, []logic.Generic{{Name: "A"}}, []logic.GenericArg{{Type: huge}}); special != nil {
		t.Error("a type of 2^60 parts is made")
	}
}
