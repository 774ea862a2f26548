// Package solverset makes the solvers that a user asks for.
package solverset

import (
	"cmp"
	"errors"
	"fmt"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"unicode"

	"github.com/google/shlex"

	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/builtin"
	"github.com/loopw/loopw/solvers/smt"
)

// Builtin is the name of the built-in prover.
const Builtin = "builtin"

// Choice is what --solver, --solver-cmd, --solver-memory and --z3 say.
type Choice struct {
	// Names are in the order to try. None means the built-in prover, then Z3 if
	// it is installed, then those of Commands.
	Names []string
	// Commands define further solvers, each as "NAME=COMMAND ARGS".
	Commands []string
	// Z3 is the path of Z3, if it is not the one on PATH.
	Z3 string
	// MemoryMiB is what each process of an SMT solver may hold, if not the default.
	MemoryMiB int
}

// peer is an SMT solver that may be chosen.
type peer struct {
	name, program string
	make          func(program string) solvers.Oracle
}

func (c Choice) known() []peer {
	return []peer{{"z3", cmp.Or(c.Z3, "z3"), smt.Z3}, {"cvc5", "cvc5", smt.CVC5}, {"cvc5-ind", "cvc5", smt.CVC5Induction}}
}

// Offered returns the names that may be chosen, installed or not. It passes over Commands that are wrong.
func (c Choice) Offered() []string {
	peers := c.known()
	for _, command := range c.Commands {
		if more, err := define(peers, []string{command}); err == nil {
			peers = more
		}
	}
	names := []string{Builtin}
	for _, p := range peers {
		names = append(names, p.name)
	}
	return names
}

// Solvers returns the chosen solvers, none of which is started. It is an error
// if one that is asked for by name is missing.
func (c Choice) Solvers() ([]solvers.Solver, error) {
	if c.MemoryMiB < 0 {
		return nil, errors.New("the memory of a solver cannot be negative")
	}
	known := c.known()
	peers, err := define(known, c.Commands)
	if err != nil {
		return nil, err
	}
	names := c.Names
	if len(names) == 0 {
		names = []string{Builtin}
		if _, err := exec.LookPath("z3"); err == nil || c.Z3 != "" {
			names = append(names, "z3")
		}
		for _, defined := range peers[len(known):] {
			names = append(names, defined.name)
		}
	}
	list := make([]solvers.Solver, len(names))
	for i, name := range names {
		if slices.Contains(names[:i], name) {
			return nil, fmt.Errorf("the solver %s is named twice", name)
		}
		if list[i], err = c.choose(name, peers); err != nil {
			return nil, err
		}
	}
	return list, nil
}

// define adds a peer for each command.
func define(peers []peer, commands []string) ([]peer, error) {
	for _, command := range commands {
		name, words, err := parseCommand(command)
		if err != nil {
			return nil, err
		}
		if name == Builtin || slices.ContainsFunc(peers, func(p peer) bool { return p.name == name }) {
			return nil, fmt.Errorf("the solver name %q is taken: choose another", name)
		}
		peers = append(peers, peer{name, words[0], func(program string) solvers.Oracle { return smt.Custom(name, program, words[1:]...) }})
	}
	return peers, nil
}

// parseCommand reads "NAME=COMMAND ARGS", and splits the command into words as a shell would.
func parseCommand(definition string) (name string, words []string, err error) {
	name, command, found := strings.Cut(definition, "=")
	name = strings.TrimSpace(name)
	words, err = splitWords(command, runtime.GOOS)
	switch {
	case !found || name == "":
		err = fmt.Errorf("the solver %q is not of the form NAME=COMMAND ARGS", definition)
	case strings.ContainsFunc(name, func(r rune) bool { return r == ',' || !unicode.IsPrint(r) }):
		err = fmt.Errorf("the solver name %q holds a comma or a character that cannot be printed", name)
	case err != nil:
		err = fmt.Errorf("the command of the solver %s cannot be split into words: %w", name, err)
	case len(words) == 0:
		err = fmt.Errorf("the solver %s has no command after the =", name)
	}
	return name, words, err
}

// splitWords leaves a backslash as it is on Windows, where it separates folders.
func splitWords(command, system string) ([]string, error) {
	if system != "windows" {
		return shlex.Split(command)
	}
	const backslash = "\x00" // which no argument can hold
	words, err := shlex.Split(strings.ReplaceAll(command, `\`, backslash))
	for i, word := range words {
		words[i] = strings.ReplaceAll(word, backslash, `\`)
	}
	return words, err
}

func (c Choice) choose(name string, peers []peer) (solvers.Solver, error) {
	if name == Builtin {
		return builtin.New(), nil
	}
	names := []string{Builtin}
	for _, p := range peers {
		if names = append(names, p.name); p.name != name {
			continue
		}
		if _, err := exec.LookPath(p.program); err != nil {
			return nil, fmt.Errorf("the solver %s is missing: %w", name, err)
		}
		solver := p.make(p.program)
		smt.LimitMemory(solver, cmp.Or(c.MemoryMiB, smt.DefaultMemoryMiB))
		return solver, nil
	}
	return nil, fmt.Errorf("there is no solver named %q: choose among %s, or define it with --solver-cmd 'NAME=COMMAND ARGS'",
		source.Shorten(name), strings.Join(names, ", "))
}

// Close ends the processes of the solvers.
func Close(list []solvers.Solver) {
	for _, solver := range list {
		solver.Close()
	}
}
