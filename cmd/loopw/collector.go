package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

const (
	// uncollected is the heap up to which collecting costs more than it saves:
	// nearly all that one file allocates stays alive until its verdict.
	uncollected = 96 << 20
	// softLimit makes the collector work harder before memory gets scarce.
	softLimit = 1536 << 20
)

// tuneCollector puts off the first collection, unless the user tunes the collector.
func tuneCollector() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	const smallestHeap = 4 << 20 // the runtime's, which the percentage scales
	debug.SetGCPercent(100 * uncollected / smallestHeap)
	runtime.AddCleanup(new([32]byte), func(struct{}) {
		debug.SetGCPercent(200)
		debug.SetMemoryLimit(softLimit)
	}, struct{}{})
}
