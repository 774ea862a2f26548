package infer

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/loopw/loopw/frontend/internal/imports"
	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/std"
)

// The modules of a program make one derivation, in which each has its steps after
// those of what it imports. Each is read in a scope of its own, so this file
// says which declaration a name stands for, and is trusted.

// module is a file with its theories, and what it declares.
type module struct {
	*imports.Module
	own names
}

// names is some declarations, by the program's names for them.
type names struct {
	functions map[string]function
	lemmas    map[string]declaredLemma
	constants []*binding
}

func newNames() names {
	return names{functions: map[string]function{}, lemmas: map[string]declaredLemma{}}
}

// view is the module that is being read, and what its imports give it.
type view struct {
	*module
	imported names
	// rivals has a second declaration of each name that two imports give.
	rivals map[symbol]logic.Span
}

func (in *inferencer) declareModules(list []imports.Module) {
	for i := range list {
		in.modules = append(in.modules, &module{&list[i], newNames()})
	}
	if len(list) == 1 {
		return
	}
	// The names that the program itself sees are the ones that stay as they are.
	program := in.modules[len(list)-1]
	for _, m := range append([]*module{program}, in.visibleModules(program)...) {
		for _, tree := range m.Trees() {
			for _, command := range tree.Commands {
				if s, declares := declaredBy(command); declares && in.reserved[s] == nil {
					in.reserved[s] = m
				}
			}
		}
	}
}

func declaredBy(command syntax.Command) (s symbol, declares bool) {
	switch c := command.(type) {
	case *syntax.Definition:
		return symbol{source.FunctionName, c.Clauses[0].Head.Func.Text}, true
	case *syntax.Lemma:
		return symbol{source.LemmaName, c.Name.Text}, true
	case *syntax.Binding:
		return symbol{source.ConstantName, c.Name.Text}, true
	}
	return symbol{}, false
}

// visibleModules returns those whose names m sees: what it imports, and the theories of those.
func (in *inferencer) visibleModules(m *module) (visible []*module) {
	for _, imported := range m.Imports {
		visible = append(visible, in.modules[imported.Module])
		for _, further := range in.modules[imported.Module].Imports {
			if further.Own {
				visible = append(visible, in.modules[further.Module])
			}
		}
	}
	return visible
}

// open starts reading m, with all that its imports have declared so far.
func (in *inferencer) open(m *module) {
	steps := in.frame.steps
	in.scope, in.view, in.unknown = newScope(), view{m, newNames(), map[symbol]logic.Span{}}, map[unknownName]bool{}
	in.frame.steps = steps
	first := map[symbol]logic.Span{}
	admit := func(space source.NameKind, text string, declared logic.Span) bool {
		earlier, given := first[symbol{space, text}]
		if !given {
			first[symbol{space, text}] = declared
		} else if earlier != declared {
			in.rivals[symbol{space, text}] = declared
		}
		return !given
	}
	// What a theory of m declares hides the imports, though some file imports that theory too.
	var theories []*module
	for _, imported := range m.Imports {
		if imported.Own {
			theories = append(theories, in.modules[imported.Module])
		}
	}
	for _, other := range in.visibleModules(m) {
		hidden := func(declares func(*module) bool) bool {
			return !slices.Contains(theories, other) && slices.ContainsFunc(theories, declares)
		}
		for text, f := range other.own.functions {
			if !hidden(func(t *module) bool { return t.own.functions[text].defined }) && admit(source.FunctionName, text, f.span) {
				in.imported.functions[text] = f
			}
		}
		for text, l := range other.own.lemmas {
			if !hidden(func(t *module) bool { return t.own.lemmas[text].name != "" }) && admit(source.LemmaName, text, l.span) {
				in.imported.lemmas[text] = l
			}
		}
		for _, b := range slices.Backward(other.own.constants) {
			if nearest, _ := in.names.Get(b.text); nearest != nil && nearest.from == other {
				continue // the module has hidden it itself
			} else if admit(source.ConstantName, b.text, b.name.Span) {
				seen := in.declare(b.text, b.name, b.kind, b.typ)
				seen.scheme, seen.from = b.scheme, other
			}
		}
	}
}

// readModule infers the steps of m, and calls pause after each run of them.
func (in *inferencer) readModule(m *module, pause func()) {
	in.open(m)
	for _, imported := range m.Imports {
		if other := in.modules[imported.Module]; !imported.Own {
			start := other.Spans[len(other.Spans)-1].Start
			in.mention(source.Mention{Span: imported.Span, Name: other.Path, Kind: source.FileName, Declared: logic.Span{Start: start, End: start}})
		}
	}
	for _, theory := range m.Theories {
		in.frame.steps = append(in.frame.steps, in.theoryLemmas(theory)...)
	}
	for commands := range slices.Chunk(m.Program.Commands, commandsInPart) {
		in.sequence(commands)
		pause()
	}
	for _, file := range m.Spans {
		in.probeAt(file)
	}
}

// endFile records that the obligations since the last call are those of a file. The
// lemmas of what was guessed, if guessed is 1, make a first file that all may use.
func (in *inferencer) endFile(m *imports.Module, guessed int) {
	if len(in.modules) == 1 {
		return
	}
	file := derivation.File{End: len(in.Obligations), Library: m.Library}
	if guessed > 0 && !m.Library {
		file.Imports = []int{0}
	}
	for _, imported := range m.Imports {
		file.Imports = append(file.Imports, imported.Module+guessed)
	}
	in.Derivation.Files = append(in.Derivation.Files, file)
}

// unambiguous reports the use of an imported name that another import gives too.
func (in *inferencer) unambiguous(space source.NameKind, id syntax.Ident, declared logic.Span) (ok bool) {
	rival, ambiguous := in.rivals[symbol{space, id.Text}]
	if ambiguous && in.firstUnknown(space, id.Text) {
		path := func(span logic.Span) string { return in.namer.sources.File(span.Start).Path }
		in.report(source.Diagnostic{Code: source.Ambiguous, Span: id.Span,
			Message: fmt.Sprintf("two imports give the %s %s: %s and %s", space, id.Text, path(declared), path(rival)),
			Related: []source.Related{{Span: declared, Message: "one is declared"}, {Span: rival, Message: "the other is declared"}},
			Hint:    "rename one, or import one of them from a file of your own that gives it another name"})
	}
	return !ambiguous
}

// hintForUnseen says where a name is declared that the module being read does not see, if anywhere.
func (in *inferencer) hintForUnseen(space source.NameKind, text string) string {
	for _, m := range in.modules {
		_, isLemma := m.own.lemmas[text]
		declares := space == source.FunctionName && m.own.functions[text].defined || space == source.LemmaName && isLemma ||
			space == source.ConstantName && slices.ContainsFunc(m.own.constants, func(b *binding) bool { return b.text == text })
		if declares && m != in.module {
			return fmt.Sprintf("%s declares one of that name, but a file sees only its own names and those of the files that it imports itself", m.Path)
		}
	}
	return hintForLibrary(space, text)
}

// hintForLibrary names the file of the library that declares a name. The library is formatted, so each declaration starts a line.
func hintForLibrary(space source.NameKind, text string) string {
	opening := map[source.NameKind]string{source.FunctionName: "\nfun %s(", source.LemmaName: "\nlemma %s:", source.ConstantName: "\ncst %s ="}[space]
	for _, name := range std.Names() {
		if file, _ := std.Text(name); bytes.Contains(file, fmt.Appendf(nil, opening, text)) {
			return fmt.Sprintf(`the standard library has one: start the file with 'import "%s";'`, name)
		}
	}
	return ""
}

func (in *inferencer) ambiguous(b *binding) bool {
	_, rivalled := in.rivals[symbol{source.ConstantName, b.text}]
	return rivalled && b.from != nil
}
