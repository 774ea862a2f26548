package results

import (
	"fmt"
	"path"
	"strings"
)

// Markdown returns the table of the manual: for each folder and solver, how many
// problems are solved and in what time.
func (r *Results) Markdown() string {
	var text strings.Builder
	var conditions []string
	text.WriteString("| set | problems |")
	for _, solver := range r.Solvers {
		fmt.Fprintf(&text, " %s |", solver.Name)
		if solver.StartupSeconds > 0 {
			conditions = append(conditions, solver.Name+" "+solver.Version)
		}
	}
	text.WriteString("\n|---|--:|" + strings.Repeat("--:|", len(r.Solvers)))
	for _, g := range r.groups() {
		fmt.Fprintf(&text, "\n| %s | %d |", path.Join(path.Base(path.Dir(g.name)), path.Base(g.name)), g.problems)
		for _, t := range g.tallies[:len(r.Solvers)] {
			fmt.Fprintf(&text, " **%d** (%.2f s) |", t.proved+t.refuted, t.total())
		}
	}
	for _, machine := range r.Machines {
		conditions = append(conditions, machine.String())
	}
	fmt.Fprintf(&text, "\n\nProblems solved, and the time spent on the whole set, at %g s a problem.\n%s.\n",
		r.TimeoutSeconds, strings.Join(conditions, "; "))
	return text.String()
}
