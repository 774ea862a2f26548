package search

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/logic/polynomial"
)

// Law is a proved sequent, and how to use it.
type Law struct {
	logic.Sequent
	// Lemma is its proof. Without one it is the user's lemma of this Index.
	Lemma *certificate.Lemma
	Index int
	Use   Use
	// Head is the call that a law is about, for any Use but Match.
	Head     *logic.Term
	Division *Division
	// Also is a second law without hypotheses, which a law that defines Head brings with it.
	Also *Law
	// Depth is that of the proof with its lemmas, where laws rest on each other without bound.
	Depth int
	// At, if it is given, is an instance to add from the start.
	At map[*logic.Var]*logic.Term
}

// Use is a way to use a law.
type Use uint8

// The uses.
const (
	Match    Use = iota // add the instances that speak of calls at hand
	Replace             // rewrite Head to the right side, rather than unfold it
	Simplify            // rewrite Head to the right side, where it does not unfold
	Define              // add the instance for Head, which says all there is to say
)

// Division says that two variables of a law are not matched but computed. The
// law's hypotheses include the division's.
type Division struct {
	Dividend, Divisor   *logic.Term
	Quotient, Remainder *logic.Var
}

// Hypotheses returns the two claims that make Quotient and Remainder what they are.
func (d *Division) Hypotheses() *logic.Facts {
	q, r := d.Quotient.Term(), d.Remainder.Term()
	return logic.FactsOf(logic.Relate(d.Dividend, logic.RelEqual, logic.Add(logic.Mul(d.Divisor, q), r)), logic.Relate(r, logic.RelBelow, d.Divisor))
}

// trigger is a law made ready for matching in one ring.
type trigger struct {
	*Law
	vars []*logic.Var
	// values give vars in terms of the unknowns of the patterns.
	values   []poly
	unknowns []*atom
	patterns []*atom
	// inductive says that the law is the sequent being proved.
	inductive bool
	number    int
}

// prepare indexes a law. One that is matched gets up to three triggers: as it is
// written, unfolded, and with its hypotheses solved.
func (p *prover) prepare(law *Law, inductive bool) {
	vars := law.Vars()
	if law.Use != Match {
		t := p.trigger(law, vars, &state{prover: p}, []poly{p.reader.Term(law.Head)})
		p.heads[law.Head.Func()] = append(p.heads[law.Head.Func()], t)
		return
	}
	var written []poly
	for _, claim := range append(law.Hypotheses.List(), law.Goal) {
		written = append(written, p.reader.Term(claim.Left), p.reader.Term(claim.Right))
	}
	plain, solved := &state{prover: p}, &state{prover: p}
	variants := []*trigger{p.trigger(law, vars, plain, written)}
	if law.Division == nil {
		for _, claim := range law.Hypotheses.List() {
			if c := p.reader.Claim(claim); p.walk().find(c.Poly, func(a *atom) bool { return !free(a) }) == nil {
				solved.add(&fact{constraint: c})
			}
		}
		solved.saturate()
		for _, s := range [...]*state{plain, solved} {
			variants = append(variants, p.trigger(law, vars, s, s.normals(written)))
		}
	}
	number := len(p.triggers)
	for i, t := range variants {
		if len(t.patterns) > 0 && (i == 0 || !slices.Equal(t.patterns, variants[i-1].patterns)) {
			t.inductive, t.number = inductive, number
			p.triggers = append(p.triggers, t)
		}
	}
}

func (s *state) normals(parts []poly) []poly {
	normal := make([]poly, len(parts))
	for i, q := range parts {
		normal[i] = s.normal(q)
	}
	return normal
}

func (p *prover) trigger(law *Law, vars []*logic.Var, s *state, parts []poly) *trigger {
	const maxPatterns = 8
	t := &trigger{Law: law, vars: vars}
	for _, v := range vars {
		value := p.Var(v)
		if d := law.Division; d != nil && (v == d.Quotient || v == d.Remainder) {
			value = nil
		}
		t.values = append(t.values, s.normal(value))
	}
	w := p.walk()
	for _, value := range t.values {
		t.unknowns = w.collect(t.unknowns, value)
	}
	for _, part := range parts {
		t.patterns = w.collect(t.patterns, part)
	}
	t.patterns = slices.DeleteFunc(t.patterns, func(a *atom) bool { return !applied(a) })
	if law.Use == Match {
		slices.SortStableFunc(t.patterns, func(a, b *atom) int { return intricacy(a) - intricacy(b) })
	}
	t.patterns = t.patterns[:min(len(t.patterns), maxPatterns)]
	return t
}

// intricacy is 0 for a call whose arguments each match in one way.
func intricacy(call *atom) int {
	count := 0
	for _, arg := range call.Args {
		if rest, _ := arg.Split(); len(rest) > 1 || rest.Degree() > 1 || len(rest) == 1 && !free(rest[0].Atoms[0]) {
			count++
		}
	}
	return count
}

// at returns the values of the law's variables under b.
func (p *prover) at(t *trigger, b *binding) *polynomial.Reader {
	at := &polynomial.Reader{Ring: &p.Ring, Values: make(map[*logic.Var]poly, len(t.vars))}
	p.Spend(8)
	for i, v := range t.vars {
		at.Values[v] = p.apply(b, t.values[i])
	}
	return at
}

// cite returns the goal of a law at the values, given the premises that it needs.
func (p *prover) cite(t *trigger, at *polynomial.Reader, part int, premises []*fact) *fact {
	step := certificate.Step{Rule: certificate.Cite, Lemma: t.Lemma, Index: t.Index}
	if t.inductive {
		step = certificate.Step{Rule: certificate.Induct, Index: part}
	}
	for _, v := range t.vars {
		step.Polys = append(step.Polys, at.Values[v])
	}
	return p.derive(at.Claim(t.Goal), step, premises...)
}

// matchHead returns the values at which the law is about the call, or nil.
func (p *prover) matchHead(t *trigger, call *atom) (at *polynomial.Reader) {
	m := matcher{prover: p, normal: func(q poly) poly { return q }, proper: true}
	m.call(nil, t.patterns[0], call, func(b *binding) {
		if at == nil {
			at = p.at(t, b)
		}
	})
	return at
}

func (p *prover) rewriteByLaw(call *atom, use Use) *fact {
	for _, t := range p.heads[call.Func()] {
		if t.Use != use {
			continue
		}
		if at := p.matchHead(t, call); at != nil && at.Term(t.Head).Atom() == call && !p.contains(at.Term(t.Goal.Right), call) {
			return p.cite(t, at, 0, nil)
		}
	}
	return nil
}

func (p *prover) definingLaw(call *atom) *trigger {
	for _, t := range p.heads[call.Func()] {
		if t.Use == Define && p.matchHead(t, call) != nil && (t.Division == nil || len(p.divisor(t, call)) > 0) {
			return t
		}
	}
	return nil
}

func (p *prover) divisor(t *trigger, call *atom) poly {
	return p.matchHead(t, call).Term(t.Division.Divisor)
}

// define trades one innermost call for a name and what its law says of it.
func (s *state) define() bool {
	open := func(a *atom) bool { return s.study(a).defining != nil && s.ruleFor(a) == nil }
	if len(s.heads) == 0 {
		return false
	}
	for _, call := range slices.Backward(s.atoms()) {
		if !open(call) || s.walk().within(call, func(a *atom) bool { return open(a) || a.Kind == polynomial.Monus }) != nil {
			continue
		}
		t := s.note(call).defining
		at := s.matchHead(t, call)
		known, possible := s.completeDivision(t, at)
		if !possible {
			continue
		}
		if premises, missing := s.premises(t, at, known); len(missing) == 0 {
			named, equation := s.name(call.Poly(), nil)
			s.queue = append(s.queue, rule{equation, call, true}, rule{fact: s.cite(t, at, 0, premises), atom: named})
			if s.add(known...); t.Also != nil {
				s.add(s.cite(&trigger{Law: t.Also, vars: t.Also.Vars()}, at, 0, nil))
			}
			return true
		}
	}
	return false
}

// completeDivision sets the quotient and remainder of a law that has them, and
// returns the facts about those that it had to make up.
func (s *state) completeDivision(t *trigger, at *polynomial.Reader) (facts []*fact, possible bool) {
	if t.Division == nil {
		return nil, true
	}
	divisor := at.Term(t.Division.Divisor)
	positive := s.entail(nonNegative(s.Shift(divisor, -1)))
	if positive == nil || len(divisor) == 0 {
		return nil, false
	}
	quotient, remainder := s.takeMultiples(at.Term(t.Division.Dividend), divisor)
	if len(s.Shift(divisor, -1)) > 0 && s.entail(s.Not(nonNegative(s.Sub(remainder, divisor)))) == nil {
		var more poly
		dividend := remainder
		more, remainder, facts = s.divide(dividend, divisor, positive)
		s.bounded = append(s.bounded, residue{remainder, divisor, dividend, more})
		quotient = s.Add(quotient, more)
	}
	at.Values[t.Division.Quotient], at.Values[t.Division.Remainder] = quotient, remainder
	return facts, true
}

// premises proves the law's hypotheses at the values. It leaves nil, and lists
// as missing, each that it cannot prove.
func (s *state) premises(t *trigger, at *polynomial.Reader, known []*fact) (premises []*fact, missing []constraint) {
	for _, claim := range t.Hypotheses.List() {
		want := at.Claim(claim)
		if want.True() {
			continue
		}
		var proof *fact
		if i := slices.IndexFunc(known, func(f *fact) bool { return same(f.constraint, want) }); i >= 0 {
			proof = known[i]
		} else if proof = s.entail(want); proof == nil {
			missing = append(missing, want)
		}
		premises = append(premises, proof)
	}
	return premises, missing
}
