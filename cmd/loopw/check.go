package main

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/internal/input/load"
	"github.com/loopw/loopw/internal/write/outline"
	"github.com/loopw/loopw/internal/write/sml"
)

type checkFlags struct {
	toolFlags
	uprint, fprint bool
	options        loopw.Options
	output         outputFlags
}

func newCheckCommand() *cobra.Command {
	var f checkFlags
	command := &cobra.Command{
		Use:   "check [flags] FILE.proof...",
		Short: "Check a proof file and prove its obligations",
		Long: `Check is the technical report's loopWc. It reads what 'loopw infer -pprint' wrote, without the program, and trusts
nothing in it: it checks the definitions, runs the kernel, translates the derivation to the functional calculus,
checks that term, and proves the obligations. It prints nothing on success.
Each flag may be written with one dash, as in -fprint. Files are written if the proof is certified or only open.

Exit codes: 0 certified; 1 refuted or invalid; 3 open; 2 wrong usage, a missing solver,
or a file that cannot be read or written.`,
		Example: "  loopw check add.proof\n  loopw check -fprint add.proof && sml lib.sml add.sml",
		RunE:    f.orVersion("a proof, as in 'loopw check FILE.proof'", f.run),
	}
	flags := command.Flags()
	flags.BoolVar(&f.uprint, "uprint", false, "write the program without its types to FILE.pcs")
	flags.BoolVar(&f.fprint, "fprint", false, "write the functional translation to FILE.sml, and lib.sml beside it")
	flags.BoolVar(&f.output.json, "json", false, "print one JSON document")
	flags.BoolVarP(&f.output.quiet, "quiet", "q", false, "print one line for each failure, and nothing else")
	addSolverFlags(command, &f.options)
	f.addTo(command, [3]string{"name the files written and print a summary", "also print each obligation and who proved it", "also print each proof for a person"})
	return command
}

func (f *checkFlags) run(command *cobra.Command, paths []string) error {
	if (f.uprint || f.fprint) && slices.Contains(paths, load.Standard) {
		return usageError{errors.New("-uprint and -fprint name their output after their input, so they cannot read standard input")}
	}
	f.output.terse, f.output.verbose, f.output.explain = !f.verbose(1), f.verbose(2), f.verbose(3)
	f.options.Explain = f.output.explain
	certifier, err := newCertifier(command, f.options)
	if err != nil {
		return err
	}
	defer certifier.Close()
	ctx := command.Context()
	return f.output.report(ctx, certifier, func(yield func(*loopw.Report) bool) {
		for report := range certifier.Check(ctx, paths...) {
			if report.Proof() != nil && ctx.Err() == nil {
				report.Err = f.write(report)
			}
			if !yield(report) {
				return
			}
		}
	})
}

// write writes the files that the flags ask for.
func (f *checkFlags) write(report *loopw.Report) error {
	base := stem(report.Path, ".proof")
	var products []product
	if f.uprint {
		products = append(products, product{base + ".pcs", outline.Erased(report.Proof())})
	}
	var clash error
	if f.fprint {
		folder, name := filepath.Split(base + ".sml")
		if strings.EqualFold(name, sml.LibraryName) {
			return fmt.Errorf("cannot write %s.sml: that is the name of the library, so rename %s", base, report.Path)
		}
		var library []product
		library, clash = missingLibrary(folder + sml.LibraryName)
		products = append(append(products, product{base + ".sml", sml.Program(report.Translation())}), library...)
	}
	return errors.Join(save(products, []string{report.Path}, f.verbose(1) && !f.output.json), clash)
}

// missingLibrary returns lib.sml unless it is there. It is an error if something else is.
func missingLibrary(path string) ([]product, error) {
	present, err := load.Read(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return []product{{path, []byte(sml.Library)}}, nil
	case err == nil && string(present.Data) != sml.Library:
		return nil, fmt.Errorf("%s is not the library that this loopw writes, and is left as it is: move it away and try again", path)
	}
	return nil, err
}
