//go:build unix

package process

import "syscall"

// killChildren kills the solver's process group: it may be a script around the real one.
func killChildren(pid int) {
	_ = syscall.Kill(-pid, syscall.SIGKILL) // it fails if none is left
}
