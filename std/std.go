// Package std holds the text of LoopW's standard library. docs/library.md describes it.
package std

import (
	"embed"
	"strings"
)

//go:embed *.loop
var files embed.FS

// Prefix starts the name of each file, as a program imports it.
const Prefix = "std/"

// Names returns those of the files, such as "std/order", in alphabetical order.
func Names() (names []string) {
	entries, _ := files.ReadDir(".") // it is there
	for _, entry := range entries {
		names = append(names, Prefix+strings.TrimSuffix(entry.Name(), ".loop"))
	}
	return names
}

// Text returns the file of one of the Names.
func Text(name string) (text []byte, found bool) {
	stem, prefixed := strings.CutPrefix(name, Prefix)
	text, err := files.ReadFile(stem + ".loop")
	return text, prefixed && err == nil
}
