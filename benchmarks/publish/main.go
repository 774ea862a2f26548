// Publish rewrites the solver table in a page of the docs, and the cactus plot
// beside it, from the results of "loopw bench --json":
//
//	go run ./benchmarks/publish RESULTS.json docs/solver-benchmarks.md
package main

import (
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/loopw/loopw/benchmarks/internal/results"
	"github.com/loopw/loopw/internal/system/atomicfile"
)

const (
	begin = "<!-- begin solver table -->\n"
	end   = "<!-- end solver table -->\n"
	plot  = "solver-cactus.svg"
)

func main() {
	if len(os.Args) != 3 {
		fmt.Fprintln(os.Stderr, "usage: publish RESULTS.json PAGE.md")
		os.Exit(2)
	}
	if err := publish(os.Args[1], os.Args[2]); err != nil {
		fmt.Fprintln(os.Stderr, "publish:", err)
		os.Exit(1)
	}
}

func publish(resultsPath, pagePath string) error {
	run, err := results.Load(resultsPath)
	if err != nil {
		return err
	}
	if !run.Complete || run.Shard != "" || run.Faults() != nil {
		return errors.New("only a whole run without faults is published")
	}
	page, err := os.ReadFile(pagePath)
	if err != nil {
		return err
	}
	before, rest, _ := strings.Cut(string(page), begin)
	_, after, found := strings.Cut(rest, end)
	if !found {
		return fmt.Errorf("%s lacks the lines %q and %q", pagePath, begin, end)
	}
	if err := atomicfile.Write(filepath.Join(filepath.Dir(pagePath), plot), []byte(run.Cactus())); err != nil {
		return err
	}
	return atomicfile.Write(pagePath, []byte(before+begin+table(run)+end+after))
}

// set is a folder of problems, with how many each solver solved and in what time.
type set struct {
	name     string
	problems int
	solved   []int
	seconds  []float64
}

func (s *set) add(problem results.Problem) {
	s.problems++
	for i, m := range problem.Measurements {
		if m.Status != results.Open {
			s.solved[i]++
		}
		s.seconds[i] += m.Seconds
	}
}

// sets returns one for each folder, and one for all.
func sets(run *results.Results) []*set {
	newSet := func(name string) *set {
		return &set{name: name, solved: make([]int, len(run.Solvers)), seconds: make([]float64, len(run.Solvers))}
	}
	var list []*set
	all := newSet("all")
	for _, file := range run.Files {
		if name := path.Base(path.Dir(file.Path)); list == nil || list[len(list)-1].name != name {
			list = append(list, newSet(name))
		}
		for _, problem := range file.Problems {
			list[len(list)-1].add(problem)
			all.add(problem)
		}
	}
	return append(list, all)
}

func table(run *results.Results) string {
	var text strings.Builder
	var conditions []string
	text.WriteString("| set | problems |")
	for _, solver := range run.Solvers {
		fmt.Fprintf(&text, " %s |", solver.Name)
		if solver.StartupSeconds > 0 {
			conditions = append(conditions, solver.Name+" "+solver.Version)
		}
	}
	text.WriteString("\n|---|--:|" + strings.Repeat("--:|", len(run.Solvers)))
	for _, s := range sets(run) {
		fmt.Fprintf(&text, "\n| %s | %d |", s.name, s.problems)
		for i := range run.Solvers {
			fmt.Fprintf(&text, " **%d** (%.2f s) |", s.solved[i], s.seconds[i])
		}
	}
	for _, machine := range run.Machines {
		conditions = append(conditions, machine.String())
	}
	fmt.Fprintf(&text, "\n\nProblems solved, and the time spent on the whole set, at %g s a problem.\n%s.\n\n![Cactus plot of the same run](%s)\n",
		run.TimeoutSeconds, strings.Join(conditions, "; "), plot)
	return text.String()
}
