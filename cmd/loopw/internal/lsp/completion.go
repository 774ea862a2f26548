package lsp

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"

	"github.com/loopw/loopw/internal/input/load"
	"github.com/loopw/loopw/internal/input/reading"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/std"
)

var keywords = strings.Fields(`assert break by continue cst dec decreases else ensures false for fun if import in inc
	invariant jump lemma nat out proc requires return then true until var while witness`)

var (
	withinImport = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?:^|;)\s*import\s*"([^"]*)$`) })
	beforeHint   = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\sby\s+[\pL\pN_']*$`) })
)

// completions returns what may stand at a position. The client picks those that fit what is typed.
func (x *index) completions(at position) []completionItem {
	pos := x.pos(at)
	line := x.own.Slice(logic.Span{Start: x.own.Line(pos).Start, End: pos})
	if typed := withinImport().FindStringSubmatch(line); typed != nil {
		return x.paths(typed[1], x.locate(logic.Span{Start: pos - logic.Pos(len(typed[1])), End: pos}).Range)
	}
	items, onlyLemmas := []completionItem{}, beforeHint().MatchString(line)
	if strings.Contains(line, "//") || strings.HasSuffix(line, `"`) || strings.HasSuffix(line, "/") {
		return items // the characters that start a path mean nothing here
	}
	last := len(x.given) - 1
	for _, m := range reading.From(x.overlay).InScope(pos, x.given[last], x.given[:last]...) {
		if !onlyLemmas || m.Kind == source.LemmaName {
			item := completionItem{Label: m.Name, Kind: completionKindOf(m), Detail: x.Sources.Written(heading(&m))}
			if m.Declared.Start != 0 {
				item.Documentation = x.file(m.Declared.Start).documentation(m.Declared)
			}
			items = append(items, item)
		}
	}
	for i := 0; i < len(keywords) && !onlyLemmas; i++ {
		items = append(items, completionItem{Label: keywords[i], Kind: completeKeyword})
	}
	return items
}

func completionKindOf(m source.Mention) completionKind {
	switch _, callable := m.Type.(*logic.Proc); {
	case m.Kind == source.FunctionName, callable:
		return completeFunction
	case m.Kind == source.LemmaName:
		return completeProperty
	case m.Kind == source.TypeVariableName:
		return completeClass
	}
	return completeVariable
}

// paths returns what an import may name, of which some is typed: the library, and what is in the folder typed so far.
func (x *index) paths(typed string, replaced textRange) []completionItem {
	items := []completionItem{}
	add := func(path string, kind completionKind) {
		if strings.HasPrefix(path, typed) {
			items = append(items, completionItem{Label: path, Kind: kind, Edit: &textEdit{replaced, path}})
		}
	}
	for _, name := range std.Names() {
		add(name, completeModule)
	}
	if x.own.resolved == "" {
		return items
	}
	folder := typed[:strings.LastIndexByte(typed, '/')+1]
	here := filepath.Join(filepath.Dir(x.own.Path), filepath.FromSlash(folder))
	entries, _ := os.ReadDir(here) // a folder that cannot be read offers nothing
	for _, entry := range entries {
		switch name := entry.Name(); {
		case strings.HasPrefix(name, "."), filepath.Join(here, name) == x.own.Path:
		case entry.IsDir():
			add(folder+name+"/", completeFile)
		case load.HasExtension(name, ".loop", ".theory"):
			add(folder+name, completeFile)
		}
	}
	return items
}
