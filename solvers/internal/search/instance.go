package search

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/polynomial"
)

const (
	maxMatchedCalls = 24
	maxBindings     = 64  // of one trigger in one round
	maxInstances    = 120 // in one case
)

// round is one pass over the laws in one case.
type round struct {
	*state
	calls []*atom
	// recent are the calls, and those that have just been unfolded.
	recent []*atom
	// lasting are the calls that no certain split will rewrite. Discovered laws wait for those.
	lasting []*atom
	// novelty is how many new calls an instance may bring in.
	novelty int
	seen    map[*atom]bool
	// doubts are hypotheses that stand in the way of an instance.
	doubts []constraint
}

// instantiate adds instances of the laws, and returns the hypotheses that it
// could not decide.
func (s *state) instantiate(novelty int) []constraint {
	r := &round{state: s, calls: s.calls(), novelty: novelty, seen: map[*atom]bool{}}
	s.unfoldOnce(r.calls)
	if len(s.triggers) > 0 {
		r.recent = slices.Clip(r.calls)
		for _, call := range s.unfolded {
			if current := s.Rebuild(call, s.normal).Atom(); current != nil {
				r.recent = append(r.recent, current)
			}
		}
		r.lasting = slices.DeleteFunc(slices.Clone(r.calls), func(call *atom) bool { return s.walk().within(call, s.passing) != nil })
	}
	for _, t := range s.triggers {
		var bindings []*binding
		r.bind(t, nil, t.patterns, &bindings)
		if t.inductive {
			bindings = append(bindings, r.predecessors(t, nil)...)
		}
		for _, b := range bindings {
			if len(s.tried) < maxInstances {
				r.try(t, b)
			}
		}
	}
	return r.doubts
}

// passing reports whether a certain split will take the atom away.
func (s *state) passing(a *atom) bool {
	if a.Kind != polynomial.Call {
		return a.Kind == polynomial.Monus || conditional(a)
	}
	function := s.Theory.Lookup(a.Func())
	return function != nil && len(function.Group) == 0
}

// bind matches some of the patterns with calls at hand, until no unknown is
// left. An induction hypothesis may leave some: they keep their values.
func (r *round) bind(t *trigger, b *binding, patterns []*atom, bindings *[]*binding) {
	r.Spend(2)
	switch {
	case len(*bindings) >= maxBindings:
	case !slices.ContainsFunc(t.unknowns, func(a *atom) bool { return !r.binds(b, a) }):
		*bindings = append(*bindings, b)
	case len(patterns) == 0:
		if t.inductive && b != nil {
			*bindings = append(append(*bindings, r.complete(t, b)), r.predecessors(t, b)...)
		}
	default:
		if !r.binds(b, patterns[0]) {
			m, calls := matcher{prover: r.prover, normal: r.normal, empty: t.Lemma == nil || r.novelty > 0}, r.recent
			if t.Lemma != nil {
				calls = r.lasting
			}
			for _, call := range calls[:min(len(calls), maxMatchedCalls)] {
				m.call(b, patterns[0], call, func(b *binding) { r.bind(t, b, patterns[1:], bindings) })
			}
		}
		r.bind(t, b, patterns[1:], bindings)
	}
}

func (r *round) complete(t *trigger, b *binding) *binding {
	for _, a := range t.unknowns {
		if !r.binds(b, a) {
			b = &binding{a, r.normal(a.Poly()), b}
		}
	}
	return b
}

// predecessors completes b as plain induction does: one unknown is less by 1.
func (r *round) predecessors(t *trigger, b *binding) []*binding {
	var bindings []*binding
	for _, a := range t.unknowns {
		if value := r.Shift(r.normal(a.Poly()), -1); value.Signed(1) && !r.binds(b, a) {
			bindings = append(bindings, r.complete(t, &binding{a, value, b}))
		}
	}
	return bindings
}

// try adds one instance, if it bears on the case and its premises hold.
func (r *round) try(t *trigger, b *binding) {
	at := r.at(t, b)
	values := []poly{number(int64(t.number))}
	for _, v := range t.vars {
		values = append(values, at.Values[v])
	}
	key := r.Call("", values...).Atom()
	if r.seen[key] || slices.Contains(r.tried, key) {
		return
	}
	r.seen[key] = true
	known, possible := r.completeDivision(t, at)
	if !possible {
		return
	}
	part, falls := r.decrease(t, at)
	if part < 0 || !r.bears(t, at) {
		return
	}
	premises, missing := r.premises(t, at, known)
	switch len(missing) {
	case 0:
		r.add(known...)
		r.inducted = r.inducted || t.inductive
		r.add(r.cite(t, at, part, append(premises, falls...)))
		r.tried = append(r.tried, key)
	case 1: // if the goal fails there, so must this hypothesis
		assumption := r.assume(missing[0], r.level+1)
		premises[slices.Index(premises, nil)] = assumption
		if contradiction := r.contradict(r.cite(t, at, part, append(premises, falls...)), r.level+1); contradiction != nil {
			r.add(r.discharge(assumption, contradiction, r.level+1))
			r.tried = append(r.tried, key)
			return
		}
		fallthrough
	default:
		if r.entail(r.Not(missing[0])) == nil {
			r.doubts = append(r.doubts, missing[0])
		}
	}
}

// bears reports whether an instance says something, and of few new calls.
func (r *round) bears(t *trigger, at *polynomial.Reader) bool {
	var parts []poly
	for i, claim := range append([]logic.Claim{t.Goal}, t.Hypotheses.List()...) {
		c := at.Claim(claim)
		if c.Poly = r.normal(c.Poly); i == 0 && c.True() || i > 0 && c.False() {
			return false
		}
		parts = append(parts, c.Poly)
	}
	novel, w := 0, r.walk()
	for _, part := range parts {
		w.find(part, func(a *atom) bool {
			if applied(a) && r.note(a).defining == nil && !slices.Contains(r.calls, a) {
				novel++
			}
			return false
		})
	}
	return novel <= r.novelty
}

// decrease proves that an induction hypothesis is lower in the measure. It
// returns the part that falls, or -1.
func (r *round) decrease(t *trigger, at *polynomial.Reader) (part int, premises []*fact) {
	if !t.inductive {
		return 0, nil
	}
	for i, term := range r.Measure {
		fall := r.Sub(r.reader.Term(term), at.Term(term))
		if strict := r.entail(nonNegative(r.Shift(fall, -1))); strict != nil {
			return i, append(premises, needed(strict))
		}
		weak := r.entail(nonNegative(fall))
		if weak == nil {
			break
		}
		premises = append(premises, needed(weak))
	}
	return -1, nil
}

// citeAt adds the instance of a law at given values, if its hypotheses hold.
func (s *state) citeAt(law *Law, values map[*logic.Var]poly) (missing []constraint) {
	t, at := &trigger{Law: law, vars: law.Vars()}, &polynomial.Reader{Ring: &s.Ring, Values: values}
	premises, missing := s.premises(t, at, nil)
	if len(missing) == 0 {
		s.add(s.cite(t, at, 0, premises))
	}
	return missing
}

// congruences adds the equality of calls whose arguments the facts make equal.
func (s *state) congruences(m model) {
	calls := s.calls()
	s.Spend(len(calls) * len(calls))
	for i, a := range calls {
		for _, b := range calls[:i] {
			if !alike(a, b) || !slices.EqualFunc(a.Args, b.Args, func(p, q poly) bool { return m.of(p).Equal(m.of(q)) }) {
				continue
			}
			var equalities []*fact
			equal := slices.EqualFunc(a.Args, b.Args, func(p, q poly) bool {
				if p.Equal(q) {
					return true
				}
				equalities = append(equalities, s.entail(zero(s.Sub(p, q))))
				return equalities[len(equalities)-1] != nil
			})
			if equal && s.first(s.Call("=", a.Poly(), b.Poly())) {
				s.add(s.congruence(a, b, equalities))
			}
		}
	}
}

// first reports whether this case meets the key for the first time.
func (s *state) first(key poly) bool {
	if slices.Contains(s.tried, key.Atom()) {
		return false
	}
	s.tried = append(s.tried, key.Atom())
	return true
}
