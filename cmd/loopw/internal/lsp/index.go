package lsp

import (
	"cmp"
	"sort"
	"strings"
	"sync"

	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/internal/input/load"
	"github.com/loopw/loopw/internal/input/reading"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
)

// index is what inference says of a document, in the protocol's positions.
type index struct {
	*frontend.Unit
	document *document
	// given are the theories and the program, and overlay has what they import.
	given    []source.Input
	overlay  *overlay
	mentions []source.Mention
	files    []*file
	own      *file
	// unread says which files could not be read. Each was taken as empty.
	unread []error
}

// file is a source file as the editor knows it.
type file struct {
	*source.File
	// uri is empty for a file of the library, and resolved for a buffer that is no file's.
	uri          documentURI
	resolved     string
	library      bool
	text         func() *text
	declarations func() []source.Declaration
	// skipped is the length of a byte-order mark that the editor's text has.
	skipped int
}

const byteOrderMark = "\ufeff"

func newIndex(own *document, inputs []input, imported *overlay) *index {
	read := make([]source.Input, len(inputs))
	x := &index{document: own, given: read, overlay: imported}
	for i, in := range inputs {
		if in.open != nil {
			read[i] = source.Input{Path: cmp.Or(in.path, string(in.open.uri)), Data: []byte(in.open.content)}
		} else if in.path != "" {
			var err error
			if read[i], err = load.Read(in.path); err != nil {
				x.unread = append(x.unread, err)
			}
		}
	}
	last := len(read) - 1
	x.Unit, x.mentions = reading.From(imported).Index(read[last], read[:last]...)
	for read := range x.Sources.Files() {
		if len(x.files) >= len(inputs) {
			x.addImported(read)
			continue
		}
		in := inputs[len(x.files)]
		f := &file{File: read, uri: fileURI(in.path), resolved: in.resolved}
		if f.setBuffer(in.open); in.open == own {
			x.own = f
		}
		x.files = append(x.files, f)
	}
	return x
}

// setBuffer takes the buffer that stands for the file, or nil.
func (f *file) setBuffer(open *document) {
	content := f.Text
	if open != nil {
		f.uri, content = open.uri, open.content
		f.skipped = len(content) - len(strings.TrimPrefix(content, byteOrderMark))
	}
	f.text = sync.OnceValue(func() *text { return newText(content) })
	f.declarations = sync.OnceValue(func() []source.Declaration {
		documentation, _ := frontend.Document(source.Input{Data: []byte(f.Text)})
		return documentation.Declarations
	})
}

// file returns the file that holds pos. For nowhere, it is the document's.
func (x *index) file(pos logic.Pos) *file {
	if i := sort.Search(len(x.files), func(i int) bool { return x.files[i].End() >= pos }); i < len(x.files) && x.files[i].Base <= pos {
		return x.files[i]
	}
	return x.own
}

func (x *index) locate(span logic.Span) location { return x.file(span.Start).locate(span) }

func (f *file) locate(span logic.Span) location {
	at := location{f.uri, f.text().between(f.Offset(span.Start)+f.skipped, f.Offset(max(span.Start, span.End))+f.skipped)}
	if f.library {
		at.URI = libraryURI(f.Path)
	}
	return at
}

// pos returns the place of a position in the document.
func (x *index) pos(at position) logic.Pos {
	return x.own.Base + logic.Pos(min(max(x.own.text().offset(at)-x.own.skipped, 0), len(x.own.Text)))
}

// mention returns the name at pos, or else the one that ends there, or nil. Of
// a name that inference met twice, as a loop's index, it is the later reading.
func (x *index) mention(pos logic.Pos) (found *source.Mention) {
	for i := range x.mentions {
		if m := &x.mentions[i]; m.Span.Start <= pos && pos <= m.Span.End {
			found = m
		}
	}
	return found
}

func (x *index) definition(at position) *location {
	m := x.mention(x.pos(at))
	if m == nil || m.Declared.Start == 0 {
		return nil
	}
	return new(x.locate(m.Declared))
}

func holds(span logic.Span, pos logic.Pos) bool { return span.Start <= pos && pos < span.End }
