package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/internal/input/shard"
	"github.com/loopw/loopw/solvers/smt"
)

// addSolverFlags adds the flags of every command that discharges obligations.
func addSolverFlags(command *cobra.Command, options *loopw.Options) {
	flags := command.Flags()
	flags.StringSliceVar(&options.Solvers, "solver", nil, "`LIST` of solvers, in the order to try: builtin, z3, cvc5, cvc5-ind (default builtin, then z3 if installed)")
	flags.StringArrayVar(&options.SolverCommands, "solver-cmd", nil, "define an SMT-LIB solver as `'NAME=COMMAND ARGS'`; may be repeated")
	flags.IntVar(&options.SolverMemoryMiB, "solver-memory", smt.DefaultMemoryMiB, "stop an SMT solver that holds more than `MIB` mebibytes")
	flags.StringVar(&options.Z3, "z3", "", "the `PATH` of Z3")
	flags.DurationVar(&options.Timeout, "timeout", loopw.DefaultTimeout, "clock limit for each obligation")
	flags.IntVarP(&options.Jobs, "jobs", "j", 0, "work on `N` files or obligations at once (default all cores)")
}

func addTheoryFlag(command *cobra.Command, theories *[]string) {
	command.Flags().StringArrayVar(theories, "theory", nil, "read this `FILE` of definitions and lemmas first; may be repeated")
}

func addGuessFlag(command *cobra.Command, noGuess *bool) {
	command.Flags().BoolVar(noGuess, "no-guess", false, "use only the invariants and measures that are written")
}

func addShardFlag(command *cobra.Command, part *shard.Shard) {
	command.Flags().Var(part, "shard", "take only part I of N of the files, with I from 1")
}

func newCertifier(command *cobra.Command, options loopw.Options) (*loopw.Certifier, error) {
	if err := checkSolverFlags(command, options); err != nil {
		return nil, err
	}
	return loopw.New(options)
}

// checkSolverFlags refuses what loopw.Options would take for a default.
func checkSolverFlags(command *cobra.Command, options loopw.Options) error {
	switch flags := command.Flags(); {
	case options.Timeout <= 0:
		return usageError{errors.New("--timeout must be positive")}
	case options.SolverMemoryMiB < 1:
		return usageError{errors.New("--solver-memory must be at least 1")}
	case flags.Changed("jobs") && options.Jobs < 1:
		return usageError{errors.New("--jobs must be at least 1")}
	case flags.Changed("solver") && len(options.Solvers) == 0:
		return usageError{errors.New("--solver names no solver")}
	}
	return nil
}
