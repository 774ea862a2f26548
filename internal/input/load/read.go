package load

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/loopw/loopw/internal/source"
)

// StandardName stands for standard input in messages.
const StandardName = "<stdin>"

// Read returns a file or standard input. Of one past source.MaxFileSize it
// returns enough to tell that.
func Read(path string) (source.Input, error) {
	file := os.Stdin
	if path == Standard {
		path = StandardName
	} else {
		var err error
		if file, err = os.Open(path); err != nil {
			return source.Input{Path: path}, unreadable(path, err)
		}
		defer file.Close()
	}
	var data bytes.Buffer
	if info, err := file.Stat(); err == nil {
		data.Grow(int(min(info.Size(), source.MaxFileSize+1)) + bytes.MinRead)
	}
	if _, err := data.ReadFrom(io.LimitReader(file, source.MaxFileSize+1)); err != nil {
		return source.Input{Path: path}, unreadable(path, err)
	}
	return source.Input{Path: path, Data: data.Bytes()}, nil
}

// Theories are the theory files given for every program of a run.
type Theories []source.Input

// ReadTheories reads each file once, however often and by whatever path it is named.
func ReadTheories(paths []string) (Theories, error) {
	var theories Theories
	for _, path := range paths {
		if !slices.ContainsFunc(theories, at(path)) {
			theory, err := Read(path)
			if err != nil {
				return nil, err
			}
			theories = append(theories, theory)
		}
	}
	return theories, nil
}

// For returns the theories of the program at path: those given, then NAME.theory beside it.
func (t Theories) For(path string) ([]source.Input, error) {
	theories := slices.DeleteFunc(slices.Clone(t), at(path))
	if path == Standard || path == StandardName || HasExtension(path, ".theory") {
		return theories, nil
	}
	for _, candidate := range Beside(path, ".theory") {
		switch beside, err := Read(candidate); {
		case Absent(err):
			continue
		case err != nil:
			return nil, err
		case !slices.ContainsFunc(theories, at(beside.Path)):
			theories = append(theories, beside)
		}
		break
	}
	return theories, nil
}

// Beside returns the paths to try, in order, for the file of the same name with another extension.
func Beside(path, extension string) []string {
	own := filepath.Ext(path)
	stem := strings.TrimSuffix(path, own)
	if own == strings.ToLower(own) {
		return []string{stem + extension}
	}
	return []string{stem + extension, stem + strings.ToUpper(extension)}
}

// Absent reports whether err says that there is no such file.
func Absent(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENAMETOOLONG)
}

// Program reads the program at path, and returns it with its theories.
func (t Theories) Program(path string) (program source.Input, theories []source.Input, err error) {
	if program, err = Read(path); err == nil {
		theories, err = t.For(path)
	}
	return program, theories, err
}

// at returns a test for having been read from the file at path.
func at(path string) func(source.Input) bool {
	return func(input source.Input) bool { return sameFile(input.Path, path) }
}
