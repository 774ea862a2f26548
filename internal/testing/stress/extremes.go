package stress

import (
	"fmt"
	"io"
	"strings"
)

// Extreme is an input that must end with its verdict and a short message.
type Extreme struct {
	Name string
	// Verdict names the verdict, or each that the solvers may come to.
	Verdict string
	// Says is part of its message.
	Says  string
	Write func(io.Writer)
}

func nested(before, opening, middle, closing, after string, depth int) func(io.Writer) {
	return func(w io.Writer) {
		fmt.Fprint(w, before)
		for range depth {
			fmt.Fprint(w, opening)
		}
		fmt.Fprint(w, middle)
		for range depth {
			fmt.Fprint(w, closing)
		}
		fmt.Fprint(w, after)
	}
}

func parts(n int, list ...string) func(io.Writer) {
	return func(w io.Writer) { write(w, n, list...) }
}

// doubled has a term of 2^200 leaves, and then the result type.
func doubled(result string) func(io.Writer) {
	return parts(200, `cst twice = proc({x} in X:nat(x); out Z:nat(x + x)) { Z := X; for i := 0 until X { inc(Z); }Z:nat(x + i); };
		cst f = proc({x} in X:nat(x); out Z:`+result+") { Z := X;\n", "twice(Z; Z); // #\n", "};")
}

// sums returns a product of sixty sums of six of the variables, from factor first in steps of step.
func sums(variables, first, step int) string {
	factors := make([]string, 60)
	for i := range factors {
		k := first + i*step
		factors[i] = fmt.Sprintf("(x%d + x%d + x%d + x%d + x%d + x%d + %d)",
			6*k%variables, (6*k+1)%variables, (6*k+2)%variables, (6*k+3)%variables, (6*k+4)%variables, (6*k+5)%variables, k)
	}
	return strings.Join(factors, " * ")
}

// manyCases has a clause for each pair of neighbouring arguments, which cut the others into 2^n boxes.
func manyCases(w io.Writer) {
	const pairs = 40
	fmt.Fprint(w, "fun ")
	for i := range pairs {
		patterns := strings.Repeat("_, ", i) + "0, " + strings.Repeat("_, ", pairs-1) + "0, " + strings.Repeat("_, ", pairs-1-i)
		fmt.Fprintf(w, "f(%s_) = %d\n | ", patterns, i)
	}
	fmt.Fprintf(w, "f(%s_) = 0;", strings.Repeat("_, ", 2*pairs))
}

// manyCalls rotates and swaps its arguments, which compose to every permutation.
func manyCalls(w io.Writer) {
	names := strings.Split("abcdefghijklmo", "")
	list := func(names ...string) string { return strings.Join(names, ", ") }
	fmt.Fprintf(w, "fun f(0, %s) = 0 | f(s(n), %[1]s) = f(n, %s, a) + f(n, b, a, %s);", list(names...), list(names[1:]...), list(names[2:]...))
}

// Extremes returns the inputs.
func Extremes() []Extreme {
	const ackermann = "fun ack(0, n) = s(n) | ack(s(m), 0) = ack(m, 1) | ack(s(m), s(n)) = ack(m, ack(s(m), n));\n"
	const twoTo200 = "1606938044258990275541962092341162602522202993782792835301376"
	return []Extreme{
		{"three million nested parentheses", "invalid", "depth limit of 10000", nested("lemma deep: ", "(", "x", ")", " = x;", 3_000_000)},
		{"a million nested blocks", "invalid", "depth limit of 10000", nested("", "{", "", "};", "", 1_000_000)},
		{"a million nested negations", "invalid", "depth limit of 10000", nested("cst X = * :> ", "~", "A", "", ";", 1_000_000)},
		{"a sum of a million terms", "invalid", "depth limit of 500000", nested("lemma long: ", "x + ", "x", "", " = x;", 1_000_000)},
		{"a numeral of a million digits", "invalid", "length limit of 100000", nested("cst X = ", "9", "", "", ";", 1_000_000)},
		{"a file of 40 MiB", "invalid", "size limit of 32 MiB", nested("", strings.Repeat(" ", 1024), "", "", "", 40<<10)},
		{"a binary file", "invalid", "binary file", nested("\x7fELF", "\x00\x01\xfe", "", "", "", 100_001)},
		{"2^200 leaves, in a true claim", "certified", "", doubled("nat(" + twoTo200 + " * x)")},
		{"2^200 leaves, in a false claim", "refuted", "...", doubled("nat(x)")},
		{"sixty sums of six variables, in a false product", "refuted", "does not hold", parts(0, "lemma big: "+sums(6, 0, 1)+" = x0;")},
		{"sixty sums of six variables, multiplied in two orders", "certified or open", "", parts(0, "lemma big: "+sums(360, 0, 1)+" = "+sums(360, 59, -1)+";")},
		{"Ackermann at (5, 5)", "open", "not proved", parts(0, ackermann+"lemma huge: ack(5, 5) = ack(5, 4) * ack(5, 4);")},
		{"a coverage check that explodes", "invalid", "covers every case passes the limit", manyCases},
		{"a termination check that explodes", "invalid", "terminates passes the limit", manyCalls},
	}
}
