package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/loopw/loopw/internal/input/load"
	"github.com/loopw/loopw/internal/system/atomicfile"
)

// checkOutput refuses, before any work, a report file that cannot be written or
// that is an input: the flag's value may have been left out.
func checkOutput(flag, path string, inputs ...string) error {
	if path == "" {
		return nil
	}
	if load.HasExtension(path, ".loop", ".theory", ".proof") {
		return usageError{fmt.Errorf("%s would overwrite %s: give it the name of the file to write", flag, path)}
	}
	info, err := os.Stat(path)
	switch {
	case err == nil && info.IsDir():
		return usageError{fmt.Errorf("%s needs the name of a file, and %s is a folder", flag, path)}
	case errors.Is(err, fs.ErrNotExist):
		err = os.MkdirAll(filepath.Dir(path), 0o777)
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return atomicfile.Spare(path, inputs...)
}

// writeOutput writes a report file, if one was asked for.
func writeOutput(path string, write func(io.Writer) error) error {
	if path == "" {
		return nil
	}
	var content bytes.Buffer
	if err := write(&content); err != nil {
		return err
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return os.WriteFile(path, content.Bytes(), 0o666) // a pipe or a device cannot be replaced
	}
	return atomicfile.Write(path, content.Bytes())
}
