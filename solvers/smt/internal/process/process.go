// Package process runs a solver as a child that can always be ended.
package process

import (
	"io"
	"os"
	"os/exec"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

const (
	keptComplaint = 2048
	// lastWords is how long a process that has closed its output gets to exit,
	// and how long its own children may hold its standard error after that.
	lastWords = 200 * time.Millisecond
)

// Process is a running solver. It is safe for concurrent use.
type Process struct {
	command   *exec.Cmd
	in, out   *os.File
	complaint head
	turn      sync.Mutex
	written   chan struct{} // closed when all that was sent has been written
	exited    chan struct{}
	stop      sync.Once
	overgrown atomic.Bool
}

// Start runs a program, without a shell.
func Start(program string, args []string) (*Process, error) {
	childIn, in, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer childIn.Close()
	out, childOut, err := os.Pipe()
	if err != nil {
		in.Close()
		return nil, err
	}
	defer childOut.Close()

	p := &Process{command: exec.Command(program, args...), in: in, out: out, exited: make(chan struct{})}
	p.command.Stdin, p.command.Stdout, p.command.Stderr = childIn, childOut, &p.complaint
	p.command.SysProcAttr, p.command.WaitDelay = attributes(), lastWords
	// Else glibc hands Z3's tables back at a reset, and the next query faults them in again.
	p.command.Env = append([]string{"MALLOC_MMAP_THRESHOLD_=33554432", "MALLOC_TRIM_THRESHOLD_=67108864"}, os.Environ()...)
	started := make(chan error)
	go p.supervise(started)
	if err := <-started; err != nil {
		in.Close()
		out.Close()
		return nil, err
	}
	return p, nil
}

func (p *Process) supervise(started chan<- error) {
	// Linux kills the child when the thread that started it ends, so keep the thread.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	defer close(p.exited)
	if err := p.command.Start(); err != nil {
		started <- err
		return
	}
	started <- nil
	_ = p.command.Wait() // Epitaph reads the outcome from ProcessState
	killChildren(p.command.Process.Pid)
}

// Read reads the solver's standard output.
func (p *Process) Read(buffer []byte) (int, error) { return p.out.Read(buffer) }

// Send writes to the solver without waiting for it, since it may never read.
// A failed write shows as the end of its output, or as its silence.
func (p *Process) Send(text string) {
	p.inTurn(func() { _, _ = io.WriteString(p.in, text) })
}

// EndInput closes the solver's standard input after all that was sent.
func (p *Process) EndInput() { p.inTurn(func() { p.in.Close() }) }

func (p *Process) inTurn(write func()) {
	p.turn.Lock()
	defer p.turn.Unlock()
	before, done := p.written, make(chan struct{})
	p.written = done
	go func() {
		defer close(done)
		if before != nil {
			<-before
		}
		write()
	}()
}

// Stop kills the solver and its children, and waits for it.
func (p *Process) Stop() {
	p.stop.Do(func() {
		select {
		case <-p.exited:
		default:
			killChildren(p.command.Process.Pid)
			_ = p.command.Process.Kill() // it fails only if the process has just ended
			<-p.exited
		}
		p.in.Close()
		p.out.Close()
	})
}

// Epitaph stops a solver whose output has ended, and returns how it ended and
// the start of its standard error.
func (p *Process) Epitaph() (status, complaint string) {
	select {
	case <-p.exited:
	case <-time.After(lastWords):
	}
	p.Stop()
	return p.command.ProcessState.String(), string(p.complaint)
}

// head keeps the start of what is written to it.
type head []byte

func (h *head) Write(text []byte) (int, error) {
	*h = append(*h, text[:min(len(text), keptComplaint-len(*h))]...)
	return len(text), nil
}
