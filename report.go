package loopw

import (
	"slices"
	"time"

	"github.com/loopw/loopw/internal/guess/annotate"
	"github.com/loopw/loopw/internal/input/load"
	"github.com/loopw/loopw/internal/report/findings"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/internal/system/fault"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/logic/functional"
	"github.com/loopw/loopw/obligations"
	"github.com/loopw/loopw/obligations/dispatch"
)

// Verdict is what is known of a file.
type Verdict string

// The verdicts.
const (
	Certified Verdict = "certified" // well typed, and every obligation is proved
	Refuted   Verdict = "refuted"   // an obligation is false
	Open      Verdict = "open"      // an obligation is neither proved nor refuted
	Invalid   Verdict = "invalid"   // an error of syntax, scope, type shape or definition
)

// ErrInternal marks a fault of loopw itself.
var ErrInternal = fault.ErrInternal

// Report is the outcome for one file.
type Report struct {
	Path string
	// Verdict is empty if the file could not be read.
	Verdict Verdict
	// Err is why the file could not be read, or an ErrInternal.
	Err error
	// Diagnostics are the errors, the obligations that are not proved, and the
	// warnings, in source order.
	Diagnostics []Diagnostic
	Tally       Tally
	// Inferred has the loops for which an invariant or a measure was found, in source order.
	Inferred []Inferred
	// Elapsed is how long the file took, by the clock.
	Elapsed time.Duration

	sources     *source.Set
	theory      *logic.Theory
	proof       *derivation.Program
	derived     *derivation.Program // kept with the proofs of its obligations
	translation *functional.Program
	obligations []obligations.Obligation
	results     []dispatch.Result
	runs        map[int]findings.Run // those that refute an obligation, by its number
	edits       []annotate.Edit
}

// Tally counts obligations.
type Tally struct {
	Proved  int `json:"proved"`
	Refuted int `json:"refuted"`
	Open    int `json:"open"`
	// OnWord counts those of the proved that rest on an SMT solver's word,
	// themselves or through a lemma.
	OnWord int `json:"on_word"`
}

// Expected returns the verdict in the file's "// expect:" line, which is
// Certified if it has none.
func (r *Report) Expected() (Verdict, error) {
	if r.sources == nil {
		return Certified, nil
	}
	word, err := load.Expectation(r.sources.Last())
	return Verdict(word), err
}

func internalError(path string, err error) *Report {
	return &Report{Path: path, Verdict: Open, Err: fault.In(path, err)}
}

func invalid(path string, sources *source.Set, errors ...source.Diagnostic) *Report {
	r := &Report{Path: path, Verdict: Invalid, sources: sources}
	r.diagnose(errors)
	return r
}

// judge gives the verdict of a derivation that the kernel accepts.
func judge(path string, o *outcome, theories []string, found []source.Diagnostic) *Report {
	unit, results := o.unit, o.results
	r := &Report{Path: path, sources: unit.Sources, theory: o.theory, obligations: unit.Obligations, results: results, runs: map[int]findings.Run{}}
	if o.found != nil {
		r.record(unit, o.found)
	}
	found = slices.Concat(found, unit.Warnings, r.weigh(o, theories))
	for i := range results {
		result := &results[i]
		if result.Status == dispatch.Unneeded {
			continue
		}
		r.Tally.count(result)
		if result.Status != dispatch.Proved && o.doubts[i+1] == nil {
			found = append(found, findings.Diagnose(unit.Obligations[i], *result, o.theory))
		}
		if result.Attempt != nil && result.Fault != nil && r.Err == nil {
			r.Err = internalError(path, result.Fault).Err
		}
	}
	switch {
	case r.Tally.Refuted > 0:
		r.Verdict = Refuted
	case r.Tally.Open == 0:
		r.Verdict = Certified
	default:
		r.Verdict = Open
	}
	r.diagnose(found)
	return r
}

func (t *Tally) count(result *dispatch.Result) {
	switch result.Status {
	case dispatch.Proved:
		t.Proved++
		if result.OnWord {
			t.OnWord++
		}
	case dispatch.Refuted:
		t.Refuted++
	default:
		t.Open++
	}
}
