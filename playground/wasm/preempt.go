//go:build js && wasm

package main

import _ "unsafe" // for go:linkname

var calls uint //nolint:unused // as preempt

// preempt makes deep recursion possible. A browser gives a worker a stack of a few thousand
// calls, and an ordinary search for a counterexample goes deeper. But Go keeps its frames in
// its own memory, and drops the browser's whenever it preempts a goroutine, which in
// WebAssembly it never does by itself. So the Makefile has the compiler call this at the
// start of each of loopw's functions, with -d=maymorestack.
//
//go:nosplit
func preempt() { //nolint:unused // the compiler inserts the calls
	if calls++; calls%1024 == 0 {
		mayMoreStackPreempt()
	}
}

// mayMoreStackPreempt is the runtime's own hook for that flag, which preempts at every call.
//
//go:linkname mayMoreStackPreempt runtime.mayMoreStackPreempt
func mayMoreStackPreempt()
