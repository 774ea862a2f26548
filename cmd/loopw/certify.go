package main

import (
	"github.com/spf13/cobra"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/internal/input/shard"
)

type certifyFlags struct {
	options loopw.Options
	output  outputFlags
	part    shard.Shard
}

func newCertifyCommand() *cobra.Command {
	var f certifyFlags
	command := &cobra.Command{
		Use:   "certify PATH...",
		Short: "Check programs and prove their obligations",
		Long: `Certify checks each program and all that it imports, finds the invariants and measures that are
not written, and proves the obligations. A false one is refuted with values, or with a call.
A folder means every .loop file below it, and - is standard input. NAME.theory is read with NAME.loop.

Exit codes: 0 all certified; 1 a file is refuted or invalid; 3 a file is open;
2 wrong usage, an unreadable file, no file found or a missing solver.`,
		Example: "  loopw certify examples/\n  loopw certify --solver builtin --explain add.loop\n  loopw certify --expect --json suite/",
		Args:    needs("a file or a folder to certify, or - for standard input"),
		RunE:    f.run,
	}
	addSolverFlags(command, &f.options)
	addTheoryFlag(command, &f.options.Theories)
	addGuessFlag(command, &f.options.NoGuess)
	f.output.addTo(command)
	addShardFlag(command, &f.part)
	command.Flags().StringVar(&f.output.junit, "junit", "", "also write a JUnit XML report to `FILE`")
	return command
}

func (f *certifyFlags) run(command *cobra.Command, paths []string) error {
	if err := checkOutput("--junit", f.output.junit, paths...); err != nil {
		return err
	}
	f.options.Explain = f.output.explain
	certifier, err := newCertifier(command, f.options)
	if err != nil {
		return err
	}
	defer certifier.Close()
	ctx := command.Context()
	return f.output.report(ctx, certifier, certifier.Certify(ctx, f.part.Select(paths, ".loop")...))
}
