package testprogram

import (
	"fmt"
	"strings"
)

// Shape is a family of programs on which each pass must take linear time.
type Shape struct {
	Name string
	Size int // the size that must be within reach
	// Text returns the program of size n.
	Text func(n int) string
	// Last returns the last line that the program of size n prints.
	Last func(n int) string
}

func numbered(n int, format string) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, format+"\n", i)
	}
	return b.String()
}

// Shapes returns programs that are long, wide, deep, or have huge shared terms.
func Shapes() []Shape {
	prints := func(line string) func(int) string { return func(int) string { return line } }
	size := func(n int) string { return fmt.Sprint("X = ", n) }
	const some, function = "{x}X:nat(x);\n", "proc(; out nat(0))"
	return []Shape{
		{"steps", 200_000, func(n int) string {
			return "cst f = proc({x} in Y:nat(x); {z} out Z:nat(z)) { Z := Y;\n" + strings.Repeat("inc(Z); dec(Z);\n", n/2) + "};\nvar X := 0; f(3; X);"
		}, prints("X = 3")},
		{"variables", 20_000, func(n int) string {
			return numbered(n, "var V%d := 0;") + numbered(n, "K: { jump(K, 1); }{v}V%d:nat(v);") + "var X := V0;"
		}, prints("X = 1")},
		{"facts", 20_000, func(n int) string {
			return "var X := 0; {}" + some + numbered(n, "cst E%[1]d = * :> (x <= x + %[1]d);")
		}, prints("X = 0")},
		{"blocks", 10_000, func(n int) string {
			return "var X := 0;\n" + strings.Repeat("K: { inc(X);\n", n) + strings.Repeat("}"+some, n)
		}, size},
		{"loops", 10_000, func(n int) string {
			return "var X := 0;\n" + strings.Repeat("for i := 0 until 1 { inc(X);\n", n) + strings.Repeat("}"+some, n)
		}, size},
		{"procedures", 10_000, func(n int) string {
			return "var X := 0;\n" + numbered(n, "cst C%[1]d = %[1]d; cst f = proc(; {x} out X:nat(x)) {") +
				numbered(n, "X := C%d;") + "inc(X);\n" + strings.Repeat("}; f(; X);\n", n)
		}, size},
		{"closures", 200_000, func(n int) string {
			return fmt.Sprintf(`var F := proc(; out Z:nat(0)) { Z := 0; };
				for i := 0 until %d { cst G = F; F := proc(; out Z:nat(0)) { G(; Z); inc(Z); dec(Z); }; }F:%s;
				var X := 1; F(; X);`, n, function)
		}, prints("X = 0")},
		{"shared", 200, func(n int) string {
			return `cst add = proc({x, y} in X:nat(x), Y:nat(y); out Z:nat(x + y)) { Z := X; for i := 0 until Y { inc(Z); }Z:nat(x + i); };
				var X := 0; {}` + some + strings.Repeat("add(X, X; X);\n", n) + "if X = 0 { X := X :> nat(0); } else { X := 0; }X:nat(0);"
		}, prints("X = 0")},
	}
}
