package lsp

import (
	"sort"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// text converts between byte offsets and the protocol's positions.
type text struct {
	content string
	marks   []mark
}

// mark is a place whose position is known. They are close enough together that
// a conversion takes bounded time, however long the line.
type mark struct {
	offset int
	position
}

const bytesBetweenMarks = 256

func newText(content string) *text {
	t := &text{content, []mark{{}}}
	for at := (mark{}); at.offset < len(content); {
		if at = t.next(at); at.offset-t.marks[len(t.marks)-1].offset >= bytesBetweenMarks {
			t.marks = append(t.marks, at)
		}
	}
	return t
}

// next steps over one character, or one line end.
func (t *text) next(at mark) mark {
	rest := t.content[at.offset:]
	switch r, size := utf8.DecodeRuneInString(rest); {
	case strings.HasPrefix(rest, "\r\n"):
		return mark{at.offset + 2, position{at.Line + 1, 0}}
	case r == '\n' || r == '\r':
		return mark{at.offset + 1, position{at.Line + 1, 0}}
	default:
		return mark{at.offset + size, position{at.Line, at.Character + utf16.RuneLen(r)}}
	}
}

// lastBefore returns the last place that is not beyond, or else the start.
func (t *text) lastBefore(beyond func(mark) bool) mark {
	at := t.marks[max(sort.Search(len(t.marks), func(i int) bool { return beyond(t.marks[i]) })-1, 0)]
	for at.offset < len(t.content) {
		next := t.next(at)
		if beyond(next) {
			break
		}
		at = next
	}
	return at
}

func (t *text) position(offset int) position {
	return t.lastBefore(func(m mark) bool { return m.offset > offset }).position
}

// offset takes a position past the end of a line, or of the text, for that end.
func (t *text) offset(p position) int {
	return t.lastBefore(func(m mark) bool { return m.Line > p.Line || m.Line == p.Line && m.Character > p.Character }).offset
}

func (t *text) between(start, end int) textRange {
	return textRange{t.position(start), t.position(end)}
}

// applied returns the content after a change.
func (c contentChange) applied(content string) string {
	if c.Range == nil {
		return c.Text
	}
	t := newText(content)
	start := t.offset(c.Range.Start)
	return content[:start] + c.Text + content[max(start, t.offset(c.Range.End)):]
}
