package fault

import (
	"errors"
	"io"
	"testing"
)

func TestGuard(t *testing.T) {
	err := Guard("a.loop", func() error { panic("lost") })
	if !errors.Is(err, ErrInternal) || err.Error() != "a.loop: internal error: panic: lost" {
		t.Errorf("a panic gave %v", err)
	}
	if err := Guard("a.loop", func() error { return io.EOF }); !errors.Is(err, io.EOF) || errors.Is(err, ErrInternal) {
		t.Errorf("an error gave %v", err)
	}
}
