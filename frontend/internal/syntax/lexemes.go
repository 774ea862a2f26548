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
	kind     kind
}

// IsName reports whether l is a name, which a reserved word is not.
func (l Lexeme) IsName() bool { return l.kind == name }

// IsNumeral reports whether l is a numeral.
func (l Lexeme) IsNumeral() bool { return l.kind == numeral }

// Hint says what to type for a typeset character that is no token, if that is known.
func (l Lexeme) Hint() (hint string) {
	if l.kind == illegal && !isASCII(l.Text) {
		_, hint = explainIllegal(l.Text)
	}
	return hint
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
	} else if t.kind == numeral {
		t.text = digits(t.text)
	}
	return Lexeme{t.span, t.text, l.scanner.comments, t.kind}
}
