package lsp

import (
	"fmt"
	"strings"

	"github.com/loopw/loopw/internal/report/findings"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/obligations"
	"github.com/loopw/loopw/obligations/dispatch"
)

// How much a hover shows.
const (
	shownObligations     = 8
	shownDefinitionLines = 12
	shownTypeLength      = 1000
)

// hover describes the name at a position and the obligations that arise there, or is nil.
func (a *analysis) hover(at position, inMarkdown bool) *hover {
	x := a.index()
	pos := x.pos(at)
	var blocks []string
	arising, span := x.obligationsAt(pos)
	if m := x.mention(pos); m != nil && (holds(m.Span, pos) || arising == nil) {
		blocks, span = append(blocks, x.describe(m)), m.Span
	}
	results := a.snapshot().results
	for _, o := range arising[:min(len(arising), shownObligations)] {
		result, settled := results[o.Number]
		blocks = append(blocks, x.status(o, result, settled))
	}
	if more := len(arising) - shownObligations; more > 0 {
		blocks = append(blocks, fmt.Sprintf("and %d more, not shown", more))
	}
	if blocks == nil {
		return nil
	}
	content := markupContent{plainText, strings.Join(blocks, "\n\n")}
	if inMarkdown {
		content = markupContent{markdown, fenced(content.Value)}
	}
	return &hover{content, x.locate(span).Range}
}

// fenced keeps text from being read as Markdown.
func fenced(text string) string {
	fence := "```"
	for strings.Contains(text, fence) {
		fence += fence
	}
	return fence + "text\n" + text + "\n" + fence
}

// obligationsAt returns those whose span or focus is the narrowest to hold pos, and that span.
func (x *index) obligationsAt(pos logic.Pos) (found []obligations.Obligation, narrowest logic.Span) {
	for _, o := range x.Obligations {
		span := o.Span
		if holds(o.Origin.Focus, pos) {
			span = o.Origin.Focus
		}
		switch {
		case !holds(span, pos):
		case found == nil || span.End-span.Start < narrowest.End-narrowest.Start:
			found, narrowest = []obligations.Obligation{o}, span
		case span == narrowest:
			found = append(found, o)
		}
	}
	return found, narrowest
}

func (x *index) describe(m *source.Mention) string {
	heading := m.Kind.String() + " " + source.Shorten(m.Name)
	switch {
	case m.Type != nil:
		return heading + ": " + logic.Printer{Name: logic.DistinctNames(), Limit: shownTypeLength}.Type(m.Type)
	case m.Kind != source.FunctionName:
		return heading
	case m.Declared.Start == 0:
		return heading + ", which has no definition"
	}
	for _, other := range x.mentions {
		if other.Span == m.Declared && other.Extent.Start != 0 {
			return excerpt(x.file(other.Span.Start).Slice(other.Extent))
		}
	}
	return heading
}

func excerpt(text string) string {
	var lines []string
	for line := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
		if len(lines) == shownDefinitionLines {
			return strings.Join(append(lines, "..."), "\n")
		}
		lines = append(lines, source.Clip(line))
	}
	return strings.Join(lines, "\n")
}

func (x *index) status(o obligations.Obligation, result dispatch.Result, settled bool) string {
	var heading string
	switch {
	case !settled:
		heading = string(pending)
	case result.Status != dispatch.Proved:
		return explain(findings.Diagnose(o, result, x.Derivation.Theory))
	case result.OnWord:
		heading = "proved by " + result.Solver + ", on an SMT solver's word"
	default:
		heading = "proved by " + result.Solver
	}
	return source.Clip(heading+": "+o.Origin.String()) + "\n" + findings.Statement(findings.Spell(o.Sequent, logic.DistinctNames()))
}
