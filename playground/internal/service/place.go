package service

import (
	"fmt"
	"strings"
	"unicode/utf16"

	"github.com/loopw/loopw"
)

// place is a loopw.Place for the page.
type place struct {
	Label string `json:"label"`
	// Range is nil for a place in an imported file.
	Range *textRange `json:"range"`
}

// textRange counts UTF-16 code units, as JavaScript does.
type textRange struct {
	From int `json:"from"`
	To   int `json:"to"`
}

// editorText is the program as the editor holds it.
type editorText string

func (t editorText) place(p loopw.Place) place {
	if p.Path != programName {
		return place{Label: fmt.Sprintf("%s, line %d", p.Path, p.Line)}
	}
	return place{fmt.Sprintf("line %d", p.Line), &textRange{t.units(p.Offset), t.units(p.EndOffset)}}
}

// units converts an offset in bytes, which does not count a byte-order mark.
func (t editorText) units(offset int) (count int) {
	const mark = "\ufeff"
	if strings.HasPrefix(string(t), mark) {
		offset += len(mark)
	}
	for _, r := range t[:min(offset, len(t))] {
		count += utf16.RuneLen(r)
	}
	return count
}
