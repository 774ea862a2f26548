package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

const (
	heapPerByte                       = 80
	leastUncollected, mostUncollected = 96 << 20, 768 << 20
	// softLimit makes the collector work harder before memory gets scarce.
	softLimit = 1536 << 20
	// largeInput is the size from which huge pages repay the collection that sets them up.
	largeInput = 128 << 10
)

// tuneCollector puts off the first collection until the heap is what the largest
// of the files calls for, unless the user tunes the collector. Nearly all that a
// file allocates lives until its verdict, so this saves over a third of the CPU
// time on 5,000 procedures, and on 20,000.
func tuneCollector(paths []string) {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	const smallestHeap = 4 << 20 // the runtime's, which the percentage scales
	size := largestFile(paths)
	heap := int(min(max(heapPerByte*size, leastUncollected), mostUncollected))
	if size >= largeInput {
		debug.SetGCPercent(-1)
		preferHugePages(min(3*heap, mostUncollected))
	}
	debug.SetGCPercent(100 * (heap / smallestHeap))
	runtime.AddCleanup(new([32]byte), func(struct{}) { // at the first collection
		debug.SetGCPercent(200)
		debug.SetMemoryLimit(softLimit)
	}, struct{}{})
}

func largestFile(paths []string) (size int64) {
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			size = max(size, info.Size())
		}
	}
	return size
}
