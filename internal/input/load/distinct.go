package load

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// distinct keeps the first of the entries that lead to one file by paths that are alike.
func distinct(entries []Entry, alike func(a, b string) bool) []Entry {
	// Only files of one size and time need be compared.
	type stamp struct{ size, modified int64 }
	type file struct {
		path string
		info fs.FileInfo
	}
	spelt, files := map[string]bool{}, map[stamp][]file{}
	return slices.DeleteFunc(entries, func(entry Entry) bool {
		if spelt[entry.Path] {
			return true
		}
		spelt[entry.Path] = true
		info, err := os.Stat(entry.Path)
		if err != nil || entry.Path == Standard {
			return false
		}
		key := stamp{info.Size(), info.ModTime().UnixNano()}
		if slices.ContainsFunc(files[key], func(f file) bool { return os.SameFile(f.info, info) && alike(f.path, entry.Path) }) {
			return true
		}
		files[key] = append(files[key], file{entry.Path, info})
		return false
	})
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

func sameFolder(a, b string) bool {
	// Dir would cancel ".." against a folder that is a link.
	folderA, _ := filepath.Split(a)
	folderB, _ := filepath.Split(b)
	return sameFile(folderA+".", folderB+".")
}

func sameName(a, b string) bool { return filepath.Base(a) == filepath.Base(b) && sameFolder(a, b) }

// sameSurroundings reports whether a program is read with the same files by either path.
func sameSurroundings(a, b string) bool {
	theoryA, theoryB := theoryBeside(a), theoryBeside(b)
	return sameFolder(a, b) && (theoryA == theoryB || sameFile(theoryA, theoryB))
}

// theoryBeside returns the path of the theory beside a program, or "".
func theoryBeside(path string) string {
	for _, candidate := range Beside(path, ".theory") {
		if _, err := os.Stat(candidate); !Absent(err) {
			return candidate
		}
	}
	return ""
}
