package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/internal/report/findings"
	"github.com/loopw/loopw/internal/run/interpret"
	"github.com/loopw/loopw/internal/run/reduce"
	"github.com/loopw/loopw/internal/run/running"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/logic/functional"
)

type runFlags struct {
	call       string
	maxSteps   int64
	functional bool
	checked    bool
	theories   []string
}

func newRunCommand() *cobra.Command {
	var flags runFlags
	command := &cobra.Command{
		Use:   "run FILE.loop [--call NAME ARG...]",
		Short: "Run a program and print its variables",
		Long: `Run runs a well-typed program, without proving its obligations, and prints each top-level variable.
With --call it then calls one of the program's procedures, and prints that call's results instead.
An argument is a numeral or '*'. The stars for claims may all be left out, and a 'requires' takes none.
With --check it tests each claim that the run comes to, and stops at the first that is false.

Exit codes: 0 the run ended; 1 the program is invalid, or the run showed an obligation to be false;
3 --max-steps or a limit on size was reached; 2 wrong usage or an unreadable file.`,
		Example: "  loopw run add.loop\n  loopw run add.loop --call p_add 20 22\n  loopw run --check divide.loop --call divide 7 2\n  loopw run --max-steps 1000000 ack.loop --call ack 4 4",
		Args:    cobra.MatchAll(needs("a program to run, or - for standard input"), flags.check),
		RunE: func(command *cobra.Command, args []string) error {
			unit, err := readProgram(args[0], flags.theories)
			if err != nil {
				return err
			}
			results, err := flags.run(command.Context(), unit, args[1:])
			if stop, stopped := errors.AsType[*running.Error](err); stopped {
				return explainStop(unit, stop)
			} else if err != nil {
				return err
			}
			_, err = os.Stdout.WriteString(running.Lines(results))
			return err
		},
	}
	command.Flags().StringVar(&flags.call, "call", "", "call the top-level procedure `NAME` with the arguments that follow")
	command.Flags().Int64Var(&flags.maxSteps, "max-steps", 0, "stop after `N` steps (default no limit)")
	command.Flags().BoolVar(&flags.checked, "check", false, "test requires, ensures, assert, invariant, decreases and types along the way")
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
	case f.checked && f.functional:
		return usageError{errors.New("--functional cannot be used with --check")}
	case f.call == "" && len(args) > 1:
		return usageError{errors.New("name one program; arguments need --call NAME")}
	}
	return nil
}

func (f *runFlags) run(ctx context.Context, unit *frontend.Unit, args []string) ([]running.Result, error) {
	if f.functional {
		return evaluate(ctx, unit.Derivation, f.maxSteps)
	}
	var checks *interpret.Checks
	if f.checked {
		checks = interpret.Stated(unit.Obligations)
	}
	program := interpret.Prepare(unit.Derivation, checks)
	defer warnUntested(unit, program)
	if f.call != "" {
		return program.Call(ctx, f.maxSteps, f.call, args)
	}
	return program.Run(ctx, f.maxSteps)
}

func evaluate(ctx context.Context, p *derivation.Program, maxSteps int64) ([]running.Result, error) {
	term, err := functional.Translate(p)
	if err == nil {
		err = functional.Check(term)
	}
	if err != nil {
		return nil, fmt.Errorf("%w: %w", loopw.ErrInternal, err)
	}
	return reduce.Evaluate(ctx, term, maxSteps)
}

func warnUntested(unit *frontend.Unit, program *interpret.Program) {
	reasons := program.Untested()
	for _, n := range slices.Sorted(maps.Keys(reasons)) {
		showDiagnostics(unit.Sources, []source.Diagnostic{findings.Untested(unit.Obligations[n-1], reasons[n])})
	}
}

func explainStop(unit *frontend.Unit, stop *running.Error) exitCode {
	diagnostic, code := source.Diagnostic{Span: stop.Span, Message: stop.Error()}, exitFailed
	switch broken, isBroken := errors.AsType[*interpret.Broken](stop); {
	case isBroken:
		diagnostic = findings.Broken(unit.Obligations[broken.Obligation-1], broken, unit.Derivation.Theory)
	case errors.Is(stop, running.ErrTargetReturned):
		diagnostic.Hint = "so an obligation is false: 'loopw certify' looks for it"
	case errors.Is(stop, running.ErrExhausted):
		diagnostic.Hint = "so the measure does not fall in some round: --check stops there"
	case errors.Is(stop, running.ErrStepLimit):
		diagnostic.Hint, code = "raise --max-steps, or leave it out", exitOpen
	case errors.Is(stop, running.ErrTooDeep):
		diagnostic.Hint, code = "a loop has no such limit, nor has a call that is the last thing that its function does", exitOpen
	case errors.Is(stop, logic.ErrHugePower):
		code = exitOpen
	}
	showDiagnostics(unit.Sources, []source.Diagnostic{diagnostic})
	return code
}
