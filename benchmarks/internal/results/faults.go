package results

import (
	"fmt"
	"slices"
	"strings"

	"github.com/loopw/loopw/internal/source"
)

// Faults describes what fails the run: contradictions, then what could not be measured.
func (r *Results) Faults() []string { return append(r.contradictions(), r.unmeasured()...) }

// Troubled reports whether a file could not be read, or loopw itself was at fault.
func (r *Results) Troubled() bool {
	return slices.ContainsFunc(r.Files, func(f File) bool { return f.Unreadable }) || r.internalErrors() != nil
}

// contradictions describes each obligation that was both proved and refuted,
// and each answer that goes against a file's "// expect:" line.
func (r *Results) contradictions() []string {
	var found []string
	for i := range r.Files {
		file := &r.Files[i]
		provedAll := map[string]int{}
		for j := range file.Problems {
			problem := &file.Problems[j]
			provers, refuters := problem.answering(Proved), problem.answering(Refuted)
			for _, name := range provers {
				provedAll[name]++
			}
			if provers != nil && refuters != nil {
				found = append(found, fmt.Sprintf("%s: proved by %s, but refuted by %s", file.place(problem), strings.Join(provers, ", "), strings.Join(refuters, ", ")))
			}
			if refuters != nil && file.Expect == "certified" {
				found = append(found, fmt.Sprintf("%s: refuted by %s, but the file is expected to be certified", file.place(problem), strings.Join(refuters, ", ")))
			}
		}
		for _, solver := range r.Solvers {
			if file.Error == "" && provedAll[solver.Name] == len(file.Problems) && (file.Expect == "refuted" || file.Expect == "invalid") {
				found = append(found, fmt.Sprintf("%s: %s proved every obligation, but the file is expected to be %s", file.Path, solver.Name, file.Expect))
			}
		}
	}
	return found
}

// answering returns the solvers of which some run had the status.
func (p *Problem) answering(status Status) (names []string) {
	for _, m := range p.Measurements {
		if slices.ContainsFunc(m.Runs, func(run Trial) bool { return run.Status == status }) {
			names = append(names, m.Solver)
		}
	}
	return names
}

// unmeasured leaves out the files that are meant to be invalid.
func (r *Results) unmeasured() (found []string) {
	for _, file := range r.Files {
		if file.Unreadable || file.Error != "" && file.Expect != "invalid" {
			found = append(found, file.Error)
		}
	}
	return append(found, r.internalErrors()...)
}

func (r *Results) internalErrors() (found []string) {
	for file, problem := range r.Problems {
		for _, m := range problem.Measurements {
			if i := slices.IndexFunc(m.Runs, func(run Trial) bool { return run.Internal }); i >= 0 {
				found = append(found, file.place(problem)+": "+m.Runs[i].Reason)
			}
		}
	}
	return found
}

// failures describes each solver that misbehaved. A table alone would show one
// that cannot even start as merely weak.
func (r *Results) failures() (found []string) {
	for i, solver := range r.Solvers {
		count, first := 0, ""
		for file, problem := range r.Problems {
			runs := problem.Measurements[i].Runs
			if j := slices.IndexFunc(runs, func(run Trial) bool { return run.Failed }); j >= 0 {
				if count++; count == 1 {
					first = file.place(problem) + ": " + runs[j].Reason
				}
			}
		}
		if count > 0 {
			found = append(found, fmt.Sprintf("%s on %s, first at %s", solver.Name, source.Count(count, "obligation"), first))
		}
	}
	return found
}
