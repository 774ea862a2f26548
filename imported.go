package loopw

import (
	"iter"
	"path/filepath"

	"github.com/loopw/loopw/internal/input/load"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
)

// faultsOnce leaves each diagnostic of an imported file in one report of a run: that of the
// file itself, or else of the first that imports it. The others say so at their import.
func (c *Certifier) faultsOnce(entries []load.Entry, reports iter.Seq[*Report]) iter.Seq[*Report] {
	return func(yield func(*Report) bool) {
		t := teller{told: map[finding]bool{}}
		if len(c.theories) == 0 { // else a file is read in another way by itself
			t.entries = entries
		}
		for report := range reports {
			if t.omitTold(report); !yield(report) {
				return
			}
		}
	}
}

// teller remembers which diagnostics of imported files have been reported.
type teller struct {
	entries []load.Entry
	// inRun has the files of the entries, once an imported file has a diagnostic.
	inRun map[string]bool
	told  map[finding]bool
}

type finding struct {
	file    string
	offset  int
	message string
}

func identity(path string) string {
	if resolved, _, err := (load.Disk{}).Resolve(path); err == nil {
		path = resolved
	}
	absolute, _ := filepath.Abs(path)
	return absolute
}

// toldElsewhere reports whether another report has a diagnostic of an imported file.
func (t *teller) toldElsewhere(d Diagnostic) bool {
	if t.inRun == nil {
		t.inRun = map[string]bool{}
		for _, entry := range t.entries {
			t.inRun[identity(entry.Path)] = entry.Err == nil
		}
	}
	key := finding{identity(d.Path), d.Offset, d.Message}
	return t.inRun[key.file] || t.told[key]
}

func (t *teller) omitTold(r *Report) {
	var kept []source.Diagnostic
	var told []finding
	type lead struct {
		via      logic.Span
		severity Severity
	}
	pointed := map[lead]bool{}
	for _, d := range r.Diagnostics {
		switch via := r.sources.File(d.original.Span.Start).Via; {
		case via == logic.Span{}:
			kept = append(kept, d.original)
		case !t.toldElsewhere(d):
			kept, told = append(kept, d.original), append(told, finding{identity(d.Path), d.Offset, d.Message})
		case d.Severity != source.SeverityWarning && !pointed[lead{via, d.Severity}]:
			pointed[lead{via, d.Severity}] = true
			kept = append(kept, pointer(d, via))
		}
	}
	for _, key := range told {
		t.told[key] = true
	}
	if len(kept) < len(r.Diagnostics) || len(pointed) > 0 {
		r.list(kept)
	}
}

// pointer stands at an import for a fault that it leads to.
func pointer(d Diagnostic, via logic.Span) source.Diagnostic {
	code, verdict := d.Code, string(d.Severity)
	if d.Severity == source.SeverityError {
		code, verdict = source.BadImport, string(Invalid)
	}
	return source.Diagnostic{Code: code, Span: via, Message: "this imports " + d.Path + ", which is " + verdict,
		Notes: []string{"its faults are reported once, in another part of this run"}}
}
