package lsp

import (
	"os"
	"slices"

	"github.com/loopw/loopw/internal/input/load"
)

// buffers is the open documents at one time, and the paths of the theories for every program.
type buffers struct {
	documents map[documentURI]*document
	theories  []string
}

// holding returns the buffer that stands for a file, or nil.
func (b buffers) holding(resolved string) (found *document) {
	for _, d := range b.documents {
		if d.resolved == resolved && (found == nil || d.uri < found.uri) {
			found = d
		}
	}
	return found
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
func (b buffers) inputs(d *document) []input {
	own := input{path: d.path, resolved: d.resolved, open: d}
	program, sidecar := own, own
	if d.isTheory() {
		program = b.beside(d, ".loop")
	} else {
		sidecar = b.beside(d, ".theory")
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
	for _, path := range b.theories {
		theory, _ := b.look(path)
		add(theory)
	}
	add(sidecar)
	return append(inputs, program)
}

// beside returns the file of the same name with another extension, or the zero input.
func (b buffers) beside(d *document, extension string) input {
	if d.path != "" {
		for _, path := range load.Beside(d.path, extension) {
			if found, exists := b.look(path); exists && found.resolved != d.resolved {
				return found
			}
		}
	}
	return input{}
}

func (b buffers) look(path string) (found input, exists bool) {
	found = input{path: path, resolved: resolve(path)}
	if found.open = b.holding(found.resolved); found.open != nil {
		return found, true
	}
	info, err := os.Stat(path)
	if err == nil {
		found.size, found.modified, found.mode = info.Size(), info.ModTime().UnixNano(), info.Mode()
	}
	return found, !load.Absent(err)
}
