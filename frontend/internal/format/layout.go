package format

import (
	"strings"
	"unicode/utf8"

	"github.com/loopw/loopw/internal/source"
)

const (
	lineWidth = 100
	step      = 4
	// Deeper nesting is not indented further, so the output is linear in the input.
	deepestBody      = 80
	deepestAlignment = 60
	// leastRoom is what a line may hold however far it is indented.
	leastRoom = 40
	// farthestRemark is how many bytes into its line a comment is looked for.
	farthestRemark = 1000
	// lookahead is more items than one line holds.
	lookahead = 2048
)

type itemKind uint8

const (
	word   itemKind = iota
	remark          // a comment that ends its line, and may overrun it
	moved           // a remark whose later lines take the indentation of its first
	blank           // a space, except at the start of a line

	// Each of these is a blank or a new line.
	together // a new line if its group does not fit on one
	asNeeded // a new line if what follows does not fit, or what precedes was wrapped

	newLine     // between commands
	commentLine // a new line within a command, which a comment forces
	emptyLine   // follows a newLine
	underRemark // a new line that starts where the last remark did

	aligned // opens a group whose lines start at this column
	hanging // opens a group whose lines start a step in from this line
	closing
)

// item is an instruction to the layout. A new line starts at offset from its group's margin.
type item struct {
	text   string
	kind   itemKind
	offset int8
}

type group struct {
	margin int
	// body is the margin of the commands around the group, or within it.
	body int
	fits bool
	// wrapped is true once a line has started inside, and partWrapped if that
	// was in a part since the group's own last break.
	wrapped, partWrapped bool
}

// layout breaks a stream of items into lines, looking a bounded way ahead.
type layout struct {
	out            strings.Builder
	lineEnd        string
	queue          []item
	groups         []group
	column, indent int
	remarkColumn   int
	atLineStart    bool
}

func newLayout(lineEnd string) *layout {
	return &layout{lineEnd: lineEnd, groups: []group{{}}, atLineStart: true}
}

func (l *layout) add(it item) {
	if l.queue = append(l.queue, it); len(l.queue) == 2*lookahead {
		l.drain(lookahead)
	}
}

func (l *layout) finish() string {
	l.drain(len(l.queue))
	return l.out.String()
}

func (l *layout) drain(count int) {
	// Past the limit the text is refused, so there is no use in making more.
	for i := 0; i < count && l.out.Len() <= source.MaxFileSize; i++ {
		l.place(l.queue[i], l.queue[i+1:])
	}
	l.queue = append(l.queue[:0], l.queue[count:]...)
}

func (l *layout) place(it item, ahead []item) {
	g := &l.groups[len(l.groups)-1]
	switch it.kind {
	case word:
		l.write(it.text)
	case remark:
		l.remarkColumn = l.column
		l.write(it.text)
	case underRemark:
		l.startLine(l.remarkColumn)
	case moved:
		for i, line := range strings.Split(it.text, "\n") {
			if i > 0 {
				l.startLine(l.indent)
			}
			if line != "" && l.out.Len() <= source.MaxFileSize {
				l.write(line)
			}
		}
	case blank:
		l.space()
	case together, asNeeded, commentLine:
		stays := it.kind == together && g.fits ||
			it.kind == asNeeded && !g.partWrapped && fits(ahead, l.room(g)-1, true)
		if stays {
			l.space()
			return
		}
		g.wrapped, g.partWrapped = true, false
		l.startLine(g.margin + int(it.offset))
	case newLine:
		g.wrapped, g.partWrapped = false, false
		l.startLine(g.margin + int(it.offset))
	case emptyLine:
		l.startLine(l.indent)
	case aligned:
		margin := min(l.column, max(deepestAlignment, g.body+step))
		l.groups = append(l.groups, group{margin: margin, body: g.body, fits: fits(ahead, l.room(g), false)})
	case hanging:
		margin := min(l.indent, deepestBody) + step
		l.groups = append(l.groups, group{margin: margin, body: margin, fits: fits(ahead, l.room(g), false)})
	case closing:
		l.groups = l.groups[:len(l.groups)-1]
		if outer := &l.groups[len(l.groups)-1]; g.wrapped {
			outer.wrapped, outer.partWrapped = true, true
		}
	}
}

func (l *layout) room(g *group) int { return max(lineWidth, g.body+leastRoom) - l.column }

// fits reports whether there is room for the rest of the current group, or only
// for its next part, and for what must follow on the same line. Of a body only
// the opening brace counts.
func fits(ahead []item, room int, partOnly bool) bool {
	depth, inside := 0, true
	for _, it := range ahead {
		ended := !inside || partOnly && depth == 0
		switch it.kind {
		case word:
			room -= utf8.RuneCountInString(it.text[:min(len(it.text), utf8.UTFMax*2*lineWidth)])
			if room < 0 {
				return false
			}
		case blank:
			room--
		case together, asNeeded:
			if ended {
				return true
			}
			room--
		case commentLine:
			return ended
		case newLine:
			return true
		case aligned, hanging:
			depth++
		case closing:
			depth--
			inside = inside && depth >= 0
		case remark, moved, emptyLine, underRemark:
		}
	}
	return true
}

func (l *layout) space() {
	if !l.atLineStart {
		l.write(" ")
	}
}

func (l *layout) startLine(indent int) {
	if l.out.Len() > 0 {
		l.out.WriteString(l.lineEnd)
	}
	l.column, l.indent, l.atLineStart = indent, indent, true
}

func (l *layout) write(text string) {
	if l.atLineStart {
		l.out.WriteString(strings.Repeat(" ", l.indent))
		l.atLineStart = false
	}
	if last := strings.LastIndexByte(text, '\n'); last >= 0 {
		l.out.WriteString(strings.ReplaceAll(text[:last+1], "\n", l.lineEnd))
		l.column, text = 0, text[last+1:]
	}
	l.out.WriteString(text)
	l.column += utf8.RuneCountInString(text)
}
