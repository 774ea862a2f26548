package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/loopw/loopw/benchmarks"
	"github.com/loopw/loopw/internal/input/shard"
)

type benchFlags struct {
	settings           benchmarks.Settings
	shard              shard.Shard
	json, merge        bool
	csv, html, compare string
}

func newBenchCommand() *cobra.Command {
	var b benchFlags
	command := &cobra.Command{
		Use:   "bench PATH...",
		Short: "Compare solvers on the same obligations",
		Long: `Bench runs each solver alone on every obligation, and prints a table for each folder.
With --merge it measures nothing, and the paths are the --json results of all shards.

Exit codes: 0 measured; 1 a contradiction, a loss against --compare, or an invalid file;
2 wrong usage, an unreadable file, no file found or a missing solver.`,
		Example: "  loopw bench benchmarks/problems --solver builtin,z3,cvc5 --html report.html\n" +
			"  loopw bench lemmas/ --solver z3,mine --solver-cmd 'mine=cvc5 --lang=smt2'\n" +
			"  loopw bench lemmas/ --shard 1/2 --json > 1.json\n  loopw bench --merge 1.json 2.json",
		Args: needs("a file or a folder to measure, or with --merge the results to join"),
		RunE: b.run,
	}
	addSolverFlags(command, &b.settings.Options)
	addTheoryFlag(command, &b.settings.Theories)
	addGuessFlag(command, &b.settings.NoGuess)
	addShardFlag(command, &b.shard)
	flags := command.Flags()
	flags.Lookup("solver").Usage = "`LIST` of solvers to compare: builtin, z3, cvc5, cvc5-ind (default builtin, and z3 if installed)"
	flags.Lookup("jobs").Usage = "take `N` measurements at once (default 1, for steady timing)"
	flags.IntVar(&b.settings.Repeat, "repeat", 1, "measure `N` times, and report medians")
	flags.BoolVar(&b.settings.Resume, "resume", false, "go on from where the same command was interrupted")
	flags.BoolVar(&b.json, "json", false, "print every measurement as one JSON document")
	flags.StringVar(&b.csv, "csv", "", "write every measurement to `FILE`")
	flags.StringVar(&b.html, "html", "", "write a page with plots and a sortable table to `FILE`")
	flags.StringVar(&b.compare, "compare", "", "show what was gained, lost and slowed since `OLD.json`, and fail on a loss")
	flags.BoolVar(&b.merge, "merge", false, "join the --json results of shards")
	for _, measuring := range []string{"solver", "solver-cmd", "solver-memory", "z3", "timeout", "jobs", "theory", "no-guess", "repeat", "resume", "shard"} {
		command.MarkFlagsMutuallyExclusive("merge", measuring)
	}
	return command
}

func (b *benchFlags) run(command *cobra.Command, paths []string) (err error) {
	if b.settings.Repeat < 1 {
		return usageError{errors.New("--repeat must be at least 1")}
	}
	inputs := append([]string{b.compare}, paths...)
	if err := cmp.Or(checkSolverFlags(command, b.settings.Options), checkOutput("--csv", b.csv, inputs...), checkOutput("--html", b.html, inputs...)); err != nil {
		return err
	}
	var old *benchmarks.Results
	if b.compare != "" {
		if old, err = benchmarks.Load(b.compare); err != nil {
			return err
		}
	}
	if !b.merge {
		return b.measure(command, paths, old)
	}
	results, err := benchmarks.Merge(paths)
	if err != nil {
		return err
	}
	return b.present(results, old)
}

func (b *benchFlags) measure(command *cobra.Command, paths []string, old *benchmarks.Results) error {
	b.settings.Shard = b.shard.String()
	campaign, err := benchmarks.Plan(paths, b.settings)
	if err != nil {
		return err
	}
	defer campaign.Close()
	progress := startProgress(func() string {
		const width = 30
		done, _, planned := campaign.Progress()
		return fmt.Sprintf("[%-*s] %d of %d runs", width, strings.Repeat("#", width*done/max(planned, 1)), done, planned)
	})
	results := campaign.Run(command.Context())
	progress.stop()

	outcome := b.present(results, old)
	done, resumed, planned := campaign.Progress()
	if b.settings.Resume {
		fmt.Fprintf(os.Stderr, "loopw: resumed with %d of %d runs already measured\n", resumed, planned)
	}
	switch code, judged := errors.AsType[exitCode](outcome); {
	case done == planned && judged && code <= exitTrouble:
		campaign.Discard()
	case campaign.Kept() != nil:
		complain(fmt.Errorf("the measurements could not be kept for --resume: %w", campaign.Kept()))
	default:
		fmt.Fprintf(os.Stderr, "loopw: %d of %d runs are kept: add --resume to the same command to go on\n", done, planned)
	}
	return outcome
}

// present writes the results in every form that was asked for, and returns the exit code.
func (b *benchFlags) present(results, old *benchmarks.Results) error {
	saving := errors.Join(writeOutput(b.csv, results.WriteCSV), writeOutput(b.html, results.WriteHTML))
	write, remarks := results.WriteTable, io.Writer(os.Stdout)
	code, faults := exitCertified, results.Faults()
	if faults != nil {
		code = exitFailed
	}
	if results.Troubled() {
		code = exitTrouble
	}
	if b.json {
		write, remarks = results.WriteJSON, os.Stderr
		for _, fault := range faults {
			complain(errors.New(fault))
		}
	}
	if err := write(os.Stdout); err != nil {
		return writeError(err)
	}
	if old == nil || saving != nil {
		return cmp.Or(saving, error(code))
	}
	changes, lost, err := results.Compare(old)
	if err != nil {
		return fmt.Errorf("cannot compare with %s: %w", b.compare, err)
	}
	if _, err := io.WriteString(remarks, changes); err != nil {
		return writeError(err)
	}
	if lost > 0 {
		code = code.worse(exitFailed)
	}
	return code
}
