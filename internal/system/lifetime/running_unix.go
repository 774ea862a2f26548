//go:build unix

package lifetime

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"syscall"
)

// Running reports whether the process exists, whoever owns it.
func Running(pid int) bool {
	if errors.Is(syscall.Kill(pid, 0), syscall.ESRCH) {
		return false
	}
	// One that has ended exists until its parent waits for it, which Linux shows after its name.
	stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	return !bytes.HasPrefix(stat[bytes.LastIndexByte(stat, ')')+1:], []byte(" Z"))
}
