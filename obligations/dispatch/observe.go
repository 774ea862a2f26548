package dispatch

import "context"

type observerKey struct{}

// WithObserver returns a context under which Discharge passes each result to
// observe as soon as it has it, from any goroutine. What the context leaves no
// time for is not passed on.
func WithObserver(ctx context.Context, observe func(number int, result Result)) context.Context {
	return context.WithValue(ctx, observerKey{}, observe)
}

// record keeps the result at an index, and tells the observer of one that is final.
func (b *batch) record(i int, result Result) {
	b.results[i] = result
	if b.observe != nil && result.final() && (result.Attempt == nil || !result.cancelled) {
		b.observe(i+1, result)
	}
}
