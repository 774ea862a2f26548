package format

import (
	"bytes"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
)

func parse(data []byte) (*source.File, *syntax.File, bool) {
	file, undecoded := new(source.Set).Add(source.Input{Path: "test.loop", Data: data})
	tree, errors := syntax.Parse(file)
	return file, tree, undecoded == nil && errors == nil
}

func attempt(t testing.TB, data []byte) ([]byte, *source.Diagnostic) {
	t.Helper()
	file, tree, ok := parse(data)
	if !ok {
		t.Fatalf("this does not parse:\n%.2000s", data)
	}
	_, formatted, refusal := File(file, tree, data)
	return formatted, refusal
}

func formatted(t testing.TB, data []byte) []byte {
	t.Helper()
	result, refusal := attempt(t, data)
	if refusal != nil {
		t.Fatalf("%s:\n%.2000s", refusal.Message, data)
	}
	return result
}

func goldens(t testing.TB) map[string]*txtar.Archive {
	paths, _ := filepath.Glob("testdata/*.txtar")
	archives := map[string]*txtar.Archive{}
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		archives[path] = archive
	}
	if len(archives) == 0 {
		t.Fatal("there are no golden files")
	}
	return archives
}

func TestStyle(t *testing.T) {
	for path, archive := range goldens(t) {
		want := archive.Files[1].Data
		for _, file := range archive.Files {
			if got := formatted(t, file.Data); !bytes.Equal(got, want) {
				t.Errorf("%s, from %s:\n%s", path, file.Name, diff.Diff("want", want, "got", got))
			}
		}
	}
}

func TestEncodingsAndLineEndsAreKept(t *testing.T) {
	const before, after = "/* café \n € */\nvar É:=1;// ’\n\n\ninc(É);", "/* café\n € */\nvar É := 1; // ’\n\ninc(É);\n"
	for _, saved := range []struct {
		encoding source.Encoding
		cutMark  int
	}{
		{source.UTF8, 0}, {source.UTF8WithMark, 0}, {source.Windows1252, 0},
		{source.UTF16LittleEndian, 0}, {source.UTF16BigEndian, 0}, {source.UTF16LittleEndian, 2}, {source.UTF16BigEndian, 2},
	} {
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			save := func(text string) []byte {
				data, err := saved.encoding.Encode(strings.ReplaceAll(text, "\n", lineEnd))
				if err != nil {
					t.Fatal(err)
				}
				return data[saved.cutMark:]
			}
			if got, want := formatted(t, save(before)), save(after); !bytes.Equal(got, want) {
				t.Errorf("%v with %q: got %q, want %q", saved, lineEnd, got, want)
			}
		}
	}
}

func TestALoneCRBecomesTheLineEndOfTheRest(t *testing.T) {
	if got := string(formatted(t, []byte("// a\rinc(X);\n"))); got != "// a\ninc(X);\n" {
		t.Errorf("got %q", got)
	}
}

func TestWhatWouldLoseCharactersIsRefused(t *testing.T) {
	for name, data := range map[string]string{
		"a byte that Windows-1252 lacks":  "inc( X); // \x81\x40",
		"bad UTF-8 after a mark":          "\xef\xbb\xbfinc( X); // \xff",
		"UTF-8 with a stray byte":         "X := x·y; // \xe9",
		"half a surrogate pair":           "\xff\xfe \x00/\x00/\x00\x00\xd8",
		"Windows-1252 turning into UTF-8": "inc(\xa0X); // \xc3\xa9",
		"UTF-16 that ends in half a unit": "\xff\xfe \x00/\x00/\x00a",
	} {
		if got, refusal := attempt(t, []byte(data)); refusal == nil || refusal.Code != source.NotText {
			t.Errorf("%s: got %q, %v", name, got, refusal)
		}
	}
}

func TestAChangedProgramIsNoticed(t *testing.T) {
	before := &source.File{Text: "inc(X); // a\nX := 1;", Base: 1}
	for _, text := range []string{"dec(X); // a\nX := 1;", "inc(X);\nX := 1; // a", "inc(X); // b\nX := 1;", "inc(X); // a\n", "inc(X); // a X := 1;"} {
		if sameProgram(before, &source.File{Text: text, Base: 1}) {
			t.Errorf("%q passes for %q", text, before.Text)
		}
	}
}

func extremes() map[string]string {
	nested := func(open, inner, shut string) string {
		return strings.Repeat(open, syntax.MaxNesting-1) + inner + strings.Repeat(shut, syntax.MaxNesting-1)
	}
	return map[string]string{
		"blocks":       nested("{", "", "};"),
		"procedures":   nested("f(proc(;out X:A){", "", "};X);"),
		"parentheses":  "lemma l:" + nested("(1+", "x", ")") + "=0;",
		"arguments":    "lemma l:" + nested("f(x,//\n", "x", ")") + "=0;",
		"types":        "X:=*:>" + nested("proc(in ", "A", ";out A)") + ";",
		"coercions":    "X:=*" + nested(":>A", "", "") + ";",
		"sum":          "lemma l:x" + strings.Repeat("+x", logic.MaxDepth-1) + "=0;",
		"powers":       "lemma l:" + nested("x^", "x", "") + "=0;",
		"implications": "lemma l:" + nested("true==>", "true", "") + ";",
		"conditionals": "lemma l:" + nested("if x=0 then 1 else ", "x", "") + "=0;",
		"branches":     "if x=0{}" + nested("else if x=0{}", "", "") + ";",
		"conjunction":  "lemma l:true" + strings.Repeat("&&true", 100_000) + ";",
		"comments":     "inc(" + strings.Repeat("/**/", 100_000) + "X);",
	}
}

func TestOutputIsBoundedAtTheLimits(t *testing.T) {
	for name, text := range extremes() {
		once := formatted(t, []byte(text))
		if len(once) > deepestBody*len(text) {
			t.Errorf("%s: %d bytes become %d", name, len(text), len(once))
		}
		if !bytes.Equal(formatted(t, once), once) {
			t.Errorf("%s: a second run changes the text", name)
		}
	}
}

func TestOutputPastTheSizeLimitIsRefused(t *testing.T) {
	text := strings.Repeat("{", 30) + strings.Repeat("{};", source.MaxFileSize/deepestBody) + strings.Repeat("};", 30)
	if _, refusal := attempt(t, []byte(text)); refusal == nil || refusal.Code != source.Limit {
		t.Errorf("got %v", refusal)
	}
}

func BenchmarkExtremes(b *testing.B) {
	for name, text := range extremes() {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				formatted(b, []byte(text))
			}
		})
	}
}
