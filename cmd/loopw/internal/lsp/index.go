package lsp

import (
	"cmp"
	"strings"

	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/internal/input/load"
	"github.com/loopw/loopw/internal/input/reading"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
)

// index is what inference says of a document, in the protocol's positions.
type index struct {
	*frontend.Unit
	mentions []source.Mention
	files    []*file
	own      *file
	// unread says which files could not be read. Each was taken as empty.
	unread []error
}

// file is a source file as the editor knows it.
type file struct {
	*source.File
	uri  documentURI
	text *text
	// skipped is the length of a byte-order mark that the editor's text has.
	skipped int
}

const byteOrderMark = "\ufeff"

func newIndex(own *document, inputs []input) *index {
	x, read := &index{}, make([]source.Input, len(inputs))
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
	x.Unit, x.mentions = reading.Full.Index(read[last], read[:last]...)
	start := logic.Pos(1)
	for _, in := range inputs {
		f := &file{File: x.Sources.File(start), uri: fileURI(in.path)}
		content := f.Text
		if in.open != nil {
			f.uri, content = in.open.uri, in.open.content
			f.skipped = len(content) - len(strings.TrimPrefix(content, byteOrderMark))
		}
		if in.open == own {
			x.own = f
		}
		f.text, start = newText(content), f.End()+1
		x.files = append(x.files, f)
	}
	return x
}

// file returns the file that holds pos. For nowhere, it is the document's.
func (x *index) file(pos logic.Pos) *file {
	for _, f := range x.files {
		if f.Base <= pos && pos <= f.End() {
			return f
		}
	}
	return x.own
}

func (x *index) locate(span logic.Span) location {
	f := x.file(span.Start)
	return location{f.uri, f.text.between(f.Offset(span.Start)+f.skipped, f.Offset(max(span.Start, span.End))+f.skipped)}
}

// pos returns the place of a position in the document.
func (x *index) pos(at position) logic.Pos {
	return x.own.Base + logic.Pos(min(max(x.own.text.offset(at)-x.own.skipped, 0), len(x.own.Text)))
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
