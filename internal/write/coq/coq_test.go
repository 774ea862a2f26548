package coq_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/internal/testing/programgen"
	"github.com/loopw/loopw/internal/testing/testenv"
)

func export(t *testing.T, name, program string) (text string, assumed []string) {
	t.Helper()
	certifier, err := loopw.New(loopw.Options{Solvers: []string{"builtin"}, Explain: true, Timeout: 5 * time.Minute})
	if err != nil {
		t.Fatal(err)
	}
	defer certifier.Close()
	report := certifier.CertifyText(t.Context(), name, []byte(program))
	data, assumed, err := report.Coq()
	if err != nil {
		t.Fatalf("%v: %v", err, report.Diagnostics)
	}
	return string(data), assumed
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// workshop is a folder in which Coq has compiled one export as the library Whole. Other
// exports borrow its prelude, since that takes longer to check than they do.
type workshop struct{ folder, coqc string }

func (w workshop) compile(t *testing.T, name, text string) (output string, accepted bool) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(w.folder, name+".v"), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	command := exec.CommandContext(t.Context(), w.coqc, "-noglob", name+".v")
	command.Dir = w.folder
	out, err := command.CombinedOutput()
	return string(out), err == nil
}

var rule = regexp.MustCompile(`(?m)^\(\*{70,}\)$`)

// borrowing returns one file for some exports, each in a module of its own.
func borrowing(exports ...string) string {
	head, _, _ := strings.Cut(exports[0], "(** The modules")
	text := head + "Require Whole.\n"
	for _, module := range "BTCERP" {
		text += fmt.Sprintf("Module %c := Whole.%[1]c.\n", module)
	}
	for i, export := range exports {
		body, _, _ := strings.Cut(rule.Split(export, 2)[1], "Print Assumptions")
		text += fmt.Sprintf("Module Export%d.\n%sEnd Export%[1]d.\n", i, body)
	}
	return text
}

// whole needs every module of the prelude.
const whole = `fun double(0) = 0 | double(s(n)) = double(n) + 2;
	fun fact(0) = 1 | fact(n) = n * fact(n - 1);
	lemma twice: double(n) = 2 * n;
	lemma small: fact(4) = 24;
	cst divide = proc(in N:nat, D:nat; out Q:nat, R:nat) requires 0 < D ensures Q * D + R = N && R < D {
		Q := 0; R := N;
		while D <= R { R := R - D; inc(Q); };
	};
	divide(17, 5; var Q, var R);`

// unmeasured terminates by size change, but by no lexicographic order of sums, largest or least arguments.
const unmeasured = `fun f(s(a), s(b)) = f(s(b), a) + f(s(b), b) | f(_, _) = 1;`

func TestCoq(t *testing.T) {
	w := workshop{t.TempDir(), testenv.Program(t, "coqc")}
	text, _ := export(t, `a "title *) with (* signs.loop`, whole)
	if output, accepted := w.compile(t, "Whole", text); !accepted || output != "Closed under the global context\n" {
		t.Fatal(output)
	}
	for name, test := range map[string]func(*testing.T){
		"serves another development": w.servesAnotherDevelopment,
		"accepts":                    w.accepts,
		"refuses":                    w.refuses,
		"shows what is assumed":      w.showsWhatIsAssumed,
	} {
		t.Run(name, func(t *testing.T) { t.Parallel(); test(t) })
	}
}

func (w workshop) servesAnotherDevelopment(t *testing.T) {
	output, accepted := w.compile(t, "User", `Require Import Whole.
		Check twice : forall n : nat, double n = 2 * n.
		Check double_eq2 : forall n : nat, double (S n) = double n + 2.
		Goal fact 3 = 6. Proof. vm_compute. reflexivity. Qed.
		Definition quotient n := proj1_sig (fst (fst (projT2 (projT2 (divide n 5 (P.known n) (P.known 5) ltac:(repeat constructor)))))).
		Goal quotient 17 = 3. Proof. vm_compute. reflexivity. Qed.`)
	if !accepted {
		t.Error(output)
	}
}

func (w workshop) accepts(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.loop")
	programs := map[string]string{
		"empty":   "",
		"library": `import "std/order"; lemma l: min(a, b) + max(a, b) = a + b;`,
		"shared":  "cst f = proc(in N:nat; out Z:nat) ensures N <= Z { Z := N;" + strings.Repeat("Z := Z + Z;", 45) + "};",
		"core":    programgen.Program(1),
		"surface": programgen.Surface(1, false),
	}
	for _, path := range append(paths, testenv.Repository(t, "testdata", "surface", "generics", "certified", "every_form.loop")) {
		programs[path] = read(t, path)
	}
	var exports []string
	for name, program := range programs {
		text, assumed := export(t, name, program)
		if exports = append(exports, text); assumed != nil || regexp.MustCompile(`(?m)^(Axiom|Parameter|Admitted|Section Assumed)|\badmit\b`).MatchString(text) {
			t.Errorf("%s assumes something: %v", name, assumed)
		}
	}
	if output, accepted := w.compile(t, "Accepted", borrowing(exports...)); !accepted || output != "" {
		t.Error(output)
	}
}

func (w workshop) refuses(t *testing.T) {
	text, _ := export(t, "changed", `fun double(0) = 0 | double(s(n)) = double(n) + 2;
		lemma twice: double(n) = 2 * n;
		cst next = proc(in N:nat; out Z:nat) ensures N < Z { Z := N + 1; };`)
	text = borrowing(text)
	for i, change := range [][]string{
		{}, // which shows that the others are refused for their changes
		{`double n = 2 \* n`, `double n = 3 * n`},
		{`double n = 2 \* n`, `double n = 3 * n`, `C.Op C.Mul \(C.Num 2\)`, `C.Op C.Mul (C.Num 3)`},
		{`=> double n \+ 2`, `=> double n + 3`},
		{`double n \+ 2`, `double n + 3`, `C.End\)\) \(C.Num 2\)`, `C.End)) (C.Num 3)`},
		{`C.Induct 0 \[[^]]*\]`, `C.Induct 0 [C.O]`},
		{`C.Discharge (\d+) \d+`, `C.Discharge $1 9`},
		{`(fun \(\w+ : nat\) => \(\w+) \+ 1`, `$1 + 0`},
		{`\(N < Z\)`, `(S N < Z)`},
	} {
		changed := text
		for pair := range slices.Chunk(change, 2) {
			before := changed
			if changed = regexp.MustCompile(pair[0]).ReplaceAllString(changed, pair[1]); changed == before {
				t.Fatalf("the export has no %s:\n%s", pair[0], text)
			}
		}
		output, accepted := w.compile(t, fmt.Sprint("Changed", i), changed)
		if accepted != (i == 0) || strings.Contains(output, "Syntax error") || strings.Contains(output, "not found") {
			t.Errorf("after the change %q: %s", change, output)
		}
	}
}

func (w workshop) showsWhatIsAssumed(t *testing.T) {
	text, assumed := export(t, "unmeasured", unmeasured+"lemma l: f(0, b) = 1 && f(1, 1) = 2;")
	if !slices.Equal(assumed, []string{"f"}) || !strings.Contains(text, "No measure was found for f") {
		t.Fatalf("assumed: %v", assumed)
	}
	// The last command sees through to an axiom behind any result.
	forged, _ := export(t, "forged", "lemma l: x = x;")
	forged = regexp.MustCompile(`(?s)(Lemma l .*?)Proof\..*?Qed\.`).ReplaceAllString(forged, "${1}Admitted.")
	output, accepted := w.compile(t, "Assumed", borrowing(text, forged)+"Check Export0.l. Print Assumptions Export1.everything.")
	if !accepted || !strings.Contains(output, "forall f : nat -> nat -> nat") || !strings.Contains(output, "Axioms:\nExport1.l") {
		t.Error(output)
	}
}

func TestSharedTermsStayShared(t *testing.T) {
	size := func(doublings int) int {
		text, _ := export(t, "shared", "cst f = proc(in N:nat; out Z:nat) ensures N <= Z { Z := N;"+strings.Repeat("Z := Z + Z;", doublings)+"};")
		return len(text)
	}
	if small, large := size(20), size(200); large > 10*small {
		t.Errorf("%d bytes for 20 doublings, and %d for 200", small, large)
	}
}

func TestNoTextEscapesAComment(t *testing.T) {
	for _, title := range []string{`*) Axiom a : False. (*`, `(*)`, `**))`, `"`, "a\n*)"} {
		text, _ := export(t, title, "")
		first, _, _ := strings.Cut(text, "\n")
		if strings.Count(first, "(*") != 1 || strings.Count(first, "*)") != 1 || !strings.HasSuffix(first, "*)") || strings.Contains(first, `"`) {
			t.Errorf("%q is written %s", title, first)
		}
	}
}
