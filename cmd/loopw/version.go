package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/internal/solverset"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/internal/system/version"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/smt"
)

func newVersionCommand() *cobra.Command {
	var z3 string
	command := &cobra.Command{
		Use:   "version",
		Short: "Print the version, and the solvers found",
		Long: `Version prints the version of loopw, and the version and path of each solver that it finds.
Only the built-in prover is needed, so a missing solver is no error.`,
		Args: noArguments,
		RunE: func(command *cobra.Command, _ []string) error {
			out := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
			fmt.Fprintf(out, "%s\n%s\tbuilt in\n", versionLine(), solverset.Builtin)
			fmt.Fprintf(out, "z3\t%s\n", describeSolver(command.Context(), cmp.Or(z3, "z3"), smt.Z3))
			fmt.Fprintf(out, "cvc5\t%s\n", describeSolver(command.Context(), "cvc5", smt.CVC5))
			return out.Flush()
		},
	}
	command.Flags().StringVar(&z3, "z3", "", "the `PATH` of Z3")
	return command
}

func versionLine() string {
	return fmt.Sprintf("loopw %s (%s, %s/%s)", version.String(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

func describeSolver(ctx context.Context, program string, newSolver func(string) solvers.Oracle) string {
	path, err := exec.LookPath(program)
	if err != nil {
		return "not found"
	}
	solver := newSolver(program)
	defer solver.Close()
	ctx, cancel := context.WithTimeout(ctx, loopw.DefaultTimeout)
	defer cancel()
	found, err := solver.Version(ctx)
	if err != nil {
		return source.Clip(fmt.Sprintf("not working (%s): %v", path, err))
	}
	return source.Clip(fmt.Sprintf("%s (%s)", found, path))
}
