// Package smt decides sequents with Z3, cvc5 or any other program that reads
// SMT-LIB 2 on its standard input.
//
// A solver's unsat is taken on its word. Its models are not: each is evaluated.
package smt

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/google/shlex"

	"github.com/loopw/loopw/solvers/smt/internal/process"
)

// Spec says how to run a solver.
type Spec struct {
	// Name is the name on the command line and in reports.
	Name string
	// Program is the executable: a path, or a name to look for on PATH.
	Program string

	args      []string
	inductive bool // it is given axioms, and finds the induction itself
	manner    manner
}

func known() []Spec {
	z3 := []string{
		"-in", "-smt2",
		// Z3's own memory limit serves where the system has none to offer.
		"-memory:" + strconv.Itoa(process.MemoryMiB),
		// Its tactic for QF_NIA spends seconds on bit vectors before it sees an identity.
		"combined_solver.ignore_solver1=true",
	}
	// Without --nl-ext-tplanes cvc5 gives up on easy nonlinear problems.
	cvc5 := []string{"--lang=smt2", "--nl-ext-tplanes"}
	return []Spec{
		{Name: "z3", Program: "z3", args: z3},
		{Name: "cvc5", Program: "cvc5", args: cvc5},
		{Name: "cvc5-ind", Program: "cvc5", args: append([]string{"--quant-ind", "--conjecture-gen"}, cvc5...), inductive: true},
	}
}

// Names returns the names that Known knows.
func Names() []string {
	var names []string
	for _, spec := range known() {
		names = append(names, spec.Name)
	}
	return names
}

// Known returns the solver of that name.
func Known(name string) (Spec, bool) {
	for _, spec := range known() {
		if spec.Name == name {
			return spec, true
		}
	}
	return Spec{}, false
}

// Custom returns the solver that "NAME=COMMAND ARGS" defines. The command is
// split into words as a shell would split it, and run without one.
func Custom(definition string) (Spec, error) {
	name, command, found := strings.Cut(definition, "=")
	name = strings.TrimSpace(name)
	words, err := shlex.Split(command)
	switch {
	case !found || name == "":
		return Spec{}, fmt.Errorf("the solver %q is not of the form NAME=COMMAND ARGS", definition)
	case strings.ContainsFunc(name, func(r rune) bool { return r == ',' || !unicode.IsPrint(r) }):
		return Spec{}, fmt.Errorf("the solver name %q holds a comma or a character that cannot be printed", name)
	case name == "builtin" || slices.Contains(Names(), name):
		return Spec{}, fmt.Errorf("the solver name %q is taken: choose another", name)
	case err != nil:
		return Spec{}, fmt.Errorf("the command of the solver %s cannot be split into words: %w", name, err)
	case len(words) == 0:
		return Spec{}, fmt.Errorf("the solver %s has no command after the =", name)
	}
	return Spec{Name: name, Program: words[0], args: words[1:], manner: unfamiliar}, nil
}
