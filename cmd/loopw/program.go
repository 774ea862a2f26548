package main

import (
	"fmt"
	"os"
	"slices"

	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/internal/input/load"
	"github.com/loopw/loopw/internal/input/reading"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/internal/system/fault"
	"github.com/loopw/loopw/logic/kernel"
)

// readProgram returns a program whose derivation the kernel has accepted. Of an
// invalid one it prints the errors, and returns exitFailed.
func readProgram(path string, theoryPaths []string) (*frontend.Unit, error) {
	given, err := load.ReadTheories(theoryPaths)
	if err != nil {
		return nil, err
	}
	return inferProgram(path, given)
}

// inferProgram is readProgram for theories that have been read.
func inferProgram(path string, given load.Theories) (*frontend.Unit, error) {
	program, theories, err := given.Program(path)
	if err != nil {
		return nil, err
	}
	unit := reading.Full.Infer(program, theories...)
	showDiagnostics(unit.Sources, unit.Errors, unit.Warnings)
	if len(unit.Errors) > 0 {
		return nil, exitFailed
	}
	if _, err := kernel.Check(unit.Derivation); err != nil {
		return nil, fault.In(path, fmt.Errorf("the kernel refuses the inferred derivation: %w", err))
	}
	return unit, nil
}

// showDiagnostics writes to standard error, for the commands whose output is something else.
func showDiagnostics(sources *source.Set, lists ...[]source.Diagnostic) {
	for _, diagnostic := range slices.Concat(lists...) {
		fmt.Fprint(os.Stderr, sources.Render(sources.InOwnWords(diagnostic), paletteFor(os.Stderr)))
	}
}
