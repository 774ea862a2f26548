//go:build unix

package atomicfile

import (
	"io/fs"
	"os"
	"syscall"
)

// succeeds gives heir the owner and mode of old, and reports whether it can then take
// old's place unnoticed. It cannot if old has other names, or an owner that we may not give.
func succeeds(heir *os.File, old fs.FileInfo) bool {
	info, err := heir.Stat()
	if err != nil {
		return false
	}
	is, was := info.Sys().(*syscall.Stat_t), old.Sys().(*syscall.Stat_t)
	if was.Nlink > 1 || (is.Uid != was.Uid || is.Gid != was.Gid) && heir.Chown(int(was.Uid), int(was.Gid)) != nil {
		return false
	}
	_ = heir.Chmod(old.Mode()) // undoes the umask, on file systems that have modes
	return true
}
