package source

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/loopw/loopw/logic"
)

// Palette colours text for a terminal, or leaves it plain if false.
type Palette bool

// Colour is the parameters of an ANSI graphic rendition.
type Colour string

// The colours in use.
const (
	Bold   Colour = "1"
	Faint  Colour = "2"
	Red    Colour = "1;31"
	Green  Colour = "1;32"
	Yellow Colour = "1;33"
	Cyan   Colour = "36"
)

// Paint returns text in the colour.
func (p Palette) Paint(colour Colour, text string) string {
	if !p {
		return text
	}
	return "\x1b[" + string(colour) + "m" + text + "\x1b[0m"
}

// Printable returns text with whatever could steer a terminal replaced, one
// character for one.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t':
			return ' '
		case unicode.IsGraphic(r):
			return r
		}
		return utf8.RuneError
	}, text)
}

// Shorten returns a name or a numeral at a length that suits a message.
func Shorten(text string) string {
	const longest = 60
	if len(text) <= longest {
		return text
	}
	return text[:characterStart(text, longest-10)] + "..."
}

// Render returns d as a terminal shows it, with an excerpt of the source.
func (s *Set) Render(d Diagnostic, palette Palette) string {
	var b strings.Builder
	severity, colour := d.Code.Severity(), Red
	if severity == SeverityOpen || severity == SeverityWarning {
		colour = Yellow
	}
	fmt.Fprintf(&b, "%s %s %s\n", palette.Paint(Bold, Printable(s.Position(d.Span.Start).String())+":"),
		palette.Paint(colour, string(severity)+":"), Clip(d.Message))
	for _, span := range s.excerpted(d) {
		s.excerpt(&b, span, palette, colour)
	}
	for _, note := range d.Notes {
		fmt.Fprintf(&b, "   %s\n", Clip(note))
	}
	for _, related := range d.Related {
		fmt.Fprintf(&b, "   %s at %s\n", Clip(related.Message), Printable(s.Place(related.Span.Start, d.Span.Start)))
	}
	if d.Hint != "" {
		fmt.Fprintf(&b, "   %s %s\n", palette.Paint(Cyan, "hint:"), Clip(d.Hint))
	}
	return b.String()
}

// Place names pos for a reader who is looking at from.
func (s *Set) Place(pos, from logic.Pos) string {
	position := s.Position(pos)
	if s.File(pos) != s.File(from) {
		return position.String()
	}
	return fmt.Sprintf("line %d, column %d", position.Line, position.Column)
}

// Clip keeps a line of a message short and printable, whatever names it holds.
func Clip(line string) string {
	const longest = 1000
	if len(line) > longest {
		line = line[:characterStart(line, longest)] + "..."
	}
	return Printable(line)
}

// excerpted returns the spans to underline, each on a line of its own.
func (s *Set) excerpted(d Diagnostic) []logic.Span {
	at, focus := s.Position(d.Span.Start), s.Position(d.Focus.Start)
	switch {
	case d.Code == NotText || d.Span.Start == 0:
		return nil
	case d.Focus.Start == 0:
		return []logic.Span{d.Span}
	case at.Path == focus.Path && at.Line == focus.Line:
		return []logic.Span{d.Focus}
	case d.Focus.Start < d.Span.Start:
		return []logic.Span{d.Focus, d.Span}
	}
	return []logic.Span{d.Span, d.Focus}
}

// excerptReach is how many bytes of a line are shown on each side of a span's start.
const excerptReach = 120

func (s *Set) excerpt(b *strings.Builder, span logic.Span, palette Palette, colour Colour) {
	file := s.File(span.Start)
	start := file.Offset(span.Start)
	before := file.Text[characterStart(file.Text, start-excerptReach):start]
	if end := strings.LastIndexAny(before, "\r\n"); end >= 0 {
		before = before[end+1:]
	} else if len(before) < start {
		before = "..." + before
	}
	after, more := file.Text[start:characterStart(file.Text, start+excerptReach)], ""
	if end := strings.IndexAny(after, "\r\n"); end >= 0 {
		after = after[:end]
	} else if start+len(after) < len(file.Text) {
		more = "..."
	}
	marked := after[:min(len(after), max(int(span.End-span.Start), 0))]
	number := fmt.Sprintf("%4d", file.Position(span.Start).Line)
	fmt.Fprintf(b, "%s %s\n", palette.Paint(Faint, number+" |"), displayed(before+after+more))
	fmt.Fprintf(b, "%s %s%s\n", palette.Paint(Faint, strings.Repeat(" ", len(number))+" |"),
		strings.Repeat(" ", Cells(displayed(before))), palette.Paint(colour, strings.Repeat("^", max(Cells(displayed(marked)), 1))))
}

func displayed(text string) string { return Printable(strings.ReplaceAll(text, "\t", "    ")) }

// Cells returns the width of text on a terminal.
func Cells(text string) int {
	total := 0
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.In(r, unicode.Mn, unicode.Me):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			total += 2
		default:
			total++
		}
	}
	return total
}

// characterStart returns the last offset in text, up to the one given, that cuts no character.
func characterStart(text string, offset int) int {
	offset = min(max(offset, 0), len(text))
	for offset > 0 && offset < len(text) && !utf8.RuneStart(text[offset]) {
		offset--
	}
	return offset
}
