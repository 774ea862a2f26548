package lsp

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/internal/report/findings"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/obligations/dispatch"
)

// pending is the code of what is not yet settled. With it, a document that has no diagnostic is certified.
const pending source.Code = "pending"

// shownOfEach bounds the refuted, the open and the pending obligations that are marked.
const shownOfEach = 200

// diagnostics returns what there is to say of the document so far.
func (p progress) diagnostics(isTheory bool) (list []diagnostic) {
	var err error
	defer func() {
		if err != nil {
			list = append(list, notice(severityError, "", err.Error()))
		}
	}()
	defer guard(&err)
	if p.report != nil {
		err = p.report.Err
	}
	list = []diagnostic{}
	switch x := p.index; {
	case x == nil:
	case x.unread != nil:
		err = x.unread[0]
	case x.Errors != nil:
		return x.errors()
	default:
		// The obligations of the program beside a theory are not the theory's concern.
		concerns := func(span logic.Span) bool { return !isTheory || x.file(span.Start) == x.own }
		list = append(list, slices.Concat(p.unproved(concerns), p.outcomes(concerns), p.warnings(concerns))...)
	}
	if p.report == nil && !slices.ContainsFunc(list, func(d diagnostic) bool { return d.Code == string(pending) }) {
		list = append(list, notice(severityInformation, pending, "pending: the file is being checked"))
	}
	return list
}

// notice is a diagnostic about the document as a whole.
func notice(level severity, code source.Code, message string) diagnostic {
	return diagnostic{Severity: level, Code: string(code), Source: "loopw", Message: message}
}

// errors returns the document's errors and warnings, and the first of those in other files.
func (x *index) errors() (list []diagnostic) {
	foreign := false
	for _, d := range slices.Concat(x.Errors, x.Warnings) {
		if own := x.file(d.Span.Start) == x.own; own || !foreign {
			list, foreign = append(list, x.convert(d)), foreign || !own
		}
	}
	return list
}

// unproved returns the obligations that are refuted, open or pending.
func (p progress) unproved(concerns func(logic.Span) bool) (list []diagnostic) {
	x, counts, foreignPending := p.index, map[source.Code]int{}, false
	for _, o := range x.Obligations {
		code := pending
		result, settled := p.results[o.Number]
		switch own := x.file(o.Span.Start) == x.own; {
		case !concerns(o.Span), result.Status == dispatch.Proved, result.Status == dispatch.Unneeded, !settled && !own && foreignPending,
			p.doubted[o.Number] && p.report != nil:
			continue
		case !settled:
			foreignPending = foreignPending || !own
		case result.Status == dispatch.Refuted:
			code = source.Refuted
		default:
			code = source.Open
		}
		switch counts[code]++; {
		case counts[code] > shownOfEach:
		case settled:
			list = append(list, x.convert(findings.Diagnose(o, result, x.Derivation.Theory)))
		default:
			list = append(list, x.convert(source.Diagnostic{Code: pending, Span: o.Span, Focus: o.Origin.Focus, Message: o.Origin.String()}))
		}
	}
	for _, code := range []source.Code{source.Refuted, source.Open, pending} {
		if more := counts[code] - shownOfEach; more > 0 {
			list = append(list, notice(severityOf(code), code, fmt.Sprintf("%s: %d more than are marked", code, more)))
		}
	}
	return list
}

func (p progress) warnings(concerns func(logic.Span) bool) (list []diagnostic) {
	if p.report == nil {
		return nil
	}
	for _, d := range p.report.Diagnostics {
		if d.Severity == source.SeverityWarning {
			if span := p.index.span(d.Place); concerns(span) {
				list = append(list, p.index.convert(p.index.restore(d)))
			}
		}
	}
	return list
}

func (x *index) span(place loopw.Place) logic.Span {
	base := x.files[slices.IndexFunc(x.files, func(f *file) bool { return f.Path == place.Path })].Base
	return logic.Span{Start: base + logic.Pos(place.Offset), End: base + logic.Pos(place.EndOffset)}
}

func severityOf(code source.Code) severity {
	switch level := code.Severity(); {
	case code == pending:
		return severityInformation
	case level == source.SeverityOpen, level == source.SeverityWarning:
		return severityWarning
	}
	return severityError
}

// convert puts what is about another file at its import, or else at the top of the document, with a link.
func (x *index) convert(d source.Diagnostic) diagnostic {
	d = x.Sources.InOwnWords(d)
	result := notice(severityOf(d.Code), d.Code, explain(d))
	relate := func(span logic.Span, message string) {
		result.Related = append(result.Related, relatedInformation{x.locate(span), source.Clip(message)})
	}
	marked, apart := x.marked(d.Span, d.Focus)
	if f := x.file(d.Span.Start); f == x.own {
		result.Range = x.locate(marked).Range
	} else {
		at := f.Position(d.Span.Start)
		result.Message = fmt.Sprintf("%s:%d:%d: %s", source.Printable(filepath.Base(at.Path)), at.Line, at.Column, result.Message)
		if relate(marked, d.Message); f.Via.Start != 0 && x.file(f.Via.Start) == x.own {
			result.Range = x.locate(f.Via).Range
		}
	}
	if apart {
		relate(d.Focus, "what is wanted is written here")
	}
	for _, related := range d.Related {
		relate(related.Span, related.Message+" here")
	}
	return result
}

// marked returns what to underline for a span and its focus, and whether that leaves the focus out.
func (x *index) marked(span, focus logic.Span) (marked logic.Span, apart bool) {
	f := x.file(span.Start)
	switch {
	case focus.Start == 0:
		return span, false
	case holds(span, focus.Start):
		return focus, false
	case x.file(focus.Start) == f && f.Position(focus.Start).Line == f.Position(span.Start).Line && focus.Start > span.Start:
		return logic.Span{Start: span.Start, End: focus.End}, false
	}
	return span, true
}

// explain returns a diagnostic as text, without its places.
func explain(d source.Diagnostic) string {
	lines := append([]string{d.Message}, d.Notes...)
	if slices.Contains([]source.Code{source.Refuted, source.Open, pending}, d.Code) {
		lines[0] = string(d.Code) + ": " + d.Message
	}
	if d.Hint != "" {
		lines = append(lines, "hint: "+d.Hint)
	}
	for i, line := range lines {
		lines[i] = source.Clip(line)
	}
	return strings.Join(lines, "\n")
}
