// Package solverset makes the solvers that a user asks for.
package solverset

import (
	"fmt"
	"os/exec"
	"slices"
	"strings"

	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/builtin"
	"github.com/loopw/loopw/solvers/smt"
)

// Builtin is the name of the built-in prover.
const Builtin = "builtin"

// Choice is what --solver, --solver-cmd and --z3 say.
type Choice struct {
	// Names are in the order to try. None means the built-in prover, then Z3 if
	// it is installed, then those of Commands.
	Names []string
	// Commands define further solvers, each as "NAME=COMMAND ARGS".
	Commands []string
	// Z3 is the path of Z3, if it is not the one on PATH.
	Z3 string
}

// Solvers returns the chosen solvers, none of which is started. It is an error
// if one that is asked for by name is missing.
func (c Choice) Solvers() ([]solvers.Solver, error) {
	custom, err := c.custom()
	if err != nil {
		return nil, err
	}
	names := c.Names
	if len(names) == 0 {
		names = []string{Builtin}
		if _, err := exec.LookPath("z3"); err == nil || c.Z3 != "" {
			names = append(names, "z3")
		}
		for _, spec := range custom {
			if !slices.Contains(names, spec.Name) {
				names = append(names, spec.Name)
			}
		}
	}
	list := make([]solvers.Solver, len(names))
	for i, name := range names {
		if slices.Contains(names[:i], name) {
			return nil, fmt.Errorf("the solver %s is named twice", name)
		}
		if list[i], err = c.solver(name, custom); err != nil {
			return nil, err
		}
	}
	return list, nil
}

func (c Choice) custom() ([]smt.Spec, error) {
	var specs []smt.Spec
	for _, command := range c.Commands {
		spec, err := smt.Custom(command)
		switch {
		case err != nil:
			return nil, err
		case spec.Name == Builtin:
			return nil, fmt.Errorf("%q: the name %s is the built-in prover's", command, Builtin)
		case slices.ContainsFunc(specs, func(other smt.Spec) bool { return other.Name == spec.Name }):
			return nil, fmt.Errorf("the solver %s is defined twice", spec.Name)
		}
		specs = append(specs, spec)
	}
	return specs, nil
}

func (c Choice) solver(name string, custom []smt.Spec) (solvers.Solver, error) {
	if name == Builtin {
		return builtin.New(), nil
	}
	spec, known := smt.Known(name)
	if name == "z3" && c.Z3 != "" {
		spec.Program = c.Z3
	}
	names := append([]string{Builtin}, smt.Names()...)
	for _, defined := range custom {
		if names = append(names, defined.Name); defined.Name == name {
			spec, known = defined, true
		}
	}
	if !known {
		return nil, fmt.Errorf("there is no solver named %q: choose among %s, or define it with --solver-cmd 'NAME=COMMAND ARGS'",
			source.Shorten(name), strings.Join(names, ", "))
	}
	if _, err := exec.LookPath(spec.Program); err != nil {
		return nil, fmt.Errorf("the solver %s is missing: %w", name, err)
	}
	return smt.New(spec), nil
}

// Close ends the processes of the solvers.
func Close(list []solvers.Solver) {
	for _, solver := range list {
		solver.Close()
	}
}
