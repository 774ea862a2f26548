package process

import (
	"syscall"

	"golang.org/x/sys/unix"
)

func attributes() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}

// limitMemory bounds the data and not the address space, of which runtimes
// such as Java's reserve far more than they use.
func limitMemory(pid int) {
	limit := unix.Rlimit{Cur: MemoryMiB << 20, Max: MemoryMiB << 20}
	_ = unix.Prlimit(pid, unix.RLIMIT_DATA, &limit, nil) // it fails if a lower limit is in force
}
