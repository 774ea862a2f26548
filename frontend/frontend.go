// Package frontend reads programs and infers their derivations. Most Go programs
// want the root package instead.
//
// The kernel checks a derivation, so inference is not trusted to be right. But the
// kernel cannot tell whether the derivation is about the program that was written:
// the parser, and the elaboration and copying of the program into the derivation,
// are trusted for that.
package frontend

import (
	"cmp"
	"slices"

	"github.com/loopw/loopw/frontend/internal/elaborate"
	"github.com/loopw/loopw/frontend/internal/imports"
	"github.com/loopw/loopw/frontend/internal/infer"
	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/sketch"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/obligations"
)

// Unit is a program with its theories and imports, as far as it could be read.
type Unit struct {
	Sources *source.Set
	// Errors are in source order. If there is one, there is nothing below.
	Errors []source.Diagnostic
	// Warnings are about text that may not mean what it looks like. There may be some beside Errors.
	Warnings    []source.Diagnostic
	Derivation  *derivation.Program
	Obligations []obligations.Obligation
	Assumptions []obligations.Assumptions
	// Sketch tells of the loops for which an invariant or a measure may be guessed.
	Sketch *sketch.Sketch

	again func(sketch.Request) *Unit
}

// With infers the same program with what has been guessed of its loops. It is for a unit that has a Sketch.
func (u *Unit) With(request sketch.Request) *Unit { return u.again(request) }

// Infer reads the theories and then the program.
func Infer(program source.Input, theories ...source.Input) *Unit {
	return Reader{}.Infer(program, theories...)
}

// Infer is the function Infer, with r's help.
func (r Reader) Infer(program source.Input, theories ...source.Input) *Unit {
	return r.InferParts(nil, program, theories...)
}

// InferParts is Infer for a large program. It also passes the derivation to each
// in parts, as they are finished, so that kernel.CheckParts can work beside it.
func InferParts(each func(*derivation.Program), program source.Input, theories ...source.Input) *Unit {
	return Reader{}.InferParts(each, program, theories...)
}

// InferParts is the function InferParts, with r's help.
func (r Reader) InferParts(each func(*derivation.Program), program source.Input, theories ...source.Input) *Unit {
	unit, input := r.parse(sketch.Request{}, program, theories)
	if input.Each = each; unit.Errors == nil {
		unit.adopt(infer.Infer(input))
	}
	return unit
}

// inferWith is Infer, with what has been guessed of the program's loops.
func (r Reader) inferWith(request sketch.Request, program source.Input, theories ...source.Input) *Unit {
	unit, input := r.parse(request, program, theories)
	if unit.Errors == nil {
		unit.adopt(infer.Infer(input))
	}
	return unit
}

// Index is Infer for an editor: it also returns every occurrence of a name,
// around syntax errors too.
func Index(program source.Input, theories ...source.Input) (*Unit, []source.Mention) {
	return Reader{}.Index(program, theories...)
}

// Index is the function Index, with r's help.
func (r Reader) Index(program source.Input, theories ...source.Input) (*Unit, []source.Mention) {
	unit, input := r.parse(sketch.Request{}, program, theories)
	input.Index = true
	result := infer.Infer(input)
	if unit.Errors == nil {
		unit.adopt(result)
	}
	return unit, result.Mentions
}

// InScope returns a mention without a span for each name that may be used at a place, for an editor.
func (r Reader) InScope(place logic.Pos, program source.Input, theories ...source.Input) []source.Mention {
	r.wholeLibrary = true
	_, input := r.parse(sketch.Request{}, program, theories)
	input.Probe = place
	return infer.Infer(input).InScope
}

func (r Reader) parse(request sketch.Request, program source.Input, theories []source.Input) (*Unit, infer.Input) {
	unit := &Unit{Sources: new(source.Set), again: func(request sketch.Request) *Unit { return r.inferWith(request, program, theories...) }}
	input := infer.Input{NewTheory: r.newTheory, Sources: unit.Sources, Request: request}
	input.Modules = unit.read(imports.Loader{Files: r.Files, Whole: r.wholeLibrary, Parse: unit.parseImported}, program, theories, request.Guesses)
	if request.Definitions != "" {
		var errors []source.Diagnostic
		input.Guessed, errors = syntax.Parse(new(source.Set).AddText("", request.Definitions))
		unit.Errors = append(unit.Errors, errors...)
	}
	return unit, input
}

// read parses a program with all that it imports, and elaborates it.
func (u *Unit) read(loader imports.Loader, program source.Input, theories []source.Input, guesses map[logic.Pos]sketch.Guess) []imports.Module {
	given := make([]imports.File, len(theories))
	for i, theory := range theories {
		given[i] = u.parse(u.Sources.Add(theory))
	}
	modules, errors := loader.Load(u.parse(u.Sources.Add(program)), given)
	u.Errors = append(u.Errors, errors...)
	for _, m := range modules {
		for _, tree := range m.Trees() {
			if errors := elaborate.File(tree, u.Sources, guesses); u.Errors == nil {
				u.Errors = errors
			}
		}
	}
	slices.SortStableFunc(u.Errors, func(a, b source.Diagnostic) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	u.Errors = u.Errors[:min(len(u.Errors), source.MaxErrors+1)]
	return modules
}

func (u *Unit) parseImported(input source.Input, via logic.Span, library bool) imports.File {
	file, undecoded := u.Sources.AddImported(input, via)
	if library { // its text is tested, and needs no warnings
		tree, errors := syntax.Parse(file)
		u.Errors = append(u.Errors, errors...)
		return imports.File{File: file, Tree: tree}
	}
	return u.parse(file, undecoded)
}

func (u *Unit) parse(file *source.File, undecoded *source.Diagnostic) imports.File {
	if undecoded != nil {
		u.Errors = append(u.Errors, *undecoded)
	}
	tree, errors := syntax.Parse(file)
	if file.Encoding == source.Windows1252 && errors != nil {
		errors[0].Notes = append(errors[0].Notes, "the file is not UTF-8, so it is read as Windows-1252")
	}
	u.Errors = append(u.Errors, errors...)
	if undecoded == nil {
		u.Warnings = append(u.Warnings, syntax.Warnings(file)...)
	}
	return imports.File{File: file, Tree: tree}
}

func (u *Unit) adopt(r infer.Result) {
	u.Errors, u.Derivation, u.Obligations, u.Assumptions, u.Sketch = r.Errors, r.Derivation, r.Obligations, r.Assumptions, r.Sketch
}
