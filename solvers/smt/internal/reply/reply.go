// Package reply reads what an SMT-LIB solver prints: a stream of S-expressions,
// from a program that may print anything, without end.
package reply

import (
	"bufio"
	"errors"
	"io"
	"strings"
)

const (
	// MaxBytes bounds all the replies to one command.
	MaxBytes = 16 << 20
	maxDepth = 100
	maxParts = 1 << 20
)

// Reasons why output is no reply.
var (
	ErrEndless   = errors.New("output without end")
	ErrMalformed = errors.New("output that is not SMT-LIB")
)

// Expr is an atom, spelt as it was printed, or if Atom is empty a list.
type Expr struct {
	Atom string
	List []Expr
}

// Is reports whether e is a list of n parts that starts with the atom head.
func (e Expr) Is(head string, n int) bool { return len(e.List) == n && e.List[0].Atom == head }

// Text returns e without the quotes of a string.
func (e Expr) Text() string {
	if strings.HasPrefix(e.Atom, `"`) {
		return strings.ReplaceAll(e.Atom[1:len(e.Atom)-1], `""`, `"`)
	}
	return e.String()
}

func (e Expr) String() string {
	if e.Atom != "" {
		return e.Atom
	}
	parts := make([]string, len(e.List))
	for i, part := range e.List {
		parts[i] = part.String()
	}
	return "(" + strings.Join(parts, " ") + ")"
}

// Reader reads replies within an allowance.
type Reader struct {
	in           *bufio.Reader
	bytes, parts int
}

// NewReader returns a reader with a full allowance.
func NewReader(in io.Reader) *Reader { return &Reader{in: bufio.NewReader(in)} }

// Renew restores the allowance.
func (r *Reader) Renew() { r.bytes, r.parts = 0, 0 }

// Read returns the next reply. It looks at most one byte past it, and not past
// a list at all, so it does not wait on a solver that has answered.
func (r *Reader) Read() (Expr, error) {
	first, err := r.significant()
	if err != nil {
		return Expr{}, err
	}
	return r.expr(first, 0)
}

func (r *Reader) next() (byte, error) {
	if r.bytes++; r.bytes > MaxBytes {
		return 0, ErrEndless
	}
	return r.in.ReadByte()
}

// significant returns the next byte that is not in a space or a comment.
func (r *Reader) significant() (byte, error) {
	for comment := false; ; {
		c, err := r.next()
		comment = c == ';' || comment && c != '\n'
		if err != nil || !comment && !isSpace(c) {
			return c, err
		}
	}
}

func isSpace(c byte) bool { return c == ' ' || c == '\t' || c == '\r' || c == '\n' }

func (r *Reader) expr(first byte, depth int) (Expr, error) {
	if r.parts++; r.parts > maxParts || depth > maxDepth {
		return Expr{}, ErrEndless
	}
	switch first {
	case '(':
		return r.list(depth)
	case ')':
		return Expr{}, ErrMalformed
	case '"', '|':
		return r.quoted(first)
	default:
		return r.word(first)
	}
}

func (r *Reader) list(depth int) (Expr, error) {
	var list Expr
	for {
		c, err := r.significant()
		if err != nil || c == ')' {
			return list, err
		}
		part, err := r.expr(c, depth+1)
		if err != nil {
			return Expr{}, err
		}
		list.List = append(list.List, part)
	}
}

func (r *Reader) quoted(quote byte) (Expr, error) {
	text := []byte{quote}
	for {
		c, err := r.next()
		if err != nil {
			return Expr{}, err
		}
		if text = append(text, c); c != quote {
			continue
		}
		if quote == '|' || !r.skip('"') {
			return Expr{Atom: string(text)}, nil
		}
		text = append(text, quote)
	}
}

func (r *Reader) skip(c byte) bool {
	if ahead, _ := r.in.Peek(1); len(ahead) == 0 || ahead[0] != c {
		return false
	}
	_, err := r.next()
	return err == nil
}

func (r *Reader) word(c byte) (Expr, error) {
	var text []byte
	for {
		if c < ' ' {
			return Expr{}, ErrMalformed
		}
		text = append(text, c)
		if ahead, _ := r.in.Peek(1); len(ahead) == 0 || isSpace(ahead[0]) || strings.IndexByte(`()";|`, ahead[0]) >= 0 {
			return Expr{Atom: string(text)}, nil
		}
		var err error
		if c, err = r.next(); err != nil {
			return Expr{}, err
		}
	}
}
