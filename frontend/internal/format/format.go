// Package format prints programs in the one style of "loopw fmt".
//
// Only the blanks between tokens change, and the spelling of typeset characters.
// Of the original layout, what counts is the empty lines between commands and
// the line ends around comments.
package format

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
)

// File returns the formatted text of a file that parsed as tree, and that text
// saved the way the original was. It refuses to return what would lose anything.
func File(file *source.File, tree *syntax.File, original []byte) (text string, data []byte, refusal *source.Diagnostic) {
	refuse := func(code source.Code, message, hint string) (string, []byte, *source.Diagnostic) {
		return "", nil, &source.Diagnostic{Code: code, Span: logic.Span{Start: file.Base, End: file.Base}, Message: message, Hint: hint}
	}
	if text = render(file, tree); text == file.Text {
		return text, original, nil
	}
	data, faithful := encodeLike(file, original, text)
	switch {
	case max(len(text), len(data)) > source.MaxFileSize:
		return refuse(source.Limit, fmt.Sprintf("once formatted, the file would pass the size limit of %d MiB", source.MaxFileSize>>20), "")
	case !faithful:
		return refuse(source.NotText, "the file's encoding is damaged or unknown, so formatting would change its characters", "save it as UTF-8")
	case !sameProgram(file, &source.File{Text: text, Base: file.Base}):
		return refuse("", "internal error: formatting would change the program", "")
	}
	return text, data, nil
}

func render(file *source.File, tree *syntax.File) string {
	p := printer{layout: newLayout(lineEndOf(file.Text)), file: file, lexemes: syntax.NewLexemes(file), passed: file.Base}
	p.next = p.lexemes.Next()
	p.sequence(tree.Commands)
	p.lastGap(0)
	return p.finish()
}

// lineEndOf returns the first line end of text. A lone CR counts only if there is no other kind.
func lineEndOf(text string) string {
	switch i := strings.IndexByte(text, '\n'); {
	case i > 0 && text[i-1] == '\r':
		return "\r\n"
	case i < 0 && strings.Contains(text, "\r"):
		return "\r"
	default:
		return "\n"
	}
}

// encodeLike saves text as file was saved, with a byte-order mark only if it had one.
// It is faithful if decoding lost nothing of the original, and will lose nothing of text.
func encodeLike(file *source.File, original []byte, text string) (data []byte, faithful bool) {
	again, errAgain := file.Encoding.Encode(file.Text)
	data, err := file.Encoding.Encode(text)
	if errAgain != nil || err != nil || !bytes.HasSuffix(again, original) {
		return nil, false
	}
	addedMark := len(again) - len(original)
	data = data[min(addedMark, len(data)):]
	decoded, _, err := source.Decode(data)
	return data, err == nil && decoded == text
}

// sameProgram reports whether after parses, and has the tokens of before with
// the same comments between them. The tree depends on nothing else.
func sameProgram(before, after *source.File) bool {
	if _, errors := syntax.Parse(after); len(errors) > 0 {
		return false
	}
	sameComment := func(a, b logic.Span) bool { return commentWords(before, a) == commentWords(after, b) }
	for was, is := syntax.NewLexemes(before), syntax.NewLexemes(after); ; {
		a, b := was.Next(), is.Next()
		if a.Text != b.Text || !slices.EqualFunc(a.Comments, b.Comments, sameComment) {
			return false
		}
		if a.Text == "" {
			return true
		}
	}
}
