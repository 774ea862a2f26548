package process

import "time"

// memoryInterval is short enough that a solver passes its limit by little.
const memoryInterval = 50 * time.Millisecond

// LimitMemory stops the solver if it holds more than mib, until lift is called.
// It watches what is in use. A resource limit would count what is only reserved,
// and the runtimes of Java and Node reserve gigabytes as they start.
func (p *Process) LimitMemory(mib int) (lift func()) {
	lifted := make(chan struct{})
	go func() {
		for ticks := time.Tick(memoryInterval); ; {
			select {
			case <-lifted:
				return
			case <-ticks:
			}
			if residentMiB(p.command.Process.Pid) > mib {
				p.overgrown.Store(true)
				p.Stop()
				return
			}
		}
	}()
	return func() { close(lifted) }
}

// Overgrown reports whether the solver was stopped for its memory.
func (p *Process) Overgrown() bool { return p.overgrown.Load() }
