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
	"time"

	"github.com/spf13/cobra"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/internal/input/source"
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

// outcome is a file's report, and what it means for the run.
type outcome struct {
	*loopw.Report
	expected loopw.Verdict // empty without --expect
	code     exitCode
}

// reporter writes outcomes in one format.
type reporter interface {
	file(outcome)
	finish(summary)
}

func (o *outputFlags) judge(report *loopw.Report) outcome {
	result := outcome{Report: report}
	if o.expect && report.Err == nil {
		result.expected, report.Err = report.Expected()
	}
	switch {
	case report.Err != nil:
		result.code = exitTrouble
	case o.expect && report.Verdict == result.expected, !o.expect && report.Verdict == loopw.Certified:
	case !o.expect && report.Verdict == loopw.Open:
		result.code = exitOpen
	default:
		result.code = exitFailed
	}
	return result
}

// report prints the reports as they come, and returns the exit code.
func (o *outputFlags) report(ctx context.Context, certifier *loopw.Certifier, reports iter.Seq[*loopw.Report]) error {
	out := bufio.NewWriter(os.Stdout)
	var format reporter = &textReporter{out, *o, paletteFor(os.Stdout)}
	if o.json {
		format = &jsonReporter{out: out, explain: o.explain}
	}
	junit := junitReport{started: time.Now()}
	var files atomic.Int64
	var progress *progressLine
	if !o.quiet {
		progress = startProgress(func() string {
			settled, found := certifier.Progress()
			return fmt.Sprintf("%s done, %d of %s", source.Count(int(files.Load()), "file"), settled, source.Count(found, "obligation"))
		})
	}
	defer progress.stop()
	var total summary
	var err error
	for report := range reports {
		result := o.judge(report)
		total.add(result)
		if files.Add(1); o.junit != "" {
			junit.file(result)
		}
		progress.aside(func() {
			format.file(result)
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
	format.finish(total)
	junit.finish(total)
	if err := errors.Join(writeOutput(o.junit, junit.write), out.Flush()); err != nil {
		return writeError(err)
	}
	return total.code
}

// writeError is silent about a reader that has gone, as after "| head".
func writeError(err error) error {
	if errors.Is(err, syscall.EPIPE) {
		return exitCode(interruption{syscall.SIGPIPE}.exitCode())
	}
	return fmt.Errorf("cannot write the report: %w", err)
}
