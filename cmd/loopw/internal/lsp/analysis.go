package lsp

import (
	"context"
	"maps"
	"sync"
	"sync/atomic"
	"time"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/obligations/dispatch"
)

const (
	// firstNews is how long a quick verdict may take without "pending" flickering before it.
	firstNews = 50 * time.Millisecond
	// laterNews is how often the results of a slow one are published.
	laterNews = 200 * time.Millisecond
)

// analysis is the work on one state of a document and of the files read with it.
type analysis struct {
	*document
	inputs  []input
	overlay *overlay
	// indexed is true once the overlay has been asked for all the imports.
	indexed atomic.Bool
	cancel  context.CancelFunc
	// index infers at the first call.
	index func() *index
	// done is closed when the work has ended, finished or not.
	done chan struct{}

	mutex    sync.Mutex
	progress progress
}

// progress is how far an analysis has come.
type progress struct {
	index *index // nil until inferred
	// results are by number. An obligation that has none is pending.
	results map[int]dispatch.Result
	// doubted are those that wait for guesses and runs. Only the report tells of them.
	doubted map[int]bool
	report  *loopw.Report // nil until the work has ended
	// finished is true if it was not cancelled.
	finished bool
}

func newAnalysis(d *document, inputs []input, open buffers, cancel context.CancelFunc) *analysis {
	a := &analysis{document: d, inputs: inputs, overlay: newOverlay(open), cancel: cancel, done: make(chan struct{}),
		progress: progress{results: map[int]dispatch.Result{}, doubted: map[int]bool{}}}
	a.index = sync.OnceValue(func() *index {
		defer a.indexed.Store(true)
		return newIndex(d, inputs, a.overlay)
	})
	return a
}

// importsChanged takes any buffer for an import until it is known which are.
func (a *analysis) importsChanged(now buffers) bool {
	return !a.indexed.Load() && !maps.Equal(a.overlay.documents, now.documents) || a.overlay.changed(now)
}

func (a *analysis) update(change func(*progress)) {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	change(&a.progress)
}

func (a *analysis) snapshot() progress {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	return progress{a.progress.index, maps.Clone(a.progress.results), maps.Clone(a.progress.doubted), a.progress.report, a.progress.finished}
}

// certify does the work. Inference cannot be interrupted, so it first waits for
// the stale analysis: a burst of keystrokes then costs two, however long it is.
func (a *analysis) certify(ctx context.Context, certifier *loopw.Certifier, stale *analysis) {
	defer close(a.done)
	if stale != nil {
		<-stale.done
	}
	if ctx.Err() != nil {
		return
	}
	report := new(loopw.Report)
	defer a.update(func(p *progress) { p.report, p.finished = report, ctx.Err() == nil })
	defer guard(&report.Err)
	x := a.index()
	a.update(func(p *progress) { p.index = x })
	if x.unread == nil {
		report = certifier.CertifyUnit(dispatch.WithObserver(ctx, func(number int, result dispatch.Result) {
			if unproved(result) && x.Sketch.Doubts(x.Obligations[number-1]) {
				a.update(func(p *progress) { p.doubted[number] = true })
			} else {
				a.update(func(p *progress) { p.results[number] = result })
			}
		}), x.Unit)
	}
}

func unproved(result dispatch.Result) bool {
	return result.Status == dispatch.Open || result.Status == dispatch.Refuted
}

// announce publishes the diagnostics as they change, until the work ends.
func (a *analysis) announce(ctx context.Context, publish func([]diagnostic)) {
	var shown *progress
	for wait := firstNews; shown == nil || shown.report == nil; wait = laterNews {
		select {
		case <-a.done:
		case <-time.After(wait):
		}
		if ctx.Err() != nil {
			return
		}
		now := a.snapshot()
		if shown == nil || now.index != shown.index || len(now.results) != len(shown.results) || now.report != nil {
			publish(now.diagnostics(a.isTheory()))
		}
		shown = &now
	}
}
