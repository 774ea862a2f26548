// Package loopw certifies LoopW programs: it infers a derivation, has the
// kernel check it, and discharges its obligations. Where those need an invariant
// or a measure that is not written, it guesses one and starts again.
package loopw

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"runtime"
	"slices"
	"time"

	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/internal/guess"
	"github.com/loopw/loopw/internal/input/load"
	"github.com/loopw/loopw/internal/input/reading"
	"github.com/loopw/loopw/internal/solverset"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/internal/system/fault"
	"github.com/loopw/loopw/internal/system/parallel"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/logic/kernel"
	"github.com/loopw/loopw/obligations/dispatch"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/builtin"
)

// DefaultTimeout is the clock limit for each obligation.
const DefaultTimeout = 5 * time.Second

// Options are the flags of "loopw certify". The zero value gives their defaults.
type Options struct {
	// Solvers are tried in order: "builtin", "z3", "cvc5", "cvc5-ind", or one of
	// SolverCommands. The default is builtin, then z3 if it is installed.
	Solvers []string
	// SolverCommands define further SMT-LIB solvers, each as "NAME=COMMAND ARGS".
	SolverCommands []string
	// Z3 is the path of Z3, if it is not the one on PATH.
	Z3 string
	// Timeout is the clock limit for each obligation.
	Timeout time.Duration
	// Jobs is how many files, and how many obligations, are worked on at once.
	// The default is all cores.
	Jobs int
	// Theories are files of definitions and lemmas, read before each program.
	Theories []string
	// Explain keeps the proofs, for Obligation.Explanation.
	Explain bool
	// SolverMemoryMiB is how much memory each process of an SMT solver may hold. The default is 1024.
	SolverMemoryMiB int
	// NoGuess uses only the invariants and measures that are written.
	NoGuess bool
}

// Certifier certifies programs. It is safe for concurrent use, and solves
// identical obligations once. Close it when done.
type Certifier struct {
	options    Options
	theories   load.Theories
	solvers    []solvers.Solver
	dispatcher *dispatch.Dispatcher
	guesser    *guess.Guesser
}

// New returns a certifier. It is an error if a solver that is named is missing,
// or a theory cannot be read.
func New(options Options) (*Certifier, error) {
	if options.Timeout < 0 || options.Jobs < 0 {
		return nil, errors.New("the timeout and the number of jobs cannot be negative")
	}
	options.Timeout, options.Jobs = cmp.Or(options.Timeout, DefaultTimeout), cmp.Or(options.Jobs, runtime.GOMAXPROCS(0))
	theories, err := load.ReadTheories(options.Theories)
	if err != nil {
		return nil, err
	}
	chosen, err := solverset.Choice{Names: options.Solvers, Commands: options.SolverCommands, Z3: options.Z3, MemoryMiB: options.SolverMemoryMiB}.Solvers()
	if err != nil {
		return nil, err
	}
	dispatcher := dispatch.New(chosen, options.Timeout, options.Jobs)
	dispatcher.KeepProofs, dispatcher.Library = options.Explain, []solvers.Solver{builtin.New()}
	return &Certifier{options, theories, chosen, dispatcher, new(guess.Guesser)}, nil
}

// Close ends the solvers' processes.
func (c *Certifier) Close() { solverset.Close(c.solvers) }

// Progress returns how many obligations are settled, of those found so far.
func (c *Certifier) Progress() (settled, found int) { return c.dispatcher.Progress() }

// Certify yields a report for each file, in order, until ctx ends. A folder
// means every .loop file below it, and "-" standard input. NAME.theory beside a
// file is read with it. A fault in a file that several import is in one report.
func (c *Certifier) Certify(ctx context.Context, paths ...string) iter.Seq[*Report] {
	entries, reader := load.Find(paths, ".loop"), reading.From(new(load.Once))
	return c.faultsOnce(entries, parallel.Map(ctx, c.options.Jobs, entries, func(ctx context.Context, entry load.Entry) *Report {
		return c.certifyEntry(ctx, reader, entry)
	}))
}

func (c *Certifier) certifyEntry(ctx context.Context, reader frontend.Reader, entry load.Entry) *Report {
	if entry.Err != nil {
		return &Report{Path: entry.Path, Err: entry.Err}
	}
	program, theories, err := c.theories.Program(entry.Path)
	if err != nil {
		return &Report{Path: program.Path, Err: err}
	}
	report := c.certify(ctx, reader, program, theories)
	if load.HasExtension(program.Path, ".proof") {
		report.redirect("this is no program: 'loopw check " + program.Path + "' checks a proof file")
	}
	return report
}

// CertifyText certifies a program that is in no file, and so can import only
// the standard library. The name is for messages.
func (c *Certifier) CertifyText(ctx context.Context, name string, text []byte) *Report {
	return c.certify(ctx, reading.From(nil), source.Input{Path: name, Data: text}, c.theories)
}

// CertifyUnit certifies a program that package frontend has read.
func (c *Certifier) CertifyUnit(ctx context.Context, unit *frontend.Unit) *Report {
	return c.decide(ctx, unit.Sources.Last().Path, func() (*frontend.Unit, *kernel.Checked, error) { return checkInferred(unit) })
}

// overlapped is the size of a program from which the kernel works beside the inferencer.
const overlapped = 8 << 10

func (c *Certifier) certify(ctx context.Context, reader frontend.Reader, program source.Input, theories []source.Input) *Report {
	return c.decide(ctx, program.Path, func() (*frontend.Unit, *kernel.Checked, error) {
		if len(program.Data) < overlapped || c.options.Jobs == 1 {
			return checkInferred(reader.Infer(program, theories...))
		}
		var unit *frontend.Unit
		var checked *kernel.Checked
		var err error
		parallel.Pipe(
			func(send func(*derivation.Program)) { unit = reader.InferParts(send, program, theories...) },
			func(parts iter.Seq[*derivation.Program]) { checked, err = kernel.CheckParts(parts) })
		return unit, checked, err
	})
}

func checkInferred(unit *frontend.Unit) (*frontend.Unit, *kernel.Checked, error) {
	checked, err := kernel.Check(unit.Derivation)
	return unit, checked, err
}

// decide is the one way to a verdict. Unless the unit that is read has errors,
// the kernel must have accepted it.
func (c *Certifier) decide(ctx context.Context, path string, read func() (*frontend.Unit, *kernel.Checked, error)) (report *Report) {
	start := time.Now()
	if err := fault.Guard(path, func() error { report = c.verdict(ctx, path, read); return nil }); err != nil {
		report = &Report{Path: path, Verdict: Open, Err: err}
	}
	report.Elapsed = time.Since(start)
	return report
}

func (c *Certifier) verdict(ctx context.Context, path string, read func() (*frontend.Unit, *kernel.Checked, error)) *Report {
	unit, checked, err := read()
	if unit.Errors != nil {
		return invalid(path, unit.Sources, slices.Concat(unit.Errors, unit.Warnings)...)
	}
	o, err := c.discharge(ctx, unit, checked, err)
	if err == nil && len(o.doubts) > 0 {
		o, err = c.infer(ctx, o)
	}
	if err != nil {
		return internalError(path, err)
	}
	report := judge(path, o, c.options.Theories, c.warnings(ctx, o.theory, o.unit.Assumptions))
	if c.options.Explain {
		report.derived = o.unit.Derivation
	}
	return report
}

// outcome is what became of the obligations of a unit that the kernel has accepted.
type outcome struct {
	unit    *frontend.Unit
	theory  *logic.Theory
	results []dispatch.Result
	// doubts go by the numbers of their obligations. found is nil if no guess was sought.
	doubts map[int]*doubt
	found  *guess.Found
}

// check has the kernel check a unit, and discharges its obligations.
func (c *Certifier) check(ctx context.Context, unit *frontend.Unit) (*outcome, error) {
	checked, refusal := kernel.Check(unit.Derivation)
	return c.discharge(ctx, unit, checked, refusal)
}

// discharge is the one way to results, with guesses or without.
func (c *Certifier) discharge(ctx context.Context, unit *frontend.Unit, checked *kernel.Checked, refusal error) (*outcome, error) {
	switch {
	case refusal != nil:
		return nil, fmt.Errorf("the kernel refuses the inferred derivation: %w", refusal)
	case !listsWhatWasChecked(unit, checked):
		return nil, errors.New("the obligations listed are not those that the kernel has checked")
	}
	o := &outcome{unit: unit, theory: checked.Theory(), results: c.dispatcher.DischargeAdvised(ctx, checked, unit.Derivation.Advice, unit.Derivation.Files...)}
	o.findDoubts()
	return o, nil
}

func listsWhatWasChecked(unit *frontend.Unit, checked *kernel.Checked) bool {
	same := len(unit.Obligations) == checked.Len()
	for i := 0; same && i < checked.Len(); i++ {
		same = unit.Obligations[i].Sequent == checked.Obligation(i+1)
	}
	return same
}
