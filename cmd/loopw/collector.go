package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// Nearly all that one file allocates stays alive until its verdict, so up to
// the heap that the input calls for, collecting costs more than it saves.
const (
	heapPerByte                       = 80
	leastUncollected, mostUncollected = 96 << 20, 768 << 20
	// softLimit makes the collector work harder before memory gets scarce.
	softLimit = 1536 << 20
	// largeInput is the size from which huge pages repay the collection that sets them up.
	largeInput = 128 << 10
)

// tuneCollector puts off the first collection for an input of that size, unless the user tunes the collector.
func tuneCollector(size int64) {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	const smallestHeap = 4 << 20 // the runtime's, which the percentage scales
	heap := int(min(max(heapPerByte*size, leastUncollected), mostUncollected))
	if size >= largeInput {
		debug.SetGCPercent(-1)
		preferHugePages(min(3*heap, mostUncollected))
	}
	debug.SetGCPercent(100 * (heap / smallestHeap))
	runtime.AddCleanup(new([32]byte), func(struct{}) {
		debug.SetGCPercent(200)
		debug.SetMemoryLimit(softLimit)
	}, struct{}{})
}
