package main

import (
	"context"
	"errors"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/cmd/loopw/internal/lsp"
	"github.com/loopw/loopw/internal/system/lifetime"
)

func newLSPCommand() *cobra.Command {
	var options loopw.Options
	var editor int
	command := &cobra.Command{
		Use:   "lsp",
		Short: "Serve an editor over the Language Server Protocol",
		Long: `Lsp is started by an editor, and speaks to it on standard input and output. It gives diagnostics
with counterexamples as one types, inferred invariants, hover, go to definition, completion,
references, rename, symbols and formatting.

Exit codes: 0 after a shutdown request; 1 the editor left without one;
2 wrong usage, input that is not the protocol, an unreadable theory or a missing solver.`,
		Example: "  loopw lsp --solver builtin --timeout 2s",
		Args:    noArguments,
		RunE: func(command *cobra.Command, _ []string) (err error) {
			if command.Flags().Changed("clientProcessId") && editor < 1 {
				return usageError{errors.New("--clientProcessId must be at least 1")}
			}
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
			ctx, cancel := context.WithCancel(command.Context())
			defer cancel()
			if editor > 0 {
				lifetime.AfterExit(ctx, editor, cancel)
			}
			err = lsp.Serve(ctx, os.Stdin, os.Stdout, os.Stderr, certifier, options.Theories)
			if errors.Is(err, lsp.ErrNoShutdown) {
				return exitFailed
			}
			return err
		},
	}
	addSolverFlags(command, &options)
	addTheoryFlag(command, &options.Theories)
	addGuessFlag(command, &options.NoGuess)
	command.Flags().Bool("stdio", false, "accepted because some editors pass it: there is no other channel")
	command.Flags().IntVar(&editor, "clientProcessId", 0, "end when the process `PID` does")
	return command
}
