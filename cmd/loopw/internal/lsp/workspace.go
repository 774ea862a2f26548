package lsp

import (
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/loopw/loopw"
)

// diskInterval is how often the files that are not open are looked at. Not
// every client can watch files for a server.
const diskInterval = time.Second

// workspace keeps an analysis of each open document up to date. It is safe for concurrent use.
type workspace struct {
	ctx       context.Context
	stop      context.CancelFunc
	certifier *loopw.Certifier
	theories  []string

	// The mutex is held while publishing, so that nothing stale follows something new.
	mutex     sync.Mutex
	publish   func(publishDiagnosticsParams)
	documents map[documentURI]*document
	analyses  map[documentURI]*analysis
}

func newWorkspace(ctx context.Context, certifier *loopw.Certifier, theories []string, publish func(publishDiagnosticsParams)) *workspace {
	w := &workspace{certifier: certifier, theories: theories, publish: publish,
		documents: map[documentURI]*document{}, analyses: map[documentURI]*analysis{}}
	w.ctx, w.stop = context.WithCancel(ctx)
	go w.watchDisk()
	return w
}

func (w *workspace) watchDisk() {
	for ticks := time.Tick(diskInterval); ; {
		select {
		case <-w.ctx.Done():
			return
		case <-ticks:
			w.mutex.Lock()
			w.refresh()
			w.mutex.Unlock()
		}
	}
}

func (w *workspace) put(d *document) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.documents[d.uri] = d
	w.refresh()
}

func (w *workspace) close(uri documentURI) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if a := w.analyses[uri]; a != nil {
		a.cancel()
		delete(w.documents, uri)
		delete(w.analyses, uri)
		w.publish(publishDiagnosticsParams{uri, a.version, []diagnostic{}})
		w.refresh()
	}
}

func (w *workspace) content(uri documentURI) (content string, open bool) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if d := w.documents[uri]; d != nil {
		return d.content, true
	}
	return "", false
}

// current returns the analysis of a document as its files are now, or nil if it is not open.
func (w *workspace) current(uri documentURI) *analysis {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.refresh()
	return w.analyses[uri]
}

// snapshot returns the buffers as they are now.
func (w *workspace) snapshot() buffers {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return buffers{maps.Clone(w.documents), w.theories}
}

// refresh replaces each analysis of which an input or an import has changed.
func (w *workspace) refresh() {
	now := buffers{maps.Clone(w.documents), w.theories}
	for uri, d := range w.documents {
		inputs, stale := now.inputs(d), w.analyses[uri]
		if stale != nil && slices.Equal(stale.inputs, inputs) && !stale.importsChanged(now) {
			continue
		}
		ctx, cancel := context.WithCancel(w.ctx)
		a := newAnalysis(d, inputs, now, cancel)
		w.analyses[uri] = a
		if stale != nil {
			stale.cancel()
		}
		go a.certify(ctx, w.certifier, stale)
		go a.announce(ctx, func(list []diagnostic) {
			w.mutex.Lock()
			defer w.mutex.Unlock()
			if ctx.Err() == nil {
				w.publish(publishDiagnosticsParams{uri, d.version, list})
			}
		})
	}
}
