package loopw

import (
	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/internal/guess"
	"github.com/loopw/loopw/internal/guess/annotate"
	"github.com/loopw/loopw/internal/sketch"
	"github.com/loopw/loopw/internal/source"
)

// Inferred is what loopw has found for one loop, as source text without the keywords.
type Inferred struct {
	// Place is the whole loop.
	Place
	// Procedure is the top-level constant that holds it, if one does.
	Procedure  string   `json:"procedure,omitempty"`
	Invariants []string `json:"invariants,omitempty"`
	Measure    string   `json:"decreases,omitempty"`
	// Definitions are the "fun" commands that this loop needs, or a later one of its procedure.
	Definitions []string `json:"definitions,omitempty"`
	// Edits write it all into the program. The first is for the clauses.
	Edits []Edit `json:"-"`
}

// Clauses returns the invariants and the measure with their keywords.
func (i Inferred) Clauses() []string {
	return sketch.Guess{Invariants: i.Invariants, Measure: i.Measure}.Clauses()
}

// Edit puts Text at a Place, which holds nothing but white space.
type Edit struct {
	Place
	Text string
}

// Source returns the program as it was read, or nil if it could not be.
func (r *Report) Source() *source.File {
	if r.sources == nil {
		return nil
	}
	return r.sources.Last()
}

// Annotated returns the program's text with all that was inferred, or "" if it could not be read.
func (r *Report) Annotated() string {
	if r.sources == nil {
		return ""
	}
	return annotate.Apply(r.Source(), r.edits)
}

func (r *Report) record(unit *frontend.Unit, found *guess.Found) {
	file := unit.Sources.Last()
	written := func(texts []string) (list []string) {
		for _, text := range texts {
			list = append(list, unit.Sources.Written(text))
		}
		return list
	}
	for _, loop := range unit.Sketch.Loops {
		// A guess calls a function by the derivation's name for it, which a program cannot always write.
		guess := found.Loops[loop.Span.Start]
		clauses := sketch.Guess{Invariants: written(guess.Invariants), Measure: unit.Sources.Written(guess.Measure)}
		if clauses.Clauses() == nil {
			continue
		}
		inferred := Inferred{r.place(loop.Span), loop.Owner, clauses.Invariants, clauses.Measure, written(found.Definitions[loop.Span.Start]), nil}
		if unit.Sources.File(loop.Span.Start) == file {
			edits := []annotate.Edit{annotate.Clauses(file, loop, clauses)}
			if inferred.Definitions != nil {
				edits = append(edits, annotate.Definitions(file, unit.Derivation, loop, inferred.Definitions))
			}
			for _, edit := range edits {
				inferred.Edits = append(inferred.Edits, Edit{r.place(edit.Span), edit.Text})
			}
			r.edits = append(r.edits, edits...)
		}
		r.Inferred = append(r.Inferred, inferred)
	}
}
