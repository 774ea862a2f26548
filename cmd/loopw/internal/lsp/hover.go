package lsp

import (
	"cmp"
	"fmt"
	"sort"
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
	p := a.snapshot()
	for _, o := range arising[:min(len(arising), shownObligations)] {
		if result, settled := p.results[o.Number]; p.doubted[o.Number] && p.finished {
			blocks = append(blocks, p.outcome(o))
		} else {
			blocks = append(blocks, x.status(o, result, settled))
		}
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
	text := x.Sources.Written(heading(m))
	if m.Declared.Start == 0 && m.Kind == source.FunctionName {
		return text + ", which has no definition"
	} else if m.Declared.Start == 0 {
		return text
	}
	switch f := x.file(m.Declared.Start); {
	case m.Kind == source.FunctionName, m.Kind == source.LemmaName && m.Span != m.Declared, m.Kind == source.ConstantName && f != x.own:
		return cmp.Or(f.documentation(m.Declared), text)
	}
	return text
}

func heading(m *source.Mention) string {
	text := m.Kind.String() + " " + source.Shorten(m.Name)
	if m.Type != nil {
		text += ": " + logic.Printer{Name: logic.DistinctNames(), Limit: shownTypeLength}.Type(m.Type)
	}
	return text
}

// documentation returns the comment and the heading of the top-level declaration of a name, or "".
func (f *file) documentation(name logic.Span) string {
	alone := func(span logic.Span) logic.Span {
		return logic.Span{Start: span.Start + f.Base - 1, End: span.End + f.Base - 1}
	}
	all := f.declarations()
	i := sort.Search(len(all), func(i int) bool { return alone(all[i].Heading).End >= name.End })
	if i == len(all) || alone(all[i].Declared).Start != name.Start {
		return ""
	}
	text := excerpt(f.Slice(alone(all[i].Heading)))
	if all[i].Comment.Start != 0 {
		text = excerpt(f.Slice(alone(all[i].Comment))) + "\n" + text
	}
	return text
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
		return explain(x.Sources.InOwnWords(findings.Diagnose(o, result, x.Derivation.Theory)))
	case result.OnWord:
		heading = "proved by " + result.Solver + ", on an SMT solver's word"
	default:
		heading = "proved by " + result.Solver
	}
	return source.Clip(heading+": "+o.Origin.String()) + "\n" + findings.Statement(findings.Spell(o.Sequent, logic.DistinctNames()))
}
