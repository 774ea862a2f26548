package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/internal/input/load"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/internal/system/fault"
	"github.com/loopw/loopw/internal/write/obligationlist"
	"github.com/loopw/loopw/internal/write/outline"
	"github.com/loopw/loopw/internal/write/tex"
)

type inferFlags struct {
	toolFlags
	print, uprint, pprint, form, tex, ott bool
	noGuess                               bool
	theories                              []string
}

func newInferCommand() *cobra.Command {
	var f inferFlags
	command := &cobra.Command{
		Use:   "infer [flags] FILE.loop...",
		Short: "Infer a derivation and list it, without solving its obligations",
		Long: `Infer is the technical report's loopW. It writes FILE.typ: the program beside its types, then its obligations.
It lists the obligations and does not solve them, so a false program passes: 'loopw certify' and 'loopw check' solve them.
It prints nothing on success. Each flag may be written with one dash, as in -pprint.

Exit codes: 0 the program is well typed; 1 it is invalid; 2 wrong usage, or a file that cannot be read or written.`,
		Example: "  loopw infer add.loop\n  loopw infer -pprint -tex add.loop",
		RunE:    f.orVersion("a program, as in 'loopw infer FILE.loop'", f.run),
	}
	flags := command.Flags()
	flags.BoolVar(&f.print, "print", false, "write the program, formatted, to FILE.rev.loop")
	flags.BoolVar(&f.uprint, "uprint", false, "write the program without its types to FILE.cs")
	flags.BoolVar(&f.pprint, "pprint", false, "write the complete derivation to FILE.proof, for 'loopw check'")
	flags.BoolVar(&f.form, "form", false, "show types as formulas in FILE.typ and FILE.tex")
	flags.BoolVar(&f.tex, "tex", false, "write the derivation as a LaTeX document to FILE.tex")
	flags.BoolVar(&f.ott, "ott", false, "write the derivation and its grammar for Ott to FILE.loop.ott")
	addTheoryFlag(command, &f.theories)
	addGuessFlag(command, &f.noGuess)
	f.addTo(command, [3]string{"name the files written and count the obligations", "also print each obligation and where it arose", "also print the listing"})
	return command
}

func (f *inferFlags) run(command *cobra.Command, paths []string) error {
	if slices.Contains(paths, load.Standard) {
		return usageError{errors.New("infer names its output after its input, so it cannot read standard input")}
	}
	given, err := load.ReadTheories(f.theories)
	if err != nil {
		return err
	}
	outcome := exitCertified
	for _, entry := range load.FindNames(paths, ".loop") {
		err := entry.Err
		if err == nil && command.Context().Err() == nil {
			err = fault.Guard(entry.Path, func() error { return f.infer(command.Context(), entry.Path, given) })
		}
		code, explained := errors.AsType[exitCode](err)
		if err != nil && !explained {
			complain(err)
			code = exitTrouble
		}
		outcome = outcome.worse(code)
	}
	return outcome
}

func (f *inferFlags) infer(ctx context.Context, path string, given load.Theories) error {
	unit, err := inferProgram(path, given)
	if err == nil && !f.noGuess {
		unit, err = loopw.Complete(ctx, unit)
	}
	if err != nil {
		return err
	}
	products, err := f.products(path, unit)
	if err != nil {
		return err
	}
	if err := save(products, append([]string{path, stem(path, ".loop") + ".theory"}, f.theories...), f.verbose(1)); err != nil {
		return err
	}
	if f.verbose(3) {
		os.Stdout.Write(products[0].data)
	}
	if f.verbose(2) {
		for _, entry := range obligationlist.Entries(unit) {
			fmt.Printf("%s\n   %s\n", entry.Heading(), entry.Statement())
		}
	}
	if f.verbose(1) {
		fmt.Printf("%s: well typed; %s, not solved\n", source.Printable(path), source.Count(len(unit.Obligations), "obligation"))
	}
	return nil
}

// products returns the files that the flags ask for, the listing first.
func (f *inferFlags) products(path string, unit *frontend.Unit) ([]product, error) {
	p, base := unit.Derivation, stem(path, ".loop")
	products := []product{{base + ".typ", outline.Listing(p, f.form)}}
	var failures []error
	add := func(wanted bool, extension string, render func() ([]byte, error)) {
		if !wanted {
			return
		}
		data, err := render()
		if products = append(products, product{base + extension, data}); err != nil {
			failures = append(failures, fmt.Errorf("cannot write %s: %w", base+extension, err))
		}
	}
	add(f.uprint, ".cs", func() ([]byte, error) { return outline.Erased(p), nil })
	add(f.pprint, ".proof", func() ([]byte, error) { return frontend.WriteProof(p) })
	add(f.ott, ".loop.ott", func() ([]byte, error) { return frontend.WriteOtt(p) })
	add(f.tex, ".tex", func() ([]byte, error) { return tex.Document(p, filepath.Base(path), f.form), nil })
	if f.print {
		add(true, ".rev.loop", func() ([]byte, error) {
			return formatted(source.Input{Path: path, Data: []byte(unit.Sources.Last().Text)})
		})
		// The copy is the same program only with a copy of the theory beside it.
		beside, _ := load.Theories{}.For(path)
		add(len(beside) > 0, ".rev.theory", func() ([]byte, error) { return formatted(beside[0]) })
	}
	return products, errors.Join(failures...)
}

func formatted(input source.Input) ([]byte, error) {
	result := frontend.Format(input)
	if len(result.Errors) > 0 {
		return nil, errors.New(result.Errors[0].Message)
	}
	return []byte(result.Text), nil
}
