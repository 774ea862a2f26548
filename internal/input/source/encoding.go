package source

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// The codecs of golang.org/x/text would add 0.3 ms to every start, a tenth of what
// a small file takes. A test holds these to them.

// Encoding is how a file was saved.
type Encoding uint8

// The encodings that are recognised.
const (
	UTF8 Encoding = iota
	UTF8WithMark
	UTF16LittleEndian
	UTF16BigEndian
	Windows1252
)

const byteOrderMark = "\ufeff"

// windowsRow is where Windows-1252 differs from Latin-1: the bytes from 0x80 to 0x9f.
const windowsRow = "€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ"

// windowsCharacters returns the character of each byte.
func windowsCharacters() (characters [256]rune) {
	for b := range characters {
		characters[b] = rune(b)
	}
	copy(characters[0x80:], []rune(windowsRow))
	return characters
}

func (e Encoding) byteOrder() binary.ByteOrder {
	if e == UTF16BigEndian {
		return binary.BigEndian
	}
	return binary.LittleEndian
}

// decode puts U+FFFD for what is malformed.
func (e Encoding) decode(data []byte) string {
	switch e {
	case UTF8:
		return string(data)
	case UTF8WithMark:
		return strings.ToValidUTF8(string(data[len(byteOrderMark):]), string(utf8.RuneError))
	case Windows1252:
		text, characters := make([]byte, 0, len(data)), windowsCharacters()
		for _, b := range data {
			text = utf8.AppendRune(text, characters[b])
		}
		return string(text)
	}
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = e.byteOrder().Uint16(data[2*i:])
	}
	if len(data)%2 == 1 {
		units = append(units, utf8.RuneError)
	}
	return strings.TrimPrefix(string(utf16.Decode(units)), byteOrderMark)
}

// Encode returns text as a file of this encoding holds it.
func (e Encoding) Encode(text string) (data []byte, err error) {
	switch e {
	case UTF8:
		return []byte(text), nil
	case UTF8WithMark:
		return []byte(byteOrderMark + text), nil
	case Windows1252:
		characters := windowsCharacters()
		for _, r := range text {
			b := slices.Index(characters[:], r)
			if b < 0 || r == utf8.RuneError {
				return nil, fmt.Errorf("%q cannot be written in Windows-1252", r)
			}
			data = append(data, byte(b))
		}
		return data, nil
	}
	return binary.Append(nil, e.byteOrder(), utf16.Encode([]rune(byteOrderMark+text)))
}
