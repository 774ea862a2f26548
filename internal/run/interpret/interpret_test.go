package interpret_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/loopw/loopw/internal/run/interpret"
	"github.com/loopw/loopw/internal/run/running"
	"github.com/loopw/loopw/internal/testing/testprogram"
)

const addition = `cst add = proc({x, y} in X:nat(x), Y:nat(y); out Z:nat(x + y)) { Z := X; for i := 0 until Y { inc(Z); }Z:nat(x + i); };`

func TestCall(t *testing.T) {
	p := testprogram.Derive(t, addition+`
		cst less = proc({n} in N:nat(n), H:(0 < n); out Z:nat(p(n)), E:(0 = 0)) { Z := N; dec(Z); };
		cst same = proc({n} in M:nat(s(n)), N:nat(n); out Z:nat(n)) { Z := N; };
		cst even = proc({n} in N:nat(n + n); out Z:nat(n + n)) { Z := N; };
		cst id = proc(in X:A; out Y:A, F:proc(; out A)) { Y := X; F := proc(; out Z:A) { Z := X; }; };
		cst apply = proc(in F:proc(; out A); out Y:A) { F(; Y); };
		cst never = proc(in F:$; out Y:$) { Y := F; };
		cst share = proc(in A:nat, D:nat; out Q:nat) requires 0 < D ensures Q <= A { Q := A / D; };
		var late := 0;
		late := add;
		var N := 1;
		var back := *;
		K: {
			back := proc(; {r} out R:nat(r)) { jump(K, proc(; {r} out S:nat(r)) { S := 2; })R:nat(1); };
		}back:proc(; {r} out nat(r));`)
	for call, want := range map[string]string{
		"add 3 5":                    "Z = 8",
		"add 18446744073709551615 1": "Z = 18446744073709551616",
		"late 1 2":                   "Z = 3",
		"less 4 *":                   "Z = 3\nE = *",
		"less 4":                     "Z = 3\nE = *",
		"same 3 2":                   "Z = 2",
		"even 4":                     "Z = 4",
		"id 7":                       "Y = 7\nF = <proc>",
		"id *":                       "Y = *\nF = <proc>",
		"share 7 2":                  "Q = 3",
		"back":                       "S = 2",

		"sub 1":     "the top level does not declare sub; its procedures are add, less, same, even, id, apply, never, share",
		"share 1":   "cannot call share: its parameters are (A:nat, D:nat), and the number of arguments is 1",
		"share 1 0": "cannot call share: it requires 0 < D, and 0 < 0 is false",
		"N":         "N is not a procedure: N = 1",
		"add 1":     "cannot call add: its parameters are (X:nat(x), Y:nat(y)), and the number of arguments is 1",
		"add 1 *":   `cannot call add: Y:nat(y) takes a numeral, not "*"`,
		"add -1 1":  `cannot call add: X:nat(x) takes a numeral, not "-1"`,
		"less 1 1":  `cannot call less: H:(0 < n) takes *, not "1"`,
		"less 0":    "cannot call less: H:(0 < n) needs 0 < 0, which is false",
		"same 3 3":  "cannot call same: N:nat(n) needs 3 = 2, which is false",
		"same 0 0":  "cannot call same: M:nat(s(n)) needs 0 = 1, which is false",
		"apply 1":   `cannot call apply: F:proc(; out A) takes a procedure, which only a call in the program can give, not "1"`,
		"never *":   `cannot call never: F:$ takes no value, not "*"`,
	} {
		words := strings.Fields(call)
		results, err := interpret.Prepare(p, nil).Call(t.Context(), 0, words[0], words[1:])
		got := strings.TrimSpace(running.Lines(results))
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", call, got, want)
		}
	}
}

// Variables past the first few live in pages, which a label must keep as well.
func TestLabelKeepsEveryVariable(t *testing.T) {
	for _, n := range []int{1, 29, 30, 31, 32, 33, 255, 256, 257, 4100} {
		var declare, change, want strings.Builder
		for i := range n {
			fmt.Fprintf(&declare, "var V%[1]d := %[1]d;", i)
			fmt.Fprintf(&change, "inc(V%d);", i)
			fmt.Fprintf(&want, "V%d = %d\n", i, i+1)
		}
		p := testprogram.Derive(t, declare.String()+`var Again := *;
			K: {
				cst Stay = proc(; out U:(0 = 0)) { };
				cst Last = proc(; out U:(0 = 0)) { jump(K, Stay); };
				Again := proc(; out U:(0 = 0)) { jump(K, Last); };
			}Again:proc(; out (0 = 0));`+change.String()+"Again(; Again);")
		results, err := interpret.Run(t.Context(), p, 0)
		if got := running.Lines(results); err != nil || got != want.String()+"Again = *\n" {
			t.Errorf("%d variables: got %v\n%.200s", n, err, got)
		}
	}
}

func BenchmarkRound(b *testing.B) {
	for _, body := range []struct{ name, text string }{
		{"inc", "inc(X);"},
		{"call", "add(X, 1; X);"},
		{"closure", "proc(; out Z:nat(i)) { Z := i; }(; X);"},
		{"arithmetic", "X := (X + i * i) % 1000003;"},
		{"jump", "K: { jump(K, i); }{k}X:nat(k);"},
		{"continuation", "K: { cst L = K; jump(L, i); }{k}X:nat(k);"},
	} {
		b.Run(body.name, func(b *testing.B) {
			p := testprogram.Derive(b, fmt.Sprintf("%s var X := 0; for i := 0 until %d { %s }{x}X:nat(x);", addition, b.N, body.text))
			b.ReportAllocs()
			b.ResetTimer()
			if _, err := interpret.Run(b.Context(), p, 0); err != nil {
				b.Fatal(err)
			}
		})
	}
}

func BenchmarkWhile(b *testing.B) {
	p := testprogram.Derive(b, fmt.Sprintf(`var I := 0; var S := 0;
		while I < %[1]d invariant S < 1000003 decreases %[1]d - I { S := (S + I * I) %% 1000003; I := I + 1; };`, b.N))
	b.ResetTimer()
	if _, err := interpret.Run(b.Context(), p, 0); err != nil {
		b.Fatal(err)
	}
}
