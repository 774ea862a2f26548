package results

import (
	"encoding/csv"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/loopw/loopw/internal/source"
)

// lines is text for a terminal, which no name or path can steer.
type lines struct{ strings.Builder }

func (l *lines) add(line string) { l.WriteString(source.Printable(line) + "\n") }

func (l *lines) section(heading string, items []string) {
	if len(items) == 0 {
		return
	}
	l.add(fmt.Sprintf("%s (%d)", heading, len(items)))
	for _, item := range items {
		l.add("  " + item)
	}
	l.add("")
}

// WriteTable writes for a terminal: contradictions first, then a table for each folder.
func (r *Results) WriteTable(w io.Writer) error {
	var out lines
	out.section("CONTRADICTIONS", r.contradictions())
	out.section("not measured", r.unmeasured())
	out.section("solvers that failed", r.failures())
	groups, widths := r.groups(), make([]int, len(tallyHeadings()))
	tables := make([][][]string, len(groups))
	for i, g := range groups {
		tables[i] = g.rows()
		for _, row := range tables[i] {
			for column, cell := range row {
				widths[column] = max(widths[column], utf8.RuneCountInString(cell))
			}
		}
	}
	for i, g := range groups {
		out.add(g.heading())
		for _, row := range tables[i] {
			line := fmt.Sprintf("  %-*s", widths[0], row[0])
			for column := 1; column < len(row); column++ {
				line += fmt.Sprintf("  %*s", widths[column], row[column])
			}
			out.add(line)
		}
		out.add("")
	}
	for _, line := range r.conditions() {
		out.add(line)
	}
	_, err := io.WriteString(w, out.String())
	return err
}

func (g *group) heading() string { return g.name + ": " + source.Count(g.problems, "obligation") }

func (g *group) rows() [][]string {
	rows := [][]string{tallyHeadings()}
	for i := range g.tallies {
		rows = append(rows, g.tallies[i].cells())
	}
	return rows
}

// conditions says how the results were measured, a line for each matter.
func (r *Results) conditions() []string {
	var found []string
	for _, solver := range r.Solvers {
		line := solver.Name + " " + solver.Version
		if solver.StartupSeconds > 0 {
			line += ", start-up " + duration(solver.StartupSeconds) + " (not in the times)"
		}
		found = append(found, line)
	}
	found = append(found, fmt.Sprintf("time limit %g s, %s of each, %s", r.TimeoutSeconds, source.Count(r.Repeat, "run"), source.Count(r.Jobs, "job")))
	for _, m := range r.Machines {
		found = append(found, m.String())
	}
	if r.Shard != "" {
		found = append(found, "shard "+r.Shard)
	}
	if !r.Complete {
		found = append(found, "the run was interrupted: only what was measured is counted")
	}
	return found
}

// WriteCSV writes a row for each run of each solver on each obligation.
func (r *Results) WriteCSV(w io.Writer) error {
	var machines []string
	for _, m := range r.Machines {
		machines = append(machines, m.String())
	}
	machine := inert(strings.Join(machines, "; "))
	number := func(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
	rows := [][]string{{"path", "id", "line", "column", "statement", "expect", "solver", "run", "status", "seconds", "reason",
		"version", "startup_seconds", "timeout_seconds", "machine"}}
	for file, p := range r.Problems {
		for i, m := range p.Measurements {
			for n, run := range m.Runs {
				rows = append(rows, []string{
					inert(file.Path), strconv.Itoa(p.ID), strconv.Itoa(p.Line), strconv.Itoa(p.Column), inert(p.Statement), inert(file.Expect),
					inert(m.Solver), strconv.Itoa(n + 1), inert(string(run.Status)), number(run.Seconds), inert(run.Reason),
					inert(r.Solvers[i].Version), number(r.Solvers[i].StartupSeconds), number(r.TimeoutSeconds), machine,
				})
			}
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// inert keeps a spreadsheet from reading text as a formula.
func inert(text string) string {
	if strings.IndexAny(strings.TrimLeft(text, " "), "=+-@\t\r\n") == 0 {
		return "'" + text
	}
	return text
}
