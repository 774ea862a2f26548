package main

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/internal/run/interpret"
	"github.com/loopw/loopw/internal/run/reduce"
	"github.com/loopw/loopw/internal/run/running"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/logic/functional"
)

type runFlags struct {
	call       string
	maxSteps   int64
	functional bool
	theories   []string
}

func newRunCommand() *cobra.Command {
	var flags runFlags
	command := &cobra.Command{
		Use:   "run FILE.loop [--call NAME ARG...]",
		Short: "Run a program and print its variables",
		Long: `Run runs a well-typed program, without proving its obligations, and prints each top-level variable.
With --call it then calls one of the program's procedures, and prints that call's results instead.
An argument is a numeral or '*'. The stars for equalities may all be left out.

Exit codes: 0 the run ended; 1 the program is invalid, or a jump's target returned;
3 --max-steps was reached; 2 wrong usage or an unreadable file.`,
		Example: "  loopw run add.loop\n  loopw run add.loop --call p_add 20 22\n  loopw run --max-steps 1000000 ack.loop --call ack 4 4",
		Args:    cobra.MatchAll(needs("a program to run, or - for standard input"), flags.check),
		RunE: func(command *cobra.Command, args []string) error {
			unit, err := readProgram(args[0], flags.theories)
			if err != nil {
				return err
			}
			results, err := flags.run(command.Context(), unit.Derivation, args[1:])
			if stop, stopped := errors.AsType[*running.Error](err); stopped {
				return explainStop(unit.Sources, stop)
			} else if err != nil {
				return err
			}
			_, err = os.Stdout.WriteString(running.Lines(results))
			return err
		},
	}
	command.Flags().StringVar(&flags.call, "call", "", "call the top-level procedure `NAME` with the arguments that follow")
	command.Flags().Int64Var(&flags.maxSteps, "max-steps", 0, "stop after `N` steps (default no limit)")
	command.Flags().BoolVar(&flags.functional, "functional", false, "evaluate the functional translation instead")
	addTheoryFlag(command, &flags.theories)
	return command
}

func (f *runFlags) check(command *cobra.Command, args []string) error {
	switch changed := command.Flags().Changed; {
	case changed("max-steps") && f.maxSteps < 1:
		return usageError{errors.New("--max-steps must be at least 1")}
	case changed("call") && f.call == "":
		return usageError{errors.New("--call names no procedure")}
	case f.call != "" && f.functional:
		return usageError{errors.New("--functional cannot be used with --call")}
	case f.call == "" && len(args) > 1:
		return usageError{errors.New("name one program; arguments need --call NAME")}
	}
	return nil
}

func (f *runFlags) run(ctx context.Context, p *derivation.Program, args []string) ([]running.Result, error) {
	if f.call != "" {
		return interpret.Prepare(p, nil).Call(ctx, f.maxSteps, f.call, args)
	}
	if !f.functional {
		return interpret.Run(ctx, p, f.maxSteps)
	}
	term, err := functional.Translate(p)
	if err == nil {
		err = functional.Check(term)
	}
	if err != nil {
		return nil, fmt.Errorf("%w: %w", loopw.ErrInternal, err)
	}
	return reduce.Evaluate(ctx, term, f.maxSteps)
}

func explainStop(sources *source.Set, stop *running.Error) exitCode {
	diagnostic, code := source.Diagnostic{Span: stop.Span, Message: stop.Error()}, exitFailed
	switch {
	case errors.Is(stop, running.ErrTargetReturned):
		diagnostic.Hint = "so an obligation is false: 'loopw certify' looks for it"
	case errors.Is(stop, running.ErrStepLimit):
		diagnostic.Hint, code = "raise --max-steps, or leave it out", exitOpen
	}
	fmt.Fprint(os.Stderr, sources.Render(diagnostic, paletteFor(os.Stderr)))
	return code
}
