// Package load finds and reads the files that a command is given.
package load

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Standard is the argument that means standard input.
const Standard = "-"

// Entry is a file to read, or a path that gave none, with the reason.
type Entry struct {
	Path string
	Err  error
}

// Find returns the programs that the paths name, in order, and each once. A folder
// means every file below it with one of the extensions, in any case. A link is
// another program if it is in another folder, or has another theory beside it.
func Find(paths []string, extensions ...string) []Entry {
	return distinct(expand(paths, extensions), sameSurroundings)
}

// FindTexts is Find for work on a file's text alone, to which no link is another file.
func FindTexts(paths []string, extensions ...string) []Entry {
	return distinct(expand(paths, extensions), func(_, _ string) bool { return true })
}

// FindNames is Find for work that names its output after a file, to which every link is another file.
func FindNames(paths []string, extensions ...string) []Entry {
	return distinct(expand(paths, extensions), sameName)
}

// expand follows no link to a folder within a folder, so none can loop.
func expand(paths, extensions []string) []Entry {
	var entries []Entry
	for _, path := range paths {
		if info, err := os.Stat(path); path == Standard || err != nil || !info.IsDir() {
			entries = append(entries, Entry{Path: path})
			continue
		}
		before := len(entries)
		if entries = walk(entries, path, extensions); len(entries) == before {
			entries = append(entries, Entry{path, fmt.Errorf("no %s file found in the folder %s", strings.Join(extensions, " or "), path)})
		}
	}
	return entries
}

func walk(entries []Entry, folder string, extensions []string) []Entry {
	children, err := os.ReadDir(folder)
	if err != nil {
		entries = append(entries, Entry{folder, unreadable(folder, err)})
	}
	for _, child := range children {
		path := filepath.Join(folder, child.Name())
		if child.IsDir() {
			entries = walk(entries, path, extensions)
		} else if HasExtension(path, extensions...) && isFile(child, path) {
			entries = append(entries, Entry{Path: path})
		}
	}
	return entries
}

// isFile leaves out folders, pipes and devices. A broken link stays in, to be reported.
func isFile(child fs.DirEntry, path string) bool {
	if child.Type()&fs.ModeSymlink == 0 {
		return child.Type().IsRegular()
	}
	target, err := os.Stat(path)
	return err != nil || target.Mode().IsRegular()
}

// HasExtension reports whether path ends in one of the extensions, in any case.
func HasExtension(path string, extensions ...string) bool {
	for _, extension := range extensions {
		if strings.EqualFold(filepath.Ext(path), extension) {
			return true
		}
	}
	return false
}

func unreadable(path string, err error) error {
	if detailed, ok := errors.AsType[*fs.PathError](err); ok {
		err = detailed.Err
	}
	return fmt.Errorf("cannot read %s: %w", path, err)
}
