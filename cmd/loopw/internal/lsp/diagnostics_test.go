package lsp

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/internal/input/load"
	"github.com/loopw/loopw/internal/testing/testenv"
)

const addition = `cst add = proc({x, y} in X:nat(x), Y:nat(y); out Z:nat(x + y)) {
  Z := X;
  for i := 0 until Y {
    inc(Z);
  /* 𝔸é😀 */ }Z:nat(x + i);
};
var N := *;
add(2, 3; N);
`

func TestDiagnosticsFollowTheText(t *testing.T) {
	c := start(t, loopw.Options{})
	const name = "a b#é.loop"
	wrong := strings.Replace(addition, "inc(Z);", "inc(Z); inc(Z);", 1)
	for _, content := range []string{wrong, "\ufeff" + strings.ReplaceAll(wrong, "\n", " "), strings.ReplaceAll(wrong, "\n", "\r\n")} {
		c.write(name, content)
		d := c.expect(name, "refuted")[0]
		equal(t, d.Range, textRange{c.at(name, "‸}Z"), c.at(name, "x + i)‸")})
		equal(t, d.Severity, severityError)
		contains(t, d.Message, "refuted: the loop body does not keep the invariant of Z\n")
		contains(t, d.Message, "y = 1 these are 2 and 1")
	}

	c.write(name, strings.Replace(addition, "add(2", "addd(2", 1))
	contains(t, c.expect(name, "unknown-name")[0].Message, "hint: did you mean add?")
	c.write(name, "lemma l: f(a) = a;\nlemma m: a < 0 |- a = 1;")
	equal(t, c.expect(name, "open", "vacuous")[1].Range.Start, position{1, 0})
	c.write(name, "lemma l: 0 = 0; // \u2028lemma m: 0 = 1;")
	equal(t, c.expect(name, "misleading-text")[0].Range, textRange{position{0, 19}, position{0, 20}})
	c.write(name, "var A := 0; inc(\u0410);")
	c.expect(name, "unknown-name", "lookalike")
	c.write(name, addition)
	c.expect(name)

	c.write("untitled:1", "cst X = ;")
	c.expect("untitled:1", "syntax")
	c.close("untitled:1")
	c.expect("untitled:1")
}

func TestChangesWithRanges(t *testing.T) {
	c := start(t, loopw.Options{})
	c.write("a.loop", "/*😀*/ lemma l: 1 = 1;")
	params := c.params("a.loop")
	params.TextDocument.Version = c.edits
	params.ContentChanges = []contentChange{
		{&textRange{c.at("a.loop", "‸1 ="), c.at("a.loop", "1‸ =")}, "2"},
		{&textRange{}, "\n"},
	}
	c.notify("textDocument/didChange", params)
	d := c.expect("a.loop", "refuted")[0]
	equal(t, d.Range.Start, position{1, 7})
	contains(t, d.Message, "2 = 1")
}

func TestManyFailuresAreCounted(t *testing.T) {
	c := start(t, loopw.Options{})
	c.write("a.loop", strings.Repeat("cst X = 1 :> nat(2);\n", shownOfEach+7))
	list := c.expect("a.loop", slices.Repeat([]string{"refuted"}, shownOfEach+1)...)
	equal(t, list[shownOfEach].Message, "refuted: 7 more than are marked")
}

const (
	doubling = "fun twice(0) = 0 | twice(s(n)) = s(s(twice(n)));\n"
	tripling = "fun twice(n) = 3 * n;\n"
	useTwice = "cst X = 4 :> nat(twice(2));\n"
)

func TestSidecarTheory(t *testing.T) {
	c := start(t, loopw.Options{})
	c.write("a.loop", useTwice)
	c.expect("a.loop", "open")
	c.save("a.theory", doubling)
	c.expect("a.loop")
	equal(t, ask[location](c, "definition", "a.loop", "tw‸ice"), location{c.uri("a.theory"), textRange{position{0, 4}, position{0, 9}}})

	// The buffer stands for the file until it is closed.
	c.write("a.theory", tripling)
	c.expect("a.loop", "refuted")
	c.expect("a.theory")
	c.write("a.theory", doubling+"lemma l: twice(n) = n;")
	c.expect("a.theory", "refuted")
	eventually(t, func() string {
		if d := c.expect("a.loop", "refuted")[0]; !strings.HasPrefix(d.Message, "a.theory:2:1: refuted: lemma l") || d.Related[0].Location.URI != c.uri("a.theory") {
			return "the theory's lemma is not reported in the program: " + d.Message
		}
		return ""
	})
	c.write("a.theory", useTwice)
	c.expect("a.theory", "misplaced")
	c.close("a.theory")
	c.expect("a.loop")

	// A theory shares the definitions of its program, and is not checked while that is invalid.
	c.write("b.theory", "lemma l: twice(1) = 2;")
	c.expect("b.theory", "open")
	c.write("b.loop", doubling)
	c.expect("b.theory")
	c.write("b.loop", doubling+"cst = ; var = ;")
	contains(t, c.expect("b.theory", "syntax")[0].Message, "b.loop:2:5: ")

	if err := os.Mkdir(filepath.Join(c.folder, "c.theory"), 0o777); err != nil {
		t.Fatal(err)
	}
	c.write("c.loop", "")
	contains(t, c.expect("c.loop", "")[0].Message, "cannot read")
}

func TestGivenTheoryIsReadOnce(t *testing.T) {
	given := filepath.Join(t.TempDir(), "a.theory")
	if err := os.WriteFile(given, []byte(doubling), 0o666); err != nil {
		t.Fatal(err)
	}
	c := start(t, loopw.Options{Theories: []string{given, given}})
	c.folder = filepath.Dir(given)
	for _, name := range []string{"a.loop", "other.loop", "untitled:1"} {
		c.write(name, useTwice)
		c.expect(name)
	}
	c.write("a.theory", tripling)
	c.expect("other.loop", "refuted")
	c.expect("a.theory")
}

// TestSuite holds that the editor shows what "loopw certify" finds, and that no request fails anywhere.
func TestSuite(t *testing.T) {
	c := start(t, loopw.Options{})
	certifier, err := loopw.New(loopw.Options{Solvers: []string{"builtin"}, Timeout: patience})
	if err != nil {
		t.Fatal(err)
	}
	defer certifier.Close()
	for report := range certifier.Certify(t.Context(), testenv.Repository(t, "testdata", "suite")) {
		program, err := load.Read(report.Path)
		if err != nil {
			t.Fatal(err)
		}
		var codes []string
		for _, d := range report.Diagnostics {
			codes = append(codes, string(d.Code))
		}
		name := filepath.Base(report.Path)
		c.folder = filepath.Dir(report.Path)
		c.write(name, string(program.Data))
		c.expect(name, codes...)
		c.close(name)

		for _, length := range []int{len(program.Data) / 3, len(program.Data) / 2, len(program.Data)} {
			d := newDocument("untitled:1", 1, string(program.Data[:length]))
			a := newAnalysis(d, []input{{open: d}}, buffers{}, nil)
			a.index().symbols()
			for offset := 0; offset < length; offset += 3 {
				a.hover(a.index().own.text().position(offset), true)
			}
		}
	}
}
