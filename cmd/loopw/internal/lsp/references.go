package lsp

import (
	"cmp"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/loopw/loopw/internal/input/load"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
)

// declaration is the same for a name in every program that has its file.
type declaration struct {
	file   string
	offset int
	// A function without a definition goes by its name, within a file.
	undefined string
}

func (f *file) identity() string { return cmp.Or(f.resolved, string(f.uri)) }

func (x *index) declarationOf(m *source.Mention) declaration {
	if m.Declared.Start == 0 {
		return declaration{file: x.file(m.Span.Start).identity(), undefined: m.Kind.String() + " " + m.Name}
	}
	f := x.file(m.Declared.Start)
	return declaration{file: f.identity(), offset: f.Offset(m.Declared.Start)}
}

// surroundings is where other programs are sought. With no folder, it is that of the document.
type surroundings struct {
	buffers
	folders []string
}

// usage is a name, and the programs that may use it.
type usage struct {
	*source.Mention
	declaration
	programs []*index
}

// usageAt returns that of the name at a position, or nil. Other files can use only what is
// declared at the top level, but reading those that hold the name and an import is cheap.
func (x *index) usageAt(at position, around surroundings) *usage {
	m := x.mention(x.pos(at))
	if m == nil || m.Kind == source.FileName {
		return nil
	}
	u := &usage{m, x.declarationOf(m), []*index{x}}
	if !slices.Contains([]source.NameKind{source.ConstantName, source.FunctionName, source.LemmaName, source.TermVariableName}, m.Kind) {
		return u
	}
	if len(around.folders) == 0 && x.own.resolved != "" {
		around.folders = []string{filepath.Dir(x.own.resolved)}
	}
	for _, d := range around.candidates() {
		related := strings.Contains(d.content, "import") || d.resolved == u.file || load.HasExtension(u.file, ".theory")
		if related && d.uri != x.own.uri && strings.Contains(d.content, x.file(m.Span.Start).Slice(m.Span)) {
			u.programs = append(u.programs, newIndex(d, around.inputs(d), newOverlay(around.buffers)))
		}
	}
	return u
}

// candidates returns the open buffers, and then the other programs and theories below the folders.
func (b surroundings) candidates() (documents []*document) {
	for _, uri := range slices.Sorted(maps.Keys(b.documents)) {
		documents = append(documents, b.documents[uri])
	}
	for _, entry := range load.Find(b.folders, ".loop", ".theory") {
		if entry.Err != nil || b.holding(resolve(entry.Path)) != nil {
			continue
		}
		if input, err := load.Read(entry.Path); err == nil {
			if text, _, err := source.Decode(input.Data); err == nil {
				documents = append(documents, newDocument(fileURI(entry.Path), 0, text))
			}
		}
	}
	return documents
}

// occurrence is a place where a name stands.
type occurrence struct {
	*file
	span     logic.Span
	declares bool
}

// occurrences returns each once, in the order of the files and of their text.
func (u *usage) occurrences() (all []occurrence) {
	seen := map[declaration]bool{}
	for _, x := range u.programs {
		add := func(span logic.Span, declares bool) {
			f := x.file(span.Start)
			if place := (declaration{file: f.identity(), offset: f.Offset(span.Start)}); !seen[place] {
				seen[place], all = true, append(all, occurrence{f, span, declares})
			}
		}
		for i := range x.mentions {
			if m := &x.mentions[i]; m.Name == u.Name && x.declarationOf(m) == u.declaration {
				add(m.Span, m.Span == m.Declared)
				// A parameter of a procedure type has no mention of its own.
				if m.Declared.Start != 0 && x.file(m.Declared.Start).Slice(m.Declared) == m.Name {
					add(m.Declared, true)
				}
			}
		}
	}
	slices.SortFunc(all, func(a, b occurrence) int {
		return cmp.Or(cmp.Compare(a.identity(), b.identity()), cmp.Compare(a.Offset(a.span.Start), b.Offset(b.span.Start)))
	})
	return all
}

func (x *index) references(at position, withDeclaration bool, around surroundings) []location {
	places := []location{}
	if u := x.usageAt(at, around); u != nil {
		for _, o := range u.occurrences() {
			if withDeclaration || !o.declares {
				places = append(places, o.locate(o.span))
			}
		}
	}
	return places
}
