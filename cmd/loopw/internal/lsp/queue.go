package lsp

import (
	"context"
	"sync"

	"github.com/sourcegraph/jsonrpc2"
)

// work computes the answer to a request.
type work func() (result any, err error)

// slowWork is work that holds up no other, and ends soon once the client is leaving.
type slowWork work

// queue works on requests in order, while the server reads on and so can see one cancelled.
type queue struct {
	unanswered sync.WaitGroup
	// leaving is closed by the first drain.
	leaving chan struct{}
	leave   sync.Once

	mutex   sync.Mutex
	cancels map[jsonrpc2.ID]context.CancelFunc
	last    chan struct{} // closed when the latest work has ended
}

// add calls reply once: with the outcome of the work, or as soon as the request is
// cancelled. Work that has begun cannot be interrupted, and runs on unheeded.
func (q *queue) add(id jsonrpc2.ID, do work, inTurn bool, reply func(result any, err error)) {
	ctx, cancel := context.WithCancel(context.Background())
	q.mutex.Lock()
	var before chan struct{}
	done := make(chan struct{})
	if q.cancels[id] = cancel; inTurn {
		before, q.last = q.last, done
	}
	q.mutex.Unlock()

	q.unanswered.Add(1)
	finish := func(result any, err error) {
		q.mutex.Lock()
		delete(q.cancels, id)
		q.mutex.Unlock()
		reply(result, err)
		q.unanswered.Done()
	}
	disarm := context.AfterFunc(ctx, func() {
		finish(nil, &jsonrpc2.Error{Code: codeRequestCancelled, Message: "the request was cancelled"})
	})
	go func() {
		defer close(done)
		if before != nil {
			<-before
		}
		if ctx.Err() != nil {
			return
		}
		if result, err := do(); disarm() {
			finish(result, err)
		}
	}()
}

// cancel does nothing to a request that has been answered.
func (q *queue) cancel(id jsonrpc2.ID) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	if cancel := q.cancels[id]; cancel != nil {
		cancel()
	}
}

// drain waits until every request has been answered.
func (q *queue) drain() {
	q.leave.Do(func() { close(q.leaving) })
	q.unanswered.Wait()
}
