package coq

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/loopw/loopw/logic"
)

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
		cases += "\n  { " + d.tree(newTree(g.Cases, 0), args, make([]limits, len(args))) + " }"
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
	// bounds prove what the present case says beyond its clause's patterns.
	bounds []string
}

// limits name the hypotheses that an argument is at least one number, and below another.
type limits struct{ lower, upper string }

func (d *descender) tree(t *tree, args []string, known []limits) string {
	defer d.enter()()
	if t.leaf == nil {
		h, below, above := d.local("H"), slices.Clone(known), slices.Clone(known)
		below[t.argument].upper, above[t.argument].lower = h, h
		return "refine (R.cut_same _ _); intro " + h + ".\n    { " + d.tree(t.below, args, below) + " }\n    { " + d.tree(t.above, args, above) + " }"
	}
	tactics := ""
	d.bounds = nil
	for i, pattern := range t.leaf.Clause.Patterns {
		interval, lower := t.leaf.Box[i], cmp.Or(known[i].lower, apply("Nat.le_0_l", args[i]))
		switch {
		case pattern.Var == nil:
			tactics += fmt.Sprintf("assert (%s = %s) as -> by exact %s. ", args[i], d.term(pattern.Term(), sumLevel),
				apply("R.exactly", pattern.Offset.String(), args[i], lower, known[i].upper))
			continue
		case pattern.Offset.Sign() == 0:
			set(d.scope, d.variables, pattern.Var, args[i])
		default:
			tactics += fmt.Sprintf("refine (R.minus_same %s _); intros %s ->. ",
				apply("R.at_least", pattern.Offset.String(), interval.Low.String(), computed, args[i], lower), d.bind(pattern.Var))
		}
		if interval.Low.Cmp(pattern.Offset) > 0 {
			d.bounds = append(d.bounds, lower)
		}
		if interval.Bounded {
			d.bounds = append(d.bounds, known[i].upper)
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
		args = slices.Concat(args, d.bounds, guards)
	}
	return apply(l.name, args...)
}
