package loopw_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/unicode/norm"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/internal/testing/stress"
	"github.com/loopw/loopw/internal/testing/testenv"
	"github.com/loopw/loopw/logic"
)

func certifier(t testing.TB, solvers ...string) *loopw.Certifier {
	t.Helper()
	for _, name := range solvers {
		if name != "builtin" {
			testenv.Program(t, name)
		}
	}
	// The clock is a backstop that a loaded machine must not reach.
	c, err := loopw.New(loopw.Options{Solvers: solvers, Timeout: 100 * loopw.DefaultTimeout, Jobs: 2})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(c.Close)
	return c
}

func messages(r *loopw.Report) (text string) {
	for _, d := range r.Diagnostics {
		text += d.Text(false)
	}
	return text
}

// asExpected checks each file's verdict, and that its first fault is on a line marked "<- here", if one is.
func asExpected(t *testing.T, c *loopw.Certifier, paths ...string) {
	for report := range c.Certify(t.Context(), paths...) {
		if want, err := report.Expected(); report.Verdict != want || err != nil || report.Err != nil {
			t.Errorf("%s is %s, want %s: %v %v\n%s", report.Path, report.Verdict, want, err, report.Err, messages(report))
			continue
		}
		text, _ := os.ReadFile(report.Path)
		fault := slices.IndexFunc(report.Diagnostics, func(d loopw.Diagnostic) bool { return d.Severity != "warning" })
		if lines := strings.Split(string(text), "\n"); strings.Contains(string(text), "<- here") &&
			(fault < 0 || !strings.Contains(lines[report.Diagnostics[fault].Line-1], "<- here")) {
			t.Errorf("the fault is not on the marked line:\n%s", messages(report))
		}
	}
}

func TestExamples(t *testing.T) { asExpected(t, certifier(t, "builtin"), "examples", "docs/mistakes") }

func TestSuite(t *testing.T) { asExpected(t, certifier(t, "builtin"), "testdata/suite") }

func TestTheReportsPrograms(t *testing.T) {
	for _, solver := range []string{"builtin", "z3", "cvc5"} {
		t.Run(solver, func(t *testing.T) {
			c := certifier(t, solver)
			asExpected(t, c, testenv.Shared(t, "reference"))
			for report := range c.Certify(t.Context(), testenv.Shared(t, "reference", "add.loop")) {
				var goals []string
				for o := range report.Obligations() {
					goals = append(goals, o.Goal)
				}
				if want := []string{"x = x + 0", "s(x + i) = x + s(i)"}; !slices.Equal(goals, want) {
					t.Errorf("add.loop has the obligations %q", goals)
				}
			}
		})
	}
}

// Each of these would be certified by a checker with one plausible hole.
func TestFalseProgramsAreRefuted(t *testing.T) {
	for _, solver := range []string{"builtin", "z3"} {
		t.Run(solver, func(t *testing.T) {
			c := certifier(t, solver)
			for _, text := range []string{
				"cst Lie = * :> (1 = 0);",
				"lemma a: 1 = 0; lemma b: 1 = 0;",
				"lemma wraps: 18446744073709551615 + 1 = 0;",
				"cst f = proc(in H:(1 = 0); out Z:(0 = 0)) { }; cst Leak = * :> $;",
				"for i := 0 until 0 { cst Absurd = * :> $; }; cst Leak = * :> $;",
				"if 1 < 0 { cst Absurd = * :> $; }; cst Leak = * :> $;",
				"cst f = proc({n} in N:nat(n); out Z:(0 < n)) { for i := 0 until N { cst P = * :> (0 < n); }; };",
				"cst f = proc({x} in X:nat(x); out G:proc({x} in nat(x); out nat(x))) { G := proc({y} in Y:nat(y); out Z:nat(x)) { Z := X; }; };",
				"cst any = proc(; {n} out N:nat(n)) { N := 0; }; var A := *; var B := *; any(; A); any(; B); cst Same = A :> nat(n);",
				"var Z := 0; K: { Z := 0; }{k}Z:nat(k); cst Guess = Z :> nat(0);",
				"cst f = proc(; out A:(1 = 0), B:(1 = 0)) { };",
				"fun f(1) = 5 | f(n) = n; lemma identity: f(n) = n;",
			} {
				if report := c.CertifyText(t.Context(), "false.loop", []byte(text)); report.Verdict != loopw.Refuted {
					t.Errorf("%s is %s\n%s", text, report.Verdict, messages(report))
				}
			}
		})
	}
}

func TestHowAFileIsSavedChangesNothing(t *testing.T) {
	const text = "// é\ncst début = proc({é} in É:nat(é); out Z:nat(é + 1)) {\n Z := É; Z := Z :> nat(é * é);\n};\n"
	encoded := func(e source.Encoding) string { data, _ := e.Encode(text); return string(data) }
	c := certifier(t, "builtin")
	for name, data := range map[string]string{
		"plain": text, "marked": encoded(source.UTF8WithMark), "UTF-16LE": encoded(source.UTF16LittleEndian),
		"UTF-16BE": encoded(source.UTF16BigEndian), "Windows-1252": encoded(source.Windows1252),
		"CRLF": strings.ReplaceAll(text, "\n", "\r\n"), "CR": strings.ReplaceAll(text, "\n", "\r"),
		"tabs": strings.ReplaceAll(text, " ", "\t"), "no-break spaces": strings.ReplaceAll(text, " ", "\u00a0"),
		"no final newline": strings.TrimSpace(text), "decomposed": norm.NFD.String(text),
		"half decomposed": strings.Replace(text, "(é", "(e\u0301", 1), "pasted": strings.ReplaceAll(text, "*", "∗"),
	} {
		report := c.CertifyText(t.Context(), name, []byte(data))
		got := string(report.Verdict)
		for _, d := range report.Diagnostics {
			got += fmt.Sprintf(" %d:%d", d.Line, d.Column)
		}
		want := "refuted 3:17 4:1"
		if name == "Windows-1252" {
			want = "refuted 2:5 3:17 4:1" // with the warning that the encoding is a guess
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

func TestFamiliesAreCertified(t *testing.T) {
	c := certifier(t, "builtin")
	for _, family := range stress.Families() {
		path := filepath.Join(t.TempDir(), "input")
		if _, err := family.Save(path, family.Size/100); err != nil {
			t.Fatal(err)
		}
		asExpected(t, c, path)
	}
}

func TestExtremesEndWithAShortMessage(t *testing.T) {
	c := certifier(t, "builtin")
	for _, extreme := range stress.Extremes() {
		t.Run(extreme.Name, func(t *testing.T) {
			var text strings.Builder
			extreme.Write(&text)
			report := c.CertifyText(t.Context(), "extreme.loop", []byte(text.String()))
			if said := messages(report); !strings.Contains(extreme.Verdict, string(report.Verdict)) || report.Err != nil || len(said) > 4000 || !strings.Contains(said, extreme.Says) {
				t.Errorf("got %s, %v, want %s and %q\n%.5000s", report.Verdict, report.Err, extreme.Verdict, extreme.Says, said)
			}
		})
	}
}

// A large file is parsed in halves, and checked in parts beside its inference.
func TestAFaultAnywhereInALargeFileIsFound(t *testing.T) {
	const line = "cst Padding = 1 :> nat(0 + 1); // enough of these make a file large\n"
	padding := strings.Repeat(line, 600)
	c := certifier(t, "builtin")
	for _, test := range []struct{ text, want string }{
		{padding + padding, "certified 1200"},
		{padding + padding + "cst Lie = 1 :> nat(2);", "refuted 1200 line 1201"},
		{padding + padding + "inc(Nothing);", "invalid 0 line 1201"},
		{padding + padding + "cst;", "invalid 0 line 1201"},
		{"cst;\n" + padding + padding, "invalid 0 line 1"},
		{"/*" + padding + padding + "// */ cst Lie = 1 :> nat(2);", "refuted 0 line 1201"},
		{"{" + padding + padding + "};", "certified 1200"},
	} {
		report := c.CertifyText(t.Context(), "large.loop", []byte(test.text))
		got := fmt.Sprint(report.Verdict, " ", report.Tally.Proved)
		for _, d := range report.Diagnostics {
			got += fmt.Sprint(" line ", d.Line)
		}
		if got != test.want || report.Err != nil {
			t.Errorf("got %s, %v; want %s", got, report.Err, test.want)
		}
	}
}

func TestAPanicIsAnInternalErrorOfItsFile(t *testing.T) {
	c := certifier(t, "builtin")
	unit := frontend.Infer(source.Input{Path: "a.loop", Data: []byte("cst Lie = 1 :> nat(0);")})
	unit.Obligations[0].Origin.Has = logic.Nat{}
	if report := c.CertifyUnit(t.Context(), unit); !errors.Is(report.Err, loopw.ErrInternal) || !strings.Contains(report.Err.Error(), "panic") {
		t.Errorf("got %s, %v", report.Verdict, report.Err)
	}
}

func TestNoCallerGetsAroundTheKernel(t *testing.T) {
	infer := func(text string) *frontend.Unit {
		return frontend.Infer(source.Input{Path: "a.loop", Data: []byte(text)})
	}
	weakened, swapped := infer("cst Lie = 1 :> nat(0);"), infer("lemma lie: 1 = 0;")
	weakened.Derivation.Obligations[0].Goal, weakened.Obligations[0].Goal = logic.Truth(), logic.Truth()
	swapped.Derivation = infer("lemma lie: 0 = 0;").Derivation
	for _, unit := range []*frontend.Unit{weakened, swapped} {
		if report := certifier(t, "builtin").CertifyUnit(t.Context(), unit); !errors.Is(report.Err, loopw.ErrInternal) || report.Verdict != loopw.Open {
			t.Errorf("got %s, %v", report.Verdict, report.Err)
		}
	}
}

func TestACalleeMayEndInATypeVariable(t *testing.T) {
	text := "cst f = proc(in K:~F, A:F; out R:$) { K :> ~F (A; R); };"
	if report := certifier(t, "builtin").CertifyText(t.Context(), "a.loop", []byte(text)); report.Verdict != loopw.Certified {
		t.Error(messages(report))
	}
}

func TestAGuessedEncodingIsNamed(t *testing.T) {
	report := certifier(t, "builtin").CertifyText(t.Context(), "gbk.loop", []byte("cst \xb3\xcb = 1;"))
	if !strings.Contains(messages(report), "read as Windows-1252") {
		t.Error(messages(report))
	}
}
