package main

import (
	"bufio"
	"fmt"
	"strings"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/internal/input/source"
	"github.com/loopw/loopw/internal/report/findings"
)

// shownDiagnostics is how many of one file are printed without -v.
const shownDiagnostics = source.MaxErrors + 1

// textReporter writes for a person.
type textReporter struct {
	out *bufio.Writer
	outputFlags
	palette source.Palette
}

func (t *textReporter) file(o outcome) {
	if o.Verdict == "" {
		return
	}
	if t.verbose || t.explain {
		for obligation := range o.Obligations() {
			t.obligation(obligation)
		}
	}
	// A failure that was expected is no news, nor is a warning under -q.
	if t.verbose || o.code != exitCertified || o.Verdict == loopw.Certified && !t.quiet {
		t.diagnostics(o.Diagnostics)
	}
	switch {
	case o.expected != "" && o.expected != o.Verdict:
		fmt.Fprintf(t.out, "%s: %s\n", source.Printable(o.Path), t.palette.Paint(source.Red, fmt.Sprintf("%s, but expected %s", o.Verdict, o.expected)))
	case t.verbose:
		fmt.Fprintf(t.out, "%s: %s\n", source.Printable(o.Path), t.palette.Paint(colourOf(o.code), string(o.Verdict)))
	}
}

func (t *textReporter) diagnostics(list []loopw.Diagnostic) {
	for i, d := range list {
		text := d.Text(bool(t.palette))
		switch {
		case i == shownDiagnostics && !t.verbose:
			fmt.Fprintf(t.out, "%s: %d more; -v prints them all\n", source.Printable(d.Path), len(list)-i)
			return
		case !t.quiet:
			fmt.Fprint(t.out, text)
		case d.Severity != source.SeverityWarning:
			fmt.Fprint(t.out, text[:strings.IndexByte(text, '\n')+1])
		}
	}
}

func (t *textReporter) obligation(o loopw.Obligation) {
	status := string(o.Status)
	if o.Solver != "" {
		status += " by " + o.Solver
	}
	statement := findings.Statement(o.Hypotheses, o.Omitted, o.Goal)
	fmt.Fprintln(t.out, source.Printable(fmt.Sprintf("%s:%d:%d: #%d %s: %s", o.Path, o.Line, o.Column, o.ID, status, statement)))
	if t.explain {
		for line := range strings.Lines(o.Explanation()) {
			fmt.Fprintf(t.out, "   %s\n", source.Printable(strings.TrimSuffix(line, "\n")))
		}
	}
}

func (t *textReporter) finish(total summary) {
	if !t.quiet && total.files() > 0 && (!t.terse || total.code != exitCertified && total.files() > 1) {
		fmt.Fprintln(t.out, t.palette.Paint(colourOf(total.code), total.line(t.expect)))
	}
}

func colourOf(code exitCode) source.Colour {
	switch code {
	case exitCertified:
		return source.Green
	case exitOpen:
		return source.Yellow
	default:
		return source.Red
	}
}
