package syntax

import (
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
)

// Lexer gives the reader of another format the names, numerals, symbols,
// blanks and comments of programs.
type Lexer struct{ scanner scanner }

// Lexeme is a token. Its Text is the one spelling of a name or a symbol,
// however that was typed, and is empty at the end of the file.
type Lexeme struct {
	Text    string
	Span    logic.Span
	Name    bool // and not a reserved word
	Numeral bool
	illegal bool
}

// NewLexer returns a lexer at the start of file.
func NewLexer(file *source.File) *Lexer {
	return &Lexer{scanner{text: file.Text, base: file.Base}}
}

// Next reads a token. A character that programs do not use is one too.
func (l *Lexer) Next() Lexeme {
	var t token
	l.scanner.scan(&t)
	l.scanner.comments = l.scanner.comments[:0]
	if t.kind > numeral {
		t.text = spellings[t.kind]
	}
	return Lexeme{t.text, t.span, t.kind == name, t.kind == numeral, t.kind == illegal}
}

// Hint says what to type for a typeset character that is no token, if that is known.
func (l Lexeme) Hint() string {
	if !l.illegal || isASCII(l.Text) {
		return ""
	}
	_, hint := explainIllegal(l.Text)
	return hint
}
