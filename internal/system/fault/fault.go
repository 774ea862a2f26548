// Package fault keeps a fault of loopw on one file from ending the work on the others.
package fault

import (
	"errors"
	"fmt"
)

// ErrInternal marks a fault of loopw itself.
var ErrInternal = errors.New("internal error")

// In returns the internal error that was met in the file at path.
func In(path string, cause error) error { return fmt.Errorf("%s: %w: %w", path, ErrInternal, cause) }

// Guard does some work on the file at path. A panic becomes its error.
func Guard(path string, work func() error) (err error) {
	defer func() {
		if reason := recover(); reason != nil {
			err = In(path, fmt.Errorf("panic: %v", reason))
		}
	}()
	return work()
}
