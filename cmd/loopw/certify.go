package main

import (
	"github.com/spf13/cobra"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/internal/shard"
)

func newCertifyCommand() *cobra.Command {
	var options loopw.Options
	var output outputFlags
	var part shard.Shard
	command := &cobra.Command{
		Use:   "certify PATH...",
		Short: "Check programs and prove their obligations",
		Long: `Certify infers each program's derivation, checks it in the kernel and proves its obligations.
A folder means every .loop file below it, and - is standard input. NAME.theory is read with NAME.loop.

Exit codes: 0 all certified; 1 a file is refuted or invalid; 3 a file is open;
2 wrong usage, an unreadable file, no file found or a missing solver.`,
		Example: "  loopw certify examples/\n  loopw certify --solver builtin --explain add.loop\n  loopw certify --expect --json suite/",
		Args:    needs("a file or a folder to certify, or - for standard input"),
		RunE: func(command *cobra.Command, paths []string) error {
			if err := checkOutput("--junit", output.junit, paths...); err != nil {
				return err
			}
			certifier, err := newCertifier(command, options)
			if err != nil {
				return err
			}
			defer certifier.Close()
			return output.report(command.Context(), certifier, certifier.Certify(command.Context(), part.Select(paths, ".loop")...))
		},
	}
	addSolverFlags(command, &options)
	addTheoryFlag(command, &options.Theories)
	output.addTo(command)
	addShardFlag(command, &part)
	command.Flags().StringVar(&output.junit, "junit", "", "also write a JUnit XML report to `FILE`")
	return command
}
