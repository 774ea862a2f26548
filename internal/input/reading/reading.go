// Package reading gives the front end what it may not import.
package reading

import (
	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/internal/input/load"
	"github.com/loopw/loopw/solvers/builtin"
)

// Full reads the whole language. Every tool reads with it.
var Full = frontend.Reader{NewTheory: builtin.NewTheory, Files: load.Disk{}}

// From is Full with other files to import. They may be nil, for a program that is in no file.
func From(files load.Files) frontend.Reader {
	return frontend.Reader{NewTheory: Full.NewTheory, Files: files}
}
