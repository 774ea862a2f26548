package frontend

import (
	"slices"

	"github.com/loopw/loopw/frontend/internal/format"
	"github.com/loopw/loopw/internal/source"
)

// Formatted is a file in the style of "loopw fmt".
type Formatted struct {
	Sources *source.Set
	// Errors say why the file cannot be formatted. If there is one, there is nothing below.
	Errors []source.Diagnostic
	// Warnings are those of Unit, but that an empty file gets none.
	Warnings []source.Diagnostic
	// Text is UTF-8, and Data is Text in the encoding of the input. Both have its line ends.
	Text string
	Data []byte
}

// Format formats a program or a theory. It needs to parse, and no more.
func Format(input source.Input) Formatted {
	unit := &Unit{Sources: new(source.Set)}
	tree := unit.parse(unit.Sources.Add(input)).Tree
	result := Formatted{Sources: unit.Sources, Errors: unit.Errors}
	result.Warnings = slices.DeleteFunc(unit.Warnings, func(d source.Diagnostic) bool { return d.Code == source.Empty })
	if result.Errors == nil {
		var refusal *source.Diagnostic
		if result.Text, result.Data, refusal = format.File(unit.Sources.Last(), tree, input.Data); refusal != nil {
			result.Errors = append(result.Errors, *refusal)
		}
	}
	return result
}
