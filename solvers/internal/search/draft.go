package search

import (
	"errors"
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/logic/polynomial"
)

// Citation is a lemma at some terms. A variable that At leaves out stands for itself.
type Citation struct {
	*certificate.Lemma
	At map[*logic.Var]*logic.Term
}

// Citations are lemmas to cite in turn. Each hypothesis of one, and at the end each
// conjunct of the goal, must be known by then as it stands.
type Citations []Citation

// Composer puts a proof together from lemmas, without search. Its methods return
// nil if the lemmas do not fit, or if the steps run out.
type Composer struct{ Steps *int }

// draft is one case of a proof that is being put together.
type draft struct {
	*prover
	known []*fact
	names map[*logic.Var]poly
}

var errMisfit = errors.New("the lemmas do not fit together")

func (c Composer) compose(s logic.Sequent, measure []*logic.Term, refute func(draft) *fact) *certificate.Lemma {
	result := attempt(Task{Sequent: s, Measure: measure, Steps: *c.Steps}, func(p *prover) *fact {
		return refute(draft{prover: p}.with(p.hypotheses()...))
	})
	if *c.Steps -= result.Steps; result.Proof == nil {
		return nil
	}
	return &certificate.Lemma{Sequent: s, Proof: result.Proof}
}

// Follow proves s by one chain.
func (c Composer) Follow(s logic.Sequent, chain Citations) *certificate.Lemma {
	return c.compose(s, nil, func(d draft) *fact { return d.follow(chain) })
}

// ByRemainder proves s by cases on n. Case i knows that n = i if i is below start,
// and else that n = k * m + i, where k is the number of those cases.
func (c Composer) ByRemainder(s logic.Sequent, n, m *logic.Var, start int, cases []Citations) *certificate.Lemma {
	return c.compose(s, nil, func(d draft) *fact {
		rest := d.exhaust(d.natural(d.Var(n)), cases[:start])
		k := number(int64(len(cases) - start))
		quotient := d.Quotient(rest.Poly, k)
		d.names = map[*logic.Var]poly{m: quotient}
		remainder := d.Sub(rest.Poly, d.Mul(k, quotient))
		step := certificate.Step{Rule: certificate.Divide, Polys: []poly{rest.Poly, k}}
		if len(cases) == start+1 {
			return d.with(d.derive(zero(remainder), step, needed(rest))).follow(cases[start])
		}
		beyond := d.exhaust(d.derive(nonNegative(remainder), step, needed(rest)), cases[start:])
		step.Index = 1
		return d.plus(beyond, number(1), d.derive(d.Not(beyond.constraint), step, needed(rest)))
	})
}

// ByInduction proves a claim by induction on n. The base knows that n = 0, and
// the step that n = m + 1 and that the claim holds of m.
func (c Composer) ByInduction(claim logic.Claim, n, m *logic.Var, base, step Citations) *certificate.Lemma {
	s := logic.Sequent{Goal: claim}
	return c.compose(s, []*logic.Term{n.Term()}, func(d draft) *fact {
		positive := d.exhaust(d.natural(d.Var(n)), []Citations{base})
		before, equation := d.name(positive.Poly, positive)
		d.names = map[*logic.Var]poly{m: before.Poly()}
		d = d.with(equation, d.atLeastZero(equation))
		t := &trigger{Law: &Law{Sequent: s}, vars: s.Vars(), inductive: true}
		falls := d.recall(nonNegative(equation.Poly))
		return d.with(d.cite(t, d.valuesOf(t.vars, map[*logic.Var]*logic.Term{n: m.Term()}), 0, []*fact{falls})).follow(step)
	})
}

// exhaust takes q >= 0 to q >= len(cases), where case i refutes q = i.
func (d draft) exhaust(bound *fact, cases []Citations) *fact {
	for _, chain := range cases {
		assumption := d.assume(nonNegative(d.Sub(nil, bound.Poly)), 1)
		bound = d.discharge(assumption, d.with(d.squeeze(bound.Poly, bound, assumption)).follow(chain), 1)
	}
	return bound
}

// with adds facts, and the parts of those that are conjunctions.
func (d draft) with(facts ...*fact) draft {
	for _, f := range facts {
		if d.known = append(slices.Clip(d.known), f); f.Relation == polynomial.Zero && compound(f.constraint) {
			for _, m := range f.Poly {
				d = d.with(d.conjunct(f, m, 1))
			}
		}
	}
	return d
}

// recall proves what is known, or a conjunction of such. It returns nil for a plain truth.
func (d draft) recall(c constraint) *fact {
	if d.Spend(len(d.known) / 4); c.True() {
		return nil
	} else if at := slices.IndexFunc(d.known, func(f *fact) bool { return same(f.constraint, c) }); at >= 0 {
		return d.known[at]
	} else if c.Relation != polynomial.Zero || !compound(c) {
		polynomial.Abort(errMisfit)
	}
	var parts []*fact
	var factors []poly
	for _, m := range c.Poly {
		a := m.Atoms[0]
		parts = append(parts, d.choose(a, len(a.Args[1]) == 0, d.recall(d.Not(d.literal(a)))))
		factors = append(factors, polynomial.Constant(m.Coefficient))
	}
	return d.combine(parts, factors...)
}

func (d draft) valuesOf(vars []*logic.Var, terms map[*logic.Var]*logic.Term) *polynomial.Reader {
	here := polynomial.Reader{Ring: &d.Ring, Values: d.names}
	at := &polynomial.Reader{Ring: &d.Ring, Values: map[*logic.Var]poly{}}
	for _, v := range vars {
		if t, given := terms[v]; given {
			at.Values[v] = here.Term(t)
		} else {
			at.Values[v] = here.Term(v.Term())
		}
	}
	return at
}

// follow cites the chain, and returns the contradiction with the denial of the goal.
func (d draft) follow(chain Citations) *fact {
	for _, link := range chain {
		t := &trigger{Law: &Law{Sequent: link.Sequent, Lemma: link.Lemma}, vars: link.Vars()}
		at := d.valuesOf(t.vars, link.At)
		var premises []*fact
		for _, claim := range link.Hypotheses.List() {
			premises = append(premises, d.recall(at.Claim(claim)))
		}
		d = d.with(d.cite(t, at, 0, premises))
	}
	denial := d.denial()
	goal := d.recall(d.Not(denial.constraint))
	if goal == nil {
		return denial
	} else if goal.Relation == polynomial.NonNegative {
		return d.plus(denial, number(1), goal)
	}
	return d.plus(denial, number(-1), goal)
}

// Trim returns a proof that Run has just made as a lemma, with only the
// hypotheses that it uses, and the positions of those.
func Trim(s logic.Sequent, proof *certificate.Proof) (lemma *certificate.Lemma, used []int) {
	var citations []*certificate.Step
	seen := map[*certificate.Step]bool{}
	for pending := []*certificate.Step{proof.Root}; len(pending) > 0; {
		step := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; !seen[step] {
			seen[step], pending = true, append(pending, step.Premises...)
			if step.Rule == certificate.Hypothesis {
				citations, used = append(citations, step), append(used, step.Index)
			}
		}
	}
	slices.Sort(used)
	used = slices.Compact(used)
	for _, step := range citations {
		step.Index = slices.Index(used, step.Index)
	}
	lemma = &certificate.Lemma{Sequent: logic.Sequent{Goal: s.Goal}, Proof: proof}
	for _, i := range used {
		lemma.Hypotheses = lemma.Hypotheses.With(s.Hypotheses.At(i))
	}
	return lemma, used
}
