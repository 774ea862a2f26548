// Package annotate writes guesses into a program's text, and leaves the rest of it as it is.
package annotate

import (
	"cmp"
	"slices"
	"strings"

	"github.com/loopw/loopw/internal/sketch"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

// Edit puts Text in the place of a span, which holds nothing but white space.
type Edit struct {
	Span logic.Span
	Text string
}

// step is the formatter's indentation.
const step = "    "

// Clauses returns the edit that gives a loop its guesses, a line for each.
func Clauses(file *source.File, loop *sketch.Loop, guess sketch.Guess) Edit {
	margin, next := lineEnd(file)+indentation(file, loop.Span.Start), loop.Body.Start
	text := margin + step + strings.Join(guess.Clauses(), margin+step) + margin
	if loop.Measured { // the invariants come before the measure
		text, next = text+step, loop.Decreases.Start
	}
	before := strings.TrimRight(file.Text[:file.Offset(next)], " \t\r\n")
	return Edit{logic.Span{Start: file.Base + logic.Pos(len(before)), End: next}, text}
}

// Definitions returns the edit that puts commands before the one of the top level that holds a loop, and before its comment.
func Definitions(file *source.File, program *derivation.Program, loop *sketch.Loop, commands []string) Edit {
	start := loop.Span.Start
	for _, step := range program.Steps {
		if span := step.Where(); span.Start < start && loop.Span.End <= span.End {
			start = span.Start
		}
	}
	end := lineEnd(file)
	text := strings.Join(commands, end) + end + end
	if line := file.Line(start); strings.TrimSpace(file.Slice(logic.Span{Start: line.Start, End: start})) == "" {
		for start = line.Start; start-file.Base >= logic.Pos(len(end)); start = line.Start {
			line = file.Line(start - logic.Pos(len(end)))
			// A line that ends a longer comment may start with two slashes too.
			above := strings.TrimSpace(file.Slice(line))
			if !strings.HasPrefix(above, "//") || strings.Contains(above, "*/") || strings.Contains(above, "expect:") || strings.Contains(above, "run:") {
				break
			}
		}
	}
	return Edit{logic.Span{Start: start, End: start}, text}
}

// Apply returns the text after the edits.
func Apply(file *source.File, edits []Edit) string {
	var b strings.Builder
	done := file.Base
	for _, edit := range slices.SortedStableFunc(slices.Values(edits), func(a, b Edit) int { return cmp.Compare(a.Span.Start, b.Span.Start) }) {
		b.WriteString(file.Slice(logic.Span{Start: done, End: edit.Span.Start}) + edit.Text)
		done = edit.Span.End
	}
	return b.String() + file.Slice(logic.Span{Start: done, End: file.End()})
}

func indentation(file *source.File, at logic.Pos) string {
	line := file.Slice(file.Line(at))
	return line[:len(line)-len(strings.TrimLeft(line, " \t"))]
}

// lineEnd returns the file's first.
func lineEnd(file *source.File) string {
	switch at := strings.IndexAny(file.Text, "\r\n"); {
	case at < 0:
		return "\n"
	case strings.HasPrefix(file.Text[at:], "\r\n"):
		return "\r\n"
	default:
		return file.Text[at : at+1]
	}
}
