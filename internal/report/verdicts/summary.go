package verdicts

import (
	"fmt"
	"strings"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/internal/source"
)

// Summary counts the outcomes of a run.
type Summary struct {
	Certified   int         `json:"certified"`
	Refuted     int         `json:"refuted"`
	Open        int         `json:"open"`
	Invalid     int         `json:"invalid"`
	Unreadable  int         `json:"unreadable"`
	Unexpected  int         `json:"unexpected"`
	Obligations loopw.Tally `json:"obligations"`
	Interrupted bool        `json:"interrupted,omitempty"`

	standing Standing
}

// Standing returns the worst of the outcomes.
func (s Summary) Standing() Standing { return s.standing }

// Add counts an outcome.
func (s *Summary) Add(o Outcome) {
	s.standing = max(s.standing, o.standing)
	switch o.Verdict {
	case loopw.Certified:
		s.Certified++
	case loopw.Refuted:
		s.Refuted++
	case loopw.Open:
		s.Open++
	case loopw.Invalid:
		s.Invalid++
	default:
		s.Unreadable++
	}
	if o.expected != "" && o.expected != o.Verdict {
		s.Unexpected++
	}
	s.Obligations.Proved += o.Tally.Proved
	s.Obligations.Refuted += o.Tally.Refuted
	s.Obligations.Open += o.Tally.Open
	s.Obligations.OnWord += o.Tally.OnWord
}

func (s Summary) files() int { return s.Certified + s.Refuted + s.Open + s.Invalid }

// line reads like "3 files: 2 certified, 1 open; 12 obligations: 11 proved, 1 open".
func (s Summary) line(expecting bool) string {
	o := s.Obligations
	parts := []string{
		breakdown(s.files(), "file", share{s.Certified, "certified"}, share{s.Refuted, "refuted"}, share{s.Open, "open"}, share{s.Invalid, "invalid"}),
		breakdown(o.Proved+o.Refuted+o.Open, "obligation", share{o.Proved, "proved"}, share{o.Refuted, "refuted"}, share{o.Open, "open"}),
	}
	if o.OnWord > 0 {
		parts = append(parts, fmt.Sprintf("%d on an SMT solver's word", o.OnWord))
	}
	if s.Unreadable > 0 {
		parts = append(parts, source.Count(s.Unreadable, "path")+" not read")
	}
	switch {
	case s.Interrupted:
		parts = append(parts, "interrupted")
	case s.Unexpected > 0:
		parts = append(parts, fmt.Sprintf("%d not as expected", s.Unexpected))
	case expecting && s.standing == Passed:
		parts = append(parts, "all as expected")
	}
	return strings.Join(parts, "; ")
}

type share struct {
	count int
	label string
}

func breakdown(total int, noun string, shares ...share) string {
	text, separator := source.Count(total, noun), ": "
	for _, s := range shares {
		if s.count > 0 {
			text, separator = fmt.Sprintf("%s%s%d %s", text, separator, s.count, s.label), ", "
		}
	}
	return text
}
