package smt

import (
	"context"
	"time"
)

// longestTrial is how long a process on trial may stay silent.
const longestTrial = time.Minute

// awaitTrial settles a doubt. A solver that echoed only after its input was ended
// may read all of its input first, or may just be slow to start. So once, another
// process is asked for an echo with its input left open, and if that comes, however
// late, the solver is interactive. A query waits for it about as long as the first
// process took, and for at most half of its time.
func (p *pool) awaitTrial(ctx context.Context) {
	p.mutex.Lock()
	if p.manner == batch && p.trial == nil {
		var end context.CancelFunc
		p.trial, end = context.WithTimeout(context.Background(), p.firstEcho+queryPatience)
		go func() {
			defer end()
			p.try()
		}()
	}
	trial := p.trial
	p.mutex.Unlock()
	if trial == nil {
		return
	}
	if deadline, limited := ctx.Deadline(); limited {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Until(deadline)/2)
		defer cancel()
	}
	select {
	case <-trial.Done():
	case <-ctx.Done():
	}
}

func (p *pool) try() {
	c, err := p.take()
	if err != nil {
		return // the next query reports it
	}
	timer := time.AfterFunc(longestTrial, c.process.Stop)
	c.greet()
	p.release(c, timer.Stop() && c.reusable())
}

// greet asks a new process for an echo, as if it were interactive.
func (c *client) greet() {
	marker, command := c.echo()
	c.process.Send(command)
	first, err := c.read()
	c.manner, c.echoes = interactive, err == nil && first.Text() == marker
}
