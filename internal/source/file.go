// Package source holds the text of programs, positions in it, and the
// diagnostics that point at them.
package source

import (
	"fmt"
	"iter"
	"slices"
	"sort"
	"strings"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/loopw/loopw/logic"
)

// Input is a file as it was read.
type Input struct {
	Path string
	Data []byte
}

// File is decoded text. Its first byte has the position Base.
type File struct {
	Path     string
	Text     string
	Encoding Encoding
	Base     logic.Pos
	// Via is nowhere, unless the file is imported. Then it is the import that leads to it from the program or its theories.
	Via logic.Span

	indexed sync.Once
	marks   []mark
}

// mark is a place whose line and column are known: the start of each line, and
// some within long ones, so that finding a column takes bounded time.
type mark struct{ offset, line, column int32 }

const bytesBetweenMarks = 512

// Set is the files of one program, whose positions do not overlap.
// The zero value is empty.
type Set struct {
	files   []*File
	last    *File // of those that are not imported
	aliases map[string]Alias
}

// maxSetSize keeps positions within logic.Pos.
const maxSetSize = 1 << 30

// Add decodes input as one more file. If that fails, the file is empty and the
// diagnostic says why.
func (s *Set) Add(input Input) (*File, *Diagnostic) {
	text, encoding, err := Decode(input.Data)
	if err == nil && int(s.end())+len(text) > maxSetSize {
		text, err = "", fmt.Errorf("%w of 1 GiB for a program with its theories and imports", ErrTooLarge)
	}
	file := s.AddText(input.Path, text)
	file.Encoding = encoding
	if err != nil {
		return file, &Diagnostic{Code: NotText, Span: logic.Span{Start: file.Base, End: file.Base}, Message: err.Error()}
	}
	return file, nil
}

// AddText adds a file that is decoded already.
func (s *Set) AddText(path, text string) *File {
	s.last = &File{Path: path, Text: text, Base: s.end() + 1}
	s.files = append(s.files, s.last)
	return s.last
}

// AddImported is Add for a file that an import leads to.
func (s *Set) AddImported(input Input, via logic.Span) (*File, *Diagnostic) {
	program := s.last
	file, undecoded := s.Add(input)
	s.last, file.Via = program, via
	return file, undecoded
}

func (s *Set) end() logic.Pos {
	if len(s.files) == 0 {
		return 0
	}
	return s.files[len(s.files)-1].End()
}

// Files yields the files in the order in which they were added.
func (s *Set) Files() iter.Seq[*File] { return slices.Values(s.files) }

// Last returns the file added last but for imports, which is the program.
func (s *Set) Last() *File { return s.last }

// File returns the file that holds pos. For nowhere, it is the program.
func (s *Set) File(pos logic.Pos) *File {
	if i := sort.Search(len(s.files), func(i int) bool { return s.files[i].End() >= pos }); i < len(s.files) && s.files[i].Base <= pos {
		return s.files[i]
	}
	return s.Last()
}

// Position returns pos for people.
func (s *Set) Position(pos logic.Pos) Position { return s.File(pos).Position(pos) }

// Position is a place in a file. Line and Column count from 1. A column is one
// character, a tab too, with its accents however they are composed.
type Position struct {
	Path         string
	Line, Column int
}

func (p Position) String() string { return fmt.Sprintf("%s:%d:%d", p.Path, p.Line, p.Column) }

// End returns the position after the last byte.
func (f *File) End() logic.Pos { return f.Base + logic.Pos(len(f.Text)) }

// Offset returns the index in Text of pos, or of the nearest end.
func (f *File) Offset(pos logic.Pos) int { return min(max(int(pos-f.Base), 0), len(f.Text)) }

// Slice returns the text of span.
func (f *File) Slice(span logic.Span) string {
	return f.Text[f.Offset(span.Start):f.Offset(max(span.Start, span.End))]
}

// Position returns pos for people.
func (f *File) Position(pos logic.Pos) Position {
	f.indexed.Do(f.index)
	offset := f.Offset(pos)
	from := f.marks[sort.Search(len(f.marks), func(i int) bool { return int(f.marks[i].offset) > offset })-1]
	return Position{f.Path, int(from.line), int(from.column) + columns(f.Text[from.offset:offset])}
}

// Line returns the line that holds pos, without its end.
func (f *File) Line(pos logic.Pos) logic.Span {
	offset := f.Offset(pos)
	length := strings.IndexAny(f.Text[offset:], "\r\n")
	if length < 0 {
		length = len(f.Text) - offset
	}
	start := strings.LastIndexAny(f.Text[:offset], "\r\n") + 1
	return logic.Span{Start: f.Base + logic.Pos(start), End: f.Base + logic.Pos(offset+length)}
}

func (f *File) index() {
	last := mark{0, 1, 1}
	f.marks = append(f.marks, last)
	for i := range len(f.Text) {
		switch c := f.Text[i]; {
		case c == '\n' || c == '\r' && !strings.HasPrefix(f.Text[i+1:], "\n"):
			last = mark{int32(i + 1), last.line + 1, 1}
		case i-int(last.offset) >= bytesBetweenMarks && c < utf8.RuneSelf:
			last = mark{int32(i), last.line, last.column + int32(columns(f.Text[last.offset:i]))}
		default:
			continue
		}
		f.marks = append(f.marks, last)
	}
}

func columns(text string) int { return utf8.RuneCountInString(norm.NFC.String(text)) }
