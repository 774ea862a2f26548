// Package lifetime tells when a process that is not our child ends.
package lifetime

import (
	"context"
	"time"
)

const interval = 250 * time.Millisecond

// AfterExit calls then, in a goroutine, once the process is not running, unless ctx ends first.
func AfterExit(ctx context.Context, pid int, then func()) {
	go func() {
		for ticks := time.Tick(interval); Running(pid); {
			select {
			case <-ctx.Done():
				return
			case <-ticks:
			}
		}
		then()
	}()
}
