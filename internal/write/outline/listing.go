package outline

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"

	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic/derivation"
)

const (
	// MaxIndent is the depth past which lines move in no further, so that a deep program's text stays linear.
	MaxIndent = 20
	// widestCode keeps one long line from moving the whole right column.
	widestCode = 100
	gutter     = 3
)

func (l *Line) indented() string { return strings.Repeat("    ", min(l.Depth, MaxIndent)) + l.Code }

// Erased returns the program without its types, definitions and lemmas.
func Erased(p *derivation.Program) []byte {
	var out bytes.Buffer
	New(p, Style{Erased: true}).Lines(func(l *Line) {
		if l.Rule != "lemma" {
			out.WriteString(l.indented() + "\n")
		}
	})
	return out.Bytes()
}

// Listing returns the program with its types in a second column, and then its obligations.
func Listing(p *derivation.Program, formulas bool) []byte {
	column := 0
	New(p, Style{Erased: true}).Lines(func(l *Line) {
		if width := source.Cells(l.indented()); width <= widestCode {
			column = max(column, width)
		}
	})
	var out bytes.Buffer
	o := New(p, Style{Formulas: formulas, Report: true})
	for _, clauses := range o.Definitions() {
		out.WriteString("fun " + strings.Join(clauses, "\n  | ") + ";\n")
	}
	o.Lines(func(l *Line) {
		code := l.indented()
		out.WriteString(code + strings.Repeat(" ", max(column-source.Cells(code), 0)+gutter))
		out.WriteString(strings.Repeat("|   ", min(l.Depth, MaxIndent)) + l.types() + l.citations() + "\n")
	})
	o.Obligations(func(number int, sequent string) {
		if number == 1 {
			out.WriteByte('\n')
		}
		fmt.Fprintf(&out, "%d: %s\n", number, sequent)
	})
	return out.Bytes()
}

// types returns the constants in parentheses and the variables in brackets, after a dash if a body opens.
func (l *Line) types() (text string) {
	if l.Opens {
		text = "-"
	}
	text += l.Claim
	if len(l.Binders) > 0 {
		text += "{" + strings.Join(l.Binders, ", ") + "}"
	}
	if len(l.Constants) > 0 {
		text += "(" + joined(l.Constants) + ")"
	}
	if len(l.Variables) > 0 || l.Opens || text == "" {
		text += "[" + joined(l.Variables) + "]"
	}
	return text
}

func joined(list []Typed) string {
	items := make([]string, len(list))
	for i, typed := range list {
		items[i] = typed.Name + ":" + typed.Type
	}
	return strings.Join(items, ", ")
}

func (l *Line) citations() string {
	if len(l.By) == 0 {
		return ""
	}
	numbers := make([]string, len(l.By))
	for i, n := range l.By {
		numbers[i] = "#" + strconv.Itoa(n)
	}
	return "    by " + strings.Join(numbers, ", ")
}
