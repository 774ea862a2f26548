package main

import (
	"fmt"
	"os"

	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/internal/input/load"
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
	unit := frontend.Infer(program, theories...)
	if len(unit.Errors) > 0 {
		for _, diagnostic := range unit.Errors {
			fmt.Fprint(os.Stderr, unit.Sources.Render(diagnostic, paletteFor(os.Stderr)))
		}
		return nil, exitFailed
	}
	if _, err := kernel.Check(unit.Derivation); err != nil {
		return nil, fault.In(path, fmt.Errorf("the kernel refuses the inferred derivation: %w", err))
	}
	return unit, nil
}
