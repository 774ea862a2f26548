package results

import (
	"fmt"
	"path"
	"slices"
	"strconv"
)

// bestName names the solver that would always pick the best of the others.
const bestName = "best of all"

// tally is one solver's results on some problems.
type tally struct {
	name                         string
	proved, refuted, open, alone int
	seconds                      []float64
	penalised                    float64
}

func (t *tally) add(trial Trial, limit float64) {
	switch trial.Status {
	case Proved:
		t.proved++
	case Refuted:
		t.refuted++
	case Open:
		t.open++
	default:
		return
	}
	if t.seconds = append(t.seconds, trial.Seconds); trial.Status.solved() {
		t.penalised += trial.Seconds
	} else {
		t.penalised += 2 * limit
	}
}

func (t *tally) total() (sum float64) {
	for _, seconds := range t.seconds {
		sum += seconds
	}
	return sum
}

func tallyHeadings() []string {
	return []string{"solver", "proved", "refuted", "open", "alone", "median", "total", "PAR-2"}
}

func (t *tally) cells() []string {
	cells := []string{t.name, strconv.Itoa(t.proved), strconv.Itoa(t.refuted), strconv.Itoa(t.open), strconv.Itoa(t.alone), "-", "-", "-"}
	if t.name == bestName {
		cells[4] = "-"
	}
	if n := len(t.seconds); n > 0 {
		cells[5], cells[6], cells[7] = duration(median(t.seconds)), duration(t.total()), duration(t.penalised/float64(n))
	}
	return cells
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

func duration(seconds float64) string {
	switch {
	case seconds < 0.01:
		return fmt.Sprintf("%.2f ms", seconds*1000)
	case seconds < 1:
		return fmt.Sprintf("%.1f ms", seconds*1000)
	}
	return fmt.Sprintf("%.2f s", seconds)
}

// group is the problems of a folder: a tally for each solver, then for the best of all.
type group struct {
	name     string
	problems int
	tallies  []tally
}

func (r *Results) newGroup(name string) *group {
	g := &group{name: name}
	for _, solver := range r.Solvers {
		g.tallies = append(g.tallies, tally{name: solver.Name})
	}
	g.tallies = append(g.tallies, tally{name: bestName})
	return g
}

func (g *group) add(p *Problem, limit float64) {
	g.problems++
	var best Trial
	var solvedBy []int
	for i, m := range p.Measurements {
		trial := Trial{Status: m.Status, Seconds: m.Seconds}
		g.tallies[i].add(trial, limit)
		if m.Status.solved() {
			solvedBy = append(solvedBy, i)
		}
		if m.Status != "" && (best.Status == "" || compareTrials(trial, best) < 0) {
			best = trial
		}
	}
	g.tallies[len(g.tallies)-1].add(best, limit)
	if len(solvedBy) == 1 {
		g.tallies[solvedBy[0]].alone++
	}
}

// groups returns a group for each folder and, unless there is just one, another for all.
func (r *Results) groups() []*group {
	var groups []*group
	all, byFolder := r.newGroup("all folders"), map[string]*group{}
	for file, problem := range r.Problems {
		folder := path.Dir(file.Path)
		if byFolder[folder] == nil {
			byFolder[folder] = r.newGroup(folder)
			groups = append(groups, byFolder[folder])
		}
		byFolder[folder].add(problem, r.TimeoutSeconds)
		all.add(problem, r.TimeoutSeconds)
	}
	if len(groups) != 1 {
		groups = append(groups, all)
	}
	return groups
}
