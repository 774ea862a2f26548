// Package imports finds the files of a program, and puts them in an order in
// which each follows those that it imports.
package imports

import (
	"fmt"
	"io/fs"
	"slices"

	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/input/load"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
)

// File is a parsed file.
type File struct {
	*source.File
	Tree *syntax.File
}

func (f File) span() logic.Span { return logic.Span{Start: f.Base, End: f.End()} }

// Module is the files that share their names: a program and its theories. No tree has an import left.
type Module struct {
	Path     string
	Theories []*syntax.File
	// Program is empty where a theory is imported by itself.
	Program *syntax.File
	// Spans are those of the whole files.
	Spans   []logic.Span
	Imports []Import
	// Library is true of a file of the standard library.
	Library bool
}

// Import names an earlier module by its position.
type Import struct {
	Module int
	Span   logic.Span // of its path
	// Own is true of a theory that some file also imports by itself. Its names count as the module's own.
	Own bool
}

// Loader reads what a program imports.
type Loader struct {
	// Files may be nil, and then there is only the standard library.
	Files load.Files
	// Parse adds a file to the program. The program's own import that leads to it is via.
	Parse func(input source.Input, via logic.Span, library bool) File
	// Whole keeps the constants of the standard library that no file names.
	Whole bool

	errors  []source.Diagnostic
	byPath  map[string]*node
	byStamp map[stamp][]*node
	// open are the files being read, each with the import that is being followed.
	open    []*node
	modules []Module
	order   []*node // the file of each module
}

type edge struct {
	*node
	span logic.Span
}

type node struct {
	File
	info     fs.FileInfo
	library  bool
	theories []*node
	imports  []edge
	// readers counts the programs that have it for a theory. One that is imported has more than one.
	readers int
	// following is the import that is being followed, while the file is open.
	following      logic.Span
	open, followed bool
	module         int // from 1
}

// Load returns the modules of a program, which is the last. An import that is in error is left out.
func (l *Loader) Load(program File, theories []File) ([]Module, []source.Diagnostic) {
	root := &node{File: program}
	for _, theory := range theories {
		root.theories = append(root.theories, &node{File: theory, readers: 1})
	}
	given := append(slices.Clip(root.theories), root)
	if slices.ContainsFunc(given, func(n *node) bool { return slices.ContainsFunc(n.Tree.Commands, isImport) }) {
		l.byPath, l.byStamp = map[string]*node{}, map[stamp][]*node{}
		for _, n := range given {
			l.recognise(n)
		}
		l.follow(root)
	}
	l.place(root)
	if !l.Whole {
		prune(l.order)
	}
	return l.modules, l.errors
}

func isImport(c syntax.Command) bool {
	_, is := c.(*syntax.Import)
	return is
}

// follow reads what a file imports, and takes the imports out of its tree.
func (l *Loader) follow(n *node) {
	if n.followed {
		return
	}
	n.open, n.followed, l.open = true, true, append(l.open, n)
	n.theories = slices.DeleteFunc(n.theories, func(theory *node) bool { return !l.enter(theory) })
	for _, command := range n.Tree.Commands {
		if written, is := command.(*syntax.Import); is {
			n.following = written.PathSpan
			if imported := l.find(n, written); imported != nil && l.enter(imported) && l.importable(imported, written) {
				n.imports, imported.readers = append(n.imports, edge{imported, written.PathSpan}), imported.readers+2
			}
		}
	}
	n.Tree.Commands = slices.DeleteFunc(n.Tree.Commands, isImport)
	n.open, l.open = false, l.open[:len(l.open)-1]
}

// enter follows a file, unless that would close a cycle.
func (l *Loader) enter(n *node) bool {
	if !n.open {
		l.follow(n)
		return true
	}
	const shown = 12
	cycle := l.open[slices.Index(l.open, n):]
	d := source.Diagnostic{Code: source.BadImport, Span: firstImport(cycle), Message: "the imports make a cycle",
		Hint: "move what these files share to one that imports none of them"}
	for i, from := range cycle {
		verb := " imports "
		if from.following == (logic.Span{}) {
			verb = " is read with "
		}
		if i < shown || i == len(cycle)-1 {
			d.Notes = append(d.Notes, from.Path+verb+cycle[(i+1)%len(cycle)].Path)
		} else if i == shown {
			d.Notes = append(d.Notes, fmt.Sprintf("... (%d more)", len(cycle)-1-shown))
		}
	}
	l.errors = append(l.errors, d)
	return false
}

// firstImport returns the first of the imports that some open files are following.
func firstImport(open []*node) logic.Span {
	return open[slices.IndexFunc(open, func(n *node) bool { return n.following != logic.Span{} })].following
}

// importable checks that a file only declares. The error is the importer's, since the file may be a good program.
func (l *Loader) importable(n *node, written *syntax.Import) bool {
	if n.readers > 1 {
		return true
	}
	for _, command := range n.Tree.Commands {
		switch c := command.(type) {
		case *syntax.Definition, *syntax.Lemma:
			continue
		case *syntax.Binding:
			if c.Kind == syntax.Constant {
				continue
			}
		}
		l.errors = append(l.errors, source.Diagnostic{Code: source.BadImport, Span: written.PathSpan,
			Message: fmt.Sprintf(`%s cannot be imported: such a file holds only "import", "fun", "lemma" and "cst"`, written.Path),
			Related: []source.Related{{Span: command.Where(), Message: "it has another command"}}, Hint: "move its declarations to a file of their own"})
		return false
	}
	return true
}

// place makes a module of a file, after those that it imports, and returns its position.
func (l *Loader) place(n *node) int {
	if n.module > 0 {
		return n.module - 1
	}
	m := Module{Path: n.Path, Program: n.Tree, Library: n.library}
	if n.readers > 0 && load.HasExtension(n.Path, ".theory") {
		m.Theories, m.Program = []*syntax.File{n.Tree}, new(syntax.File)
	}
	var imported []edge
	for _, theory := range n.theories {
		if theory.readers > 1 {
			m.Imports = append(m.Imports, Import{Module: l.place(theory), Own: true})
		} else {
			m.Theories, m.Spans = append(m.Theories, theory.Tree), append(m.Spans, theory.span())
		}
		imported = append(imported, theory.imports...)
	}
	for _, other := range append(imported, n.imports...) {
		m.Imports = append(m.Imports, Import{Module: l.place(other.node), Span: other.span})
	}
	m.Spans = append(m.Spans, n.span())
	l.modules, l.order = append(l.modules, m), append(l.order, n)
	n.module = len(l.modules)
	return n.module - 1
}

// Trees returns the theories, and then the program.
func (m *Module) Trees() []*syntax.File { return append(slices.Clip(m.Theories), m.Program) }

// prune drops the constants of the standard library that no file names, so that they need no proof.
func prune(order []*node) {
	named := map[string]bool{}
	scan := func(text string) {
		lexemes := syntax.NewLexemes(&source.File{Text: text, Base: 1})
		for word := lexemes.Next(); word.Text != ""; word = lexemes.Next() {
			named[word.Text] = true
		}
	}
	usesLibrary := func(n *node) bool { return slices.ContainsFunc(n.imports, func(e edge) bool { return e.library }) }
	for _, n := range slices.Backward(order) {
		if !n.library {
			if usesLibrary(n) || slices.ContainsFunc(n.theories, usesLibrary) {
				scan(n.Text)
			}
			continue
		}
		for i, command := range slices.Backward(n.Tree.Commands) {
			if constant, is := command.(*syntax.Binding); is && named[constant.Name.Text] {
				scan(n.Slice(constant.Span))
			} else if is {
				n.Tree.Commands = slices.Delete(n.Tree.Commands, i, i+1)
			}
		}
	}
}
