// Package reading gives the front end what it may not import.
package reading

import (
	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/solvers/builtin"
)

// Full reads the whole language. Every tool reads with it.
var Full = frontend.Reader{NewTheory: builtin.NewTheory}
