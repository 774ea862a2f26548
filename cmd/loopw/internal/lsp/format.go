package lsp

import (
	"slices"
	"strings"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/internal/source"
)

// format returns the edits of "loopw fmt". A syntax error, which is marked already, gives none.
func format(d *document) ([]textEdit, error) {
	formatted := frontend.Format(source.Input{Path: d.path, Data: []byte(d.content)})
	switch {
	case formatted.Errors == nil:
		return edits(d.content, string(formatted.Data)), nil
	case formatted.Errors[0].Code == source.Syntax:
		return []textEdit{}, nil
	}
	return nil, &jsonrpc2.Error{Code: codeRequestFailed, Message: explain(formatted.Errors[0])}
}

// edits leaves alone the lines that are right at the start and at the end, with the editor's marks in them.
func edits(before, after string) []textEdit {
	was, is := slices.Collect(strings.Lines(before)), slices.Collect(strings.Lines(after))
	start, end := 0, len(before)
	for len(was) > 0 && len(is) > 0 && was[0] == is[0] {
		start, was, is = start+len(was[0]), was[1:], is[1:]
	}
	for len(was) > 0 && len(is) > 0 && was[len(was)-1] == is[len(is)-1] {
		end, was, is = end-len(was[len(was)-1]), was[:len(was)-1], is[:len(is)-1]
	}
	if len(was)+len(is) == 0 {
		return []textEdit{}
	}
	return []textEdit{{newText(before).between(start, end), strings.Join(is, "")}}
}
