// Package parallel works on items at once, and keeps their order.
package parallel

import (
	"context"
	"iter"
	"sync/atomic"

	"golang.org/x/sync/semaphore"
)

// lead is how many results may wait for an earlier, slower one.
const lead = 512

// Map yields work(item) for each item in order, with at most jobs under way.
// It stops, without waiting for those, when ctx ends or the loop is left.
// A single item is worked on in place, since starting a thread may take longer.
func Map[In, Out any](ctx context.Context, jobs int, items []In, work func(context.Context, In) Out) iter.Seq[Out] {
	return func(yield func(Out) bool) {
		if len(items) == 1 {
			if result := work(ctx, items[0]); ctx.Err() == nil {
				yield(result)
			}
			return
		}
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		results := make([]chan Out, min(len(items), jobs+lead))
		for i := range results {
			results[i] = make(chan Out, 1)
		}
		room := semaphore.NewWeighted(int64(len(results)))
		var next atomic.Int64
		for range min(jobs, len(items)) {
			go func() {
				for room.Acquire(ctx, 1) == nil {
					i := int(next.Add(1)) - 1
					if i >= len(items) {
						return
					}
					results[i%len(results)] <- work(ctx, items[i])
				}
			}()
		}
		for i := range items {
			select {
			case <-ctx.Done():
				return
			case result := <-results[i%len(results)]:
				if room.Release(1); ctx.Err() != nil || !yield(result) {
					return
				}
			}
		}
	}
}
