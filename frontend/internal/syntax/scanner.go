package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/loopw/loopw/logic"
)

type scanner struct {
	text     string
	base     logic.Pos
	offset   int
	comments []logic.Span
}

func (s *scanner) spanFrom(start int) logic.Span {
	return logic.Span{Start: s.base + logic.Pos(start), End: s.base + logic.Pos(s.offset)}
}

// scan reads the next token into t.
func (s *scanner) scan(t *token) {
	t.startsLine = s.skipBlanks()
	start := s.offset
	t.kind = s.classify()
	t.span, t.text = s.spanFrom(start), s.text[start:s.offset]
	switch {
	case t.kind != name:
	case isASCII(t.text):
		t.kind = wordKind(t.text)
	case strings.ContainsFunc(t.text, isInvisible):
		t.kind = illegal
	default:
		t.text = canonicalName(t.text)
		t.kind = wordKind(t.text)
	}
}

// skipBlanks passes blanks and comments, and reports whether a line ended.
func (s *scanner) skipBlanks() (lineEnded bool) {
	for s.offset < len(s.text) {
		switch c := s.text[s.offset]; {
		case c == ' ':
			s.offset++
		case c == '\n' || c == '\r':
			s.offset++
			lineEnded = true
		case c == '/':
			if !s.skipComment() {
				return lineEnded
			}
		case c > ' ' && c < utf8.RuneSelf:
			return lineEnded
		default:
			r, size := utf8.DecodeRuneInString(s.text[s.offset:])
			if !unicode.IsSpace(r) {
				return lineEnded
			}
			s.offset += size
		}
	}
	return lineEnded
}

func (s *scanner) skipComment() bool {
	start, rest := s.offset, s.text[s.offset:]
	switch {
	case strings.HasPrefix(rest, "//"):
		length := strings.IndexAny(rest, "\r\n")
		if length < 0 {
			length = len(rest)
		}
		s.offset += length
	case strings.HasPrefix(rest, "/*"):
		length := strings.Index(rest[2:], "*/")
		if length < 0 {
			return false
		}
		s.offset += length + len("/**/")
	default:
		return false
	}
	s.comments = append(s.comments, s.spanFrom(start))
	return true
}

// classify passes one token and returns its kind.
func (s *scanner) classify() kind {
	if s.offset == len(s.text) {
		return endOfFile
	}
	c := s.text[s.offset]
	switch {
	case isLetter(c):
		s.skipName()
		return name
	case isDigit(c):
		s.skipNumeral()
		return numeral
	case c >= utf8.RuneSelf:
		r, size := utf8.DecodeRuneInString(s.text[s.offset:])
		if unicode.IsLetter(r) {
			s.skipName()
			return name
		}
		s.offset += size
		return typeset(r)
	}
	s.offset++
	return s.punctuation(c)
}

func (s *scanner) punctuation(c byte) kind {
	switch c {
	case '(':
		return leftParen
	case ')':
		return rightParen
	case '{':
		return leftBrace
	case '}':
		return rightBrace
	case ',':
		return comma
	case ';':
		return semicolon
	case '+':
		return s.either("=", illegal, plus)
	case '-':
		if s.accept(">") || s.accept("=") {
			return illegal
		}
		return minus
	case '*':
		return star
	case '~':
		return tilde
	case '$':
		return dollar
	case ':':
		if s.accept("=") {
			return becomes
		}
		return s.either(">", coerce, colon)
	case '[':
		return leftBracket
	case ']':
		return rightBracket
	case '%':
		return percent
	case '^':
		return caret
	case '"':
		return s.quotation()
	}
	return s.comparing(c)
}

// comparing passes the relations and connectives, and what starts as they do.
func (s *scanner) comparing(c byte) kind {
	switch c {
	case '=':
		if s.accept("=") {
			return s.either(">", implies, illegal)
		}
		return s.either(">", mapsTo, equals)
	case '<':
		if s.accept(">") || s.accept("=>") || s.accept("==>") {
			return illegal
		}
		return s.either("=", atMost, below)
	case '>':
		return s.either("=", atLeast, above)
	case '!':
		return s.either("=", unequal, bang)
	case '&':
		return s.either("&", and, illegal)
	case '|':
		if s.accept("−") || s.accept("-") {
			return turnstile
		}
		return s.either("|", or, bar)
	case '/':
		if !s.accept("*") {
			return slash
		}
		s.offset = len(s.text) // a comment that is never closed
	}
	return illegal
}

// quotation passes the rest of a string, which has no escapes and ends on its line.
func (s *scanner) quotation() kind {
	rest := s.text[s.offset:]
	length := strings.IndexAny(rest, "\"\r\n")
	if length < 0 || rest[length] != '"' {
		return illegal
	}
	s.offset += length + 1
	return quotation
}

// skipNumeral passes digits, and each _ that stands between two.
func (s *scanner) skipNumeral() {
	for s.offset < len(s.text) {
		c := s.text[s.offset]
		if !isDigit(c) && (c != '_' || s.offset+1 == len(s.text) || !isDigit(s.text[s.offset+1])) {
			return
		}
		s.offset++
	}
}

func (s *scanner) accept(next string) bool {
	found := strings.HasPrefix(s.text[s.offset:], next)
	if found {
		s.offset += len(next)
	}
	return found
}

func (s *scanner) either(next string, with, without kind) kind {
	if s.accept(next) {
		return with
	}
	return without
}

func (s *scanner) skipName() {
	for s.offset < len(s.text) {
		c := s.text[s.offset]
		if isLetter(c) || isDigit(c) || c == '\'' {
			s.offset++
			continue
		}
		if c < utf8.RuneSelf {
			return
		}
		r, size := utf8.DecodeRuneInString(s.text[s.offset:])
		if !unicode.In(r, unicode.L, unicode.Nd, unicode.M) && !isPrime(r) {
			return
		}
		s.offset += size
	}
}

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' || c == '_' }
func isDigit(c byte) bool  { return '0' <= c && c <= '9' }
