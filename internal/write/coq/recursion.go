package coq

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/loopw/loopw/logic"
)

// tree tells a function's cases apart by comparisons. It is one case, or asks whether an argument is below a number.
type tree struct {
	leaf         *logic.Case
	argument     int
	bound        logic.Int
	below, above *tree
}

// newTree takes cases that agree before an argument, in their order.
func newTree(cases []logic.Case, argument int) *tree {
	if len(cases) == 1 {
		return &tree{leaf: &cases[0]}
	}
	var starts []int
	for i := 1; i < len(cases); i++ {
		if !cases[i].Box[argument].Low.Equal(cases[i-1].Box[argument].Low) {
			starts = append(starts, i)
		}
	}
	if starts == nil {
		return newTree(cases, argument+1)
	}
	middle := starts[len(starts)/2]
	return &tree{argument: argument, bound: cases[middle].Box[argument].Low,
		below: newTree(cases[:middle], argument), above: newTree(cases[middle:], argument)}
}

// body returns the value of the function at the arguments.
func (s *scope) body(t *tree, args []string) string {
	if t.leaf == nil {
		return fmt.Sprintf("R.cut %s %s (fun _ => %s) (fun _ => %s)", args[t.argument], s.atom(logic.Num(t.bound)), s.body(t.below, args), s.body(t.above, args))
	}
	defer s.enter()()
	var opening, closing string
	for i, pattern := range t.leaf.Clause.Patterns {
		switch {
		case pattern.Var == nil:
		case pattern.Offset.Sign() == 0:
			set(s, s.variables, pattern.Var, args[i])
		default:
			opening += fmt.Sprintf("R.minus %s %s (fun %s => ", s.atom(logic.Num(pattern.Offset)), args[i], s.bind(pattern.Var))
			closing += ")"
		}
	}
	return opening + s.term(t.leaf.Clause.Body, anyLevel) + closing
}

// byComparing proves an equation of a function with such a body, which the opening tactic exposes.
func (s *scope) byComparing(e equation, t *tree, opening string) string {
	tactic, bounds := s.intros(e)
	excesses := each(e.excesses, func(v *logic.Var) string {
		if v == nil {
			return "0"
		}
		return s.variable(v)
	})
	for tactic += "; " + opening; t.leaf == nil; {
		interval, v := e.Box[t.argument], excesses[t.argument]
		if interval.Low.Cmp(t.bound) < 0 {
			proof := apply("R.short_of", t.bound.String(), interval.Low.String(), width(interval).String(), computed, v, cmp.Or(bounds[t.argument], "(Nat.le_refl 1)"))
			tactic, t = tactic+";\n  refine (R.is_below "+proof+" _)", t.below
		} else {
			tactic, t = tactic+";\n  refine (R.is_above "+apply("R.past", t.bound.String(), interval.Low.String(), computed, v)+" _)", t.above
		}
	}
	for i, pattern := range e.Clause.Patterns {
		if pattern.Var != nil && pattern.Offset.Sign() > 0 {
			proof := apply("R.regroup", pattern.Offset.String(), e.Box[i].Low.Sub(pattern.Offset).String(), excesses[i])
			tactic += ";\n  refine " + apply("R.minus_is", s.atom(e.values[i]), proof, "_")
		}
	}
	return tactic + "; reflexivity"
}

// computed proves a comparison of two binary numerals.
const computed = "(B.same true)"

// manyCases reports whether g is a table, whose numerals the proof of each equation would carry along in unary.
func manyCases(g *function) bool { return len(g.Cases) > 16 }

// byTests writes a group that a match cannot. It fails if that is recursive and has no measure.
func (f *file) byTests(group []*function) bool {
	if len(group[0].Group) > 0 {
		measures := f.measures(group)
		if measures != nil {
			f.byMeasure(group, measures)
		}
		return measures != nil
	}
	g, s := group[0], f.newScope()
	s.whole, s.binary = true, manyCases(g)
	args, cases := s.argumentNames(g.Function), newTree(g.Cases, 0)
	f.sentences("Definition %s%s : nat :=\n  %s.", g.name, numberBinders(args), s.body(cases, args))
	g.argue = func(s *scope, e equation) string { return s.byComparing(e, cases, "unfold "+g.name) }
	return true
}

// measured is a group that is defined by R.solve, over a type with a constructor for each of its functions.
type measured struct {
	*scope
	group        []*function
	measures     map[logic.Func]*measure
	constructors map[logic.Func]string
}

func (f *file) byMeasure(group []*function, measures map[logic.Func]*measure) {
	first := group[0].name
	m := measured{f.newScope(), group, measures, map[logic.Func]string{}}
	m.whole, m.binary = true, slices.ContainsFunc(group, manyCases)
	for _, g := range group {
		m.constructors[g.Func()] = f.global(g.name + "_at")
	}
	call, measure, step, solved, unfolds := f.global(first+"_call"), f.global(first+"_measure"), f.global(first+"_step"), f.global(first+"_solved"), f.global(first+"_unfolds")
	subject, recur := m.lasting("call"), m.lasting("recur")
	variants := m.rows(func(g *function, args []string) string { return m.constructors[g.Func()] + numberBinders(args) })
	pattern := func(g *function, args []string) string {
		return strings.Join(append([]string{m.constructors[g.Func()]}, args...), " ") + " => "
	}
	parts := m.rows(func(g *function, args []string) string {
		for i, v := range measures[g.Func()].parameters {
			set(m.scope, m.variables, v, args[i])
		}
		return pattern(g, args) + "B.parts " + list(each(measures[g.Func()].parts, func(t *logic.Term) string { return m.term(t, anyLevel) }))
	})
	lets := ""
	for _, g := range group {
		lets += fmt.Sprintf("  let %s := %s in\n", g.name, m.through(recur, g.Func()))
		m.unknowns[g.Func()] = g.name
	}
	bodies := m.rows(func(g *function, args []string) string { return pattern(g, args) + m.body(newTree(g.Cases, 0), args) })
	descent := m.descent(step)

	f.sentences("Variant %s : Set :=%s.", call, variants)
	f.sentences("Definition %s (%s : %s) :=\n  match %[2]s with%[4]s\n  end.\nStrategy expand [%[1]s].", measure, subject, call, parts)
	f.sentences("Definition %s (%s : %s -> nat) (%s : %[3]s) : nat :=\n%[5]s  match %[4]s with%[6]s\n  end.", step, recur, call, subject, lets, bodies)
	f.sentences("Definition %s := R.solve %d %s %s.", solved, len(measures[group[0].Func()].parts)-1, measure, step)
	f.sentences("Local Lemma %s : forall %s, %s %[2]s = %[4]s %[3]s %[2]s.\nProof.\n  refine (R.solves _ %[5]s %[4]s _).%[6]s\nQed.\nStrategy opaque [%[3]s].",
		unfolds, subject, solved, step, measure, descent)
	for _, g := range group {
		f.sentences("Definition %s : %s := %s.", g.name, functionType(g.Func().Arity), m.through(solved, g.Func()))
		cases := newTree(g.Cases, 0)
		g.argue = func(s *scope, e equation) string {
			at := apply(m.constructors[g.Func()], each(e.Goal.Left.Args(), s.atom)...)
			return s.byComparing(e, cases, fmt.Sprintf("refine (Logic.eq_trans (%s %s) _); cbv beta iota zeta delta [%s]", unfolds, at, step))
		}
	}
}

// rows returns a line of a match or of a type for each function.
func (m *measured) rows(row func(g *function, args []string) string) (text string) {
	for _, g := range m.group {
		leave := m.enter()
		text += "\n  | " + row(g, m.argumentNames(g.Function))
		leave()
	}
	return text
}

// through returns a function of the group, given one on calls.
func (m *measured) through(solution string, f logic.Func) string {
	defer m.enter()()
	args := m.argumentNames(m.theory.Lookup(f))
	return abstraction(numberBinders(args), apply(solution, apply(m.constructors[f], args...)))
}
