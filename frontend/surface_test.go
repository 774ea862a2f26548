package frontend_test

import (
	"strings"
	"testing"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/kernel"
	"github.com/loopw/loopw/obligations"
)

// What a surface program states is its obligations, less those that only carry facts along.
func TestSurfaceObligations(t *testing.T) {
	within := func(contract, body string) string {
		return "cst f = proc(in A:nat, B:nat; out R:nat) " + contract + " { R := 0; " + body + " };"
	}
	const callee = "cst g = proc(in N:nat; out M:nat) requires N > 0 ensures M < N { M := N - 1; };"
	for _, c := range []struct{ name, program, want string }{
		{"a contract", within("requires A > 1 ensures R != B ensures R >= 0", "R := A * B;"), "A > 1 |- A * B != B; A > 1 |- A * B >= 0"},
		{"a call", callee + within("ensures R = 7", "g(A + B; R);"), "N > 0 |- N - 1 < N; A + B > 0; R < A + B |- R = 7"},
		{"a discarded result leaves its facts", callee + within("", "g(A; _); assert false;"), "N > 0 |- N - 1 < N; A > 0; M < A |- false"},
		{"an assertion is then a fact", within("ensures R = 1", "assert A < B;"), "A < B; A < B |- 0 = 1"},
		{"a join", within("ensures R = 7", "if A < B { R := A; } else { R := B; };"), "A < B && R = A || B <= A && R = B |- R = 7"},
		{"a join loses no fact", within("ensures R = 7", "if A = 0 { assert B = 1; };"), "A = 0 |- B = 1; A = 0 && B = 1 || A != 0 |- 0 = 7"},
		{"a branch that assigns nothing adds nothing", within("ensures R = 7", "if A = 0 { cst C = B; };"), "0 = 7"},
		{"else if", within("ensures R = 7", "if A = 0 { R := 1; } else if A = 1 { R := 2; };"),
			"A = 0 && R = 1 || A != 0 && (A = 1 && R#2 = 2 || A != 1 && R#2 = 0) && R = R#2 |- R = 7"},
		{"a return owes the contract", within("ensures R > 0", "if A = 0 { return; }; R := A;"), "A = 0 |- 0 > 0; A != 0 |- A > 0"},
		{"nothing is owed after a return", within("ensures R > 0", "return; R := 0;"), "0 > 0"},
		{"a return from an annotated body", within("ensures R = 7", "R := 3; var X := 1; { return; }X:nat(1);"), "3 = 7; 3 = 7"},
		{"a hidden result is still returned", within("ensures R = 7", "R := 3; cst R = 5; return;"), "3 = 7"},
		{"a loop forgets only what it assigns", within("ensures R = B", "var X := B; for i := 0 until A { R := X; }; assert X = 7;"), "B = 7; B = 7 |- R = B"},
		{"invariants", within("ensures R = 7", "for i := 0 until A invariant R = i { inc(R); };"), "0 = 0; i < A, R = i |- s(R) = s(i); R = A |- R = 7"},
		{"a loop from a start", within("ensures R = 7", "for i := A until B invariant R < i { };"),
			"0 < A; 0 < i, A <= i, i < B |- 0 < s(i); 0 < i, i = if A <= B then B else A |- 0 = 7"},
		{"while", within("ensures R = 7", "while R < A invariant R <= A decreases A - R { inc(R); };"),
			"0 <= A; R <= A, R < A |- s(R) <= A; R <= A, R < A |- A - s(R) < A - R; R <= A, A <= R |- R = 7"},
		{"a continue owes the invariant and the measure", within("", "while R < A invariant R < 9 decreases A - R { continue; };"),
			"0 < 9; 0 < 9, 0 < A |- 0 < 9; 0 < 9, 0 < A |- A - 0 < A - 0"},
		{"a break owes neither", within("ensures R = 7", "while R < A invariant R < 9 decreases A { R := 20; break; };"),
			"0 < 9; R < 9, A <= R && R#2 = R || R < A && R#2 = 20 |- R#2 = 7"},
		{"a while with no measure cannot be proved", within("", "while true { };"), "$"},
		{"a program name comes first in a clause", "cst f = proc({n} in M:nat(n); out R:nat) { cst n = 5; R := 0; assert n = 7; };", "5 = 7"},
		{"a term variable comes first in a type", "cst f = proc({n} in M:nat(n); out R:nat) { cst n = 5; R := 7 :> nat(n); };", "7 = n"},
		{"var makes a new variable in a body with no annotation", within("ensures R = 7", "{ inc(R); var R := 9; inc(R); };"), "1 = 7"},
		{"only the written binders need terms", "cst g = proc({x} in N:nat; out M:nat) requires x < N { M := 0; }; g{4}(3; _);", "4 < 3"},
	} {
		t.Run(c.name, func(t *testing.T) {
			unit := infer(c.program)
			if unit.Errors != nil {
				t.Fatal(unit.Sources.Render(unit.Errors[0], false))
			}
			if _, err := kernel.Check(unit.Derivation); err != nil {
				t.Fatal(err)
			}
			var stated []string
			for _, o := range unit.Obligations {
				if o.Origin.Cause != obligations.Bookkeeping {
					stated = append(stated, logic.Printer{Name: logic.DistinctNames()}.Sequent(o.Sequent))
				}
			}
			if got := strings.Join(stated, "; "); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
		})
	}
}

func TestOnlyAssumptionsThatWereChosenAreCheckedForVacuity(t *testing.T) {
	unit := infer(`cst top = proc(in H:(1 = 0); out R:nat) {
		R := 0;
		cst never = proc(in H:(1 < 0); out R:nat) { R := 0; };
	};
	var Base := proc({j} in H:(j < 0); out R:nat) { R := 0; };`)
	if len(unit.Assumptions) != 1 || unit.Assumptions[0].Claims.Newest().String() != "1 = 0" {
		t.Errorf("got %v", unit.Assumptions)
	}
}
