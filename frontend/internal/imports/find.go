package imports

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/input/load"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/std"
)

// stamp is alike for two paths to one file.
type stamp struct{ size, modified int64 }

func stampOf(info fs.FileInfo) stamp { return stamp{info.Size(), info.ModTime().UnixNano()} }

// recognise lets an import find a file that was given.
func (l *Loader) recognise(n *node) {
	if l.Files != nil {
		if resolved, info, err := l.Files.Resolve(n.Path); err == nil {
			l.remember(n, resolved, info)
		}
	}
}

func (l *Loader) remember(n *node, resolved string, info fs.FileInfo) {
	if l.byPath[resolved], n.info = n, info; info != nil {
		l.byStamp[stampOf(info)] = append(l.byStamp[stampOf(info)], n)
	}
}

// find returns the file that an import names, or nil after an error.
func (l *Loader) find(from *node, written *syntax.Import) *node {
	name := written.Path
	fail := func(why, hint string) *node {
		l.errors = append(l.errors, source.Diagnostic{Code: source.BadImport, Span: written.PathSpan,
			Message: fmt.Sprintf(`cannot import "%s": %s`, source.Shorten(name), why), Hint: hint})
		return nil
	}
	switch text, inLibrary := std.Text(name); {
	case inLibrary:
		if l.byPath[name] == nil {
			l.byPath[name] = &node{File: l.Parse(source.Input{Path: name, Data: text}, firstImport(l.open), true), library: true}
		}
		return l.byPath[name]
	case strings.Contains(name, `\`):
		return fail(`its path has a \`, "write / between folders, on every system")
	case path.IsAbs(name) || filepath.VolumeName(name) != "":
		return fail("its path is absolute", "give it from the folder of this file")
	case !load.HasExtension(name, ".loop", ".theory") && strings.HasPrefix(name, std.Prefix):
		return fail("the standard library has no such file",
			cmp.Or(source.DidYouMean(name, slices.Values(std.Names())), "it has "+strings.Join(std.Names(), ", ")))
	case !load.HasExtension(name, ".loop", ".theory"):
		return fail("its name ends in neither .loop nor .theory", cmp.Or(hintForLibrary(name), "write the name of the file in full"))
	case l.Files == nil:
		return fail("this program is in no file, so it can import only the standard library", hintForLibrary(name))
	}
	// Join would cancel ".." against a folder that is a link.
	folder, _ := filepath.Split(from.Path)
	n, err := l.file(folder + filepath.FromSlash(name))
	switch {
	case load.Absent(err):
		return fail("there is no file "+folder+filepath.FromSlash(name), cmp.Or(hintForLibrary(name), "a path starts from the folder of the file that imports it"))
	case err != nil:
		return fail(reason(err), "")
	}
	return n
}

func hintForLibrary(name string) string {
	name = std.Prefix + strings.TrimSuffix(path.Base(name), path.Ext(name))
	if _, found := std.Text(name); found {
		return `the standard library's is "` + name + `"`
	}
	return ""
}

// reason leaves out the system call.
func reason(err error) string {
	if failed, is := errors.AsType[*fs.PathError](err); is {
		return failed.Path + ": " + failed.Err.Error()
	}
	return err.Error()
}

// file reads the file at a path, with the theory beside it, unless some path has led to it before.
func (l *Loader) file(at string) (*node, error) {
	resolved, info, err := l.Files.Resolve(at)
	if n := l.byPath[resolved]; n != nil || err != nil {
		return n, err
	}
	if info != nil {
		for _, n := range l.byStamp[stampOf(info)] {
			if os.SameFile(n.info, info) {
				return n, nil
			}
		}
	}
	input, err := l.Files.Read(resolved)
	if err != nil {
		return nil, err
	}
	n := &node{File: l.Parse(input, firstImport(l.open), false)}
	l.remember(n, resolved, info)
	if load.HasExtension(resolved, ".theory") {
		return n, nil
	}
	for _, beside := range load.Beside(resolved, ".theory") {
		if theory, err := l.file(beside); err == nil {
			n.theories, theory.readers = []*node{theory}, theory.readers+1
			break
		} else if !load.Absent(err) {
			return nil, fmt.Errorf("its theory cannot be read: %s", reason(err))
		}
	}
	return n, nil
}
