package process

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
)

func attributes() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}

// residentMiB returns the memory that a process and its descendants have written to.
func residentMiB(pid int) int { return int(int64(ownPages(pid)) * int64(os.Getpagesize()) >> 20) }

// ownPages counts none for a process that ends meanwhile.
func ownPages(pid int) int {
	var size, resident, shared int
	statm, _ := os.ReadFile(fmt.Sprintf("/proc/%d/statm", pid))
	_, _ = fmt.Sscan(string(statm), &size, &resident, &shared)
	pages := resident - shared
	lists, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", pid))
	for _, list := range lists {
		children, _ := os.ReadFile(list)
		for field := range strings.FieldsSeq(string(children)) {
			if child, err := strconv.Atoi(field); err == nil {
				pages += ownPages(child)
			}
		}
	}
	return pages
}
