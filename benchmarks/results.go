// Package benchmarks runs solvers side by side on the same obligations, and
// presents what was measured as tables and plots.
package benchmarks

import (
	"io"

	"github.com/loopw/loopw/benchmarks/internal/results"
)

// Results are the measurements of one run, or of merged shards. A program that
// wants the figures reads their JSON, which carries the version of its format.
type Results struct{ stored results.Results }

// Load reads a file that WriteJSON wrote, in this release or an earlier one.
func Load(path string) (*Results, error) { return wrap(results.Load(path)) }

// Merge reads the results of all the shards of one campaign and joins them.
// One whole run counts as its own only shard.
func Merge(paths []string) (*Results, error) { return wrap(results.Merge(paths)) }

func wrap(stored *results.Results, err error) (*Results, error) {
	if err != nil {
		return nil, err
	}
	return &Results{*stored}, nil
}

// WriteTable writes for a terminal: contradictions first, then a table for each folder.
func (r *Results) WriteTable(w io.Writer) error { return r.stored.WriteTable(w) }

// WriteJSON writes every measurement, the solvers' versions and the machine.
func (r *Results) WriteJSON(w io.Writer) error { return r.stored.WriteJSON(w) }

// WriteCSV writes a row for each run of each solver on each obligation.
func (r *Results) WriteCSV(w io.Writer) error { return r.stored.WriteCSV(w) }

// WriteHTML writes one page that needs no other file and no network.
func (r *Results) WriteHTML(w io.Writer) error { return r.stored.WriteHTML(w) }

// Faults describes what fails the run: contradictions, then what could not be measured.
func (r *Results) Faults() []string { return r.stored.Faults() }

// Troubled reports whether a file could not be read, or loopw itself was at fault.
func (r *Results) Troubled() bool { return r.stored.Troubled() }

// Compare describes, for a terminal, what was gained, lost and slowed since old,
// and counts the losses. Having nothing in common is an error.
func (r *Results) Compare(old *Results) (changes string, lost int, err error) {
	comparison, err := r.stored.Compare(&old.stored)
	if err != nil {
		return "", 0, err
	}
	return comparison.String(), len(comparison.Lost), nil
}
