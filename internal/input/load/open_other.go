//go:build !unix

package load

import "os"

func open(path string) (*os.File, error) { return os.Open(path) }
