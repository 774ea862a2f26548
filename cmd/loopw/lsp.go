package main

import (
	"errors"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/cmd/loopw/internal/lsp"
)

func newLSPCommand() *cobra.Command {
	var options loopw.Options
	command := &cobra.Command{
		Use:   "lsp",
		Short: "Serve an editor over the Language Server Protocol",
		Long: `Lsp is started by an editor, and speaks to it on standard input and output. It gives diagnostics
with counterexamples as one types, hover, go to definition, symbols and formatting.

Exit codes: 0 after a shutdown request; 1 the editor left without one;
2 wrong usage, input that is not the protocol, an unreadable theory or a missing solver.`,
		Example: "  loopw lsp --solver builtin --timeout 2s",
		Args:    noArguments,
		RunE: func(command *cobra.Command, _ []string) (err error) {
			for i, path := range options.Theories {
				if options.Theories[i], err = filepath.Abs(path); err != nil {
					return err
				}
			}
			certifier, err := newCertifier(command, options)
			if err != nil {
				return err
			}
			defer certifier.Close()
			err = lsp.Serve(command.Context(), os.Stdin, os.Stdout, os.Stderr, certifier, options.Theories)
			if errors.Is(err, lsp.ErrNoShutdown) {
				return exitFailed
			}
			return err
		},
	}
	addSolverFlags(command, &options)
	addTheoryFlag(command, &options.Theories)
	command.Flags().Bool("stdio", false, "accepted because some editors pass it: there is no other channel")
	return command
}
