package format

import (
	"strings"
	"unicode/utf8"

	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
)

// printer walks the tree and the tokens in step, so that each comment comes out
// between the two tokens that it stood between.
type printer struct {
	*layout
	file    *source.File
	lexemes *syntax.Lexemes
	next    syntax.Lexeme
	// passed is the end of the last token or comment printed, and last that token.
	passed logic.Pos
	last   string
	// separated is true once the gap before the next token is printed.
	separated bool
}

// print passes one token for each text, but for " ", which is a space.
func (p *printer) print(texts ...string) {
	for _, text := range texts {
		if text == " " {
			p.gap(item{kind: blank})
			continue
		}
		p.gap(item{})
		p.add(item{text: text})
		p.passed, p.last, p.separated = p.next.Span.End, text, false
		p.next = p.lexemes.Next()
	}
}

// token passes the next token, whichever it is. A numeral keeps the _ between its digits.
func (p *printer) token() {
	if p.next.IsNumeral() {
		p.print(p.file.Slice(p.next.Span))
	} else {
		p.print(p.next.Text)
	}
}

// group prints its contents as a group of the kind aligned or hanging.
func (p *printer) group(kind itemKind, contents func()) {
	p.gap(item{})
	p.add(item{kind: kind})
	contents()
	p.add(item{kind: closing})
}

// gap prints the comments before the next token, and the separator unless they
// start a line. A comment that shares its line with that token stays with it.
// The others keep the line ends around them, so a second run finds the same two kinds.
func (p *printer) gap(separator item) {
	if p.separated {
		return
	}
	p.separated = true
	comments, end := p.next.Comments, p.next.Span.Start
	kept := len(comments)
	for kept > 0 && p.lineEnds(comments[kept-1].End, end) == 0 {
		kept--
		end = comments[kept].Start
	}
	if separator.kind != newLine && kept > 0 {
		separator.kind = commentLine
	}
	p.remarks(comments[:kept], separator)
	p.separate(separator, end)
	p.inline(comments[kept:], separator.kind == word)
}

// lastGap ends a sequence: its comments are indented like its commands.
func (p *printer) lastGap(offset int8) {
	p.remarks(p.next.Comments, item{kind: newLine})
	p.add(item{kind: newLine, offset: offset})
	p.separated = true
}

func (p *printer) remarks(comments []logic.Span, lineBreak item) {
	var trailing logic.Span // the comment after code that the next may continue
	for _, comment := range comments {
		switch lineEnds := p.lineEnds(p.passed, comment.Start); {
		case lineEnds == 0:
			p.add(item{kind: blank})
			if trailing = comment; p.passed == p.file.Base {
				trailing = logic.Span{}
			}
		case lineEnds == 1 && p.continues(trailing, comment):
			p.add(item{kind: underRemark})
		default:
			p.separate(lineBreak, comment.Start)
			trailing = logic.Span{}
		}
		p.add(p.remark(comment))
		p.passed, p.last = comment.End, ""
	}
}

// continues reports whether a comment that starts a line goes on with a trailing
// one: it stands under that, or too far in to belong to the code after it.
func (p *printer) continues(trailing, comment logic.Span) bool {
	if !strings.HasPrefix(p.file.Slice(trailing), "//") || !strings.HasPrefix(p.file.Slice(comment), "//") {
		return false
	}
	column := p.column(comment.Start)
	return column == p.column(trailing.Start) || column > p.column(p.next.Span.Start)+step
}

// column counts the characters before pos on its line, and a step for a tab. It stops at a width that no line should have.
func (p *printer) column(pos logic.Pos) int {
	before := p.file.Slice(logic.Span{Start: pos - farthestRemark, End: pos})
	before = before[strings.LastIndexAny(before, "\r\n")+1:]
	return utf8.RuneCountInString(before) + (step-1)*strings.Count(before, "\t")
}

// remark keeps the shape of a comment of several lines that starts a line,
// unless one of them is indented less than the first.
func (p *printer) remark(comment logic.Span) item {
	text := commentText(p.file, comment)
	if !strings.Contains(text, "\n") {
		return item{kind: remark, text: text}
	}
	margin := p.file.Slice(logic.Span{Start: p.file.Line(comment.Start).Start, End: comment.Start})
	lines, movable := strings.Split(text, "\n"), strings.Trim(margin, " \t") == ""
	for i := 1; movable && i < len(lines); i++ {
		if lines[i] != "" {
			lines[i], movable = strings.CutPrefix(lines[i], margin)
		}
	}
	if !movable {
		return item{kind: remark, text: text}
	}
	return item{kind: moved, text: strings.Join(lines, "\n")}
}

// separate keeps one empty line of those before a command or its comments.
func (p *printer) separate(separator item, before logic.Pos) {
	if separator.kind != word {
		p.add(separator)
	}
	if separator.kind == newLine && p.last != "{" && p.lineEnds(p.passed, before) > 1 {
		p.add(item{kind: emptyLine})
	}
}

func (p *printer) inline(comments []logic.Span, touching bool) {
	for i, comment := range comments {
		if i > 0 || touching && p.last != "(" && p.last != "[" && p.last != "{" {
			p.add(item{kind: blank})
		}
		p.add(item{text: commentText(p.file, comment)})
	}
	const closers = ",;:)]}"
	if len(comments) > 0 && (!touching || !strings.Contains(closers, p.next.Text)) {
		p.add(item{kind: blank})
	}
}

func (p *printer) lineEnds(from, to logic.Pos) int {
	text := p.file.Slice(logic.Span{Start: from, End: to})
	return strings.Count(text, "\n") + strings.Count(text, "\r") - strings.Count(text, "\r\n")
}

// commentText returns a comment with "\n" for each line end, and no blanks before one.
func commentText(file *source.File, comment logic.Span) string {
	text := strings.ReplaceAll(strings.ReplaceAll(file.Slice(comment), "\r\n", "\n"), "\r", "\n")
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = strings.TrimRight(line, " \t")
	}
	return strings.Join(lines, "\n")
}

// commentWords is commentText without the indentation of its lines.
func commentWords(file *source.File, comment logic.Span) string {
	var words strings.Builder
	for line := range strings.Lines(commentText(file, comment)) {
		words.WriteString(strings.TrimLeft(line, " \t"))
	}
	return words.String()
}

// list prints items with commas, as many to a line as fit.
func list[Item any](p *printer, items []Item, printItem func(Item)) {
	if len(items) == 0 {
		return
	}
	p.group(aligned, func() {
		for i, each := range items {
			if i > 0 {
				p.print(",")
				p.gap(item{kind: asNeeded})
			}
			printItem(each)
		}
	})
}
