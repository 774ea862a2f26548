// Package smt decides sequents with Z3, cvc5 or any other program that reads
// SMT-LIB 2 on its standard input.
//
// A program is a path, or a name to look for on PATH. It is started when a
// problem finds no process idle, and kept for the next until the solver is closed.
//
// A solver's unsat is taken on its word. Its models are not: each is evaluated.
package smt

import "github.com/loopw/loopw/solvers"

// DefaultMemoryMiB is how much memory one process of a solver may hold.
const DefaultMemoryMiB = 1024

// LimitMemory sets how many MiB each process may hold, for a solver of this package that has not been used yet.
func LimitMemory(solver solvers.Oracle, mib int) {
	if p, ours := solver.(*pool); ours {
		p.memoryMiB = mib
	}
}

// spec says how to run a solver.
type spec struct {
	name, program string
	args          []string
	inductive     bool // it is given axioms, and finds the induction itself
	manner        manner
	// memoryFlag, before a number of MiB, has the solver keep the limit itself, as it must where its memory cannot be watched.
	memoryFlag string
}

// Z3 returns the solver named z3.
func Z3(program string) solvers.Oracle {
	return newPool(spec{name: "z3", program: program, memoryFlag: "-memory:", args: []string{
		"-in", "-smt2",
		// Its tactic for QF_NIA spends seconds on bit vectors before it sees an identity.
		"combined_solver.ignore_solver1=true",
	}})
}

// CVC5 returns the solver named cvc5.
func CVC5(program string) solvers.Oracle {
	return newPool(spec{name: "cvc5", program: program, args: cvc5Args()})
}

// CVC5Induction returns the solver named cvc5-ind: cvc5 in its induction mode.
func CVC5Induction(program string) solvers.Oracle {
	return newPool(spec{name: "cvc5-ind", program: program, args: append(cvc5Args(), "--quant-ind", "--conjecture-gen"), inductive: true})
}

// Without --nl-ext-tplanes cvc5 gives up on easy nonlinear problems.
func cvc5Args() []string { return []string{"--lang=smt2", "--nl-ext-tplanes"} }

// Custom returns any other solver. Its program is run without a shell.
func Custom(name, program string, args ...string) solvers.Oracle {
	return newPool(spec{name: name, program: program, args: args, manner: unfamiliar})
}
