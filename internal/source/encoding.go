package source

import (
	"errors"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// Encoding is how a file was saved.
type Encoding uint8

// The encodings that are recognised.
const (
	UTF8 Encoding = iota
	UTF8WithMark
	UTF16LittleEndian
	UTF16BigEndian
	Windows1252
	// UTF8WithStrays is UTF-8 but for some bytes, which are read as Windows-1252.
	UTF8WithStrays
)

const byteOrderMark = "\ufeff"

func (e Encoding) codec() encoding.Encoding {
	switch e {
	case UTF8WithMark:
		return unicode.UTF8BOM
	case UTF16LittleEndian:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case UTF16BigEndian:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case Windows1252:
		return charmap.Windows1252
	default:
		return encoding.Nop
	}
}

// decode puts U+FFFD for what is malformed.
func (e Encoding) decode(data []byte) (string, error) {
	switch e {
	case UTF8:
		return string(data), nil
	case UTF8WithStrays:
		return decodeStrays(data), nil
	default:
		text, err := e.codec().NewDecoder().Bytes(data)
		return string(text), err
	}
}

func decodeStrays(data []byte) string {
	text := make([]byte, 0, len(data))
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if isStray(r, size) {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		text, data = utf8.AppendRune(text, r), data[size:]
	}
	return string(text)
}

// isStray reports whether utf8.DecodeRune met a byte that is not UTF-8.
func isStray(r rune, size int) bool { return r == utf8.RuneError && size == 1 }

// Encode returns text as a file of this encoding holds it.
func (e Encoding) Encode(text string) ([]byte, error) {
	if e == UTF8WithStrays {
		return nil, errors.New("a mixture of encodings cannot be written")
	}
	return e.codec().NewEncoder().Bytes([]byte(text))
}
