package load

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"github.com/loopw/loopw/internal/source"
)

// Files is where imported files come from.
type Files interface {
	// Resolve returns a path without links for the file at path. Its description is nil if it is not on disk.
	Resolve(path string) (resolved string, info fs.FileInfo, err error)
	// Read takes a path that Resolve has returned.
	Read(resolved string) (source.Input, error)
}

// ErrIrregular refuses a folder, and a pipe or a device, which might never end.
var ErrIrregular = errors.New("it is not a regular file")

// Disk reads a file whenever it is asked for.
type Disk struct{}

// Resolve finds a regular file.
func (Disk) Resolve(path string) (resolved string, info fs.FileInfo, err error) {
	if info, err = os.Stat(path); err != nil {
		return "", nil, err
	} else if !info.Mode().IsRegular() {
		return "", nil, ErrIrregular
	}
	resolved, err = filepath.EvalSymlinks(path)
	return resolved, info, err
}

// Read reads the file.
func (Disk) Read(resolved string) (source.Input, error) { return Read(resolved) }

// Once is a Disk that reads each file once. It is safe for concurrent use.
type Once struct {
	Disk
	files sync.Map // from a path to the function that gives its reading
}

// Read returns what the first call for this path has read.
func (o *Once) Read(resolved string) (source.Input, error) {
	read, _ := o.files.LoadOrStore(resolved, sync.OnceValues(func() (source.Input, error) { return Read(resolved) }))
	return read.(func() (source.Input, error))()
}
