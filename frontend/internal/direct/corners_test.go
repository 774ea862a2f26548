package direct_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/loopw/loopw"
)

// The interpreter has short cuts for numbers below 2^63.
func TestOperatorsAroundAMachineWord(t *testing.T) {
	edges := strings.Fields("0 1 2 3037000499 3037000500 4294967296 9223372036854775806 9223372036854775807 9223372036854775808 18446744073709551616")
	forms := []string{"A + B", "A - B", "A * B", "A / B", "A % B", "A ^ (B % 3)", "s(A) + p(B)", "if A < B then 1 else 0",
		"if A = B || !(A <= B) && A != 0 then A else B", "same(A) * B + A"}
	for _, a := range edges {
		for _, b := range edges {
			text := fmt.Sprintf("fun same(x) = x; var A := %s; var B := %s;", a, b)
			for i, form := range forms {
				text += fmt.Sprintf("var R%d := %s;", i, form)
			}
			if p, valid := read(t, a+"-"+b, text+"inc(A); dec(B);"); !valid || !p.compute() {
				t.Errorf("%s does not run", text)
			}
		}
	}
}

// Each of these is valid. All the ways of running must agree on it, and none that lies may be certified.
func TestCorners(t *testing.T) {
	const leaves = "var F := *; K: { F := proc(; out U:(0 = 0)) { jump(K, proc(; out V:(0 = 0)) { }); }; }F:proc(; out (0 = 0));"
	verdict := verdicts(t, loopw.Options{})
	for i, c := range []struct {
		text string
		lies bool
	}{
		{"var C := 0; for i := 1 until 4 { for j := 5 until 7 { C := C + i * j; }; }{c}C:nat(c);", false},
		{"var X := 0; for X := 0 until 3 { assert X < 3; }; assert X = 0;", false},
		{"var X := 0; var N := 3; for i := 0 until N invariant X = i { N := 10; inc(X); };", false},
		{"var X := 3; while X > 0 invariant X <= 3 decreases X { dec(X); cst X = 100; continue; };", false},
		{"var X := 0; K: { K: { X := 1; jump(K); }; inc(X); jump(K); X := 7; }; assert X = 2;", false},
		{"var X := 1; var Y := 2; K: { jump(K, Y, X); }{x, y}X:nat(x), Y:nat(y);", false},
		{"cst f = proc(in N:nat; out R:nat) ensures R = N { R := N; var S := 0; { var R := 5; return; }S:nat(0); }; f(2; var X);", false},
		{"var X := 0;" + leaves + "while X < 3 decreases 3 - X { inc(X); F(; _); }; assert X = 3;", false},
		{"var X := 3; while X > 0 decreases X { var X := 0; };", true},
		{"var X := 3; while X > 0 invariant X = 3 decreases X { dec(X); cst X = 3; };", true},
		{"var X := 0; for i := 0 until 5 { if i = 2 { break; }; X := X + 2; }X:nat(2 * i); assert X = 10;", true},
		{"var X := 0; for i := 7 until 0 invariant X = i { };", true},
		{"cst f = proc(in N:nat; out R:nat) ensures R = N { R := 0; var N := 0; }; f(2; var X);", true},
	} {
		p, valid := read(t, fmt.Sprint("corner", i), c.text)
		if !valid {
			t.Fatalf("%s: %v", c.text, p.unit.Errors)
		}
		p.compute()
		if lie := p.check(); (lie != nil) != c.lies || c.lies && verdict(p) == loopw.Certified {
			t.Errorf("%s: the checking run gives %v, and it is %s", c.text, lie, verdict(p))
		}
	}
}
