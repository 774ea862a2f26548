package infer

import (
	"maps"
	"slices"

	"github.com/loopw/loopw/frontend/internal/elaborate"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
)

// probe finds what is in scope at a place, for an editor to offer. A command that is being typed
// may not parse, so it takes the scope at a name there, or else where inference first passes the place.
type probe struct {
	place logic.Pos // nowhere, if none is asked for or it has been passed
	found []source.Mention
}

// probeAt takes the scope if span holds the place.
func (in *inferencer) probeAt(span logic.Span) {
	if place := in.probe.place; place != 0 && span.Start <= place && place <= span.End && !in.reading.quiet {
		in.probe = probe{found: in.inScope()}
	}
}

// probeBefore takes the scope if the place comes before pos in its file.
func (in *inferencer) probeBefore(pos logic.Pos) {
	if in.probe.place != 0 {
		in.probeAt(logic.Span{Start: in.namer.sources.File(pos).Base, End: pos})
	}
}

func (in *inferencer) inScope() (found []source.Mention) {
	seen := map[symbol]bool{}
	add := func(space source.NameKind, m source.Mention) {
		if _, generated := elaborate.Generated(m.Name); !generated && !seen[symbol{space, m.Name}] {
			seen[symbol{space, m.Name}], found = true, append(found, m)
		}
	}
	for text := range in.names.Texts {
		if b, _ := in.names.Get(text); !b.variable() || in.visible(b) {
			add(source.ConstantName, source.Mention{Name: text, Kind: b.kind, Declared: b.name.Span, Type: b.typ})
		}
	}
	for text := range in.terms.Texts {
		variable, _ := in.terms.Get(text)
		add(source.TermVariableName, source.Mention{Name: text, Kind: source.TermVariableName, Declared: variable.declared})
	}
	for text := range in.generics.types.Texts {
		add(source.TypeVariableName, source.Mention{Name: text, Kind: source.TypeVariableName})
	}
	for text := range in.generics.functions.Texts {
		add(source.FunctionName, source.Mention{Name: text, Kind: source.FunctionName})
	}
	for _, declared := range []names{in.own, in.imported} {
		for _, text := range slices.Sorted(maps.Keys(declared.functions)) {
			if f := declared.functions[text]; f.defined {
				add(source.FunctionName, source.Mention{Name: text, Kind: source.FunctionName, Declared: f.span})
			}
		}
		for _, text := range slices.Sorted(maps.Keys(declared.lemmas)) {
			add(source.LemmaName, source.Mention{Name: text, Kind: source.LemmaName, Declared: declared.lemmas[text].span})
		}
	}
	return found
}
