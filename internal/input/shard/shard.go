// Package shard splits the files of a batch among several runs.
package shard

import (
	"fmt"
	"hash/fnv"
	"io"
	"math/bits"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/loopw/loopw/internal/input/load"
)

// Shard is part Index, from 1, of Count. The zero value is the whole.
// A pointer to one is the value of a flag.
type Shard struct{ Index, Count int }

// Set reads "I/N".
func (s *Shard) Set(text string) error {
	before, after, _ := strings.Cut(text, "/")
	index, indexErr := strconv.Atoi(before)
	count, countErr := strconv.Atoi(after)
	if indexErr != nil || countErr != nil || index < 1 || index > count {
		return fmt.Errorf("a shard is I/N with I from 1 to N, such as 2/4, and not %q", text)
	}
	*s = Shard{index, count}
	return nil
}

// Type names the flag's value in help.
func (s *Shard) Type() string { return "I/N" }

func (s Shard) String() string {
	if s.Count == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.Index, s.Count)
}

// Holds reports whether a file is in the shard. That depends on its Key alone,
// so a file that is added moves no other.
func (s Shard) Holds(path string) bool {
	if s.Count <= 1 {
		return true
	}
	hash := fnv.New64a()
	_, _ = io.WriteString(hash, Key(path)) // a hash never fails
	// FNV mixes its last bytes poorly, so its bits are spread once more.
	sum := hash.Sum64()
	part, _ := bits.Mul64((sum^sum>>32)*0x9e3779b97f4a7c15, uint64(s.Count))
	return int(part) == s.Index-1
}

// Takes reports whether the shard deals with an entry. A path that leads to no
// file concerns every shard: else a mistyped one would make them empty, and pass.
func (s Shard) Takes(entry load.Entry) bool {
	if entry.Err != nil || s.Holds(entry.Path) {
		return true
	}
	_, err := os.Stat(entry.Path)
	return err != nil && entry.Path != load.Standard
}

// Select returns those of the files that the paths name which the shard takes.
func (s Shard) Select(paths []string, extension string) []string {
	if s.Count <= 1 {
		return paths
	}
	var held []string
	for _, entry := range load.Find(paths, extension) {
		if s.Takes(entry) {
			held = append(held, entry.Path)
		}
	}
	return held
}

// Key returns a path from the working directory, with slashes. It is the same
// however the path was written, and wherever the project is checked out.
func Key(path string) string {
	if filepath.IsAbs(path) {
		if here, err := os.Getwd(); err == nil {
			if relative, err := filepath.Rel(here, path); err == nil {
				path = relative
			}
		}
	}
	return filepath.ToSlash(filepath.Clean(path))
}
