package lsp

import (
	"context"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/internal/input/load"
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

// refresh replaces each analysis of which an input has changed.
func (w *workspace) refresh() {
	for uri, d := range w.documents {
		inputs, stale := w.inputs(d), w.analyses[uri]
		if stale != nil && slices.Equal(stale.inputs, inputs) {
			continue
		}
		ctx, cancel := context.WithCancel(w.ctx)
		a := newAnalysis(d, inputs, cancel)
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

// input is a file in one state: equal inputs have the same text. The zero
// value is the empty program.
type input struct {
	path, resolved string
	// open is the editor's buffer, which stands for the file. If there is none,
	// the rest describes the file on disk.
	open           *document
	size, modified int64
	mode           os.FileMode
}

// inputs returns the theories of a document and then its program. A theory is
// read with the program beside it, since they share their definitions.
func (w *workspace) inputs(d *document) []input {
	own := input{path: d.path, resolved: d.resolved, open: d}
	program, sidecar := own, own
	if d.isTheory() {
		program = w.beside(d, ".loop")
	} else {
		sidecar = w.beside(d, ".theory")
	}
	var inputs []input
	add := func(theory input) {
		same := func(other input) bool { return other.resolved != "" && other.resolved == theory.resolved }
		if theory.resolved == own.resolved && theory != (input{}) {
			theory = own // the file may be open under two names
		}
		if theory != (input{}) && !same(program) && !slices.ContainsFunc(inputs, same) {
			inputs = append(inputs, theory)
		}
	}
	for _, path := range w.theories {
		theory, _ := w.look(path)
		add(theory)
	}
	add(sidecar)
	return append(inputs, program)
}

// beside returns the file of the same name with another extension, or the zero input.
func (w *workspace) beside(d *document, extension string) input {
	if d.path != "" {
		for _, path := range load.Beside(d.path, extension) {
			if found, exists := w.look(path); exists && found.resolved != d.resolved {
				return found
			}
		}
	}
	return input{}
}

func (w *workspace) look(path string) (found input, exists bool) {
	found = input{path: path, resolved: resolve(path)}
	for _, d := range w.documents {
		if d.resolved == found.resolved && (found.open == nil || d.uri < found.open.uri) {
			found.open = d
		}
	}
	if found.open != nil {
		return found, true
	}
	info, err := os.Stat(path)
	if err == nil {
		found.size, found.modified, found.mode = info.Size(), info.ModTime().UnixNano(), info.Mode()
	}
	return found, !load.Absent(err)
}
