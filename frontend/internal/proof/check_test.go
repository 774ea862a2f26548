package proof_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/internal/run/interpret"
	"github.com/loopw/loopw/internal/run/running"
)

const firstLine = "loopw proof version 1\n"

func check(t *testing.T, text string) *loopw.Report {
	t.Helper()
	path := filepath.Join(t.TempDir(), "test.proof")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	certifier, err := loopw.New(loopw.Options{Solvers: []string{"builtin"}})
	if err != nil {
		t.Fatal(err)
	}
	defer certifier.Close()
	report := slices.Collect(certifier.Check(t.Context(), path))[0]
	if report.Err != nil {
		t.Fatal(report.Err)
	}
	return report
}

func fixture(t testing.TB) string         { return readFixture(t, "version1.proof") }
func extendedFixture(t testing.TB) string { return readFixture(t, "version2.proof") }

func readFixture(t testing.TB, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestVersion1OpensForEver(t *testing.T) {
	report := check(t, fixture(t))
	if report.Verdict != loopw.Certified || report.Tally.Proved != 10 {
		t.Fatalf("%s, %+v: %v", report.Verdict, report.Tally, report.Diagnostics)
	}
	results, err := interpret.Run(t.Context(), report.Proof(), 0)
	if got := running.Lines(results); err != nil || got != "X = 7\nY = 5\nC = 3\nE = *\n" {
		t.Errorf("it runs to\n%s%v", got, err)
	}
}

// framed puts the first line and the last around the rest of a proof.
func framed(middle string) string {
	code := regexp.MustCompile(`//.*`).ReplaceAllString(middle, "")
	count := func(words string) int { return len(regexp.MustCompile(`\b(`+words+`) `).FindAllString(code, -1)) }
	return fmt.Sprintf("%s%send definitions %d, steps %d, obligations %d;\n", firstLine, middle,
		count("fun"), count("cst|var|set|inc|dec|block|label|if|for|call|jump|lemma"), count("obligation"))
}

func forgeries(t testing.TB) []txtar.File {
	t.Helper()
	archive, err := txtar.ParseFile("testdata/forgeries.txtar")
	if err != nil {
		t.Fatal(err)
	}
	return archive.Files
}

func TestForgeriesAreRefusedAtTheirLineAndRule(t *testing.T) {
	for _, file := range forgeries(t) {
		t.Run(file.Name, func(t *testing.T) {
			text := framed(string(file.Data))
			before, after, _ := strings.Cut(text, "// <- ")
			line := strings.Count(before, "\n") + 1
			message, _, _ := strings.Cut(after, "\n")
			report := check(t, text)
			if report.Verdict != loopw.Invalid && report.Verdict != loopw.Refuted || report.Proof() != nil {
				t.Fatalf("it is %s", report.Verdict)
			}
			if d := report.Diagnostics[0]; d.Line != line || !strings.HasPrefix(d.Message, message) {
				t.Errorf("line %d: %s\nwant line %d: %s", d.Line, d.Message, line, message)
			}
		})
	}
}

func TestOtherVersionsAreNamed(t *testing.T) {
	d := check(t, strings.Replace(fixture(t), "version 1", "version 3", 1)).Diagnostics[0]
	if d.Line != 1 || !strings.Contains(d.Message, "in version 3 of the format") {
		t.Error(d.Text(false))
	}
}

// doubling defines @1 to @n, each with twice the leaves of the one before.
func doubling(n int, leaf string) string {
	text := "term @1 = " + leaf + ";\n"
	for i := 1; i < n; i++ {
		text += fmt.Sprintf("term @%d = @%[2]d + @%[2]d;\n", i+1, i)
	}
	return text
}

func repeated(n int, format string) string {
	var b strings.Builder
	for i := 1; i <= n; i++ {
		fmt.Fprintf(&b, format+"\n", i, i+1)
	}
	return b.String()
}

func TestLimitsAreNamed(t *testing.T) {
	t.Parallel()
	const unshared = "written out in full, the types, clauses and lemmas of this proof pass the limit of 30000000 parts"
	for name, c := range map[string]struct{ text, message string }{
		"parentheses": {"term @1 = " + strings.Repeat("(", 3_000_000), "nesting passes the depth limit of 21000"},
		"blocks":      {strings.Repeat("block gives [] {", 1_000_000), "nesting passes the depth limit of 21000"},
		"coercions":   {"cst X = *:(0 = 0)" + strings.Repeat(" :> A", 30_000), "nesting passes the depth limit of 21000"},
		"deep type":   {"type @1 = " + strings.Repeat("~", 20_000) + "A; type @2 = " + strings.Repeat("~", 2000) + "@1;", "nesting passes the depth limit of 21000"},
		"deep term":   {"term @1 = x" + strings.Repeat("+x", 600_000), "depth limit of 500010 operations"},
		"numeral":     {"term @1 = " + strings.Repeat("7", 200_000), "length limit of 100100 digits"},
		"wide type":   {"type @1 = A;" + repeated(200, "type @%[2]d = proc(in @%[1]d; out @%[1]d);"), unshared},
		"wide clause": {doubling(200, "f(n)") + "fun f(0) = 0 | f(s(n)) = @200;", unshared},
		"wide lemma":  {doubling(200, "x") + "lemma l by #1; obligation #1: |- @200 = x;", unshared},
		"binary":      {"\x7fELF\x00\x00\x01\x02\x00\x00\x00\xff", "binary file"},
		"size":        {strings.Repeat(" ", 32<<20), "32 MiB"},
		"term again": {framed("term @1 = x" + strings.Repeat(" + x", 2000) + ";\n" +
			strings.Repeat("cst f = proc({x}; {y} out Z:nat(0)) { set Z := 0:nat(0); exit {@1} [Z:nat(0)]; };\n", 2000)), "limit of 60000000 steps"},
		"facts again": {framed("facts @1 = y = 0" + strings.Repeat(", $", 2000) + ";\ncst f = proc(in F:$; out Z:$) {\n" +
			repeated(1000, "cst g = proc({y} in E:(y = 0); out Z:(0 = 0)) { exit [Z:(0 = 0) by #%[1]d]; };") +
			"set Z := F:$; exit [Z:$]; };\n" + repeated(1000, "obligation #%[1]d: @1 |- 0 = 0;")), "limit of 60000000 steps"},
	} {
		report := check(t, firstLine+strings.TrimPrefix(c.text, firstLine))
		if report.Verdict != loopw.Invalid || !strings.Contains(report.Diagnostics[0].Message, c.message) || len(report.Diagnostics[0].Text(false)) > 1000 {
			t.Errorf("%s: %s: %.2000v", name, report.Verdict, report.Diagnostics)
		}
	}
}

func TestHugeGoalIsRefutedInAShortMessage(t *testing.T) {
	report := check(t, framed(doubling(200, "x")+
		"cst f = proc({x} in X:nat(x); out Z:nat(@200)) { set Z := X:nat(x); exit [Z:nat(@200) by #1]; };\nobligation #1: |- x = @200;\n"))
	if report.Verdict != loopw.Refuted || len(report.Diagnostics[0].Text(false)) > 2000 {
		t.Errorf("%s: %.3000v", report.Verdict, report.Diagnostics)
	}
}
