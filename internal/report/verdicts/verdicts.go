// Package verdicts reports the verdicts of a run: as text, as JSON and as JUnit XML.
package verdicts

import "github.com/loopw/loopw"

// Standing is what a file, or a run, comes to. A greater one wins over a lesser.
type Standing int

// The standings.
const (
	Passed    Standing = iota // certified, or as expected
	Undecided                 // open
	Failed                    // refuted, invalid, or not as expected
	Troubled                  // unreadable, or an internal error
)

// Outcome is a file's report, and what it means for the run.
type Outcome struct {
	*loopw.Report
	expected loopw.Verdict // empty unless expectations are read
	standing Standing
}

// Reporter writes outcomes in one format.
type Reporter interface {
	File(Outcome)
	Finish(Summary)
}

// Judge holds a report to "certified" or, with expect, to the file's "// expect:" line.
func Judge(report *loopw.Report, expect bool) Outcome {
	result := Outcome{Report: report}
	if expect && report.Err == nil {
		result.expected, report.Err = report.Expected()
	}
	switch {
	case report.Err != nil:
		result.standing = Troubled
	case expect && report.Verdict == result.expected, !expect && report.Verdict == loopw.Certified:
	case !expect && report.Verdict == loopw.Open:
		result.standing = Undecided
	default:
		result.standing = Failed
	}
	return result
}
