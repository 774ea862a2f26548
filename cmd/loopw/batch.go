package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"iter"
	"os"
	"sync/atomic"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/internal/report/verdicts"
	"github.com/loopw/loopw/internal/source"
)

// outputFlags say how verdicts are reported.
type outputFlags struct {
	expect, json, explain, verbose, quiet bool
	junit                                 string
	// terse keeps the summary for a batch in which some file fails.
	terse bool
}

func (o *outputFlags) addTo(command *cobra.Command) {
	flags := command.Flags()
	flags.BoolVar(&o.expect, "expect", false, `pass a file whose verdict is that of its "// expect: VERDICT" line (default certified)`)
	flags.BoolVar(&o.json, "json", false, "print one JSON document")
	flags.BoolVar(&o.explain, "explain", false, "print each proof for a person")
	flags.BoolVarP(&o.verbose, "verbose", "v", false, "print every file and obligation")
	flags.BoolVarP(&o.quiet, "quiet", "q", false, "print one line for each failure, and nothing else")
	command.MarkFlagsMutuallyExclusive("verbose", "quiet")
}

// exitCodes are those of a run's standing.
var exitCodes = [...]exitCode{
	verdicts.Passed: exitCertified, verdicts.Undecided: exitOpen, verdicts.Failed: exitFailed, verdicts.Troubled: exitTrouble,
}

func (o *outputFlags) reporter(out *bufio.Writer) verdicts.Reporter {
	if o.json {
		return &verdicts.JSON{Out: out, Explain: o.explain}
	}
	return &verdicts.Text{Out: out, Palette: paletteFor(os.Stdout),
		Expect: o.expect, Explain: o.explain, Verbose: o.verbose, Quiet: o.quiet, Terse: o.terse}
}

// report prints the reports as they come, and returns the exit code.
func (o *outputFlags) report(ctx context.Context, certifier *loopw.Certifier, reports iter.Seq[*loopw.Report]) error {
	out := bufio.NewWriter(os.Stdout)
	format, junit := o.reporter(out), verdicts.NewJUnit()
	var files atomic.Int64
	var progress *progressLine
	if !o.quiet {
		progress = startProgress(func() string {
			settled, found := certifier.Progress()
			return fmt.Sprintf("%s done, %d of %s", source.Count(int(files.Load()), "file"), settled, source.Count(found, "obligation"))
		})
	}
	defer progress.stop()
	var total verdicts.Summary
	var err error
	for report := range reports {
		result := verdicts.Judge(report, o.expect)
		total.Add(result)
		if files.Add(1); o.junit != "" {
			junit.File(result)
		}
		progress.aside(func() {
			format.File(result)
			if err = out.Flush(); report.Err != nil {
				complain(report.Err)
			}
		})
		if err != nil {
			return writeError(err)
		}
	}
	progress.stop()
	total.Interrupted = ctx.Err() != nil
	format.Finish(total)
	junit.Finish(total)
	if err := errors.Join(writeOutput(o.junit, junit.WriteXML), out.Flush()); err != nil {
		return writeError(err)
	}
	return exitCodes[total.Standing()]
}

// writeError is silent about a reader that has gone, as after "| head".
func writeError(err error) error {
	if errors.Is(err, syscall.EPIPE) {
		return exitCode(interruption{syscall.SIGPIPE}.exitCode())
	}
	return fmt.Errorf("cannot write the report: %w", err)
}
