// Command loopw certifies, runs and formats LoopW programs.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/loopw/loopw/internal/input/load"
	"github.com/loopw/loopw/internal/source"
)

// exitCode is a command's outcome. As an error, it has been explained already.
type exitCode int

const (
	exitCertified exitCode = 0
	exitFailed    exitCode = 1 // a file is refuted or invalid
	exitTrouble   exitCode = 2 // wrong usage, an unreadable file, a missing solver, an internal error
	exitOpen      exitCode = 3
)

func (c exitCode) Error() string { return fmt.Sprintf("exit status %d", int(c)) }

// worse returns the code that wins: 2 over 1, and 1 over 3.
func (c exitCode) worse(other exitCode) exitCode {
	for _, code := range []exitCode{exitTrouble, exitFailed, exitOpen} {
		if c == code || other == code {
			return code
		}
	}
	return exitCertified
}

func main() { os.Exit(run(os.Args)) }

func run(args []string) int {
	ctx := interruptible(context.Background())
	root := newRootCommand()
	root.SetArgs(modernise(root, args))
	command, err := root.ExecuteContextC(ctx)
	if signalled, ok := errors.AsType[interruption](context.Cause(ctx)); ok {
		return signalled.exitCode()
	}
	if code, explained := errors.AsType[exitCode](err); explained || err == nil {
		return int(code)
	}
	complain(err)
	if command == root {
		suggestCommand(root, args[1:])
	}
	if _, misused := errors.AsType[usageError](err); misused && command != nil {
		fmt.Fprintf(os.Stderr, "Run '%s --help' for usage.\n", command.CommandPath())
	}
	return int(exitTrouble)
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "loopw",
		Short: "A certifier for LoopW, whose well-typed programs are proofs",
		Long: "loopw certifies that LoopW programs meet their contracts. It finds the invariants, checks a\n" +
			"derivation in a small kernel, and proves its obligations with a built-in prover or an SMT solver.\n\n" +
			"Start with the tutorial: docs/tutorial.md in the repository, or under share/doc/loopw where it is installed.",
		Example:           "  loopw certify examples/",
		SilenceErrors:     true,
		SilenceUsage:      true,
		CompletionOptions: cobra.CompletionOptions{DisableDefaultCmd: true},
		RunE: func(command *cobra.Command, _ []string) error {
			if asked, _ := command.Flags().GetBool("version"); asked {
				_, err := fmt.Println(versionLine())
				return err
			}
			return usageError{errors.New("name a command, as in 'loopw certify FILE.loop'")}
		},
	}
	root.SetFlagErrorFunc(func(_ *cobra.Command, err error) error { return usageError{err} })
	root.Flags().Bool("version", false, "print the version")
	root.PersistentPreRun = func(command *cobra.Command, args []string) {
		tuneCollector(args)
		prepareCompletions(command, args)
	}
	root.AddCommand(newCertifyCommand(), newObligationsCommand(), newBenchCommand(), newRunCommand(), newFmtCommand(), newDocCommand(), newAnnotateCommand(),
		newInferCommand(), newCheckCommand(), newExportCommand(), newLSPCommand(), newVersionCommand(), newCompletionCommand(), newManualCommand())
	return root
}

// suggestCommand helps one who has given a file and no command that exists.
func suggestCommand(root *cobra.Command, args []string) {
	if len(args) == 0 || len(root.SuggestionsFor(args[0])) > 0 {
		return // cobra has suggested one
	}
	for _, arg := range args {
		if load.HasExtension(arg, ".proof") {
			fmt.Fprintf(os.Stderr, "Did you mean 'loopw check %s'?\n", source.Printable(arg))
			return
		}
		if _, err := os.Stat(arg); err == nil || load.HasExtension(arg, ".loop", ".theory") {
			fmt.Fprintf(os.Stderr, "Did you mean 'loopw certify %s'?\n", source.Printable(arg))
			return
		}
	}
}

// usageError is a command line that makes no sense.
type usageError struct{ error }

// needs requires at least one argument.
func needs(what string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) == 0 {
			return usageError{errors.New("name " + what)}
		}
		return nil
	}
}

func noArguments(command *cobra.Command, args []string) error {
	if len(args) > 0 {
		return usageError{errors.New(command.CommandPath() + " takes no arguments")}
	}
	return nil
}

// complain prints an error that is not about a place in a program.
func complain(err error) {
	prefix := "loopw: "
	for line := range strings.SplitSeq(strings.TrimRight(err.Error(), "\n"), "\n") {
		fmt.Fprintln(os.Stderr, prefix+source.Printable(line))
		prefix = ""
	}
}
