package load

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestAFileIsFoundOnce(t *testing.T) {
	root := t.TempDir()
	t.Chdir(root)
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	must(os.Mkdir("d", 0o777))
	must(os.Mkdir("e", 0o777))
	for _, path := range []string{"d/a.loop", "d/twin.loop", "e/a.loop", "e/own.theory"} {
		must(os.WriteFile(path, nil, 0o666))
		must(os.Chtimes(path, time.Time{}, time.Unix(1, 0)))
	}
	if err := os.Symlink("d", "alias"); err != nil {
		t.Skipf("skipped: no symbolic links: %v", err)
	}
	must(os.Link("e/a.loop", "e/hard.loop"))
	must(os.Symlink("a.loop", "e/own.loop"))
	must(os.Symlink("d/a.loop", "far.loop"))

	for _, c := range []struct {
		find        func([]string, ...string) []Entry
		paths, want string
	}{
		{Find, "d/twin.loop d d/a.loop ./d/", "d/twin.loop d/a.loop"},
		{Find, "d/a.loop ./d/../d/a.loop alias/a.loop ROOT/d/a.loop", "d/a.loop"},
		{Find, "- missing.loop - missing.loop", "- missing.loop"},
		{Find, "e", "e/a.loop e/own.loop"},
		{Find, "d/a.loop far.loop", "d/a.loop far.loop"},
		{FindTexts, "e d/a.loop far.loop", "e/a.loop d/a.loop"},
		{FindNames, "e ./e/a.loop", "e/a.loop e/hard.loop e/own.loop"},
	} {
		var paths, got []string
		for path := range strings.FieldsSeq(c.paths) {
			paths = append(paths, strings.Replace(path, "ROOT", root, 1))
		}
		for _, entry := range c.find(paths, ".loop") {
			got = append(got, filepath.ToSlash(entry.Path))
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s: found %v, want %s", c.paths, got, c.want)
		}
	}
}
