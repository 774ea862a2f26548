package service

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/internal/solverset"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/obligations"
)

// mostListed bounds the faults in a reply, and its obligations of each kind.
const mostListed = 200

// noTimeout leaves the prover to its count of steps, so that a slow phone gives the command's verdict.
const noTimeout = 24 * time.Hour

type verdict struct {
	Verdict     loopw.Verdict `json:"verdict"`
	Tally       loopw.Tally   `json:"tally"`
	Faults      []problem     `json:"faults"`
	Obligations []obligation  `json:"obligations"`
	Loops       []loop        `json:"loops"`
	// Annotated is the text with the clauses of Loops written in.
	Annotated string `json:"annotated"`
}

type problem struct {
	Place    place          `json:"place"`
	Severity loopw.Severity `json:"severity"`
	Message  string         `json:"message"`
	Notes    []string       `json:"notes"`
	Hint     string         `json:"hint"`
	// Call, unless nil, is that of a request whose run shows the fault.
	Call []string `json:"call"`
}

type obligation struct {
	ID         int          `json:"id"`
	Place      place        `json:"place"`
	Status     loopw.Status `json:"status"`
	Origin     string       `json:"origin"`
	Hypotheses []string     `json:"hypotheses"`
	Goal       string       `json:"goal"`
	// Explanation is the proof, the counterexample, or why there is neither.
	Explanation string `json:"explanation"`
	Fold        fold   `json:"fold,omitempty"`
}

// fold is a kind of proved obligation that the page lists as one line.
type fold string

const (
	foldBookkeeping fold = "bookkeeping"
	foldImported    fold = "imported"
)

func foldOf(o loopw.Obligation) fold {
	switch {
	case o.Status != "proved":
		return ""
	case o.Path != programName:
		return foldImported
	case o.Origin == obligations.Origin{Cause: obligations.Bookkeeping}.String():
		return foldBookkeeping
	}
	return ""
}

// loop is what was inferred for a loop, as source text: the definitions that it needs, and its clauses.
type loop struct {
	Place   place    `json:"place"`
	Clauses []string `json:"clauses"`
}

func certify(ctx context.Context, program source.Input) (*verdict, error) {
	certifier, err := loopw.New(loopw.Options{Solvers: []string{solverset.Builtin}, Timeout: noTimeout, Jobs: 1, Explain: true})
	if err != nil {
		return nil, err
	}
	defer certifier.Close()
	report := certifier.CertifyUnit(ctx, reader.Infer(program))
	if report.Err != nil {
		return nil, report.Err
	}
	in := editorText(program.Data)
	return &verdict{Verdict: report.Verdict, Tally: report.Tally, Faults: in.faults(report), Obligations: in.obligations(report),
		Loops: in.loops(report), Annotated: report.Annotated()}, nil
}

func (t editorText) faults(report *loopw.Report) []problem {
	list, calls := []problem{}, failingCalls(report)
	for _, d := range report.Diagnostics[:min(len(report.Diagnostics), mostListed)] {
		p := problem{Place: t.place(d.Place), Severity: d.Severity, Message: source.Clip(d.Message), Notes: []string{}, Hint: source.Clip(d.Hint)}
		for _, note := range d.Notes {
			// The page has a button in the place of the command line.
			switch next := calls[d.Place]; {
			case !strings.Contains(note, "loopw run --check"):
				p.Notes = append(p.Notes, source.Clip(note))
			case len(next) > 0:
				p.Call, calls[d.Place] = next[0], next[1:]
			default:
				p.Call = []string{}
			}
		}
		for _, related := range d.Related {
			p.Notes = append(p.Notes, source.Clip(related.Message)+" at "+t.place(related.Place).Label)
		}
		list = append(list, p)
	}
	return list
}

// failingCalls returns the calls that refute the obligations at each place, in their order.
func failingCalls(report *loopw.Report) map[loopw.Place][][]string {
	if report.Tally.Refuted == 0 {
		return nil
	}
	calls := map[loopw.Place][][]string{}
	for o := range report.Obligations() {
		if o.Call != nil {
			calls[o.Place] = append(calls[o.Place], append([]string{o.Call.Procedure}, o.Call.Arguments...))
		}
	}
	return calls
}

func (t editorText) loops(report *loopw.Report) []loop {
	list := []loop{}
	for _, found := range report.Inferred {
		if found.Path != programName {
			continue
		}
		clauses := slices.Clone(found.Definitions)
		for _, invariant := range found.Invariants {
			clauses = append(clauses, "invariant "+invariant)
		}
		if found.Measure != "" {
			clauses = append(clauses, "decreases "+found.Measure)
		}
		list = append(list, loop{t.place(found.Place), clauses})
	}
	return list
}

func (t editorText) obligations(report *loopw.Report) []obligation {
	type group struct {
		status loopw.Status
		fold   fold
	}
	list, listed := []obligation{}, map[group]int{}
	for o := range report.Obligations() {
		g := group{o.Status, foldOf(o)}
		if listed[g]++; listed[g] > mostListed {
			continue
		}
		hypotheses := []string{}
		if o.Omitted > 0 {
			hypotheses = append(hypotheses, fmt.Sprintf("... (%d more)", o.Omitted))
		}
		list = append(list, obligation{o.ID, t.place(o.Place), o.Status, o.Origin, append(hypotheses, o.Hypotheses...), o.Goal, explanation(o), g.fold})
	}
	return list
}

func explanation(o loopw.Obligation) string {
	switch {
	case o.Stuck != "":
		return o.Reason + "\nstuck at " + o.Stuck
	case o.Reason != "":
		return o.Reason
	case len(o.Counterexample) > 0:
		var values []string
		for _, name := range slices.Sorted(maps.Keys(o.Counterexample)) {
			values = append(values, name+" = "+o.Counterexample[name])
		}
		return "false at " + strings.Join(values, ", ")
	}
	return o.Explanation()
}
