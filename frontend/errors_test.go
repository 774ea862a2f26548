package frontend_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/internal/input/reading"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic/kernel"
)

// A file of testdata/errors holds small programs between lines of "---". A line
// with an error ends in "// ERROR code regexp", where the regexp is looked for
// in the message, its notes and its hint. A missing error fails, and so does a surplus one.
func TestErrors(t *testing.T) {
	for name, text := range errorPrograms(t) {
		t.Run(name, func(t *testing.T) { checkMarkers(t, text) })
	}
}

// errorPrograms returns the programs by file and line, padded to keep their line numbers.
func errorPrograms(t testing.TB) map[string]string {
	paths, _ := filepath.Glob("testdata/errors/*.loop")
	programs := map[string]string{}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		lines := 0
		for program := range strings.SplitSeq(string(text), "\n---\n") {
			programs[fmt.Sprintf("%s:%d", filepath.Base(path), lines+1)] = strings.Repeat("\n", lines) + program
			lines += strings.Count(program, "\n") + 2
		}
	}
	if len(programs) == 0 {
		t.Fatal("testdata/errors is missing")
	}
	return programs
}

func checkMarkers(t *testing.T, text string) {
	wanted := map[int]string{}
	for i, line := range strings.Split(text, "\n") {
		if _, marker, found := strings.Cut(line, "// ERROR "); found {
			wanted[i+1] = marker
		}
	}
	unit := infer(text)
	for _, d := range unit.Errors {
		line := unit.Sources.Position(d.Span.Start).Line
		code, pattern, _ := strings.Cut(wanted[line], " ")
		said := strings.Join(append(append([]string{d.Message}, d.Notes...), d.Hint), " | ")
		if string(d.Code) != code || !regexp.MustCompile(pattern).MatchString(said) {
			t.Errorf("line %d: got %s %s\nwant %q", line, d.Code, said, wanted[line])
		}
		delete(wanted, line)
	}
	for line, marker := range wanted {
		t.Errorf("line %d: no error, want %s", line, marker)
	}
	if unit.Errors == nil {
		if _, err := kernel.Check(unit.Derivation); err != nil {
			t.Error(err)
		}
	}
}

func infer(text string, theories ...source.Input) *frontend.Unit {
	return reading.Full.Infer(source.Input{Path: "test.loop", Data: []byte(text)}, theories...)
}

func TestLimitsAreNamed(t *testing.T) {
	nested := func(open, inner, closing string, n int) string {
		return strings.Repeat(open, n) + inner + strings.Repeat(closing, n)
	}
	for name, c := range map[string]struct{ text, message string }{
		"parentheses": {"lemma l: " + nested("(", "0", ")", 30_000) + " = 0;", "depth limit of 10000"},
		"calls":       {"lemma l: " + nested("s(", "0", ")", 30_000) + " = 0;", "depth limit of 10000"},
		"blocks":      {nested("{", "", "};", 30_000), "depth limit of 10000"},
		"negations":   {"cst X = * :> " + nested("~", "A", "", 30_000) + ";", "depth limit of 10000"},
		"coercions":   {"cst X = 1" + strings.Repeat(" :> A", 30_000) + ";", "depth limit of 10000"},
		"types":       {"cst X = * :> " + nested("proc(; out ", "A", ")", 30_000) + ";", "depth limit of 10000"},
		"sum":         {"lemma l: 0 = x" + strings.Repeat("+x", 500_001) + ";", "depth limit of 500000"},
		"numeral":     {"cst X = " + strings.Repeat("9", 100_001) + ";", "limit of 100000 digits"},
		"binary":      {"\x7fELF\x02\x01\x01\x00\x00", "binary file"},
		"size":        {strings.Repeat(" ", source.MaxFileSize+1), "size limit of 32 MiB"},
	} {
		t.Run(name, func(t *testing.T) {
			unit := infer(c.text)
			if len(unit.Errors) != 1 {
				t.Fatalf("got %d errors, want 1", len(unit.Errors))
			}
			if said := unit.Sources.Render(unit.Errors[0], false); !strings.Contains(said, c.message) || len(said) > 800 {
				t.Errorf("got %.1000s, want a short message with %q", said, c.message)
			}
		})
	}
}

func TestErrorsStopAtALimit(t *testing.T) {
	for _, mistake := range []string{"var := 1;\n", "cst X = 1 :> A;\n"} {
		errors := infer(strings.Repeat(mistake, 1000)).Errors
		if len(errors) != source.MaxErrors+1 || !strings.Contains(errors[source.MaxErrors].Message, "too many errors") {
			t.Errorf("%q a thousand times gives %d errors", mistake, len(errors))
		}
	}
}

func TestTheoryHoldsOnlyDefinitionsAndLemmas(t *testing.T) {
	unit := infer("lemma l: g(0) = 0;", source.Input{Path: "a.theory", Data: []byte("lemma l: 0 = 0;\nvar X := 1;")})
	var got []string
	for _, d := range unit.Errors {
		got = append(got, fmt.Sprint(unit.Sources.Position(d.Span.Start), " ", d.Code))
	}
	if want := "[a.theory:2:1 misplaced test.loop:1:7 repeated]"; fmt.Sprint(got) != want {
		t.Errorf("got %v, want %s", got, want)
	}
}
