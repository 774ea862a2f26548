package source

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"
)

// MaxFileSize is the size in bytes of the largest file that is read.
const MaxFileSize = 32 << 20

// Reasons why bytes are not source text.
var (
	ErrBinary   = errors.New("this is a binary file, not text")
	ErrTooLarge = errors.New("the file passes the size limit")
)

// Decode returns the text of a file as UTF-8, without a byte-order mark.
// Line ends and accents stay as they are, so that an editor's offsets hold.
func Decode(data []byte) (string, Encoding, error) {
	if len(data) > MaxFileSize {
		return "", UTF8, fmt.Errorf("%w of %d MiB", ErrTooLarge, MaxFileSize>>20)
	}
	saved := detect(data)
	text, err := saved.decode(data)
	if err != nil || strings.IndexByte(text, 0) >= 0 {
		return "", saved, ErrBinary
	}
	return text, saved, nil
}

func detect(data []byte) Encoding {
	switch {
	case bytes.HasPrefix(data, []byte(byteOrderMark)):
		return UTF8WithMark
	case bytes.HasPrefix(data, []byte("\xff\xfe")):
		return UTF16LittleEndian
	case bytes.HasPrefix(data, []byte("\xfe\xff")):
		return UTF16BigEndian
	case mostlyZero(data, 1):
		return UTF16LittleEndian
	case mostlyZero(data, 0):
		return UTF16BigEndian
	case utf8.Valid(data):
		return UTF8
	}
	return guess(data)
}

// guess chooses for bytes that are not all UTF-8. The code decides, so that a
// comment cannot change what a name or an operator is.
func guess(data []byte) Encoding {
	var code, comments tally
	for quoted := false; len(data) > 0; {
		r, size := utf8.DecodeRune(data)
		part := &code
		if r == '"' || r == '\n' || r == '\r' {
			quoted = r == '"' && !quoted
		} else if !quoted && commentLength(data) > 0 {
			part, size = &comments, commentLength(data)
		}
		part.count(data[:size])
		data = data[size:]
	}
	if code.sequences > code.strays || code == (tally{}) && comments.sequences > 0 {
		return UTF8WithStrays
	}
	return Windows1252
}

// tally counts the characters beyond ASCII that are UTF-8, and the bytes that are not.
type tally struct{ sequences, strays int }

func (t *tally) count(data []byte) {
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if data = data[size:]; isStray(r, size) {
			t.strays++
		} else if size > 1 {
			t.sequences++
		}
	}
}

// commentLength returns the length of the comment that data starts with, or 0.
func commentLength(data []byte) int {
	var end int
	switch {
	case bytes.HasPrefix(data, []byte("//")):
		end = bytes.IndexAny(data[2:], "\r\n")
	case bytes.HasPrefix(data, []byte("/*")):
		if end = bytes.Index(data[2:], []byte("*/")); end >= 0 {
			end += len("*/")
		}
	default:
		return 0
	}
	if end < 0 {
		return len(data)
	}
	return 2 + end
}

// mostlyZero recognises UTF-16 without a mark: programs are mostly ASCII, so
// most bytes of one parity are zero.
func mostlyZero(data []byte, parity int) bool {
	sample, zeros := data[:min(len(data), 512)], 0
	for i := parity; i < len(sample); i += 2 {
		if sample[i] == 0 {
			zeros++
		}
	}
	return len(data)%2 == 0 && 4*zeros > len(sample)
}
