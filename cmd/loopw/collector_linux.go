package main

import (
	"runtime"

	"golang.org/x/sys/unix"
)

// preferHugePages asks for huge pages under the next bytes of the heap, which
// the runtime has no setting for. That saves over a fifth of the time on 5,000
// procedures. The bytes are not touched, so they cost no memory yet.
func preferHugePages(bytes int) {
	for _, resource := range []int{unix.RLIMIT_AS, unix.RLIMIT_DATA} { // these count untouched bytes too
		var limit unix.Rlimit
		if unix.Getrlimit(resource, &limit) != nil || limit.Cur != unix.RLIM_INFINITY {
			return
		}
	}
	_ = unix.Madvise(make([]byte, bytes), unix.MADV_HUGEPAGE) // only advice
	// A collection hands the bytes back to the allocator.
	runtime.GC()
}
