package lsp

import (
	"slices"
	"strings"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/internal/report/findings"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/obligations"
)

// shownClauseLength bounds a clause in an inlay hint. Its tooltip has all of it.
const shownClauseLength = 80

// answerOnceInferred is answer for a request about what is found for a document's loops. That waits
// for the verdict, and so stays out of the queue.
func (s *server) answerOnceInferred(request *jsonrpc2.Request, serve func(*index, []loopw.Inferred, textRange) any) (any, error) {
	params, err := decode[documentParams](request)
	if err != nil {
		return nil, err
	}
	later, err := s.answer(request, func(a *analysis, _ position) (any, error) {
		x := a.index()
		if x.Errors != nil || len(x.Sketch.Loops) == 0 {
			return serve(x, nil, params.Range), nil
		}
		select {
		case <-a.done:
		case <-s.queue.leaving:
		}
		if p := a.snapshot(); p.finished {
			return serve(x, slices.DeleteFunc(slices.Clone(p.report.Inferred), func(loop loopw.Inferred) bool { return loop.Edits == nil || loop.Path != x.own.Path }), params.Range), nil
		}
		return nil, &jsonrpc2.Error{Code: codeContentModified, Message: "the work on that text was given up"}
	})
	if err != nil {
		return nil, err
	}
	return slowWork(later.(work)), nil
}

// inlayHints shows the clauses that were found, where they would be written.
func (x *index) inlayHints(inferred []loopw.Inferred, within textRange) []inlayHint {
	hints := []inlayHint{}
	for _, loop := range inferred {
		at := x.locate(x.span(loop.Edits[0].Place)).Range.Start
		if at.Line < within.Start.Line || at.Line > within.End.Line {
			continue
		}
		clauses := loop.Clauses()
		tooltip := strings.Join(slices.Concat(loop.Definitions, clauses), "\n")
		for i, clause := range clauses {
			if runes := []rune(clause); len(runes) > shownClauseLength {
				clauses[i] = string(runes[:shownClauseLength]) + "..."
			}
		}
		hints = append(hints, inlayHint{at, source.Printable(strings.Join(clauses, "  ")), tooltip, x.insertion(inferred, loop.Procedure), true})
	}
	return hints
}

// codeActions offers to write the clauses of each procedure that has a loop in the range.
func (x *index) codeActions(inferred []loopw.Inferred, within textRange) []codeAction {
	actions, offered := []codeAction{}, map[string]bool{}
	for _, loop := range inferred {
		lines := x.locate(x.span(loop.Place)).Range
		if offered[loop.Procedure] || lines.End.Line < within.Start.Line || lines.Start.Line > within.End.Line {
			continue
		}
		title := "Insert the inferred invariants and measures"
		if offered[loop.Procedure] = true; loop.Procedure != "" {
			title += " of " + source.Shorten(loop.Procedure)
		}
		actions = append(actions, codeAction{title, "refactor.rewrite", workspaceEdit{map[documentURI][]textEdit{x.own.uri: x.insertion(inferred, loop.Procedure)}}})
	}
	return actions
}

// insertion returns the edits for all the loops of a procedure, since the clauses of one may rest on another's.
func (x *index) insertion(inferred []loopw.Inferred, procedure string) (edits []textEdit) {
	for _, loop := range inferred {
		for i := 0; loop.Procedure == procedure && i < len(loop.Edits); i++ {
			edits = append(edits, textEdit{x.locate(x.span(loop.Edits[i].Place)).Range, loop.Edits[i].Text})
		}
	}
	return edits
}

// outcomes returns what the report says of the obligations that had to wait for guesses and runs.
func (p progress) outcomes(concerns func(logic.Span) bool) (list []diagnostic) {
	if p.report == nil || len(p.doubted) == 0 {
		return nil
	}
	told := map[logic.Span]bool{}
	for n, result := range p.results {
		if unproved(result) {
			told[p.index.Obligations[n-1].Span] = true
		}
	}
	for _, d := range p.report.Diagnostics {
		if span := p.index.span(d.Place); d.Severity != source.SeverityWarning && !told[span] && concerns(span) && len(list) < shownOfEach {
			list = append(list, p.index.convert(p.index.restore(d)))
		}
	}
	return list
}

// outcome says what became of such an obligation. With the guesses it has another number, or is gone.
func (p progress) outcome(o obligations.Obligation) string {
	for _, d := range p.report.Diagnostics {
		if d.Severity != source.SeverityWarning && p.index.span(d.Place) == o.Span {
			return explain(p.index.restore(d))
		}
	}
	for final := range p.report.Obligations() {
		if p.index.span(final.Place) == o.Span && final.Origin == o.Origin.String() {
			return source.Clip(string(final.Status)+": "+final.Origin) + "\n" + findings.Statement(final.Hypotheses, final.Omitted, final.Goal)
		}
	}
	return "replaced by the obligations of the measure that was found: " + o.Origin.String()
}

func (x *index) restore(d loopw.Diagnostic) source.Diagnostic {
	restored := source.Diagnostic{Code: d.Code, Span: x.span(d.Place), Message: d.Message, Notes: d.Notes, Hint: d.Hint}
	for _, related := range d.Related {
		restored.Related = append(restored.Related, source.Related{Span: x.span(related.Place), Message: related.Message})
	}
	return restored
}
