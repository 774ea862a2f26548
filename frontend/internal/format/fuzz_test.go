package format

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/internal/testing/programgen"
	"github.com/loopw/loopw/internal/testing/testenv"
	"github.com/loopw/loopw/logic"
)

func seeds(t testing.TB) (programs [][]byte) {
	paths, _ := filepath.Glob(testenv.Repository(t, "testdata", "suite", "*", "*.loop"))
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		programs = append(programs, data)
	}
	for _, archive := range goldens(t) {
		programs = append(programs, archive.Files[0].Data)
	}
	return programs
}

// FuzzSource holds that the parser never panics, and that what parses survives printing.
// The seed strews the text with comments, which mutation alone rarely puts in odd places.
func FuzzSource(f *testing.F) {
	for i, data := range seeds(f) {
		f.Add(data, uint64(i))
	}
	f.Fuzz(func(t *testing.T, data []byte, seed uint64) {
		file, _, ok := parse(data)
		for _, d := range syntax.Warnings(file) {
			if d.Span.Start < file.Base || d.Span.End > file.End() {
				t.Errorf("a warning outside the file: %s", d.Message)
			}
		}
		if ok {
			checkRoundTrip(t, data)
			checkRoundTrip(t, respace(file, seed, remarks()))
		}
	})
}

func TestCommentsAnywhereInGeneratedPrograms(t *testing.T) {
	for seed := range uint64(60) {
		checkRoundTrip(t, respace(&source.File{Text: programgen.Program(seed), Base: 1}, seed, remarks()))
	}
}

func TestCommentsAnywhereInTheGoldenFiles(t *testing.T) {
	for _, archive := range goldens(t) {
		for seed := range uint64(40) {
			checkRoundTrip(t, respace(&source.File{Text: string(archive.Files[0].Data), Base: 1}, seed, remarks()))
		}
	}
}

func TestTheStyleIgnoresSpacing(t *testing.T) {
	for seed := range uint64(30) {
		file := &source.File{Text: programgen.Program(seed), Base: 1}
		flat, spread := formatted(t, respace(file, seed, []string{" "})), formatted(t, respace(file, seed, []string{"\n", "\t", "   "}))
		if !bytes.Equal(flat, spread) {
			t.Fatalf("seed %d:\n%s", seed, diff.Diff("flat", flat, "spread", spread))
		}
	}
}

func remarks() []string {
	return []string{"\n", "\n\n\n", "/*a*/", " /* b */ /* c */ ", "// d \n", "\n// e\n", "\n\n/* f */\n\n", "\n/* g */", "/* h */\n", "/* i\n\n j */", "\n\t/* n\n\n\t o */\n",
		"/* k */ // l\r\n/* m */", "// p\n" + strings.Repeat(" ", 70) + "// q\n"}
}

// respace returns the tokens of file with a space between them, or now and then a filler.
func respace(file *source.File, seed uint64, fillers []string) (text []byte) {
	random := rand.New(rand.NewPCG(seed, 0))
	rarity := 1 + random.IntN(20)
	for lexemes := syntax.NewLexemes(file); ; {
		filler := " "
		if random.IntN(rarity) == 0 {
			filler = fillers[random.IntN(len(fillers))]
		}
		if bytes.HasSuffix(text, []byte("/")) {
			filler = " " + filler // or the division would be part of a comment
		}
		next := lexemes.Next()
		if text = append(text, filler+next.Text...); next.Text == "" {
			return text
		}
	}
}

func checkRoundTrip(t *testing.T, data []byte) {
	t.Helper()
	file, tree, ok := parse(data)
	if !ok {
		t.Fatalf("spacing breaks the program:\n%s", data)
	}
	_, once, refusal := File(file, tree, data)
	if refusal != nil && refusal.Code == source.NotText && file.Encoding != source.UTF8 {
		return
	} else if refusal != nil {
		t.Fatalf("%s:\n%q", refusal.Message, data)
	}
	if twice := formatted(t, once); !bytes.Equal(once, twice) {
		t.Fatalf("a second run changes the text:\n%s", diff.Diff("once", once, "twice", twice))
	}
	newFile, newTree, _ := parse(once)
	if !sameTree(reflect.ValueOf(tree.Commands), reflect.ValueOf(newTree.Commands)) {
		t.Fatalf("the tree changes:\n%s\n%s", data, once)
	}
	if !slices.EqualFunc(tree.Comments, newTree.Comments, func(a, b logic.Span) bool {
		return slices.Equal(strings.Fields(file.Slice(a)), strings.Fields(newFile.Slice(b)))
	}) {
		t.Fatalf("the comments change:\n%s\n%s", data, once)
	}
}

// sameTree is reflect.DeepEqual, but for spans.
func sameTree(a, b reflect.Value) bool {
	if !a.IsValid() || !b.IsValid() || a.Type() != b.Type() {
		return !a.IsValid() && !b.IsValid()
	}
	count, part := 0, reflect.Value.Index
	switch a.Kind() {
	case reflect.Pointer, reflect.Interface:
		return sameTree(a.Elem(), b.Elem())
	case reflect.Slice:
		if count = a.Len(); count != b.Len() {
			return false
		}
	case reflect.Struct:
		if a.Type() != reflect.TypeFor[logic.Span]() {
			count, part = a.NumField(), reflect.Value.Field
		}
	default:
		return a.Equal(b)
	}
	for i := range count {
		if !sameTree(part(a, i), part(b, i)) {
			return false
		}
	}
	return true
}
