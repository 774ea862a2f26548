package coq

import (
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
	tactic, _ := s.intros(e)
	for tactic += "; " + opening; t.leaf == nil; {
		lemma, next := "R.is_above", t.above
		if e.Box[t.argument].Low.Cmp(t.bound) < 0 {
			lemma, next = "R.is_below", t.below
		}
		tactic, t = tactic+"; refine ("+lemma+" _ _); [L.linear|]", next
	}
	for i, pattern := range e.Clause.Patterns {
		if pattern.Var != nil && pattern.Offset.Sign() > 0 {
			tactic += "; refine (R.minus_is " + s.atom(e.values[i]) + " _ _); [L.linear|]"
		}
	}
	return tactic + "; reflexivity"
}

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
	s.whole = true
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
	m.whole = true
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

// descent proves that the step looks only at calls of a lower measure.
func (m *measured) descent(step string) string {
	defer m.enter()()
	d := descender{measured: m, left: m.local("g"), right: m.local("h"), agree: m.local("IH")}
	for _, g := range m.group {
		set(m.scope, m.unknowns, g.Func(), m.through(d.left, g.Func()))
	}
	var patterns []string
	cases := ""
	for _, g := range m.group {
		leave := m.enter()
		args := m.argumentNames(g.Function)
		patterns, d.falls = append(patterns, strings.Join(args, " ")), m.measures[g.Func()].falls
		cases += "\n  { " + d.tree(newTree(g.Cases, 0), args) + " }"
		leave()
	}
	return fmt.Sprintf("\n  intros [%s] %s %s %s; cbv beta iota zeta delta [%s].%s", strings.Join(patterns, " | "), d.left, d.right, d.agree, step, cases)
}

// descender proves that a body has one value under two functions on calls, which agree on those of a lower measure.
type descender struct {
	*measured
	left, right, agree string
	// falls are those of the calls that are yet to be met.
	falls []fall
}

func (d *descender) tree(t *tree, args []string) string {
	if t.leaf == nil {
		return "refine (R.cut_same _ _); intro.\n    { " + d.tree(t.below, args) + " }\n    { " + d.tree(t.above, args) + " }"
	}
	defer d.enter()()
	tactics := ""
	for i, pattern := range t.leaf.Clause.Patterns {
		switch {
		case pattern.Var == nil:
			tactics += fmt.Sprintf("assert (%s = %s) as -> by L.linear. ", args[i], d.term(pattern.Term(), sumLevel))
		case pattern.Offset.Sign() == 0:
			set(d.scope, d.variables, pattern.Var, args[i])
		default:
			tactics += fmt.Sprintf("refine (R.minus_same _ _); [L.linear|intros %s ->]. ", d.bind(pattern.Var))
		}
	}
	if proof := d.same(t.leaf.Clause.Body, false, nil); proof != "" {
		return tactics + "exact " + proof + "."
	}
	return "reflexivity."
}

// same proves that t, as a test or as a number, has one value under both functions, or returns "" if it
// calls neither. The guards prove the conditions around it. It meets the calls in the order of descent.Falls.
func (d *descender) same(t *logic.Term, test bool, guards []string) string {
	switch {
	case t.Op() == logic.OpIf, t.IsCondition() && !test:
		condition, then, otherwise := branches(t)
		return d.guarded(condition, then, otherwise, false, guards)
	case t.Op() == logic.OpAnd:
		return d.guarded(t.Left(), t.Right(), logic.Boolean(false), true, guards)
	case t.Op() == logic.OpOr:
		return d.guarded(t.Left(), logic.Boolean(true), t.Right(), true, guards)
	}
	parts := slices.Collect(t.Parts)
	proofs := each(parts, func(part *logic.Term) string { return d.same(part, t.Op() == logic.OpNot, guards) })
	recursive := t.Op() == logic.OpCall && d.constructors[t.Func()] != ""
	if !recursive && strings.Join(proofs, "") == "" {
		return ""
	}
	proof := apply("B.same", d.head(t))
	for i, part := range parts {
		proof = apply("R.apply_same", proof, d.orSame(proofs[i], part, t.Op() == logic.OpNot))
	}
	if !recursive {
		return proof
	}
	lower := d.fall(guards)
	call := apply(d.constructors[t.Func()], each(parts, d.atom)...)
	return apply("Logic.eq_trans", apply(d.agree, call, lower), apply("Logic.f_equal", d.right, proof))
}

func (d *descender) head(t *logic.Term) string {
	switch t.Op() {
	case logic.OpCall:
		if constructor := d.constructors[t.Func()]; constructor != "" {
			return constructor
		}
		return d.function(t.Func())
	case logic.OpSucc:
		return apply("Nat.add", d.atom(logic.Num(t.Num())))
	case logic.OpPred:
		return "Nat.pred"
	case logic.OpNot:
		return "negb"
	default:
		return operators[t.Op()].function
	}
}

func (d *descender) orSame(proof string, t *logic.Term, test bool) string {
	switch {
	case proof != "":
		return proof
	case test:
		return apply("B.same", d.test(t, atomLevel))
	}
	return apply("B.same", d.atom(t))
}

func (d *descender) guarded(condition, then, otherwise *logic.Term, test bool, guards []string) string {
	defer d.enter()()
	h, opposite := d.local("H"), logic.Negate(condition)
	tested := d.same(condition, true, guards)
	yes := d.same(then, test, append(slices.Clip(guards), apply("T.shown", d.propositionReading(condition), h)))
	no := d.same(otherwise, test, append(slices.Clip(guards), apply("T.shown", d.propositionReading(opposite), d.opposite(condition, h))))
	if tested+yes+no == "" {
		return ""
	}
	under := func(outcome, proof string) string {
		return abstraction(fmt.Sprintf(" (%s : %s = %s)", h, d.test(condition, sumLevel), outcome), proof)
	}
	return apply("R.if_same", d.orSame(tested, condition, true), under("true", d.orSame(yes, then, test)), under("false", d.orSame(no, otherwise, test)))
}

// fall proves that the measure falls at the next call. Its hypotheses, if it has any, are the bounds of the case and then the guards.
func (d *descender) fall(guards []string) string {
	next := d.falls[0]
	d.falls = d.falls[1:]
	l := d.helper("falls", next.Sequent, next.proof, Proved{})
	args := d.arguments(l.parameters)
	if l.Hypotheses != nil {
		args = slices.Concat(args, slices.Repeat([]string{"ltac:(L.linear)"}, l.Hypotheses.Len()-len(guards)), guards)
	}
	return apply(l.name, args...)
}
