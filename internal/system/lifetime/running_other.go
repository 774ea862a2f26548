//go:build !unix && !windows

package lifetime

// Running cannot tell on this system.
func Running(int) bool { return true }
