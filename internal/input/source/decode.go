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
	text := saved.decode(data)
	if strings.IndexByte(text, 0) >= 0 {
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
	return Windows1252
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
