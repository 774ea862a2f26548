// Package testenv finds what tests need from outside the repository.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Program returns the path of an outside program. Where it is missing the test
// is skipped, unless LOOPW_REQUIRE_TOOLS is set, as .ci/run sets it: then it fails.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		if os.Getenv("LOOPW_REQUIRE_TOOLS") != "" {
			t.Fatalf("%s is not installed", name)
		}
		t.Skipf("skipped: %s is not installed", name)
	}
	return path
}

// Repository returns a path below the root of the repository.
func Repository(t testing.TB, elements ...string) string {
	t.Helper()
	dir, err := os.Getwd()
	for ; err == nil && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, missing := os.Stat(filepath.Join(dir, "go.mod")); missing == nil {
			return filepath.Join(append([]string{dir}, elements...)...)
		}
	}
	t.Fatalf("the test does not run inside the repository: %v", err)
	return ""
}

// Shared returns a path below the folder of shared material, which stands beside
// the repository. Where it is missing the test is skipped.
func Shared(t testing.TB, elements ...string) string {
	t.Helper()
	path := Repository(t, append([]string{"..", "shared"}, elements...)...)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("skipped: %s is not present", path)
	}
	return path
}
