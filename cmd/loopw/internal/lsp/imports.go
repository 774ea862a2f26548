package lsp

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"github.com/loopw/loopw/internal/input/load"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/internal/system/atomicfile"
	"github.com/loopw/loopw/std"
)

// overlay gives a program the files that it imports: the editor's buffers, and else the
// disk. It remembers each path that was asked for, found or not. It is safe for concurrent use.
type overlay struct {
	buffers
	disk load.Once

	mutex sync.Mutex
	asked map[string]input
}

func newOverlay(b buffers) *overlay { return &overlay{buffers: b, asked: map[string]input{}} }

// Resolve notes the state of the file before it is read, so that no change goes unnoticed.
func (o *overlay) Resolve(path string) (string, fs.FileInfo, error) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	found, _ := o.look(path)
	if _, before := o.asked[path]; !before {
		o.asked[path] = found
	}
	if found.open != nil {
		return found.resolved, nil, nil
	}
	return o.disk.Resolve(path)
}

func (o *overlay) Read(resolved string) (source.Input, error) {
	if d := o.holding(resolved); d != nil {
		return source.Input{Path: resolved, Data: []byte(d.content)}, nil
	}
	return o.disk.Read(resolved)
}

// changed reports whether a file that was asked for is now another.
func (o *overlay) changed(now buffers) bool {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	for path, then := range o.asked {
		if found, _ := now.look(path); found != then {
			return true
		}
	}
	return false
}

// libraryFolder holds a copy of the standard library, since an editor can show only what is in a file.
var libraryFolder = sync.OnceValues(func() (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	digest := sha256.New()
	for _, name := range std.Names() {
		text, _ := std.Text(name)
		digest.Write(text)
	}
	folder := filepath.Join(cache, "loopw", fmt.Sprintf("library-%.6x", digest.Sum(nil)))
	err = os.MkdirAll(filepath.Join(folder, std.Prefix), 0o700)
	for _, name := range std.Names() {
		if text, _ := std.Text(name); err == nil {
			err = atomicfile.Write(filepath.Join(folder, name+".loop"), text)
		}
	}
	return folder, err
})

func libraryURI(name string) documentURI {
	folder, err := libraryFolder()
	if err != nil {
		return documentURI("loopw:" + name)
	}
	return fileURI(filepath.Join(folder, name+".loop"))
}

func (x *index) addImported(f *source.File) {
	imported := &file{File: f, uri: fileURI(f.Path), resolved: f.Path}
	if _, imported.library = std.Text(f.Path); imported.library {
		imported.uri = ""
	}
	imported.setBuffer(x.overlay.holding(f.Path))
	x.files = append(x.files, imported)
}
