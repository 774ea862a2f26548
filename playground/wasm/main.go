//go:build js && wasm

// Command wasm is loopw as the playground's worker runs it.
package main

import (
	"context"
	"syscall/js"

	"github.com/loopw/loopw/playground/internal/service"
)

// main gives the worker a function loopw(request, reply), with both messages in JSON.
func main() {
	js.Global().Set("loopw", js.FuncOf(func(_ js.Value, args []js.Value) any {
		request, reply := args[0].String(), args[1]
		// A callback that waits for a timer would block the event loop that the timer needs.
		go func() { reply.Invoke(string(service.Answer(context.Background(), []byte(request)))) }()
		return nil
	}))
	select {}
}
