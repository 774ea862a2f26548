package benchmarks

import (
	"context"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/loopw/loopw/benchmarks/internal/results"
	"github.com/loopw/loopw/internal/system/version"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/obligations/dispatch"
	"github.com/loopw/loopw/solvers"
)

// startupLimit is how long a solver may take to tell its version, or to warm up.
const startupLimit = 5 * time.Second

// Run measures until all is done or ctx ends. It may be called once.
func (c *Campaign) Run(ctx context.Context) *Results {
	for _, solver := range c.solvers {
		c.results.Solvers = append(c.results.Solvers, introduce(ctx, solver))
	}
	var workers errgroup.Group
	workers.SetLimit(c.settings.Jobs)
	for file, p := range c.programs {
		for solver := 0; solver < len(c.solvers) && p.checked != nil; solver++ {
			workers.Go(func() error {
				for run := range c.settings.Repeat {
					c.pass(ctx, file, solver, run)
				}
				return nil
			})
		}
	}
	_ = workers.Wait() // none fails
	c.results.Complete = c.done == c.planned
	return &Results{c.results}
}

// warmer is a solver whose processes can be started ahead of a problem.
type warmer interface{ Warm(context.Context) bool }

// introduce finds a solver's version and, if it keeps its process, how long that takes to start.
func introduce(ctx context.Context, solver solvers.Solver) results.Solver {
	oracle, isOracle := solver.(solvers.Oracle)
	if !isOracle {
		return results.Solver{Name: solver.Name(), Version: version.String()}
	}
	about, start := results.Solver{Name: solver.Name(), Version: "unknown"}, time.Now()
	limited, cancel := context.WithTimeout(ctx, startupLimit)
	defer cancel()
	if told, err := oracle.Version(limited); err == nil {
		about.Version = told
	} else {
		start = time.Now() // that process is gone
	}
	if limited.Err() == nil && warm(ctx, solver) {
		about.StartupSeconds = time.Since(start).Seconds()
	}
	return about
}

// warm reports whether a process now waits for a problem.
func warm(ctx context.Context, solver solvers.Solver) bool {
	ctx, cancel := context.WithTimeout(ctx, startupLimit)
	defer cancel()
	processes, ok := solver.(warmer)
	return ok && processes.Warm(ctx)
}

// pass runs one solver once on the obligations of one file. It has a session of
// its own, and only the lemmas that it has itself proved on the way.
func (c *Campaign) pass(ctx context.Context, file, solver, run int) {
	p, about := c.programs[file], c.results.Solvers[solver]
	panel := dispatch.NewPanel(p.checked.Theory(), c.solvers[solver])
	var lemmas []*logic.Lemma
	for id := 1; id <= p.checked.Len() && ctx.Err() == nil; id++ {
		sequent := p.checked.Obligation(id)
		name, isLemma := p.checked.Lemma(id)
		key := trialKey{Program: p.digest, ID: id, Solver: about.Name, Version: about.Version, Run: run}
		trial, resumed := c.journal.earlier[key]
		if !resumed {
			if about.StartupSeconds > 0 {
				warm(ctx, c.solvers[solver]) // replaces a killed process off the clock
			}
			problem := solvers.Problem{Sequent: sequent, Lemmas: lemmas, Advice: p.advice[id], Name: name}
			if trial = measure(ctx, panel, problem, c.settings.Timeout); ctx.Err() != nil {
				return
			}
			c.journal.record(key, trial)
		}
		c.note(&c.results.Files[file].Problems[id-1].Measurements[solver], trial, resumed)
		if isLemma && trial.Status == results.Proved {
			lemmas = append(lemmas, &logic.Lemma{Name: name, Sequent: sequent, Imported: id <= p.imported})
		}
	}
}

// measure times what certify would do: the search, and the check of its answer.
func measure(ctx context.Context, panel *dispatch.Panel, problem solvers.Problem, timeout time.Duration) results.Trial {
	start := time.Now()
	result := panel.Glance(problem.Sequent)
	if result.Status == dispatch.Open && result.Attempt == nil {
		result = panel.Solve(ctx, problem, timeout)
	}
	trial := results.Trial{Seconds: time.Since(start).Seconds(), Status: results.Status(result.Status.String()), Reason: result.Reason()}
	if result.Attempt != nil {
		trial.Internal = result.Fault != nil
		trial.Failed = slices.ContainsFunc(result.Answers, func(a dispatch.Unsettled) bool { return a.Outcome == solvers.Failed })
	}
	return trial
}

func (c *Campaign) note(m *results.Measurement, trial results.Trial, resumed bool) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	m.Add(trial)
	if c.done++; resumed {
		c.resumed++
	}
}
