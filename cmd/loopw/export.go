package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/internal/source"
)

type exportFlags struct {
	coq     string
	options loopw.Options
	output  outputFlags
}

func newExportCommand() *cobra.Command {
	var f exportFlags
	command := &cobra.Command{
		Use:   "export --coq OUT.v FILE.loop",
		Short: "Certify a program, and write its proofs for Coq",
		Long: `Export certifies a file as certify does. It then writes its definitions, its lemmas and its program, with
a proof of every obligation, as one file that Coq checks with its standard library alone.
It writes nothing for a file that is not certified, or that rests on an SMT solver's word.

Exit codes: 0 written; 1 refuted or invalid; 3 open, or on a solver's word;
2 wrong usage, a missing solver, or a file that cannot be read or written.`,
		Example: "  loopw export --coq Divide.v divide.loop && coqc Divide.v",
		Args:    needs("a program, as in 'loopw export --coq OUT.v FILE.loop'"),
		RunE:    f.run,
	}
	flags := command.Flags()
	flags.StringVar(&f.coq, "coq", "", "write the file for Coq to `OUT.v`")
	flags.BoolVar(&f.output.json, "json", false, "print one JSON document")
	flags.BoolVarP(&f.output.quiet, "quiet", "q", false, "print one line for each failure, and nothing else")
	addSolverFlags(command, &f.options)
	addTheoryFlag(command, &f.options.Theories)
	addGuessFlag(command, &f.options.NoGuess)
	return command
}

func (f *exportFlags) run(command *cobra.Command, paths []string) error {
	if f.coq == "" {
		return usageError{errors.New("export needs --coq and the name of the file to write")}
	}
	if info, err := os.Stat(paths[0]); len(paths) > 1 || err == nil && info.IsDir() {
		return usageError{errors.New("export takes one file")}
	}
	if err := checkOutput("--coq", f.coq, append(paths, f.options.Theories...)...); err != nil {
		return err
	}
	f.options.Explain = true
	certifier, err := newCertifier(command, f.options)
	if err != nil {
		return err
	}
	defer certifier.Close()
	ctx := command.Context()
	var report *loopw.Report
	verdict := f.output.report(ctx, certifier, func(yield func(*loopw.Report) bool) {
		for report = range certifier.Certify(ctx, paths[0]) {
			yield(report)
		}
	})
	if code, _ := errors.AsType[exitCode](verdict); code != exitCertified || report == nil || report.Verdict != loopw.Certified || ctx.Err() != nil {
		return verdict
	}
	return f.write(report)
}

func (f *exportFlags) write(report *loopw.Report) error {
	text, assumed, err := report.Coq()
	if errors.Is(err, loopw.ErrOnWord) {
		complain(fmt.Errorf("%s is not written: %w, and these obligations rest on one", f.coq, err))
		for o := range report.Obligations() {
			if o.OnWord {
				fmt.Fprintln(os.Stderr, source.Printable(fmt.Sprintf("%s:%d:%d: #%d %s", o.Path, o.Line, o.Column, o.ID, o.Origin)))
			}
		}
		return exitOpen
	}
	if err != nil {
		return err
	}
	if err := writeOutput(f.coq, func(w io.Writer) error { _, err := w.Write(text); return err }); err != nil {
		return err
	}
	if len(assumed) > 0 {
		complain(fmt.Errorf("no measure for Coq was found for %s, so in %s the equations are hypotheses of a section", strings.Join(assumed, ", "), f.coq))
	}
	if name := filepath.Base(f.coq); strings.HasSuffix(name, ".v") && !regexp.MustCompile(`^[\pL_][\pL\d_']*\.v$`).MatchString(name) {
		complain(fmt.Errorf("coqc takes the name of a file for that of a module, so it will refuse %s: use only letters, digits and _", name))
	}
	return nil
}
