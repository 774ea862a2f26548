package relevance

import (
	"cmp"
	"maps"
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/polynomial"
)

// Terms gives terms to some of a lemma's variables.
type Terms = map[*logic.Var]*logic.Term

// Match is terms for all the variables of a lemma.
type Match struct {
	Terms Terms
	// Novel counts the calls, quotients, remainders and powers of unknowns that the
	// instance has and the problem lacks. Known counts what they share, comparisons and products too.
	Novel, Known int
}

// Subject is a problem's text, made ready for matching.
type Subject struct {
	parts  []*logic.Term
	has    logic.TermMap[bool]
	atoms  map[*polynomial.Atom]bool // the opaque parts, however they are written
	reader polynomial.Reader
	steps  int
}

// NewSubject returns the subject of a Small sequent. It finds no more matches once it has taken so many steps.
func NewSubject(s logic.Sequent, steps int) *Subject {
	x := &Subject{parts: landmarks(s), atoms: map[*polynomial.Atom]bool{}, reader: polynomial.Reader{Ring: &polynomial.Ring{Fuel: steps}}, steps: steps}
	_ = polynomial.Try(func() {
		for _, part := range x.parts {
			if x.has.Set(part, true); opaque(part) {
				x.atoms[x.reader.Term(part).Atom()] = true
			}
		}
	})
	return x
}

// Steps returns the work of matching so far.
func (x *Subject) Steps() int { return x.steps - x.reader.Ring.Fuel }

func opaque(t *logic.Term) bool {
	return t.Op() == logic.OpCall || t.Op() == logic.OpDiv || t.Op() == logic.OpMod || t.Op() == logic.OpPow
}

// landmarks returns the parts of a sequent by which it can be matched, each once: the goal's, then the newest hypotheses'.
func landmarks(s logic.Sequent) (parts []*logic.Term) {
	var seen logic.TermMap[bool]
	var walker logic.Walker
	for _, claim := range slices.Backward(append(s.Hypotheses.List(), s.Goal)) {
		walker.Walk(claim.Condition(), func(t *logic.Term) {
			compares := t.Op() == logic.OpEqual || t.Op() == logic.OpAtMost || t.Op() == logic.OpBelow
			if _, met := seen.Get(t); !met && (opaque(t) || compares || product(t)) {
				seen.Set(t, true)
				parts = append(parts, t)
			}
		})
	}
	return parts
}

// Matches returns ways to complete the given terms so that parts of the lemma are
// parts of the subject, the closest first. It compares terms as they are
// written, but for the order of the sides of +, * and =.
func (x *Subject) Matches(lemma logic.Sequent, given Terms) []Match {
	const maxSteps, maxMatches = 12_000, 64
	patterns, vars, limit := landmarks(lemma), lemma.Vars(), x.Steps()+maxSteps
	var matches []Match
	var extend func(at Terms, rest []*logic.Term)
	extend = func(at Terms, rest []*logic.Term) {
		switch {
		case x.Steps() > limit || len(matches) == maxMatches:
		case len(at) == len(vars):
			if !slices.ContainsFunc(matches, func(m Match) bool { return maps.EqualFunc(m.Terms, at, logic.Equal) }) {
				matches = append(matches, x.rate(patterns, at))
			}
		case len(rest) > 0:
			for _, part := range x.parts {
				x.match(at, rest[0], part, func(more Terms) {
					if len(more) > len(at) {
						extend(more, rest[1:])
					}
				})
			}
			extend(at, rest[1:])
		}
	}
	_ = polynomial.Try(func() { extend(given, patterns) }) // those found so far will do
	slices.SortStableFunc(matches, func(a, b Match) int { return cmp.Or(cmp.Compare(a.Novel, b.Novel), cmp.Compare(b.Known, a.Known)) })
	return matches
}

// rate compares an instance of a lemma with the subject.
func (x *Subject) rate(patterns []*logic.Term, at Terms) Match {
	var substitution logic.Substitution
	for v, t := range at {
		substitution.Bind(v, t)
	}
	m := Match{Terms: at}
	for _, pattern := range patterns {
		x.reader.Ring.Spend(pattern.Size())
		instance := substitution.Term(pattern)
		if _, known := x.has.Get(instance); known {
			m.Known++
		} else if !opaque(pattern) || instance.Closed() {
			continue
		} else if atom := x.reader.Term(instance).Atom(); x.atoms[atom] {
			m.Known++
		} else if atom != nil {
			m.Novel++
		}
	}
	return m
}

// match yields the extensions of at under which the pattern is t.
func (x *Subject) match(at Terms, pattern, t *logic.Term, yield func(Terms)) {
	x.reader.Ring.Spend(2)
	base, offset := shifted(pattern)
	switch v := pattern.Var(); {
	case v != nil && at[v] == nil:
		more := Terms{v: t}
		maps.Copy(more, at)
		yield(more)
	case v != nil || pattern.Closed() || pattern.Large():
		if want := cmp.Or(at[v], pattern); logic.Equal(want, t) || v != nil && t.Var() == nil && x.reader.Term(want).Equal(x.reader.Term(t)) {
			yield(at)
		}
	case base != pattern:
		if rest, has := shifted(t); has.Equal(offset) {
			x.match(at, base, rest, yield)
		} else if has.Cmp(offset) > 0 {
			x.match(at, base, logic.SuccN(rest, has.Sub(offset)), yield)
		}
	case pattern.Op() == logic.OpAdd && t.Op() == logic.OpSucc:
		x.match(at, pattern, logic.Add(t.Left(), logic.Num(t.Num())), yield)
	case pattern.Op() == t.Op() && (t.Op() != logic.OpCall || pattern.Func() == t.Func()):
		patterns, parts := slices.Collect(pattern.Parts), slices.Collect(t.Parts)
		x.matchAll(at, patterns, parts, yield)
		if op := t.Op(); op == logic.OpAdd || op == logic.OpMul || op == logic.OpEqual {
			x.matchAll(at, patterns, []*logic.Term{parts[1], parts[0]}, yield)
		}
	}
}

func (x *Subject) matchAll(at Terms, patterns, parts []*logic.Term, yield func(Terms)) {
	if len(patterns) == 0 {
		yield(at)
		return
	}
	x.match(at, patterns[0], parts[0], func(more Terms) { x.matchAll(more, patterns[1:], parts[1:], yield) })
}

// shifted returns t as a term plus a numeral.
func shifted(t *logic.Term) (*logic.Term, logic.Int) {
	switch {
	case t.Op() == logic.OpNum:
		return logic.Zero(), t.Num()
	case t.Op() == logic.OpSucc:
		return t.Left(), t.Num()
	case t.Op() == logic.OpAdd && t.Right().Op() == logic.OpNum:
		return t.Left(), t.Right().Num()
	}
	return t, logic.Int{}
}
