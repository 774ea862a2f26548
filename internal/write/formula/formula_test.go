package formula

import (
	"testing"

	"github.com/loopw/loopw/logic"
)

func TestType(t *testing.T) {
	x, y := logic.NewVar("x", logic.Span{}), logic.NewVar("y", logic.Span{})
	natX, natY, a := logic.Nat{Term: x.Term()}, logic.Nat{Term: y.Term()}, logic.TypeVar{Name: "A"}
	sum := logic.Nat{Term: logic.Add(x.Term(), y.Term())}
	for want, typ := range map[string]logic.Type{
		"0 = 0":                  logic.Truth(),
		"$":                      logic.Absurd{},
		"~(~(A))":                logic.Continuation(nil, logic.Continuation(nil, a)),
		"(True => ($))":          logic.Continuation(nil),
		"Forall x.~(nat(x) & A)": logic.Continuation([]*logic.Var{x}, natX, a),
		"(True => Exists y.(nat(y) & x < y))": &logic.Proc{
			Exists: []*logic.Var{y}, Out: []logic.Type{natY, logic.Relate(x.Term(), logic.RelBelow, y.Term())},
		},
		"Forall x,y.((nat(x) & nat(y)) => (nat((x + y))))": &logic.Proc{
			Forall: []*logic.Var{x, y}, In: []logic.Type{natX, natY}, Out: []logic.Type{sum},
		},
	} {
		if got := Type(logic.Printer{Report: true}, typ); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestHugeTypesAreAbbreviated(t *testing.T) {
	term := logic.NewVar("x", logic.Span{}).Term()
	for range 200 {
		term = logic.Add(term, term)
	}
	var typ logic.Type = logic.Nat{Term: term}
	for range 200 {
		typ = &logic.Proc{In: []logic.Type{typ, typ}, Out: []logic.Type{typ}}
	}
	if text := Type(logic.Printer{}, typ); len(text) > 20*defaultLimit {
		t.Errorf("the formula has %d bytes", len(text))
	}
}
