package atomicfile

import (
	"os"
	"runtime"
	"strings"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func holds(t *testing.T, path, want string) {
	t.Helper()
	if data, err := os.ReadFile(path); err != nil || string(data) != want {
		t.Errorf("%s holds %q (%v), want %q", path, data, err, want)
	}
}

func refused(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("the error is %v, want one with %q", err, want)
	}
}

func link(t *testing.T, target, path string) {
	t.Helper()
	if err := os.Symlink(target, path); err != nil {
		t.Skipf("skipped: no symbolic links: %v", err)
	}
}

func TestWriteKeepsTheModeAndLeavesNothingElse(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, Write("a", []byte("old")))
	must(t, os.Chmod("a", 0o766))
	before, _ := stat("a")
	must(t, Write("a", []byte("new")))
	holds(t, "a", "new")
	if after, _ := stat("a"); after.Mode() != before.Mode() {
		t.Errorf("the mode is %v, want %v", after.Mode(), before.Mode())
	}
	if entries, _ := os.ReadDir("."); len(entries) != 1 {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestWriteFollowsLinks(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.MkdirAll("deep/er", 0o777))
	link(t, "deep/er", "short")
	link(t, "../target", "deep/er/link")
	for _, text := range []string{"made", "replaced"} {
		must(t, Write("short/link", []byte(text)))
		holds(t, "deep/target", text)
	}
	link(t, "loop", "loop")
	refused(t, Write("loop", nil), "form a loop")
}

func TestWriteNamesTheCause(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.Mkdir("folder", 0o555))
	refused(t, Write("folder", nil), "cannot write folder: it is a folder")
	refused(t, Write("missing/a", nil), "cannot write missing/a: ")
	if os.Geteuid() == 0 || runtime.GOOS == "windows" {
		t.Skip("skipped: modes do not bind this user")
	}
	refused(t, Write("folder/a", nil), "its folder is not writable")
	must(t, os.WriteFile("locked", []byte("old"), 0o444))
	refused(t, Write("locked", nil), "permission denied")
	holds(t, "locked", "old")
}

func TestSpareSeesThroughLinks(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, Write("input", nil))
	must(t, Write("other", nil))
	must(t, os.Link("input", "hard"))
	link(t, "input", "soft")
	for _, path := range []string{"./input", "hard", "soft"} {
		refused(t, Spare(path, "missing", "input"), "it is the input input")
	}
	must(t, Spare("other", "input"))
	must(t, Spare("missing", "input"))
}
