package lsp

import (
	"net/url"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/loopw/loopw/internal/input/load"
)

// document is one state of an editor's buffer. It never changes.
type document struct {
	uri     documentURI
	version int
	content string
	// path is empty for a buffer that is no file's, and resolved is path without links.
	path, resolved string
}

func newDocument(uri documentURI, version int, content string) *document {
	d := &document{uri: uri, version: version, content: content, path: uri.path()}
	if d.path != "" {
		d.resolved = resolve(d.path)
	}
	return d
}

func (d *document) isTheory() bool { return load.HasExtension(string(d.uri), ".theory") }

// resolve returns the one name of a file, which need not exist yet.
func resolve(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	if folder, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil {
		return filepath.Join(folder, filepath.Base(path))
	}
	return path
}

// path returns the file that the URI names, or "".
func (uri documentURI) path() string {
	u, err := url.Parse(string(uri))
	switch {
	case err != nil || u.Scheme != "file" || u.Path == "":
		return ""
	case runtime.GOOS != "windows":
		return filepath.Clean(u.Path)
	case u.Host != "":
		return filepath.Clean("//" + u.Host + u.Path)
	}
	return filepath.Clean(strings.TrimPrefix(u.Path, "/"))
}

// fileURI takes an absolute path.
func fileURI(path string) documentURI {
	u := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}
	return documentURI(u.String())
}
