package main

import (
	"bufio"
	"context"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/internal/input/load"
	"github.com/loopw/loopw/internal/input/source"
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

// listedFile has diagnostics if it is invalid, and otherwise obligations.
type listedFile struct {
	Path        string                 `json:"path"`
	Diagnostics []loopw.Diagnostic     `json:"diagnostics"`
	Obligations []obligationlist.Entry `json:"obligations"`
}

type listedFiles struct {
	Files  []listedFile `json:"files"`
	Errors []jsonError  `json:"errors"`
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
	choice := solverset.Choice{Names: l.options.Solvers, Commands: l.options.SolverCommands, Z3: l.options.Z3}
	if l.exporter.Solvers, err = choice.Solvers(); err != nil {
		return err
	}
	defer solverset.Close(l.exporter.Solvers)
	l.exporter.Timeout = l.options.Timeout
	return l.listAll(command.Context(), paths)
}

func (l *lister) listAll(ctx context.Context, paths []string) error {
	out, code := bufio.NewWriter(os.Stdout), exitCertified
	all := listedFiles{[]listedFile{}, []jsonError{}}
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
			all.Errors, code = append(all.Errors, jsonError{entry.Path, err.Error()}), exitTrouble
		case l.json:
			all.Files = append(all.Files, file)
		default:
			file.print(out)
		}
		if err := out.Flush(); err != nil {
			return writeError(err)
		}
	}
	if l.json {
		encode(out, all)
	}
	if err := out.Flush(); err != nil {
		return writeError(err)
	}
	return code
}

func (l *lister) list(ctx context.Context, entry load.Entry) (listedFile, error) {
	if entry.Err != nil {
		return listedFile{}, entry.Err
	}
	program, theories, err := l.theories.Program(entry.Path)
	if err != nil {
		return listedFile{}, err
	}
	unit := frontend.Infer(program, theories...)
	if unit.Errors != nil {
		return listedFile{program.Path, l.certifier.CertifyUnit(ctx, unit).Diagnostics, []obligationlist.Entry{}}, nil
	}
	file := listedFile{program.Path, []loopw.Diagnostic{}, obligationlist.Entries(unit)}
	if l.exporter.Folder != "" {
		err = l.exporter.Export(ctx, unit, file.Obligations)
	}
	return file, err
}

func (f listedFile) print(out *bufio.Writer) {
	for _, d := range f.Diagnostics {
		fmt.Fprint(out, d.Text(bool(paletteFor(os.Stdout))))
	}
	for _, entry := range f.Obligations {
		fmt.Fprintf(out, "%s\n   %s\n", entry.Heading(), entry.Statement())
		if entry.Script != "" {
			fmt.Fprintf(out, "   written to %s\n", source.Printable(entry.Script))
		}
	}
	if len(f.Diagnostics)+len(f.Obligations) == 0 {
		fmt.Fprintf(out, "%s: no obligations\n", source.Printable(f.Path))
	}
}
