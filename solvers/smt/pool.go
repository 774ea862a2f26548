package smt

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/smt/internal/encode"
	"github.com/loopw/loopw/solvers/smt/internal/process"
	"github.com/loopw/loopw/solvers/smt/internal/reply"
)

func newPool(s spec) *pool {
	return &pool{spec: s, memoryMiB: DefaultMemoryMiB, manner: s.manner, running: map[*client]bool{}}
}

// pool is a solver: the processes of one program.
type pool struct {
	spec      spec
	memoryMiB int

	mutex   sync.Mutex
	manner  manner
	idle    []*client
	running map[*client]bool // nil once closed
	// firstEcho is how long a process that was taken for batch took to echo.
	firstEcho time.Duration
	trial     context.Context // nil until awaitTrial starts one, and done when it is not worth waiting for
}

func (p *pool) Name() string { return p.spec.name }

func (p *pool) Session(theory *logic.Theory) solvers.Session {
	return &session{pool: p, encoder: encode.Encoder{Theory: theory}}
}

func (p *pool) TakenOnItsWord() {}

func (p *pool) Version(ctx context.Context) (version string, err error) {
	err = p.with(ctx, func(c *client) error {
		version, err = c.version()
		return err
	})
	if err != nil {
		return "", fmt.Errorf("%s %w", p.spec.name, err)
	}
	return version, nil
}

// Warm makes a process ready for a problem, and reports whether one is waiting.
// Solvers put off much of their start-up until the first query.
func (p *pool) Warm(ctx context.Context) bool {
	var kept bool
	err := p.with(ctx, func(c *client) (err error) {
		if !c.queried {
			_, _, err = c.check(encode.Query{Text: "(set-logic QF_LIA)\n(declare-const x Int)\n(assert (< x 0))\n(check-sat)\n"})
		}
		kept = c.reusable()
		return err
	})
	return err == nil && kept
}

func (p *pool) Close() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for c := range p.running {
		c.process.Stop()
	}
	p.idle, p.running = nil, nil
}

// with lends a process to talk, and kills it if ctx ends first.
// It keeps only one with which all went well.
func (p *pool) with(ctx context.Context, talk func(*client) error) error {
	p.awaitTrial(ctx)
	for ctx.Err() == nil {
		c, err := p.take()
		if err != nil {
			return err
		}
		disarm := context.AfterFunc(ctx, c.process.Stop)
		lift := c.process.LimitMemory(p.memoryMiB)
		err = talk(c)
		lift()
		alive := disarm()
		if err != nil && c.process.Overgrown() || errors.Is(err, errMemory) && p.spec.memoryFlag != "" {
			err = fmt.Errorf("%w (the limit is %d MiB: --solver-memory raises it)", errMemory, p.memoryMiB)
		}
		p.release(c, alive && err == nil && c.reusable())
		if err == nil || alive && !errors.Is(err, errStale) {
			return err
		}
	}
	return fmt.Errorf("did not answer in time: %w", ctx.Err())
}

func (p *pool) take() (*client, error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.running == nil {
		return nil, errors.New("has been closed")
	}
	if last := len(p.idle) - 1; last >= 0 {
		c := p.idle[last]
		p.idle = p.idle[:last]
		return c, nil
	}
	args := p.spec.args
	if p.spec.memoryFlag != "" {
		args = append(slices.Clip(args), p.spec.memoryFlag+strconv.Itoa(p.memoryMiB))
	}
	started, err := process.Start(p.spec.program, args)
	if err != nil {
		return nil, fmt.Errorf("could not be started: %w", err)
	}
	c := &client{process: started, replies: reply.NewReader(started), manner: p.manner}
	p.running[c] = true
	return c, nil
}

func (p *pool) release(c *client, keep bool) {
	if !keep {
		c.process.Stop()
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if c.echoes && p.manner != interactive {
		p.manner, p.firstEcho = c.manner, max(p.firstEcho, c.silence)
	}
	if keep && p.running != nil {
		p.idle = append(p.idle, c)
	} else {
		delete(p.running, c)
	}
}
