//go:build unix

package load

import (
	"errors"
	"os"
	"syscall"
)

// open is os.Open without its offer of the file to the network poller, which
// takes more system calls than reading a small one.
func open(path string) (*os.File, error) {
	for {
		descriptor, err := syscall.Open(path, syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
		if err == nil {
			return os.NewFile(uintptr(descriptor), path), nil
		}
		if !errors.Is(err, syscall.EINTR) {
			return nil, err
		}
	}
}
