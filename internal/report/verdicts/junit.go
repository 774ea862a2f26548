package verdicts

import (
	"cmp"
	"fmt"
	"html"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/internal/source"
)

// JUnit collects a test case for each file, in the form that CI servers read.
type JUnit struct {
	started                 time.Time
	cases                   strings.Builder
	tests, failures, errors int
}

// NewJUnit starts the report of a run that starts now.
func NewJUnit() *JUnit { return &JUnit{started: time.Now()} }

// xmlText escapes text, and replaces the characters that XML does not allow even escaped.
func xmlText(text string) string {
	var escaped []string
	for line := range strings.SplitSeq(text, "\n") {
		escaped = append(escaped, html.EscapeString(source.Printable(line)))
	}
	return strings.Join(escaped, "\n")
}

func isFault(d loopw.Diagnostic) bool { return d.Severity != source.SeverityWarning }

// File adds the test case of a file.
func (j *JUnit) File(o Outcome) {
	var details strings.Builder
	for _, d := range o.Diagnostics[:min(len(o.Diagnostics), shownDiagnostics)] {
		details.WriteString(d.Text(false))
	}
	message := string(o.Verdict)
	if o.expected != "" {
		message += ", but expected " + string(o.expected)
	} else if fault := slices.IndexFunc(o.Diagnostics, isFault); fault >= 0 {
		message, _, _ = strings.Cut(o.Diagnostics[fault].Text(false), "\n")
	}
	var body string
	switch {
	case o.Err != nil:
		j.errors++
		body = junitFault("error", "error", o.Err.Error(), details.String())
	case o.standing != Passed:
		j.failures++
		body = junitFault("failure", string(o.Verdict), message, details.String())
	case details.Len() > 0:
		body = "<system-out>" + xmlText(details.String()) + "</system-out>"
	}
	j.add(className(o.Path), filepath.ToSlash(o.Path), o.Elapsed, body)
}

// className is a file's folder. Jenkins takes what follows the last dot for the class,
// and what comes before for its package, so "." or ".." would be a blank.
func className(path string) string {
	isSeparator := func(r rune) bool { return r == '/' }
	folders := strings.FieldsFunc(filepath.ToSlash(filepath.Dir(path)), isSeparator)
	for i, folder := range folders {
		folders[i] = strings.ReplaceAll(strings.Trim(folder, ". "), ".", "_")
	}
	folders = slices.DeleteFunc(folders, func(folder string) bool { return folder == "" })
	return cmp.Or(strings.Join(folders, "/"), "loopw")
}

func junitFault(element, kind, message, details string) string {
	return fmt.Sprintf(`<%s type="%s" message="%s">%s</%[1]s>`, element, kind, xmlText(message), xmlText(details))
}

func (j *JUnit) add(folder, path string, elapsed time.Duration, body string) {
	j.tests++
	fmt.Fprintf(&j.cases, `    <testcase classname="%s" name="%s" file="%[2]s" time="%.3[3]f">%s</testcase>`+"\n", xmlText(folder), xmlText(path), elapsed.Seconds(), body)
}

// Finish keeps a run that was cut short from reading as a pass. A run
// without files gets a case that passes, since Jenkins aborts on a report with none.
func (j *JUnit) Finish(total Summary) {
	if total.Interrupted {
		j.errors++
		j.add("loopw", "interrupted", 0, junitFault("error", "interrupted", "the run was interrupted before every file had a verdict", ""))
	}
	if j.tests == 0 {
		j.add("loopw", "no files", 0, "")
	}
}

// WriteXML writes the report.
func (j *JUnit) WriteXML(w io.Writer) error {
	totals := fmt.Sprintf(`tests="%d" failures="%d" errors="%d" time="%.3f"`, j.tests, j.failures, j.errors, time.Since(j.started).Seconds())
	_, err := fmt.Fprintf(w, `<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="loopw" %s>
  <testsuite name="loopw certify" %[1]s skipped="0" timestamp="%s">
%s  </testsuite>
</testsuites>
`, totals, j.started.UTC().Format("2006-01-02T15:04:05"), j.cases.String())
	return err
}
