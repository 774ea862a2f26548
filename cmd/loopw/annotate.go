package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/rogpeppe/go-internal/diff"
	"github.com/spf13/cobra"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/internal/input/load"
	"github.com/loopw/loopw/internal/system/atomicfile"
)

type annotateFlags struct {
	options     loopw.Options
	write, diff bool
}

func newAnnotateCommand() *cobra.Command {
	var f annotateFlags
	command := &cobra.Command{
		Use:   "annotate [-w] [-d] PATH...",
		Short: "Write the invariants and measures that loopw finds into programs",
		Long: `Annotate prints each program with the 'invariant' and 'decreases' clauses that loopw finds for it,
and any 'fun' that they need. It leaves all else as it is. What it certifies then certifies under --no-guess.
Of a program that is not certified it also prints the messages, and keeps what was found, to start from.

Exit codes: 0 all certified; 1 a file is refuted or invalid; 3 a file is open;
2 wrong usage, a missing solver, or a file that cannot be read or written.`,
		Example: "  loopw annotate divide.loop\n  loopw annotate -d examples/\n  loopw annotate -w divide.loop",
		Args:    needs("a file or a folder to annotate, or - for standard input"),
		RunE: func(command *cobra.Command, paths []string) error {
			if f.write && slices.Contains(paths, load.Standard) {
				return usageError{errors.New("-w needs a file or a folder: it cannot write to standard input")}
			}
			certifier, err := newCertifier(command, f.options)
			if err != nil {
				return err
			}
			defer certifier.Close()
			return f.run(command.Context(), certifier, paths)
		},
	}
	addSolverFlags(command, &f.options)
	addTheoryFlag(command, &f.options.Theories)
	command.Flags().BoolVarP(&f.write, "write", "w", false, "replace the files for which something is found")
	command.Flags().BoolVarP(&f.diff, "diff", "d", false, "print the differences")
	return command
}

func (f *annotateFlags) run(ctx context.Context, certifier *loopw.Certifier, paths []string) error {
	code := exitCertified
	for report := range certifier.Certify(ctx, paths...) {
		for _, d := range report.Diagnostics {
			fmt.Fprint(os.Stderr, d.Text(bool(paletteFor(os.Stderr))))
		}
		err := report.Err
		if err == nil && report.Verdict != loopw.Invalid {
			err = f.deliver(report)
		}
		switch {
		case err != nil:
			complain(err)
			code = exitTrouble
		case report.Verdict == loopw.Open:
			code = code.worse(exitOpen)
		case report.Verdict != loopw.Certified:
			code = code.worse(exitFailed)
		}
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return code
}

func (f *annotateFlags) deliver(report *loopw.Report) error {
	before, after := report.Source(), report.Annotated()
	data, err := before.Encoding.Encode(after)
	if err != nil {
		return fmt.Errorf("cannot annotate %s: %w", report.Path, err)
	}
	var out []byte
	switch {
	case f.diff:
		out = diff.Diff(report.Path+".orig", []byte(before.Text), report.Path, []byte(after))
	case !f.write && isTerminal(os.Stdout):
		out = []byte(after)
	case !f.write:
		out = data
	}
	if isTerminal(os.Stdout) {
		out = harmless(string(out))
	}
	if _, err := os.Stdout.Write(out); err != nil {
		return writeError(err)
	}
	if !f.write || after == before.Text {
		return nil
	}
	// The search takes a while, in which the file may have been edited.
	now, err := load.Read(report.Path)
	if err != nil {
		return err
	}
	if read, _ := before.Encoding.Encode(before.Text); !bytes.Equal(now.Data, read) {
		return fmt.Errorf("%s is left alone: it has changed since it was read, or has bytes that would not survive", report.Path)
	}
	return atomicfile.Write(report.Path, data)
}
