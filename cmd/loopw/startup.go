// The number of jobs is fixed at the start, so nothing need watch the number of cores.
//go:debug updatemaxprocs=0

package main

import (
	"context"
	"os"
	"slices"
	"sync"

	"github.com/loopw/loopw/internal/input/load"
)

// runContext is ended by a signal. Listening for one, and tuning the collector,
// each start threads, which would be a tenth of the time to certify a small file.
// So they are put off until something waits on the context, as all that starts
// a solver does. Before that a signal ends the process, which has nothing to tidy.
type runContext struct {
	context.Context
	prepare func()
}

func (c runContext) Done() <-chan struct{} {
	c.prepare()
	return c.Context.Done()
}

func newRunContext(commandLine []string) context.Context {
	ctx, cancel := context.WithCancelCause(context.Background())
	size := largestFile(commandLine[1:])
	prepare := sync.OnceFunc(func() {
		tuneCollector(size)
		cancelOnSignal(cancel)
	})
	if !certifies(commandLine) || size >= largeInput || slices.Contains(commandLine, load.Standard) {
		prepare()
	}
	return runContext{ctx, prepare}
}

func certifies(commandLine []string) bool {
	return len(commandLine) > 1 && commandLine[1] == "certify" && impliedCommand(commandLine[0]) == ""
}

func largestFile(args []string) (size int64) {
	for _, arg := range args {
		if info, err := os.Stat(arg); err == nil {
			size = max(size, info.Size())
		}
	}
	return size
}

// growStack has the stack grown once, while it holds no frame to speak of. Growing
// it step by step reads the tables of each function on it, at a page fault each.
// It is called with a negative index, so the frame is reserved and never touched.
//
//go:noinline
func growStack(index int) byte {
	if index < 0 {
		return 0
	}
	var frame [20 << 10]byte
	frame[index] = 1
	return frame[len(frame)-1-index]
}
