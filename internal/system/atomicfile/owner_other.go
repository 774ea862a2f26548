//go:build !unix

package atomicfile

import (
	"io/fs"
	"os"
)

// succeeds cannot see a file's other names or its owner here, so none is replaced by another.
func succeeds(*os.File, fs.FileInfo) bool { return false }
