// Package atomicfile writes files so that none is left half written. A new file
// takes the place of the old in one step. Where that would part the file from its
// other names or its owner, it is written in place, with a backup beside it.
package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// Write makes data the contents of the file at path. It follows symbolic links,
// and keeps the mode, owner and hard links of a file that exists. If it fails,
// nothing has changed.
func Write(path string, data []byte) error {
	target, err := follow(path)
	if err == nil {
		err = replace(target, data)
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, cause(err))
	}
	return nil
}

// Spare returns an error if writing to path would change one of the inputs, by
// whatever name or link it is reached.
func Spare(path string, inputs ...string) error {
	output, exists := stat(path)
	for _, name := range inputs {
		if input, found := stat(name); exists && found && os.SameFile(input, output) {
			return fmt.Errorf("cannot write %s: it is the input %s", path, name)
		}
	}
	return nil
}

func stat(path string) (fs.FileInfo, bool) {
	info, err := os.Stat(path)
	return info, err == nil
}

// follow returns the path at the end of a chain of links, where there may be no file yet.
func follow(path string) (string, error) {
	const longestChain = 40
	for range longestChain {
		if info, err := os.Lstat(path); err != nil || info.Mode()&fs.ModeSymlink == 0 {
			return path, nil //nolint:nilerr // writing reports what is wrong with the path
		}
		target, err := os.Readlink(path)
		if err != nil {
			return "", err
		}
		if !filepath.IsAbs(target) {
			// Join would cancel ".." against a folder that is itself a link.
			folder, _ := filepath.Split(path)
			target = folder + target
		}
		path = target
	}
	return "", errors.New("its symbolic links form a loop")
}

func replace(path string, data []byte) error {
	old, exists := stat(path)
	mode := fs.FileMode(0o666)
	if exists {
		if err := replaceable(path, old); err != nil {
			return err
		}
		mode = old.Mode().Perm()
	}
	folder, _ := filepath.Split(path)
	file, err := os.OpenFile(fmt.Sprintf("%s.loopw-%016x.tmp", folder, rand.Uint64()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if errors.Is(err, fs.ErrPermission) {
		return fmt.Errorf("its folder is not writable: %w", cause(err))
	} else if err != nil {
		return err
	}
	if exists && !succeeds(file, old) {
		return overwrite(path, data, file)
	}
	if err = fill(file, data); err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		_ = os.Remove(file.Name())
	}
	return err
}

// replaceable refuses what a rename would destroy and an ordinary write would not.
func replaceable(path string, info fs.FileInfo) error {
	switch {
	case info.IsDir():
		return errors.New("it is a folder")
	case !info.Mode().IsRegular():
		return errors.New("it is not a regular file")
	}
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return file.Close()
}

func fill(file *os.File, data []byte) error {
	_, err := file.Write(data)
	return finish(file, err)
}

// finish closes a file whose writing came to err.
func finish(file *os.File, err error) error {
	if err == nil {
		err = file.Sync()
	}
	if closing := file.Close(); err == nil {
		err = closing
	}
	return err
}

// cause drops the name of the temporary file from an error.
func cause(err error) error {
	if detailed, ok := errors.AsType[*fs.PathError](err); ok {
		return detailed.Err
	}
	if detailed, ok := errors.AsType[*os.LinkError](err); ok {
		return detailed.Err
	}
	return err
}
