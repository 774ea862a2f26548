package syntax

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
)

// Warnings returns the places where a program, a theory or a proof may not mean
// what it looks like. Each cause is reported where it first occurs.
func Warnings(file *source.File) []source.Diagnostic {
	w := watcher{file: file, reported: map[string]bool{}}
	w.watchLineEnds()
	w.watchUTF16()
	w.watchEmptiness()
	if !isPlain(file.Text) {
		for t, comments := range tokens(file) {
			for _, comment := range comments {
				w.watchComment(comment)
			}
			w.watchToken(t)
		}
	}
	found := slices.Concat(w.found, lookalikes(file))
	slices.SortStableFunc(found, func(a, b source.Diagnostic) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	return found
}

// Invisible returns an error for the first invisible character outside comments, or nil.
// Parse reports these itself.
func Invisible(file *source.File) *source.Diagnostic {
	if isASCII(file.Text) {
		return nil
	}
	for t := range tokens(file) {
		if t.kind == illegal && explainInvisible(t.text) != "" {
			message, hint := explainIllegal(t.text)
			return &source.Diagnostic{Code: source.Syntax, Span: t.span, Message: message, Hint: hint}
		}
	}
	return nil
}

// tokens yields each token with the comments before it, and last the end of the file.
func tokens(file *source.File) iter.Seq2[token, []logic.Span] {
	return func(yield func(token, []logic.Span) bool) {
		s := scanner{text: file.Text, base: file.Base}
		for t := (token{kind: illegal}); t.kind != endOfFile; s.comments = s.comments[:0] {
			if s.scan(&t); !yield(t, s.comments) {
				return
			}
		}
	}
}

// isPlain spares most files a second scan: printable ASCII without block comments hides nothing.
func isPlain(text string) bool {
	for i := range len(text) {
		if c := text[i]; c > '~' || c < ' ' && c != '\n' && c != '\r' && c != '\t' {
			return false
		}
	}
	return !strings.Contains(text, "/*")
}

type watcher struct {
	file      *source.File
	guessTold bool
	found     []source.Diagnostic
	reported  map[string]bool // by message
}

func (w *watcher) warn(code source.Code, span logic.Span, message, hint string) {
	if !w.reported[message] && len(w.found) < source.MaxErrors {
		w.reported[message] = true
		w.found = append(w.found, source.Diagnostic{Code: code, Span: span, Message: message, Hint: hint})
	}
}

func spanAt(base logic.Pos, offset, length int) logic.Span {
	return logic.Span{Start: base + logic.Pos(offset), End: base + logic.Pos(offset+length)}
}

func (w *watcher) watchEmptiness() {
	if NewLexemes(w.file).Next().kind == endOfFile {
		w.warn(source.Empty, spanAt(w.file.Base, 0, 0), "this file holds no code, so there is nothing to certify", "")
	}
}

// watchLineEnds finds a CR that has more text after it on what other programs take for one line.
func (w *watcher) watchLineEnds() {
	text, offset := w.file.Text, 0
	if !strings.Contains(text, "\r") || !strings.Contains(text, "\n") {
		return
	}
	for line := range strings.Lines(text) {
		if at := strings.IndexByte(strings.TrimRight(line, " \t\r\n"), '\r'); at >= 0 {
			w.warn(source.MisleadingText, spanAt(w.file.Base, offset+at, 1),
				"a lone CR ends this line, while others end in LF: an editor or a terminal may show it otherwise", "save the file with one kind of line end")
			return
		}
		offset += len(line)
	}
}

func (w *watcher) watchComment(comment logic.Span) {
	text := w.file.Slice(comment)
	w.watchControls(comment, "comment")
	if !strings.HasPrefix(text, "/*") {
		return
	}
	if at := strings.Index(text[2:len(text)-1], "/*"); at >= 0 {
		w.warn(source.MisleadingText, spanAt(comment.Start, 2+at, 2),
			`this "/*" is inside a comment, which may have swallowed code`,
			fmt.Sprintf(`comments do not nest: end the one of line %d with "*/"`, w.file.Position(comment.Start).Line))
	}
}

// watchControls looks in a comment or a string for what moves the text around it.
func (w *watcher) watchControls(span logic.Span, what string) {
	text := strings.TrimRightFunc(w.file.Slice(span), unicode.IsSpace)
	for at, r := range text {
		var effect string
		switch {
		case r == '\n' || r == '\r' || r == '\t':
			continue
		case strings.ContainsRune("\v\f\u0085\u2028\u2029", r):
			effect = "may look like the end of a line, and is none"
		case unicode.IsControl(r):
			effect = "can make a terminal hide or overwrite text"
		case unicode.Is(unicode.Bidi_Control, r):
			effect = "can change the order in which the line is shown"
		default:
			continue
		}
		w.warn(source.MisleadingText, spanAt(span.Start, at, utf8.RuneLen(r)), fmt.Sprintf("%U in this %s %s", r, what, effect), "delete it")
	}
}

func (w *watcher) watchToken(t token) {
	if t.kind == quotation {
		w.watchControls(t.span, "string")
	}
	written := w.file.Slice(t.span)
	if t.kind == illegal || isASCII(written) || w.guessTold {
		return
	}
	var reading string
	switch w.file.Encoding {
	case source.Windows1252:
		reading = "the file is not UTF-8, so it is read as Windows-1252"
	case source.UTF8WithStrays:
		reading = "the file is read as UTF-8, though some of its bytes are not"
	default:
		return
	}
	w.guessTold = true
	w.warn(source.GuessedEncoding, t.span, fmt.Sprintf("%s, which makes this %q", reading, source.Shorten(written)), "save it as UTF-8")
}

// watchUTF16 finds ASCII in a UTF-16 file, as appending to one leaves. Each two
// bytes then read as one character, so that a line end ends no comment.
func (w *watcher) watchUTF16() {
	if w.file.Encoding != source.UTF16LittleEndian && w.file.Encoding != source.UTF16BigEndian {
		return
	}
	var run []byte
	start := 0
	for at, r := range w.file.Text + "\x00" {
		first, second := byte(r), byte(r>>8)
		if w.file.Encoding == source.UTF16BigEndian {
			first, second = second, first
		}
		if utf16.RuneLen(r) == 1 && isTyped(first) && isTyped(second) {
			if run = append(run, first, second); len(run) == 2 {
				start = at
			}
			continue
		}
		if looksLikeCode(string(run)) {
			w.warn(source.MisleadingText, spanAt(w.file.Base, start, at-start),
				fmt.Sprintf("the file is read as UTF-16, but these bytes are the ASCII text %q", source.Shorten(string(run))), "save all of it as UTF-8")
			return
		}
		run = run[:0]
	}
}

func isTyped(c byte) bool { return ' ' <= c && c <= '~' || c == '\n' || c == '\r' || c == '\t' }

// looksLikeCode tells commands from Chinese or Japanese, whose bytes are often those of ASCII too.
func looksLikeCode(text string) bool {
	const short, long = 8, 24
	blanks := strings.Count(text, " ") + strings.Count(text, "\n")
	return strings.Contains(text, ";") && (len(text) >= short && blanks >= 2 || len(text) >= long)
}
