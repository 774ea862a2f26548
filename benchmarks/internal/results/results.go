// Package results holds what "loopw bench" measured: its stored form, and the
// tables, pages and comparisons that are made of it.
package results

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
)

// Format is the version of Results as JSON. It changes only when a key changes
// its meaning or goes; new keys may come at any time.
const Format = 1

// Results are the measurements of one run, or of merged shards.
type Results struct {
	Format int `json:"format"`
	// Complete is false if the run was interrupted.
	Complete       bool    `json:"complete"`
	TimeoutSeconds float64 `json:"timeout_seconds"`
	Repeat         int     `json:"repeat"`
	Jobs           int     `json:"jobs"`
	// Shard is "I/N", or empty for the whole.
	Shard string `json:"shard,omitempty"`
	// Campaign is a digest of the paths of all shards together.
	Campaign string    `json:"campaign"`
	Machines []Machine `json:"machines"`
	Solvers  []Solver  `json:"solvers"`
	Files    []File    `json:"files"`
}

// Machine is where measurements were taken.
type Machine struct {
	OS    string `json:"os"`
	Arch  string `json:"arch"`
	CPU   string `json:"cpu"`
	Cores int    `json:"cores"`
}

// Solver is one of those compared.
type Solver struct {
	Name    string `json:"name"`
	Version string `json:"version"`
	// StartupSeconds is the time from starting its process to its answer to a trivial query.
	// It is zero for one that keeps no process; otherwise no measurement includes it.
	StartupSeconds float64 `json:"startup_seconds"`
}

// File is one program.
type File struct {
	Path string `json:"path"`
	// Order is its place among the files of all shards.
	Order int `json:"order"`
	// Expect is the verdict in its "// expect:" line, if it has one.
	Expect string `json:"expect,omitempty"`
	// Error says why it has no obligations to measure: it is invalid, or Unreadable.
	Error      string    `json:"error,omitempty"`
	Unreadable bool      `json:"unreadable,omitempty"`
	Problems   []Problem `json:"obligations"`
	// Sources has a digest of each file that was read for it, by path: itself, its theories and its imports.
	Sources map[string]string `json:"sources,omitempty"`
}

// Problem is an obligation with what each solver made of it.
type Problem struct {
	ID     int `json:"id"`
	Line   int `json:"line"`
	Column int `json:"column"`
	// Theory is the file of Line and Column, if that is not the program.
	Theory    string `json:"theory,omitempty"`
	Statement string `json:"statement"`
	// Measurements are in the order of Results.Solvers.
	Measurements []Measurement `json:"measurements"`
}

// Measurement is the runs of one solver on one problem. Its status and time are
// those of the median run, where an open run counts as slower than any other.
type Measurement struct {
	Solver string `json:"solver"`
	// Status is empty if an interruption left no run.
	Status  Status  `json:"status,omitempty"`
	Seconds float64 `json:"seconds"`
	Runs    []Trial `json:"runs"`
}

// Trial is one run of one solver on one problem.
type Trial struct {
	Status  Status  `json:"status"`
	Seconds float64 `json:"seconds"`
	Reason  string  `json:"reason,omitempty"`
	// Failed marks a fault of the solver, such as a crash or a wrong model.
	Failed bool `json:"solver_error,omitempty"`
	// Internal marks a fault of loopw itself, such as a certificate that was refused.
	Internal bool `json:"internal_error,omitempty"`
}

// Status is what became of an obligation.
type Status string

// The statuses.
const (
	Proved  Status = "proved"
	Refuted Status = "refuted"
	Open    Status = "open"
)

func (s Status) solved() bool { return s == Proved || s == Refuted }

// compareTrials puts the better first: an answer before none, then the quicker.
func compareTrials(a, b Trial) int {
	switch {
	case a.Status.solved() == b.Status.solved():
		return cmp.Compare(a.Seconds, b.Seconds)
	case a.Status.solved():
		return -1
	}
	return 1
}

// Add records one more run.
func (m *Measurement) Add(trial Trial) {
	m.Runs = append(m.Runs, trial)
	sorted := slices.SortedFunc(slices.Values(m.Runs), compareTrials)
	lower, upper := sorted[(len(sorted)-1)/2], sorted[len(sorted)/2]
	if m.Status, m.Seconds = upper.Status, upper.Seconds; lower.Status == upper.Status {
		m.Seconds = (lower.Seconds + upper.Seconds) / 2
	}
}

// reason returns why the measurement is open, if it is.
func (m Measurement) reason() string {
	if i := slices.IndexFunc(m.Runs, func(run Trial) bool { return run.Status == m.Status }); i >= 0 {
		return m.Runs[i].Reason
	}
	return ""
}

// Problems yields each problem with its file.
func (r *Results) Problems(yield func(*File, *Problem) bool) {
	for i := range r.Files {
		for j := range r.Files[i].Problems {
			if !yield(&r.Files[i], &r.Files[i].Problems[j]) {
				return
			}
		}
	}
}

func (f *File) place(p *Problem) string {
	if p.Theory != "" {
		return fmt.Sprintf("%s:%d:%d #%d of %s", p.Theory, p.Line, p.Column, p.ID, f.Path)
	}
	return fmt.Sprintf("%s:%d:%d #%d", f.Path, p.Line, p.Column, p.ID)
}

// WriteJSON writes the results in the form that Load reads.
func (r *Results) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	return encoder.Encode(r)
}

// Load reads a file that WriteJSON wrote.
func Load(path string) (*Results, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var r Results
	// Unmarshal reads on after a key of another type, so a later format is still told.
	if err = json.Unmarshal(data, &r); r.Format > Format {
		return nil, fmt.Errorf("%s holds results of format %d, and this loopw reads only up to %d: use a newer one", path, r.Format, Format)
	}
	if err == nil {
		err = r.validate()
	}
	if err != nil {
		return nil, fmt.Errorf("%s is not the output of loopw bench --json: %w", path, err)
	}
	return &r, nil
}

func (r *Results) validate() error {
	if r.Format < 1 || len(r.Solvers) == 0 || r.TimeoutSeconds <= 0 {
		return errors.New("it names no format, solvers or time limit")
	}
	for file, problem := range r.Problems {
		if !slices.EqualFunc(problem.Measurements, r.Solvers, func(m Measurement, s Solver) bool { return m.Solver == s.Name }) {
			return fmt.Errorf("the measurements of %s are not those of its solvers", file.place(problem))
		}
	}
	return nil
}
