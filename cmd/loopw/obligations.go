package main

import (
	"bufio"
	"context"
	"os"

	"github.com/spf13/cobra"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/internal/input/load"
	"github.com/loopw/loopw/internal/input/reading"
	"github.com/loopw/loopw/internal/report/verdicts"
	"github.com/loopw/loopw/internal/solverset"
	"github.com/loopw/loopw/internal/write/obligationlist"
)

// lister is the state of "loopw obligations".
type lister struct {
	options  loopw.Options
	json     bool
	exporter obligationlist.Exporter

	theories  load.Theories
	certifier *loopw.Certifier
}

func newObligationsCommand() *cobra.Command {
	var l lister
	command := &cobra.Command{
		Use:   "obligations PATH...",
		Short: "List obligations, or write them as SMT-LIB files",
		Long: `Obligations lists what each program leaves to be proved, with where and why it arose.
With --smt2 it writes DIR/NAME-N.smt2 for each, where unsat means proved. The solver flags
serve only there, to prove the lemmas that later files may assume.

Exit codes: 0 listed; 1 a file is invalid; 2 wrong usage, an unreadable file or no file found.`,
		Example: "  loopw obligations add.loop\n  loopw obligations add.loop --smt2 out/ && z3 out/add-1.smt2",
		Args:    needs("a file or a folder, or - for standard input"),
		RunE:    l.run,
	}
	addSolverFlags(command, &l.options)
	addTheoryFlag(command, &l.options.Theories)
	addGuessFlag(command, &l.options.NoGuess)
	flags := command.Flags()
	flags.Lookup("jobs").Hidden = true
	flags.BoolVar(&l.json, "json", false, "print one JSON document")
	flags.StringVar(&l.exporter.Folder, "smt2", "", "write an SMT-LIB file for each obligation into `DIR`")
	return command
}

func (l *lister) run(command *cobra.Command, paths []string) (err error) {
	if l.theories, err = load.ReadTheories(l.options.Theories); err != nil {
		return err
	}
	l.options.Theories = nil
	if l.certifier, err = newCertifier(command, l.options); err != nil {
		return err
	}
	defer l.certifier.Close()
	choice := solverset.Choice{Names: l.options.Solvers, Commands: l.options.SolverCommands, Z3: l.options.Z3, MemoryMiB: l.options.SolverMemoryMiB}
	if l.exporter.Solvers, err = choice.Solvers(); err != nil {
		return err
	}
	defer solverset.Close(l.exporter.Solvers)
	l.exporter.Timeout = l.options.Timeout
	return l.listAll(command.Context(), paths)
}

func (l *lister) listAll(ctx context.Context, paths []string) error {
	out, code := bufio.NewWriter(os.Stdout), exitCertified
	all := verdicts.Listing{Files: []verdicts.ListedFile{}, Errors: []verdicts.PathError{}}
	for _, entry := range load.Find(paths, ".loop") {
		file, err := l.list(ctx, entry)
		if len(file.Diagnostics) > 0 {
			code = code.worse(exitFailed)
		}
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case err != nil:
			complain(err)
			all.Errors, code = append(all.Errors, verdicts.PathError{Path: entry.Path, Message: err.Error()}), exitTrouble
		case l.json:
			all.Files = append(all.Files, file)
		default:
			file.WriteText(out, paletteFor(os.Stdout))
		}
		if err := out.Flush(); err != nil {
			return writeError(err)
		}
	}
	if l.json {
		all.WriteJSON(out)
	}
	if err := out.Flush(); err != nil {
		return writeError(err)
	}
	return code
}

func (l *lister) list(ctx context.Context, entry load.Entry) (verdicts.ListedFile, error) {
	if entry.Err != nil {
		return verdicts.ListedFile{}, entry.Err
	}
	program, theories, err := l.theories.Program(entry.Path)
	if err != nil {
		return verdicts.ListedFile{}, err
	}
	unit := reading.Full.Infer(program, theories...)
	file := verdicts.ListedFile{Path: program.Path, Diagnostics: []loopw.Diagnostic{}, Obligations: []obligationlist.Entry{}}
	if unit.Errors != nil {
		file.Diagnostics = l.certifier.CertifyUnit(ctx, unit).Diagnostics
		return file, nil
	}
	showDiagnostics(unit.Sources, unit.Warnings)
	if !l.options.NoGuess {
		if unit, err = loopw.Complete(ctx, unit); err != nil {
			return file, err
		}
	}
	file.Obligations = obligationlist.Entries(unit)
	if l.exporter.Folder != "" {
		err = l.exporter.Export(ctx, unit, file.Obligations)
	}
	return file, err
}
