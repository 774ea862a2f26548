package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// interruption is the signal that cancelled a command.
type interruption struct{ signal syscall.Signal }

func (i interruption) Error() string { return i.signal.String() }

// exitCode is what a shell reports of a process that the signal killed.
func (i interruption) exitCode() int { return 128 + int(i.signal) }

// grace is how long a command has to end its solvers and save its work.
const grace = 3 * time.Second

// interruptible returns a context that Ctrl-C, SIGTERM or a hang-up ends, with an interruption for its cause.
func interruptible(parent context.Context) context.Context {
	ctx, cancel := context.WithCancelCause(parent)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP)
	// A write to a closed pipe then fails, where it would end the process with its solvers running.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	go func() {
		number, _ := (<-signals).(syscall.Signal)
		cancel(interruption{number})
		time.Sleep(grace)
		os.Exit(interruption{number}.exitCode())
	}()
	return ctx
}
