package coq

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/logic/polynomial"
)

// stepsInAList keeps Coq's parser within its stack.
const stepsInAList = 500

// replay is one certificate on its way to C.check.
type replay struct {
	*scope
	certificate.Transcript
	own     *lemma
	proved  Proved
	numbers []int // the certificate's, for the lemma's hypotheses; nil where they agree

	given       numbering[*lemma]
	assumptions numbering[*certificate.Step]
	names       map[*certificate.Step]string
}

// replay returns the proof of l's core by its certificate.
func (s *scope) replay(l *lemma, proved Proved, numbers []int, measure []*logic.Term) string {
	transcript, err := s.checker.Transcribe(proved.Sequent, proved.Lemmas, proved.Proof)
	if err != nil {
		fail("the certificate of %s: %w", l.name, err)
	}
	r := &replay{scope: s, Transcript: transcript, own: l, proved: proved, numbers: numbers, names: map[*certificate.Step]string{}}
	order := inOrder(proved.Proof.Root)
	machine := r.evaluator(order)
	var steps []string
	if err := polynomial.Try(func() { steps = each(order, r.step) }); err != nil {
		fail("the certificate of %s: %w", l.name, err)
	}

	var functions numbering[logic.Func]
	own := newSyntax(&functions, l.core)
	given := each(r.given.things, func(g *lemma) string { return newSyntax(&functions, g).sequent(g) })
	goal, parts, atoms := own.sequent(l.core), each(measure, own.term), each(r.Ring.Atoms(), own.atom)
	slices.Reverse(atoms)
	data := []string{
		list(each(functions.things, func(f logic.Func) string { return fmt.Sprintf("C.function %d %s", f.Arity, s.function(f)) })),
		lines(given), "(" + goal + ")", machine, lines(atoms), strconv.Itoa(len(l.cuts)) + " " + list(parts),
		lines(each(r.assumptions.things, func(step *certificate.Step) string { return constraint(r.Lines[step].Conclusion) })),
		lines(each(slices.Collect(slices.Chunk(steps, stepsInAList)), lines)),
		strings.Join(append([]string{"_"}, each(r.given.things, func(g *lemma) string { return apply(g.name, each(g.funcs, s.function)...) })...), " "),
	}
	return "refine (C.proves\n    " + strings.Join(data, "\n    ") + ").\n  C.replayed."
}

func lines(items []string) string { return "[" + strings.Join(items, ";\n     ") + "]" }

// evaluator returns the one that the steps need. It takes the first equation that
// matches a call, so those of the functions that it may meet are given before all else.
func (r *replay) evaluator(steps []*certificate.Step) string {
	var met numbering[*logic.Function]
	for _, step := range steps {
		if step.Rule == certificate.Evaluate {
			met.of(r.theory.Lookup(r.Lines[step].Polys[0].Atom().Func()))
		}
	}
	for i := 0; i < len(met.things); i++ {
		for n := range met.things[i].Cases {
			r.given.of(r.unfolding(met.things[i].Func(), n))
		}
		for _, callee := range met.things[i].Callees {
			met.of(callee)
		}
	}
	if len(met.things) == 0 {
		return "C.idle"
	}
	return "E.evaluator"
}

func (r *replay) step(s *certificate.Step) string {
	name := strconv.Itoa(len(r.names) + 1)
	r.names[s] = name
	switch s.Rule {
	case certificate.Assume:
		return "C.Assume " + name + " " + r.assumptions.of(s)
	case certificate.Discharge:
		return "C.Discharge " + name + " " + r.assumptions.of(s.Premises[0]) + " " + r.names[s.Premises[1]]
	default:
		premises := each(s.Premises, func(premise *certificate.Step) string { return r.names[premise] })
		return "C.Step " + name + " " + r.rule(s, r.Lines[s].Polys) + " " + chain("C.X", premises, "C.U")
	}
}

func (r *replay) rule(s *certificate.Step, polys []polynomial.Poly) string {
	atom := func(i int) string { return atomNumber(polys[i].Atom()) }
	switch s.Rule {
	case certificate.Hypothesis:
		position := s.Index
		if r.numbers != nil {
			position, _ = slices.BinarySearch(r.numbers, s.Index)
		}
		return apply("C.Given", strconv.Itoa(len(r.own.cuts)+position))
	case certificate.Denial:
		return "C.Denial"
	case certificate.Square:
		return apply("C.Square", poly(polys[0]))
	case certificate.Combine:
		return apply("C.Combine", list(each(polys, poly)))
	case certificate.Multiply:
		return "C.Multiply"
	case certificate.Cut:
		return "C.Cut"
	case certificate.Squeeze:
		return apply("C.Squeeze", poly(polys[0]))
	case certificate.Rewrite:
		return apply("C.Rewrite", atom(0), chain("C.X", each(around(polys[0].Atom(), r.Lines[s.Premises[0]].Conclusion.Poly), atomNumber), "C.U"))
	case certificate.Subtract:
		return apply("C.Subtract", strconv.FormatBool(s.Index == 1), poly(polys[0]))
	case certificate.Divide:
		return apply("C.Divide", strconv.FormatBool(s.Index != 0), poly(polys[0]), poly(polys[1]))
	case certificate.Congruence:
		return apply("C.Congruence", atom(0), atom(1))
	case certificate.Evaluate:
		return apply("C.Evaluate", atom(0))
	case certificate.Expand:
		if polys[0].Atom().Kind == polynomial.Division && s.Index != 0 {
			return apply("C.Expand", atom(0), "true", poly(polys[1]))
		}
		return apply("C.Expand", atom(0), strconv.FormatBool(s.Index == 1), "C.O")
	case certificate.Unfold:
		return r.unfold(polys[0].Atom(), s.Index)
	case certificate.Cite:
		cited := r.cited(s)
		return apply("C.Cite", r.given.of(cited.core), r.values(cited, polys))
	case certificate.Induct:
		return apply("C.Induct", strconv.Itoa(s.Index), r.values(r.own, polys))
	default:
		fail("a certificate has the unknown rule %d", s.Rule)
		return ""
	}
}

// around returns the atoms of p that polynomial.Ring.Replace changes because the target is within them, each after its parts.
func around(target *polynomial.Atom, p polynomial.Poly) (found []*polynomial.Atom) {
	holds := map[*polynomial.Atom]bool{target: true}
	var inPoly func(polynomial.Poly) bool
	inPoly = func(p polynomial.Poly) (some bool) {
		for _, m := range p {
			for _, a := range m.Atoms {
				if _, known := holds[a]; !known && a.ID() > target.ID() && a.Kind != polynomial.Quotient {
					if holds[a] = slices.Contains(each(a.Args, inPoly), true); holds[a] {
						found = append(found, a)
					}
				}
				some = some || holds[a]
			}
		}
		return some
	}
	inPoly(p)
	return found
}

// unfold cites the equation of a case, whose variables are the arguments' excesses over its lower bounds.
func (r *replay) unfold(call *polynomial.Atom, index int) string {
	var excesses []string
	for i, interval := range r.theory.Lookup(call.Func()).Cases[index].Box {
		excesses = append(excesses, poly(r.Ring.Sub(call.Args[i], polynomial.Constant(interval.Low))))
	}
	return apply("C.Cite", r.given.of(r.unfolding(call.Func(), index)), list(excesses))
}

func (r *replay) cited(s *certificate.Step) *lemma {
	if s.Lemma != nil {
		return r.helper("found", s.Lemma.Sequent, s.Lemma.Proof, r.proved)
	}
	stated := r.proved.Lemmas[s.Index]
	if r.stated[stated.Name] == nil {
		fail("%s rests on the lemma %s, which does not come before it", r.own.name, stated.Name)
	}
	return r.stated[stated.Name]
}

// values returns a polynomial for each variable of l's core, given those for its sequent's Vars.
func (r *replay) values(l *lemma, polys []polynomial.Poly) string {
	reader := polynomial.Reader{Ring: r.Ring, Values: map[*logic.Var]polynomial.Poly{}}
	for i, v := range l.Vars() {
		reader.Values[v] = polys[i]
	}
	terms := append(each(l.vars, (*logic.Var).Term), each(l.cuts, func(c cut) *logic.Term { return c.term })...)
	return list(each(each(terms, reader.Term), poly))
}
