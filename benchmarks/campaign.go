package benchmarks

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/fnv"
	"path/filepath"
	"strings"
	"sync"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/benchmarks/internal/results"
	"github.com/loopw/loopw/internal/input/load"
	"github.com/loopw/loopw/internal/input/reading"
	"github.com/loopw/loopw/internal/input/shard"
	"github.com/loopw/loopw/internal/solverset"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/internal/system/fault"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/kernel"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/smt"
)

// Settings are the flags of "loopw bench". A zero value gives the flag's default.
type Settings struct {
	// Options name the solvers to compare. Jobs is 1 by default.
	loopw.Options
	// Repeat is how often each solver runs on each obligation.
	Repeat int
	// Shard is "I/N" for a part of the files.
	Shard string
	// Resume takes over what an interrupted run of the same paths and settings measured.
	Resume bool
}

// Campaign is a run of some solvers on some files. Close it when done.
type Campaign struct {
	settings Settings
	solvers  []solvers.Solver
	programs []program // one for each of results.Files
	journal  *journal
	imported load.Once

	mutex                  sync.Mutex
	results                results.Results
	done, resumed, planned int
}

// program is a file that is ready to be measured, unless checked is nil.
type program struct {
	checked *kernel.Checked
	advice  map[int]logic.Advice
	digest  string
	// imported counts the first obligations, which are those of its imports.
	imported int
}

// Plan reads the files that the paths name, and starts no solver.
func Plan(paths []string, settings Settings) (*Campaign, error) {
	if settings.Timeout < 0 || settings.Jobs < 0 || settings.Repeat < 0 {
		return nil, errors.New("the timeout and the numbers of jobs and repeats cannot be negative")
	}
	settings.Timeout = cmp.Or(settings.Timeout, loopw.DefaultTimeout)
	settings.Jobs, settings.Repeat = max(settings.Jobs, 1), max(settings.Repeat, 1)
	var part shard.Shard
	if settings.Shard != "" {
		if err := part.Set(settings.Shard); err != nil {
			return nil, err
		}
	}
	theories, err := load.ReadTheories(settings.Theories)
	if err != nil {
		return nil, err
	}
	c := &Campaign{settings: settings, results: results.Results{
		Format: results.Format, TimeoutSeconds: settings.Timeout.Seconds(), Repeat: settings.Repeat, Jobs: settings.Jobs,
		Shard: part.String(), Machines: []results.Machine{results.ThisMachine()}, Files: []results.File{},
	}}
	choice := solverset.Choice{Names: settings.Solvers, Commands: settings.SolverCommands, Z3: settings.Z3, MemoryMiB: settings.SolverMemoryMiB}
	if c.solvers, err = choice.Solvers(); err != nil {
		return nil, err
	}
	var keys []string
	for order, entry := range load.Find(paths, ".loop") {
		if keys = append(keys, shard.Key(entry.Path)); part.Takes(entry) {
			c.read(entry, order, theories)
		}
	}
	c.results.Campaign = digest(keys...)
	c.journal = openJournal(c.identity(paths), settings.Resume)
	return c, nil
}

// identity is the same for runs of which one may resume the other.
func (c *Campaign) identity(paths []string) string {
	parts := []string{c.settings.Timeout.String(), c.results.Shard, c.settings.Z3}
	parts = append(parts, c.settings.SolverCommands...)
	if mib := c.settings.SolverMemoryMiB; mib != 0 && mib != smt.DefaultMemoryMiB {
		parts = append(parts, fmt.Sprint(mib, " MiB"))
	}
	if c.settings.NoGuess {
		parts = append(parts, "no guess")
	}
	for _, solver := range c.solvers {
		parts = append(parts, solver.Name())
	}
	for _, path := range paths {
		absolute, _ := filepath.Abs(path)
		parts = append(parts, cmp.Or(absolute, path))
	}
	return digest(parts...)
}

func digest(parts ...string) string {
	hash := fnv.New128a()
	for _, part := range parts {
		fmt.Fprint(hash, len(part), ":", part)
	}
	return fmt.Sprintf("%x", hash.Sum(nil))
}

// storedPath returns a path that is the same once it has been through JSON.
func storedPath(path string) string {
	return strings.ToValidUTF8(filepath.ToSlash(filepath.Clean(path)), "\uFFFD")
}

func (c *Campaign) read(entry load.Entry, order int, theories load.Theories) {
	file := results.File{Path: storedPath(entry.Path), Order: order, Problems: []results.Problem{}}
	var p program
	err := entry.Err
	if err == nil {
		err = fault.Guard(entry.Path, func() (err error) {
			p, err = c.prepare(&file, entry.Path, theories)
			return err
		})
	}
	if err != nil {
		file.Problems, file.Error, file.Unreadable = []results.Problem{}, err.Error(), true
	}
	c.planned += len(file.Problems) * len(c.solvers) * c.settings.Repeat
	c.results.Files, c.programs = append(c.results.Files, file), append(c.programs, p)
}

// prepare fills in the file's obligations, or why it is invalid.
func (c *Campaign) prepare(file *results.File, path string, given load.Theories) (p program, err error) {
	input, theories, err := given.Program(path)
	if err != nil {
		return p, err
	}
	unit := reading.From(&c.imported).Infer(input, theories...)
	texts := []string{shard.Key(path)}
	file.Sources = map[string]string{}
	for read := range unit.Sources.Files() {
		texts = append(texts, read.Text)
		file.Sources[storedPath(shard.Key(read.Path))] = digest(read.Text)
	}
	if file.Expect, err = load.StatedExpectation(unit.Sources.Last()); err != nil {
		return p, err
	}
	if unit.Errors != nil {
		file.Error = fmt.Sprintf("%s: invalid: %s", unit.Sources.Position(unit.Errors[0].Span.Start), unit.Errors[0].Message)
		return p, nil
	}
	if !c.settings.NoGuess {
		if unit, err = loopw.Complete(context.Background(), unit); err != nil {
			return p, err
		}
	}
	checked, err := kernel.Check(unit.Derivation)
	if err != nil {
		return p, fault.In(path, err)
	}
	for _, o := range unit.Obligations {
		file.Problems = append(file.Problems, c.newProblem(o.Number, o.Sequent, unit.Sources.Position(o.Span.Start), input.Path))
	}
	p = program{checked: checked, advice: unit.Derivation.Advice, digest: digest(texts...)}
	if files := unit.Derivation.Files; len(files) > 1 {
		p.imported = files[len(files)-2].End
	}
	return p, nil
}

func (c *Campaign) newProblem(id int, sequent logic.Sequent, at source.Position, programPath string) results.Problem {
	problem := results.Problem{ID: id, Line: at.Line, Column: at.Column, Statement: logic.Printer{Name: logic.DistinctNames()}.Sequent(sequent)}
	if at.Path != programPath {
		problem.Theory = storedPath(at.Path)
	}
	for _, solver := range c.solvers {
		problem.Measurements = append(problem.Measurements, results.Measurement{Solver: solver.Name(), Runs: []results.Trial{}})
	}
	return problem
}

// Progress returns how many runs are done, how many of those an earlier,
// interrupted campaign did, and how many there are in all.
func (c *Campaign) Progress() (done, resumed, planned int) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.done, c.resumed, c.planned
}

// Kept returns why the measurements so far could not be kept for Resume, or nil.
func (c *Campaign) Kept() error { return c.journal.failure() }

// Discard removes what was kept for Resume. Call it once complete results are stored.
func (c *Campaign) Discard() { c.journal.discard() }

// Close ends the solvers' processes.
func (c *Campaign) Close() {
	solverset.Close(c.solvers)
	c.journal.close()
}
