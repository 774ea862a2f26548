package source

import (
	"strings"

	"github.com/loopw/loopw/logic"
)

// Declaration is a top-level fun, lemma or cst, as its users need to see it.
type Declaration struct {
	Name     string
	Declared logic.Span // the name
	// Heading is all of it but a lemma's hints and a procedure's body.
	Heading logic.Span
	// Comment is what stands directly above it, or nowhere.
	Comment logic.Span
}

// Documentation is what a file declares.
type Documentation struct {
	*File
	// Comment is about the whole file, or nowhere.
	Comment      logic.Span
	Declarations []Declaration
}

// Lines returns the text of a span, without line ends.
func (f *File) Lines(span logic.Span) []string {
	return strings.FieldsFunc(f.Slice(span), func(r rune) bool { return r == '\n' || r == '\r' })
}
