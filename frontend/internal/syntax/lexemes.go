package syntax

import (
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
)

// Lexeme is a token as it is best typed: "<=" for "≤". Its Text is empty at the
// end of the file.
type Lexeme struct {
	Span logic.Span
	Text string
	// Comments stand between it and the token before. They last until the next call of Next.
	Comments []logic.Span
}

// Lexemes reads the tokens of a file in order.
type Lexemes struct{ scanner scanner }

// NewLexemes starts at the first token of file.
func NewLexemes(file *source.File) *Lexemes {
	return &Lexemes{scanner{text: file.Text, base: file.Base}}
}

// Next passes one token.
func (l *Lexemes) Next() Lexeme {
	var t token
	l.scanner.comments = l.scanner.comments[:0]
	l.scanner.scan(&t)
	if spelling := spellings[t.kind]; spelling != "" {
		t.text = spelling
	}
	return Lexeme{t.span, t.text, l.scanner.comments}
}
