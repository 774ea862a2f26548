package load

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
)

// Expectation returns the verdict in the first "// expect:" comment of file,
// or "certified" if it has none.
func Expectation(file *source.File) (string, error) {
	word, err := StatedExpectation(file)
	if word == "" && err == nil {
		word = "certified"
	}
	return word, err
}

// StatedExpectation is Expectation, but returns "" for a file without the comment.
func StatedExpectation(file *source.File) (string, error) {
	for rest := file.Text; ; {
		_, after, found := strings.Cut(rest, "//")
		if !found {
			return "", nil
		}
		end := strings.IndexAny(after, "\r\n")
		if end < 0 {
			end = len(after)
		}
		stated, isExpectation := strings.CutPrefix(strings.TrimSpace(after[:end]), "expect:")
		if rest = after[end:]; !isExpectation {
			continue
		}
		word := strings.TrimSpace(stated)
		if cut := strings.IndexFunc(word, func(r rune) bool { return !unicode.IsLetter(r) }); cut >= 0 {
			word = word[:cut]
		}
		if word == "certified" || word == "refuted" || word == "open" || word == "invalid" {
			return word, nil
		}
		return "", fmt.Errorf("%s: %q is no verdict: expect certified, refuted, open or invalid",
			file.Position(file.End()-logic.Pos(len(after)+len("//"))), source.Shorten(strings.TrimSpace(stated)))
	}
}
