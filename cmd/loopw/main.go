// Command loopw certifies, runs and formats LoopW programs.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/loopw/loopw/internal/input/source"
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

func main() {
	growStack(-1)
	os.Exit(run(os.Args))
}

func run(args []string) int {
	ctx := newRunContext(args)
	command, err := execute(ctx, args)
	if signalled, ok := errors.AsType[interruption](context.Cause(ctx)); ok {
		return signalled.exitCode()
	}
	if code, explained := errors.AsType[exitCode](err); explained || err == nil {
		return int(code)
	}
	complain(err)
	if _, misused := errors.AsType[usageError](err); misused && command != nil {
		fmt.Fprintf(os.Stderr, "Run '%s --help' for usage.\n", command.CommandPath())
	}
	return int(exitTrouble)
}

// execute sets up no more of cobra than the command line needs: all of it takes
// twice as long as certifying a small file.
func execute(ctx context.Context, args []string) (*cobra.Command, error) {
	isFlag := func(arg string) bool { return strings.HasPrefix(arg, "-") }
	if certifies(args) && len(args) > 2 && !slices.ContainsFunc(args[2:], isFlag) {
		return nil, new(certifyFlags).run(ctx, args[2:])
	}
	root := newRootCommand()
	if root.AddCommand(newCertifyCommand()); !certifies(args) {
		root.AddCommand(otherCommands()...)
	}
	root.SetArgs(modernise(root, args))
	return root.ExecuteContextC(ctx)
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "loopw",
		Short: "A certifier for LoopW, whose well-typed programs are proofs",
		Long: "loopw certifies LoopW programs: it infers a derivation, checks it in a small kernel,\n" +
			"and proves the equalities that it relies on, with a built-in prover or an SMT solver.",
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
	root.PersistentPreRun = prepareCompletions
	return root
}

func otherCommands() []*cobra.Command {
	return []*cobra.Command{newObligationsCommand(), newBenchCommand(), newRunCommand(), newFmtCommand(), newInferCommand(),
		newCheckCommand(), newLSPCommand(), newVersionCommand(), newCompletionCommand(), newManualCommand()}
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
