package lsp

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/internal/testing/testenv"
)

// TestMain keeps the copy of the standard library out of the user's cache.
func TestMain(m *testing.M) {
	home, err := os.MkdirTemp("", "loopw")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(home)
	for _, name := range []string{"XDG_CACHE_HOME", "LocalAppData"} {
		_ = os.Setenv(name, home)
	}
	m.Run()
}

const (
	sizes = "// How large.\nfun size(n) = n;\nlemma law: size(n) = n;\ncst grow = proc(in N:nat; out R:nat) ensures N < R { R := N + 1; };\n"
	user  = "import \"lib.loop\";\ngrow(size(1); var X);\nassert size(2) = 2 by law(n := 2);\n"
)

func TestImportsAreFollowed(t *testing.T) {
	c := start(t, loopw.Options{})
	c.write("a.loop", user)
	c.expect("a.loop", "bad-import")
	c.save("lib.loop", sizes)
	c.expect("a.loop")
	equal(t, ask[location](c, "definition", "a.loop", "gr‸ow("), location{c.uri("lib.loop"), textRange{position{3, 4}, position{3, 8}}})
	equal(t, ask[location](c, "definition", "a.loop", `"li‸b.loop`).URI, c.uri("lib.loop"))
	equal(t, c.hover("si‸ze(1)"), "// How large.\nfun size(n) = n")
	equal(t, c.hover("gr‸ow("), "cst grow = proc(in N:nat; out R:nat) ensures N < R")

	c.write("lib.loop", strings.Replace(sizes, "N + 1", "N", 1))
	fault := c.expect("a.loop", "refuted")[0]
	equal(t, fault.Range.Start, c.at("a.loop", `‸"lib`))
	equal(t, fault.Related[0].Location.URI, c.uri("lib.loop"))
	c.close("lib.loop")
	c.expect("a.loop")
	c.save("lib.loop", "fun size(n) = n;")
	c.expect("a.loop", "unknown-name", "unknown-name")
}

func TestTheLibraryCanBeRead(t *testing.T) {
	c := start(t, loopw.Options{})
	c.write("a.loop", `import "std/divisors"; var X := gcd(4, 6);`)
	c.expect("a.loop")
	at := ask[location](c, "definition", "a.loop", "g‸cd")
	text, err := os.ReadFile(at.URI.path())
	if err != nil || !strings.HasPrefix(strings.Split(string(text), "\n")[at.Range.Start.Line], "fun gcd(") {
		t.Errorf("%+v: %v", at, err)
	}
	if _, err := c.rename("a.loop", "g‸cd", "other"); err == nil || !strings.Contains(err.Error(), "standard library") {
		t.Errorf("renaming gives %v", err)
	}
}

func TestCompletion(t *testing.T) {
	c := start(t, loopw.Options{})
	c.save("lib.loop", sizes)
	const program = `import "lib.loop"; import "std/control"; var Outer := 1;
cst f = proc[A]({k} in Given:nat(k); out Result:nat) ensures Given = %s {
	if Given = 0 { var Ended := 1; };
	var Local := 1;
	%s
};
cst later = 1;
lemma mine: size(n) = n%s;`
	for _, test := range []struct{ text, at, has, lacks string }{
		{fmt.Sprintf(program, "Result", "Result := Lo", ""), ":= Lo‸", "Local Given Result k A size grow callcc while", "Outer Ended later f"},
		{fmt.Sprintf(program, "Result", "gr(", ""), "gr‸(", "Local grow", "Outer later"},
		{fmt.Sprintf(program, "Res", "", ""), "= Res‸ {", "Result Given", "Local"},
		{fmt.Sprintf(program, "Result", "", " by la"), "by la‸", "law", "size later while"},
		{fmt.Sprintf(program, "Result", "", "") + "\nvar Z := ", "Z := ‸", "Outer later f mine", "Local A"},
		{`import "`, `"‸`, "std/order lib.loop", "a.loop while"},
	} {
		c.write("a.loop", test.text)
		c.save("a.loop", "")
		var labels []string
		for _, item := range ask[[]completionItem](c, "completion", "a.loop", test.at) {
			labels = append(labels, item.Label)
		}
		for _, name := range strings.Fields(test.has + " " + test.lacks) {
			if slices.Contains(labels, name) != slices.Contains(strings.Fields(test.has), name) {
				t.Errorf("at %s, %s is wrongly in or out of %q", test.at, name, labels)
			}
		}
	}
}

func (c *client) rename(name, marked, to string) (edit workspaceEdit, err error) {
	params := c.params(name)
	params.Position, params.NewName = c.at(name, marked), to
	return edit, c.conn.Call(c.Context(), "textDocument/rename", params, &edit)
}

func edited(content string, edits []textEdit) string {
	for _, edit := range slices.Backward(edits) {
		content = contentChange{&edit.Range, edit.NewText}.applied(content)
	}
	return content
}

func TestReferencesAndRenameReachFilesThatAreNotOpen(t *testing.T) {
	c := start(t, loopw.Options{})
	c.save("user.loop", user)
	c.save("stranger.loop", `import "std/order"; fun size(n) = 0;`)
	c.write("lib.loop", sizes)
	places := ask[[]location](c, "references", "lib.loop", "fun si‸ze")
	if len(places) != 3 || places[0].URI != c.uri("lib.loop") || filepath.Base(places[2].URI.path()) != "user.loop" {
		t.Errorf("the references are %+v", places)
	}
	edit, err := c.rename("lib.loop", "fun si‸ze", "größe")
	if err != nil || len(edit.Changes) != 2 {
		t.Fatalf("%+v: %v", edit, err)
	}
	equal(t, edited(sizes, edit.Changes[c.uri("lib.loop")]), strings.ReplaceAll(sizes, "size", "größe"))
	equal(t, edited(user, edit.Changes[places[2].URI]), strings.ReplaceAll(user, "size", "größe"))
	edit, _ = c.rename("lib.loop", "law: size(‸n)", "m")
	equal(t, edited(user, edit.Changes[places[2].URI]), strings.Replace(user, "n := 2", "m := 2", 1))
}

func TestRenameRefusesWhatWouldChangeTheMeaning(t *testing.T) {
	c := start(t, loopw.Options{})
	c.write("a.loop", "cst Far = 1; cst f = proc(in Near:nat; out R:nat) { R := Near + Far; }; lemma l: a + b = b + a;")
	for _, test := range []struct{ at, to, why string }{
		{"N‸ear:", "Far", "something else"},
		{"l: ‸a", "b", "something else"},
		{"N‸ear:", "R", "twice"},
		{"N‸ear:", "proc", "a.loop:1:"},
		{"N‸ear:", "a b", "not a name"},
		{"c‸st", "X", "no name here"},
	} {
		if _, err := c.rename("a.loop", test.at, test.to); err == nil || !strings.Contains(err.Error(), test.why) {
			t.Errorf("%s to %s gives %v, want %s", test.at, test.to, err, test.why)
		}
	}
	c.write("a.loop", "var X := 1; X := (X;")
	if _, err := c.rename("a.loop", "var ‸X", "Y"); err == nil || !strings.Contains(err.Error(), "may hide") {
		t.Errorf("beside a syntax error, it gives %v", err)
	}
}

// A use that inference does not mention would be left behind, and the rename refused.
func TestEveryDeclarationCanBeRenamed(t *testing.T) {
	t.Parallel()
	paths, _ := filepath.Glob(testenv.Repository(t, "testdata", "surface", "*", "certified", "*.loop"))
	for _, path := range append(paths, testenv.Repository(t, "std", "control.loop"), testenv.Repository(t, "examples", "18_drinker.loop")) {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		d := newDocument("untitled:a", 1, string(content))
		open := buffers{documents: map[documentURI]*document{d.uri: d}}
		x := newIndex(d, open.inputs(d), newOverlay(open))
		for _, m := range x.mentions {
			if m.Span == m.Declared && m.Kind != source.FileName {
				if _, err := x.rename(x.locate(m.Span).Range.Start, "Renamed", surroundings{buffers: open}); err != nil {
					t.Errorf("%s: %v", x.Sources.Position(m.Span.Start).String()+" of "+filepath.Base(path), err)
				}
			}
		}
	}
}
