package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/internal/guess/horn"
	"github.com/loopw/loopw/internal/sketch"
	"github.com/loopw/loopw/logic"
)

// hornScript returns, in SMT-LIB's logic HORN, the clauses that loopw's own search is given. They ask nothing of
// termination, but that a written measure falls. A function or a power is a relation between its arguments and its value.
func hornScript(unit *frontend.Unit) string {
	unit = unit.With(sketch.Request{Unknowns: true})
	w := &writer{theory: unit.Derivation.Theory, relations: map[string]string{}}
	for _, system := range horn.Read(unit.Derivation, unit.Obligations, unit.Sketch, func(*sketch.Loop) bool { return true }) {
		clauses := slices.Clone(system.Goals)
		for _, l := range system.Loops {
			clauses = slices.Concat(clauses, l.Entries, l.Rounds)
		}
		for _, clause := range clauses {
			r := &rule{writer: w}
			for _, premise := range clause.Premises {
				r.assume(r.atom(premise))
			}
			if clause.Head.Loop != nil {
				r.conclude(r.atom(clause.Head))
			} else {
				r.assume("(not " + r.atom(clause.Head) + ")")
				r.conclude("false")
			}
		}
	}
	return "(set-logic HORN)\n" + w.declarations.String() + w.rules.String() + "(check-sat)\n"
}

type writer struct {
	theory              *logic.Theory
	relations           map[string]string
	declarations, rules strings.Builder
}

// relation returns the symbol for a name, and whether that is new.
func (w *writer) relation(name string, arity int) (symbol string, fresh bool) {
	if symbol = w.relations[name]; symbol != "" {
		return symbol, false
	}
	w.relations[name] = fmt.Sprint("r", len(w.relations))
	fmt.Fprintf(&w.declarations, "(declare-fun %s (%s) Bool)\n", w.relations[name], strings.Repeat("Int ", arity))
	return w.relations[name], true
}

// function returns the relation of a function, whose rules it writes once.
func (w *writer) function(f logic.Func) string {
	symbol, fresh := w.relation(f.Name, f.Arity+1)
	if definition := w.theory.Lookup(f); fresh && definition != nil {
		for i, clause := range definition.Clauses {
			args := make([]*logic.Term, f.Arity)
			for k, pattern := range clause.Patterns {
				args[k] = pattern.Term()
			}
			var guards []*logic.Term
			for _, earlier := range definition.Clauses[:i] {
				matches := logic.Boolean(true)
				for k, pattern := range earlier.Patterns {
					relation := logic.RelEqual
					if pattern.Var != nil {
						relation = logic.RelAtLeast
					}
					matches = logic.And(matches, logic.Compare(args[k], relation, logic.Num(pattern.Offset)))
				}
				guards = append(guards, logic.Not(matches))
			}
			w.define(symbol, args, guards, clause.Body)
		}
	}
	return symbol
}

// define writes a rule for each branch of a body, so that a guard comes before the call that it guards.
func (w *writer) define(symbol string, args, guards []*logic.Term, body *logic.Term) {
	if body.Op() == logic.OpIf {
		condition, then, otherwise := body.Branches()
		w.define(symbol, args, append(slices.Clip(guards), condition), then)
		w.define(symbol, args, append(slices.Clip(guards), logic.Not(condition)), otherwise)
		return
	}
	r := &rule{writer: w}
	for _, guard := range guards {
		r.assume(r.condition(guard))
	}
	r.conclude(r.apply(symbol, append(slices.Clip(args), body)))
}

func (w *writer) power() string {
	symbol, fresh := w.relation("^", 3)
	if fresh {
		fmt.Fprintf(&w.rules, "(assert (forall ((b Int)) (%s b 0 1)))\n", symbol)
		fmt.Fprintf(&w.rules, "(assert (forall ((b Int) (e Int) (p Int)) (=> (%[1]s b e p) (%[1]s b (+ e 1) (* b p)))))\n", symbol)
	}
	return symbol
}

// rule is one clause under construction.
type rule struct {
	*writer
	names    logic.TermMap[string]
	count    int
	premises []string
}

func (r *rule) assume(premise string) { r.premises = append(r.premises, premise) }

func (r *rule) conclude(head string) {
	bound := ""
	for i := range max(r.count, 1) {
		bound += fmt.Sprintf("(v%d Int)", i)
	}
	fmt.Fprintf(&r.rules, "(assert (forall (%s) (=> (and true %s) %s)))\n", bound, strings.Join(r.premises, " "), head)
}

// fresh returns a new variable over the natural numbers.
func (r *rule) fresh() string {
	r.count++
	r.assume(fmt.Sprintf("(<= 0 v%d)", r.count-1))
	return fmt.Sprint("v", r.count-1)
}

func (r *rule) atom(a horn.Atom) string {
	if a.Loop == nil {
		return r.condition(a.Condition)
	}
	symbol, _ := r.relation(a.Loop.Unknown.Name, len(a.Args))
	return r.apply(symbol, a.Args)
}

func (r *rule) apply(symbol string, args []*logic.Term, more ...string) string {
	words := []string{symbol}
	for _, arg := range args {
		words = append(words, r.term(arg))
	}
	if words = append(words, more...); len(words) == 1 {
		return symbol
	}
	return "(" + strings.Join(words, " ") + ")"
}

func (r *rule) condition(c *logic.Term) string {
	switch c.Op() {
	case logic.OpNot:
		return "(not " + r.condition(c.Left()) + ")"
	case logic.OpAnd:
		return "(and " + r.condition(c.Left()) + " " + r.condition(c.Right()) + ")"
	case logic.OpOr:
		return "(or " + r.condition(c.Left()) + " " + r.condition(c.Right()) + ")"
	}
	return r.apply(map[logic.Op]string{logic.OpEqual: "=", logic.OpAtMost: "<=", logic.OpBelow: "<"}[c.Op()], slices.Collect(c.Parts))
}

func (r *rule) term(t *logic.Term) string {
	text, known := r.names.Get(t)
	if !known {
		text = r.encode(t)
		r.names.Set(t, text)
	}
	return text
}

func (r *rule) encode(t *logic.Term) string {
	// Spacer multiplies and divides only by numerals.
	if n, err := (&logic.Evaluator{Theory: r.theory, Fuel: 10_000}).Value(t, nil); t.Closed() && err == nil {
		return n.String()
	}
	parts := slices.Collect(t.Parts)
	switch t.Op() {
	case logic.OpVar:
		return r.fresh()
	case logic.OpSucc:
		return r.apply("+", parts, t.Num().String())
	case logic.OpAdd:
		return r.apply("+", parts)
	case logic.OpMul:
		return r.apply("*", parts)
	case logic.OpPred:
		return r.term(logic.Sub(t.Left(), logic.Succ(logic.Zero())))
	case logic.OpSub:
		difference := r.fresh() // Spacer solves more so than with an ite
		r.assume(fmt.Sprintf("(or (and %s (= %s 0)) (and %s (= %[2]s %[4]s)))", r.apply("<=", parts), difference, r.apply(">", parts), r.apply("-", parts)))
		return difference
	case logic.OpDiv, logic.OpMod:
		return r.divide(t)
	case logic.OpIf:
		return fmt.Sprintf("(ite %s %s %s)", r.condition(parts[0]), r.term(parts[1]), r.term(parts[2]))
	case logic.OpPow, logic.OpCall:
		return r.call(t, parts)
	}
	return "(ite " + r.condition(t) + " 1 0)"
}

func (r *rule) call(t *logic.Term, args []*logic.Term) string {
	var symbol string
	if t.Op() == logic.OpCall {
		symbol = r.function(t.Func())
	} else if n, small := t.Right().Num().Int64(); t.Right().Op() == logic.OpNum && small && n <= 16 {
		return r.apply("* 1", slices.Repeat(args[:1], int(n)), "1")
	} else {
		symbol = r.power()
	}
	value := r.fresh()
	r.assume(r.apply(symbol, args, value))
	return value
}

func (r *rule) divide(t *logic.Term) string {
	a, b := r.term(t.Left()), r.term(t.Right())
	quotient, remainder := fmt.Sprintf("(div %s %s)", a, b), fmt.Sprintf("(mod %s %s)", a, b)
	if n, numeral := logic.ParseInt(b); !numeral || n.Sign() == 0 {
		quotient, remainder = r.fresh(), r.fresh()
		r.assume(fmt.Sprintf("(and (= %[1]s (+ (* %[2]s %[3]s) %[4]s)) (ite (= %[2]s 0) (= %[3]s 0) (< %[4]s %[2]s)))", a, b, quotient, remainder))
	}
	if t.Op() == logic.OpDiv {
		return quotient
	}
	return remainder
}
