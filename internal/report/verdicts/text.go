package verdicts

import (
	"bufio"
	"fmt"
	"strings"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/internal/report/findings"
	"github.com/loopw/loopw/internal/source"
)

// shownDiagnostics is how many of one file are printed without -v.
const shownDiagnostics = source.MaxErrors + 1

// Text writes for a person.
type Text struct {
	Out     *bufio.Writer
	Palette source.Palette
	// These are the flags of "loopw certify".
	Expect, Explain, Verbose, Quiet bool
	// Terse keeps the summary for a batch in which some file fails.
	Terse bool
}

// File prints what there is to say of a file.
func (t *Text) File(o Outcome) {
	if o.Verdict == "" {
		return
	}
	if t.Verbose || t.Explain {
		for _, inferred := range o.Inferred {
			t.inferred(inferred)
		}
		for obligation := range o.Obligations() {
			t.obligation(obligation)
		}
	}
	// A failure that was expected is no news, nor is a warning under -q.
	if t.Verbose || o.standing != Passed || o.Verdict == loopw.Certified && !t.Quiet {
		t.diagnostics(o.Diagnostics)
	}
	switch {
	case o.expected != "" && o.expected != o.Verdict:
		fmt.Fprintf(t.Out, "%s: %s\n", source.Printable(o.Path), t.Palette.Paint(source.Red, fmt.Sprintf("%s, but expected %s", o.Verdict, o.expected)))
	case t.Verbose:
		fmt.Fprintf(t.Out, "%s: %s\n", source.Printable(o.Path), t.Palette.Paint(colourOf(o.standing), string(o.Verdict)))
	}
}

func (t *Text) diagnostics(list []loopw.Diagnostic) {
	for i, d := range list {
		text := d.Text(bool(t.Palette))
		switch {
		case i == shownDiagnostics && !t.Verbose:
			fmt.Fprintf(t.Out, "%s: %d more; -v prints them all\n", source.Printable(d.Path), len(list)-i)
			return
		case !t.Quiet:
			fmt.Fprint(t.Out, text)
		case d.Severity != source.SeverityWarning:
			fmt.Fprint(t.Out, text[:strings.IndexByte(text, '\n')+1])
		}
	}
}

func (t *Text) inferred(loop loopw.Inferred) {
	lines := append([]string{fmt.Sprintf("%s:%d:%d: found for this loop:", loop.Path, loop.Line, loop.Column)}, loop.Definitions...)
	for i, line := range append(lines, loop.Clauses()...) {
		fmt.Fprintln(t.Out, strings.Repeat("   ", min(i, 1))+source.Printable(line))
	}
}

func (t *Text) obligation(o loopw.Obligation) {
	status := string(o.Status)
	if o.Solver != "" {
		status += " by " + o.Solver
	}
	statement := findings.Statement(o.Hypotheses, o.Omitted, o.Goal)
	if o.Solver == "" && o.Goal == "$" { // an open "$" alone does not say what is missing
		statement += " (" + o.Origin + ")"
	}
	fmt.Fprintln(t.Out, source.Printable(fmt.Sprintf("%s:%d:%d: #%d %s: %s", o.Path, o.Line, o.Column, o.ID, status, statement)))
	if t.Explain {
		for line := range strings.Lines(o.Explanation()) {
			fmt.Fprintf(t.Out, "   %s\n", source.Printable(strings.TrimSuffix(line, "\n")))
		}
	}
}

// Finish prints the summary.
func (t *Text) Finish(total Summary) {
	if !t.Quiet && total.files() > 0 && (!t.Terse || total.standing != Passed && total.files() > 1) {
		fmt.Fprintln(t.Out, t.Palette.Paint(colourOf(total.standing), total.line(t.Expect)))
	}
}

func colourOf(standing Standing) source.Colour {
	switch standing {
	case Passed:
		return source.Green
	case Undecided:
		return source.Yellow
	default:
		return source.Red
	}
}
