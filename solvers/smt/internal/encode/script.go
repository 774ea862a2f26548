// Package encode writes problems as SMT-LIB 2.6 scripts.
//
// Numbers are integers that are asserted not to be negative, and functions are
// uninterpreted symbols. Beside the hypotheses and the negated goal, a script
// asserts only what is true of the natural numbers and the definitions, so
// unsat proves the problem. Which of those truths it picks is a matter of
// search: a bad pick loses a proof, and cannot make one.
package encode

import (
	"strconv"
	"strings"

	"github.com/loopw/loopw/logic"
)

// Query is a script that ends in its one check-sat.
type Query struct {
	Text string
	// Vars are the variables of the problem, and Symbols their names in Text.
	Vars    []*logic.Var
	Symbols []string
	// Exact says that every model is a counterexample.
	Exact bool
	// Partial says that a deeper query would assert more.
	Partial bool
	// Lemmas are those that bear on the problem.
	Lemmas []*logic.Lemma
}

// script is a query being written.
type script struct {
	declarations []declaration
	assertions   strings.Builder

	functions map[logic.Func]string
	symbols   int

	uses                  [len(operators)]bool
	nonlinear, quantified bool
}

// declaration is a command, and what stands for it in a linear logic if that differs.
type declaration struct{ general, linear string }

const longestName = 24

// symbol returns a new symbol that recalls a user's name. It ends in a dot and
// a number of its own, as no other symbol and no word of SMT-LIB does.
func (s *script) symbol(name string) string {
	var plain []byte
	for _, r := range name {
		if letter := r|0x20 >= 'a' && r|0x20 <= 'z'; !letter && (r < '0' || r > '9' || plain == nil) {
			r = '_'
		}
		if plain = append(plain, byte(r)); len(plain) == longestName {
			break
		}
	}
	if plain == nil {
		plain = []byte{'_'}
	}
	s.symbols++
	return string(plain) + "." + strconv.Itoa(s.symbols)
}

func (s *script) function(f logic.Func) string {
	if s.functions[f] == "" {
		if s.functions == nil {
			s.functions = map[logic.Func]string{}
		}
		s.functions[f] = s.symbol(f.Name)
		s.declare("declare-fun", s.functions[f], "("+strings.TrimSpace(strings.Repeat("Int ", f.Arity))+")", "Int")
	}
	return s.functions[f]
}

func (s *script) declare(command string, args ...string) {
	s.declarations = append(s.declarations, declaration{general: apply(command, args...)})
}

func (s *script) assert(formula string) { s.assertions.WriteString("(assert " + formula + ")\n") }

func (s *script) comment(text string) { s.assertions.WriteString("; " + text + "\n") }

// logicName returns the smallest logic that holds the script: solvers choose
// their methods by it.
func (s *script) logicName() string {
	name := "LIA"
	if s.nonlinear {
		name = "NIA"
	}
	if len(s.functions) > 0 || s.uses[power] {
		name = "UF" + name
	}
	if !s.quantified {
		name = "QF_" + name
	}
	return name
}

func (s *script) text() string {
	lines := []string{"(set-option :produce-models true)", "(set-info :smt-lib-version 2.6)", apply("set-logic", s.logicName())}
	for o, used := range s.uses {
		if used {
			lines = append(lines, operators[o].declaration)
		}
	}
	for _, d := range s.declarations {
		if s.nonlinear || d.linear == "" {
			lines = append(lines, d.general)
		} else {
			lines = append(lines, d.linear)
		}
	}
	return strings.Join(append(lines, s.assertions.String()+"(check-sat)\n"), "\n")
}

// apply returns an application, which in SMT-LIB has no parentheses without arguments.
func apply(head string, args ...string) string {
	if len(args) == 0 {
		return head
	}
	return "(" + head + " " + strings.Join(args, " ") + ")"
}

func conjunction(formulas []string) string {
	if len(formulas) == 1 {
		return formulas[0]
	}
	return apply("and", formulas...)
}

func implication(premises []string, conclusion string) string {
	if len(premises) == 0 {
		return conclusion
	}
	return apply("=>", conjunction(premises), conclusion)
}

func natural(term string) string { return apply(">=", term, "0") }
