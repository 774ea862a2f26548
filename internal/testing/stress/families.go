// Package stress writes inputs that are very large or very hard, for the speed
// benchmark to time and for tests to certify.
package stress

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
)

// Family is a kind of certified program that must cost time and memory in proportion to its size.
type Family struct {
	Name string
	// Size is the larger of the two at which it is measured.
	Size int
	// parts are written in turn. One that holds # is written n times, with # counting from 1 and @ from 0.
	parts []string
	// separate makes a file of each repetition.
	separate bool
}

const product = `cst product# = proc({a, b} in A:nat(a), B:nat(b); out P:nat(a * b + #)) {
    P := #;
    for i := 0 until A {
        for j := 0 until B { inc(P); }P:nat(i * b + j + #);
    }P:nat(# + b * i);
};
`

// Families returns the families.
func Families() []Family {
	const n, opening, closing = 20_000, "cst f = proc({x} in X:nat(x); {z} out Z:nat(z)) { Z := X;\n", "};\n"
	const contract = "cst f = proc(in A:nat; out R:nat) "
	return []Family{
		{Name: "procedures", Size: n, parts: []string{product}},
		{Name: "files", Size: n, parts: []string{product}, separate: true},
		{Name: "`inc` in one body", Size: 10 * n, parts: []string{opening, "inc(Z); // #\n", "Z := Z :> nat(x + N);", closing}},
		{Name: "`inc` and `dec` in one body", Size: n, parts: []string{opening, "inc(Z); dec(Z); // #\n", "Z := Z :> nat(x);", closing}},
		{Name: "variables, with a block for each", Size: n, parts: []string{"var V# := #;\n", "{ inc(V#); }V#:nat(# + 1);\n"}},
		{Name: "facts, each an identity", Size: n, parts: []string{opening, "cst F# = * :> (x + # = # + x);\n", closing}},
		{Name: "facts, each an inequality", Size: n, parts: []string{opening, "cst F# = * :> (x <= x + #);\n", closing}},
		{Name: "facts, each used once", Size: n, parts: []string{
			"cst f = proc({x0", ", x#, y#", "} in X:nat(x0)", ", H#:(x# = y# + #)", "; out Z:nat(x0)) { Z := X;\n", "cst F# = * :> (y# < x#);\n", closing}},
		{Name: "facts, in a chain", Size: n, parts: []string{
			"cst f = proc({x0", ", x#", "} in X:nat(x0)", ", H#:(x# = x@ + 1)", "; out Z:nat(x0)) { Z := X;\n", "cst F# = * :> (x@ < x#);\n", closing}},
		{Name: "`if`s in a row", Size: n, parts: []string{contract + "ensures A <= R { R := A;\n", "if R < # { R := R + 2; } else { inc(R); };\n", "R := R + A;", closing}},
		{Name: "nested loops", Size: n / 10, parts: []string{contract + "ensures A <= R { R := A;\n",
			"for i# := 0 until A invariant A <= R { var K# := 2; while K# > 0 invariant A <= R decreases K# { dec(K#);\n", "inc(R);", "}; }; // #\n", closing}},
		{Name: "`return`s", Size: n, parts: []string{contract + "ensures A < R {\n", "if A = # { R := # + 1; return; };\n", "R := A + 1;", closing}},
		{Name: "clauses", Size: n, parts: []string{contract, "requires A != #\n", "ensures A < R + #\n", "{ R := A; for i := 0 until 3\n", "invariant A < R + #\n", "{ inc(R); };\n", closing}},
		{Name: "definitions", Size: n, parts: []string{"fun f#(0) = # | f#(s(n)) = f#(n) + 2;\n", "cst F# = * :> (f#(1) = # + 2);\n"}},
		{Name: "definitions, in a chain", Size: n, parts: []string{"fun f0(n) = n;\n", "fun f#(n) = s(f@(n));\n", "lemma last: fN(0) = N;\n"}},
		{Name: "definitions, in a ring", Size: n, parts: []string{"fun f@(0) = 0 | f@(s(n)) = f#(n);\n", "fun fN(n) = f0(n); lemma last: f0(N) = 0;\n"}},
		{Name: "lemmas of arithmetic", Size: n, parts: []string{"lemma l#: x + # <= y |- (y - x) + x = y;\n"}},
		{Name: "lemmas on one function", Size: n, parts: []string{"fun f(0) = 0 | f(s(n)) = f(n) + 2;\n", "lemma l#: f(s(n)) + # = f(n) + # + 2;\n"}},
		{Name: "lemmas by induction", Size: n, parts: []string{"fun f#(0) = # | f#(s(n)) = f#(n) + 2;\nlemma l#: f#(n) = 2 * n + #;\n"}},
	}
}

// Save writes the input of size n as a file or a folder, and returns how many files that is.
func (f Family) Save(path string, n int) (files int, err error) {
	if !f.separate {
		return 1, Save(path, func(w io.Writer) { write(w, n, f.parts...) })
	}
	for k := 1; k <= n && err == nil; k++ {
		err = Save(filepath.Join(path, fmt.Sprint(k, ".loop")), func(w io.Writer) { fmt.Fprint(w, numbered(f.parts[0], k)) })
	}
	return n, err
}

// write writes parts as a Family does, with n for N.
func write(w io.Writer, n int, parts ...string) {
	for _, part := range parts {
		if !strings.Contains(part, "#") {
			fmt.Fprint(w, strings.ReplaceAll(part, "N", fmt.Sprint(n)))
			continue
		}
		for k := 1; k <= n; k++ {
			fmt.Fprint(w, numbered(part, k))
		}
	}
}

func numbered(text string, k int) string {
	return strings.ReplaceAll(strings.ReplaceAll(text, "#", fmt.Sprint(k)), "@", fmt.Sprint(k-1))
}

// Save makes a file, and its folder, from what fill writes.
func Save(path string, fill func(io.Writer)) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	buffered := bufio.NewWriter(file)
	fill(buffered)
	return errors.Join(buffered.Flush(), file.Close())
}
