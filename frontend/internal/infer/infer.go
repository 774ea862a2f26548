// Package infer turns an elaborated syntax tree into a derivation and its
// obligations. The kernel checks what it makes, so it is trusted only to copy the
// program: above all, to say what each name stands for (modules.go, names.go, reading.go, terms.go, types.go).
//
// Definitions are visible in their whole file, so they are collected first.
// Then types flow forward through each sequence. A scope (scope.go) holds the
// current type of each name, the term variables, and the facts known so far.
//
// The terms for binders are not written: those of a callee, of a label, and of an
// annotation or out types at the end of a body. Matching the wanted types against
// the actual ones finds them (fit.go, match.go). Each actual type
// is then converted to the wanted one (convert.go), and every pair of terms
// that differ goes on the list of obligations, with the facts of that point.
// No arithmetic is done here.
//
// Where a body has no annotation, one is chosen that loses nothing (ways.go,
// join.go) or, for a loop, that holds its invariant clauses (loops.go).
//
// After an error, the type of whatever it touches is nil. A nil type fits
// anything, so that one mistake gives one message.
package infer

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/loopw/loopw/frontend/internal/elaborate"
	"github.com/loopw/loopw/frontend/internal/imports"
	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/sketch"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/obligations"
)

// Result is what inference makes of a program. If there are errors, it holds
// only those, the mentions and what is in scope.
type Result struct {
	Derivation  *derivation.Program
	Obligations []obligations.Obligation
	Assumptions []obligations.Assumptions
	Errors      []source.Diagnostic
	Mentions    []source.Mention
	Sketch      *sketch.Sketch
	InScope     []source.Mention
}

// Input is a program, and what it imports.
type Input struct {
	// The trees are elaborated. Guessed, which may be nil, holds the Definitions of the Request.
	Modules []imports.Module
	Guessed *syntax.File
	Sources *source.Set
	Request sketch.Request
	// NewTheory checks the definitions.
	NewTheory func([]logic.Definition) (*logic.Theory, []*logic.DefinitionError)
	// Index asks for a Mention of every name.
	Index bool
	// Probe, unless nowhere, asks for what is in scope there.
	Probe logic.Pos
	// Each, if not nil, is given the derivation in parts as they are finished,
	// up to the first error.
	Each func(part *derivation.Program)
}

// MaxWork bounds the parts of types that inference substitutes into and
// compares, which many uses of one huge type make quadratic.
const MaxWork = 20_000_000

type inferencer struct {
	Result
	scope
	index   bool
	modules []*module
	view
	// spelt has every function by the derivation's name for it, which is how a guess names it.
	spelt    map[string]function
	guessing bool
	generics generics
	// typeVariables has the derivation's name for each that no generic binds.
	typeVariables map[string]string
	owners        map[symbol]owner
	// reserved has the module that may keep a name as it is written, where there are several.
	reserved  map[symbol]*module
	newTheory func([]logic.Definition) (*logic.Theory, []*logic.DefinitionError)
	// unknown holds the undeclared names that were reported, by name space.
	unknown map[unknownName]bool
	// defining holds the names of the procedures around this point.
	defining []string
	// owner is the top-level constant that is being read, if any.
	owner string
	work  int

	probe probe
	namer namer
	// unnamed holds the places of the parameters that are a bare nat, whose binders no program can name.
	unnamed map[logic.Span]bool
	effects map[*elaborate.Body]effects
	// around has the block that takes a loop's breaks.
	around map[*elaborate.Loop]*junction

	request  sketch.Request
	lastLoop *sketch.Loop
	assigner map[*logic.Var]*sketch.Loop
}

// givenUp is the panic that ends inference at a limit.
type givenUp struct{}

// unexpected is the panic for a node that neither the parser nor elaboration should leave in its place.
// Any stand-in would have the kernel accept a derivation of some other program.
func unexpected(place string, node interface{ Where() logic.Span }) string {
	return fmt.Sprintf("infer: %T stands for %s", node, place)
}

// Infer infers the derivation of a program.
func Infer(input Input) Result {
	in := &inferencer{index: input.Index, scope: newScope(), spelt: map[string]function{}, reserved: map[symbol]*module{},
		typeVariables: map[string]string{}, owners: map[symbol]owner{},
		newTheory: input.NewTheory, unknown: map[unknownName]bool{},
		namer: namer{sources: input.Sources}, unnamed: map[logic.Span]bool{}, effects: map[*elaborate.Body]effects{},
		around: map[*elaborate.Loop]*junction{}, request: input.Request, assigner: map[*logic.Var]*sketch.Loop{}}
	in.Sketch = &sketch.Sketch{Last: map[int]*sketch.Loop{}}
	in.probe.place = input.Probe
	in.program(input)
	in.InScope = in.probe.found
	if in.Errors != nil {
		slices.SortStableFunc(in.Errors, func(a, b source.Diagnostic) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
		return Result{Errors: in.Errors, Mentions: in.Mentions, InScope: in.InScope}
	}
	return in.Result
}

func (in *inferencer) program(input Input) {
	defer func() {
		if reason := recover(); reason != nil && reason != (givenUp{}) {
			panic(reason)
		}
	}()
	in.declareModules(input.Modules)
	in.Derivation = &derivation.Program{Theory: in.theory(input.Guessed)}
	guessed := 0
	if input.Guessed != nil {
		in.readGuessed(func() { in.frame.steps = in.theoryLemmas(input.Guessed) })
		for i := range in.Obligations {
			start := input.Sources.Last().Base
			in.Obligations[i].Span = logic.Span{Start: start, End: start} // they are in no file
		}
		in.endFile(new(imports.Module), 0)
		guessed = 1
	}
	done := 0 // steps
	for _, m := range in.modules {
		in.readModule(m, func() { done = in.finishPart(done, input.Each) })
		in.endFile(m.Module, guessed)
	}
	in.finishPart(done, input.Each)
}

const commandsInPart = 32

// finishPart completes the derivation so far, of which some steps were done before, and returns how many are now.
func (in *inferencer) finishPart(done int, each func(*derivation.Program)) int {
	whole := in.Derivation
	whole.Steps = in.frame.steps
	before := len(whole.Obligations)
	whole.Obligations = slices.Grow(whole.Obligations, cap(in.Obligations)-before)
	for i := before; i < len(in.Obligations); i++ {
		whole.Obligations = append(whole.Obligations, in.Obligations[i].Sequent)
	}
	if each != nil && in.Errors == nil {
		each(&derivation.Program{Theory: whole.Theory, Steps: whole.Steps[done:], Obligations: whole.Obligations[before:]})
	}
	return len(whole.Steps)
}

func (in *inferencer) report(d source.Diagnostic) {
	// Elaboration repeats some text, such as the annotation of an else if.
	if slices.ContainsFunc(in.Errors, func(e source.Diagnostic) bool { return e.Span == d.Span && e.Message == d.Message }) {
		return
	}
	if in.Errors = append(in.Errors, d); len(in.Errors) == source.MaxErrors {
		in.giveUp(d.Span, "too many errors: the rest of the file is not checked")
	}
}

func (in *inferencer) fail(code source.Code, span logic.Span, message, hint string) {
	in.report(source.Diagnostic{Code: code, Span: span, Message: message, Hint: hint})
}

func (in *inferencer) giveUp(span logic.Span, message string) {
	in.Errors = append(in.Errors, source.Diagnostic{Code: source.Limit, Span: span, Message: message})
	panic(givenUp{})
}

func (in *inferencer) spend(work int, span logic.Span) {
	if in.work += work; in.work > MaxWork {
		in.giveUp(span, fmt.Sprintf("instantiating and comparing types passes the limit of %d steps", MaxWork))
	}
}

// bounded returns t, having given up if a term in it is too deep.
func (in *inferencer) bounded(t logic.Type, span logic.Span) logic.Type {
	if depth(t) > logic.MaxDepth {
		in.giveUp(span, fmt.Sprintf("a term of this type passes the depth limit of %d operations", logic.MaxDepth))
	}
	return t
}

func depth(t logic.Type) (deepest int) {
	eachTerm(t, func(term *logic.Term) { deepest = max(deepest, term.Depth()) })
	return deepest
}

// substitute returns t after s, within the limits.
func (in *inferencer) substitute(s *logic.Substitution, t logic.Type, span logic.Span) logic.Type {
	before := s.Work()
	t = s.Type(t)
	in.spend(s.Work()-before, span)
	if s.Work()-before > 1 { // else t is as it was
		in.bounded(t, span)
	}
	return t
}

// heads makes the name mentioned last the heading of a command, in an outline.
func (in *inferencer) heads(command logic.Span) {
	if in.index {
		in.Mentions[len(in.Mentions)-1].Extent = command
	}
}

func (in *inferencer) mention(m source.Mention) {
	if _, generated := elaborate.Generated(m.Name); in.index && !generated && !in.reading.quiet {
		in.Mentions = append(in.Mentions, m)
	}
}
