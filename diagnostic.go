package loopw

import (
	"cmp"
	"slices"

	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
)

// Place is some text in a program or in one of its theories. Lines and columns
// count from 1. A column is one character with its accents, a tab too.
type Place struct {
	Path      string `json:"path"`
	Line      int    `json:"line"`
	Column    int    `json:"column"`
	EndLine   int    `json:"end_line"`
	EndColumn int    `json:"end_column"`
	// Offset and EndOffset count bytes of the text as UTF-8, after any byte-order mark.
	Offset    int `json:"-"`
	EndOffset int `json:"-"`
}

// Diagnostic is an error, an obligation that is not proved, or a warning.
type Diagnostic struct {
	Place
	// Severity is "error", "refuted", "open" or "warning".
	Severity Severity `json:"severity"`
	// Code is one of those in docs/messages.md.
	Code    Code      `json:"code"`
	Message string    `json:"message"`
	Notes   []string  `json:"notes,omitempty"`
	Related []Related `json:"related,omitempty"`
	Hint    string    `json:"hint,omitempty"`

	sources  *source.Set
	original source.Diagnostic
}

// Severity is what a diagnostic means for its file.
type Severity = source.Severity

// Code is the kind of a diagnostic.
type Code = source.Code

// Related is another place that explains a diagnostic.
type Related struct {
	Place
	Message string `json:"message"`
}

// Text returns the diagnostic as the command prints it, with an excerpt of the source.
func (d Diagnostic) Text(colour bool) string {
	if d.sources == nil {
		return d.Message + "\n"
	}
	return d.sources.Render(d.original, source.Palette(colour))
}

func (r *Report) diagnose(list []source.Diagnostic) {
	for i, d := range list {
		list[i] = r.sources.InOwnWords(d)
	}
	r.list(list)
}

func (r *Report) list(list []source.Diagnostic) {
	slices.SortStableFunc(list, func(a, b source.Diagnostic) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	r.Diagnostics = make([]Diagnostic, len(list))
	for i, d := range list {
		r.Diagnostics[i] = Diagnostic{Place: r.place(d.Span), Severity: d.Code.Severity(), Code: d.Code,
			Message: d.Message, Notes: d.Notes, Hint: d.Hint, sources: r.sources, original: d}
		for _, related := range d.Related {
			r.Diagnostics[i].Related = append(r.Diagnostics[i].Related, Related{r.place(related.Span), related.Message})
		}
	}
}

// redirect gives an invalid file, whose name says that it is meant for another command, that hint.
func (r *Report) redirect(hint string) {
	if r.Verdict == Invalid {
		r.Diagnostics[0].Hint, r.Diagnostics[0].original.Hint = hint, hint
	}
}

func (r *Report) place(span logic.Span) Place {
	file := r.sources.File(span.Start)
	start, end := file.Position(span.Start), file.Position(span.End)
	return Place{file.Path, start.Line, start.Column, end.Line, end.Column, file.Offset(span.Start), file.Offset(span.End)}
}
