package dispatch

import (
	"context"
	"slices"
	"sync"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers"
)

// cache has identical obligations solved once. The zero value is empty.
type cache struct {
	mutex sync.Mutex
	// When recent is full it becomes older, so a long-lived server stays bounded.
	recent, older map[identity]*entry
}

const generation = 30_000

type entry struct {
	problem   solvers.Problem // keeps alive what the identity points to
	variables []*logic.Var
	ready     chan struct{}
	result    Result
}

// once returns the result of solve, for this obligation or for an identical one.
func (c *cache) once(ctx context.Context, problem solvers.Problem, known knowledge, solve func() Result) Result {
	key, variables := identify(problem, known)
	for {
		e, first := c.claim(key, &entry{problem: problem, variables: variables, ready: make(chan struct{})})
		if first {
			if e.result = solve(); !lasting(e.result) {
				c.forget(key)
			}
			close(e.ready)
			return e.result
		}
		select {
		case <-ctx.Done():
			return cancelled()
		case <-e.ready:
			if !e.result.cancelled {
				return e.resultFor(variables)
			}
		}
	}
}

// lasting reports whether asking again would be in vain.
func lasting(r Result) bool {
	crashed := slices.ContainsFunc(r.Answers, func(a Unsettled) bool { return a.Outcome == solvers.Failed })
	return r.Status != Open || !r.cancelled && !crashed
}

// claim returns the entry for key, which is the one offered if there was none.
func (c *cache) claim(key identity, offered *entry) (e *entry, first bool) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if e = c.recent[key]; e != nil {
		return e, false
	}
	if e = c.older[key]; e == nil {
		e = offered
	}
	if c.recent == nil || len(c.recent) >= generation {
		c.older, c.recent = c.recent, map[identity]*entry{}
	}
	c.recent[key] = e
	return e, e == offered
}

func (c *cache) forget(key identity) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	delete(c.recent, key)
	delete(c.older, key)
}

// resultFor returns the result with its counterexample in other variables.
func (e *entry) resultFor(variables []*logic.Var) Result {
	result := e.result
	if result.Status == Refuted && variables != nil {
		result.Values = make(logic.Valuation, len(variables))
		for i, v := range variables {
			result.Values[v] = e.result.Values[e.variables[i]]
		}
	}
	return result
}
