package service

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/internal/report/findings"
	"github.com/loopw/loopw/internal/run/interpret"
	"github.com/loopw/loopw/internal/run/running"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/internal/system/fault"
	"github.com/loopw/loopw/logic/kernel"
)

func format(program source.Input) *output {
	formatted := frontend.Format(program)
	if formatted.Errors != nil {
		return failure(formatted.Sources, formatted.Errors...)
	}
	return &output{Text: formatted.Text}
}

// run sets no limit on steps: the page stops a run by ending its worker.
func run(ctx context.Context, program source.Input, call []string, check bool) (*output, error) {
	unit := reader.Infer(program)
	if unit.Errors != nil {
		return failure(unit.Sources, unit.Errors...), nil
	}
	if _, err := kernel.Check(unit.Derivation); err != nil {
		return nil, fault.In(program.Path, err)
	}
	var checks *interpret.Checks
	if check {
		checks = interpret.Stated(unit.Obligations)
	}
	prepared := interpret.Prepare(unit.Derivation, checks)
	var results []running.Result
	var err error
	if len(call) == 0 {
		results, err = prepared.Run(ctx, 0)
	} else {
		results, err = prepared.Call(ctx, 0, call[0], call[1:])
	}
	if err != nil {
		return stopped(unit, err), nil
	}
	var untested []source.Diagnostic
	reasons := prepared.Untested()
	for _, n := range slices.Sorted(maps.Keys(reasons)) {
		untested = append(untested, findings.Untested(unit.Obligations[n-1], reasons[n]))
	}
	return &output{Text: running.Lines(results) + render(unit.Sources, untested)}, nil
}

func stopped(unit *frontend.Unit, err error) *output {
	if broken, ok := errors.AsType[*interpret.Broken](err); ok {
		return failure(unit.Sources, findings.Broken(unit.Obligations[broken.Obligation-1], broken, unit.Derivation.Theory))
	}
	if stop, ok := errors.AsType[*running.Error](err); ok {
		return failure(unit.Sources, source.Diagnostic{Span: stop.Span, Message: stop.Error()})
	}
	return &output{Text: err.Error(), Failed: true}
}

func failure(sources *source.Set, reasons ...source.Diagnostic) *output {
	return &output{Text: render(sources, reasons), Failed: true}
}

func render(sources *source.Set, list []source.Diagnostic) string {
	var text strings.Builder
	for _, d := range list {
		text.WriteString(sources.Render(sources.InOwnWords(d), false))
	}
	return text.String()
}
