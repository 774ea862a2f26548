package benchmarks

import (
	"context"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/loopw/loopw/internal/version"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/obligations/dispatch"
	"github.com/loopw/loopw/solvers"
)

// startupLimit is how long a solver may take to tell its version.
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
	return &c.results
}

// introduce finds a solver's version and, if it keeps its process, how long that takes to start.
func introduce(ctx context.Context, solver solvers.Solver) Solver {
	about := Solver{Name: solver.Name(), Version: "unknown"}
	oracle, isOracle := solver.(solvers.Oracle)
	if !isOracle {
		about.Version = version.String()
		return about
	}
	start := time.Now()
	if told, err := greet(ctx, oracle); err == nil {
		about.Version = told
	}
	if pool, ok := solver.(interface{ Warm() bool }); ok && pool.Warm() {
		about.StartupSeconds = time.Since(start).Seconds()
	}
	return about
}

func greet(ctx context.Context, oracle solvers.Oracle) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, startupLimit)
	defer cancel()
	return oracle.Version(ctx)
}

// pass runs one solver once on the obligations of one file. It has a session of
// its own, and only the lemmas that it has itself proved on the way.
func (c *Campaign) pass(ctx context.Context, file, solver, run int) {
	p, about := c.programs[file], c.results.Solvers[solver]
	panel := dispatch.NewPanel(p.checked.Theory(), c.solvers[solver])
	var lemmas []*logic.Lemma
	for id := 1; id <= p.checked.Len() && ctx.Err() == nil; id++ {
		sequent := p.checked.Obligation(id)
		key := trialKey{Program: p.digest, ID: id, Solver: about.Name, Version: about.Version, Run: run}
		trial, resumed := c.journal.earlier[key]
		if !resumed {
			if oracle, ok := c.solvers[solver].(solvers.Oracle); ok && about.StartupSeconds > 0 {
				_, _ = greet(ctx, oracle) // replaces a killed process off the clock; a fault shows in the trial
			}
			if trial = measure(ctx, panel, solvers.Problem{Sequent: sequent, Lemmas: lemmas}, c.settings.Timeout); ctx.Err() != nil {
				return
			}
			c.journal.record(key, trial)
		}
		c.note(&c.results.Files[file].Problems[id-1].Measurements[solver], trial, resumed)
		if name, isLemma := p.checked.Lemma(id); isLemma && trial.Status == Proved {
			lemmas = append(lemmas, &logic.Lemma{Name: name, Sequent: sequent})
		}
	}
}

// measure times what certify would do: the search, and the check of its answer.
func measure(ctx context.Context, panel *dispatch.Panel, problem solvers.Problem, timeout time.Duration) Trial {
	start := time.Now()
	result := panel.Glance(problem.Sequent)
	if result.Status == dispatch.Open && result.Attempt == nil {
		result = panel.Solve(ctx, problem, timeout)
	}
	seconds := time.Since(start).Seconds()
	return Trial{Status: Status(result.Status.String()), Seconds: seconds, Reason: result.Reason(), Internal: result.Attempt != nil && result.Fault != nil}
}

func (c *Campaign) note(m *Measurement, trial Trial, resumed bool) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	m.add(trial)
	if c.done++; resumed {
		c.resumed++
	}
}
