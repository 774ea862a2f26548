package testenv

import (
	"os"
	"os/exec"
	"testing"
)

// SML returns a command that starts SML/NJ: sml on the PATH, or the same under
// emulation where the kernel cannot run that. Where neither works it acts as Program does.
func SML(t testing.TB) string {
	t.Helper()
	for _, path := range []string{Program(t, "sml"), Repository(t, "internal", "testing", "testenv", "emulated-sml")} {
		if exec.Command(path).Run() == nil {
			return path
		}
	}
	if os.Getenv("LOOPW_REQUIRE_TOOLS") != "" {
		t.Fatal("sml is installed, but does not start")
	}
	t.Skip("skipped: sml is installed, but does not start")
	return ""
}
