package verdicts

import (
	"path/filepath"
	"testing"
)

func TestAClassIsNeverBlankInJenkins(t *testing.T) {
	for path, want := range map[string]string{
		"a.loop":               "loopw",
		"<stdin>":              "loopw",
		"/a.loop":              "loopw",
		"../../a.loop":         "loopw",
		"../suite/a.loop":      "suite",
		"suite/hard/a.loop":    "suite/hard",
		".hidden/v1.2./a.loop": "hidden/v1_2",
	} {
		if got := className(filepath.FromSlash(path)); got != want {
			t.Errorf("%s has the class %q, want %q", path, got, want)
		}
	}
}
