package lsp

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"github.com/loopw/loopw/internal/source"
)

// rename returns the edits that give a name another spelling wherever it stands. It makes
// them on copies first, and refuses unless every name then stands for what it did.
func (x *index) rename(at position, name string, around surroundings) (*workspaceEdit, error) {
	u := x.usageAt(at, around)
	switch {
	case u == nil:
		return nil, errors.New("there is no name here")
	case u.Declared.Start == 0:
		return nil, fmt.Errorf("%s is declared nowhere", u.Name)
	case x.file(u.Declared.Start).library:
		return nil, fmt.Errorf("%s belongs to the standard library", u.Name)
	case !source.IsWord(name):
		return nil, fmt.Errorf("%q is not a name", name)
	}
	edit := &workspaceEdit{map[documentURI][]textEdit{}}
	edited := buffers{maps.Clone(around.documents), around.theories}
	contents, files := map[string]string{}, map[string]*file{}
	for _, o := range slices.Backward(u.occurrences()) {
		key := o.identity()
		if files[key] == nil {
			files[key], contents[key] = o.file, o.Text
		}
		uri := files[key].uri
		edit.Changes[uri] = append(edit.Changes[uri], textEdit{o.locate(o.span).Range, name})
		contents[key] = contents[key][:o.Offset(o.span.Start)] + name + contents[key][o.Offset(o.span.End):]
	}
	for key, f := range files {
		slices.Reverse(edit.Changes[f.uri])
		edited.documents[f.uri] = newDocument(f.uri, 0, contents[key])
	}
	for _, before := range u.programs {
		if slices.ContainsFunc(before.files, func(f *file) bool { return files[f.identity()] != nil }) {
			if err := before.survives(edited); err != nil {
				return nil, fmt.Errorf("%s cannot be renamed to %s: %w", u.Name, name, err)
			}
		}
	}
	return edit, nil
}

// survives checks that the program means the same with the edited buffers.
func (x *index) survives(edited buffers) error {
	if x.Errors != nil {
		return fmt.Errorf("an error may hide some of its uses: %s", x.brief(x.Errors[0]))
	}
	d := x.document
	if changed := edited.documents[d.uri]; changed != nil {
		d = changed
	}
	after := newIndex(d, edited.inputs(d), newOverlay(edited))
	if after.Errors != nil {
		return errors.New(after.brief(after.Errors[0]))
	} else if !slices.Equal(x.bindings(), after.bindings()) {
		return fmt.Errorf("in %s, some name would then stand for something else", filepath.Base(x.own.Path))
	}
	return nil
}

// bindings gives each mention the number of the first that has its declaration.
func (x *index) bindings() []int {
	numbers, first := make([]int, len(x.mentions)), map[declaration]int{}
	for i := range x.mentions {
		declared := x.declarationOf(&x.mentions[i])
		if _, met := first[declared]; !met {
			first[declared] = i
		}
		numbers[i] = first[declared]
	}
	return numbers
}

func (x *index) brief(d source.Diagnostic) string {
	at := x.Sources.Position(d.Span.Start)
	return fmt.Sprintf("%s:%d:%d: %s", filepath.Base(at.Path), at.Line, at.Column, x.Sources.Written(d.Message))
}
