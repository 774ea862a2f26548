package results

import (
	"errors"
	"fmt"
)

// A problem has slowed if it takes this many times as long, and this many
// seconds more. Less is noise.
const (
	slowdownFactor  = 1.5
	slowdownSeconds = 0.02
)

// Comparison is what changed between two results, a line for each solver on each problem.
type Comparison struct {
	Gained []string
	Lost   []string
	Slowed []string
	// Compared counts the measurements that both hold, and Unmatched those that only the old do.
	Compared  int
	Unmatched int

	oldLimit, newLimit float64
}

// identity finds a measurement again after lines were added to its file.
type identity struct {
	path, statement, solver string
	occurrence              int
}

func (r *Results) identified(yield func(identity, string, Measurement)) {
	met := map[identity]int{}
	for file, problem := range r.Problems {
		for _, m := range problem.Measurements {
			id := identity{path: file.Path, statement: problem.Statement, solver: m.Solver}
			met[id]++
			if id.occurrence = met[id]; m.Status != "" {
				yield(id, file.place(problem), m)
			}
		}
	}
}

// Compare returns what changed from old to r. Having nothing in common is an error.
func (r *Results) Compare(old *Results) (*Comparison, error) {
	before := map[identity]Measurement{}
	old.identified(func(id identity, _ string, m Measurement) { before[id] = m })
	c := &Comparison{oldLimit: old.TimeoutSeconds, newLimit: r.TimeoutSeconds}
	r.identified(func(id identity, place string, now Measurement) {
		if was, found := before[id]; found {
			c.add(place, was, now)
		}
	})
	if c.Unmatched = len(before) - c.Compared; c.Compared == 0 && c.Unmatched > 0 && r.Complete && r.Shard == "" {
		return nil, errors.New("the two runs have no measurement in common: give the same solvers, and the paths as they were written then")
	}
	return c, nil
}

func (c *Comparison) add(place string, was, now Measurement) {
	c.Compared++
	change := fmt.Sprintf("%s: %s: was %s in %s, now %s in %s", place, now.Solver, was.Status, duration(was.Seconds), now.Status, duration(now.Seconds))
	switch {
	case was.Status.solved() && now.Status != was.Status:
		c.Lost = append(c.Lost, change)
	case !now.Status.solved():
	case !was.Status.solved():
		c.Gained = append(c.Gained, change)
	case now.Seconds > slowdownFactor*was.Seconds && now.Seconds > was.Seconds+slowdownSeconds:
		c.Slowed = append(c.Slowed, change)
	}
}

// String is for a terminal.
func (c *Comparison) String() string {
	var out lines
	out.add("")
	out.section("lost", c.Lost)
	out.section("gained", c.Gained)
	out.section("slowed", c.Slowed)
	out.add(fmt.Sprintf("compared %d: %d gained, %d lost, %d slowed", c.Compared, len(c.Gained), len(c.Lost), len(c.Slowed)))
	if c.Unmatched > 0 {
		out.add(fmt.Sprintf("old measurements that this run does not repeat: %d", c.Unmatched))
	}
	if c.oldLimit != c.newLimit {
		out.add(fmt.Sprintf("the time limit was %g s and is now %g s", c.oldLimit, c.newLimit))
	}
	return out.String()
}
