package encode

import (
	"slices"
	"sync"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/internal/subterm"
)

const (
	// lemmasPerKey is how many of the newest lemmas are tried for a head or a shape.
	lemmasPerKey     = 24
	triggersPerLemma = 16
	mostRelevant     = 100
	triesPerInstance = 50
)

// isTrigger reports whether a lemma may tell a solver something about t.
// Linear arithmetic it decides alone.
func isTrigger(t *logic.Term) bool {
	switch t.Op() {
	case logic.OpMul:
		return !t.Left().Closed() && !t.Right().Closed()
	case logic.OpDiv, logic.OpMod:
		return !t.Right().Closed()
	default:
		return t.Op() == logic.OpCall || t.Op() == logic.OpPow
	}
}

// symbol is an operator, or the function of a call.
type symbol struct {
	op logic.Op
	logic.Func
}

func head(t *logic.Term) symbol {
	if t.Op() == logic.OpCall {
		return symbol{logic.OpCall, t.Func()}
	}
	return symbol{op: t.Op()}
}

// shapes returns keys for a trigger: first one that tells which of its leading
// arguments are closed terms or calls, then those of more general triggers.
func shapes(trigger *logic.Term) []*logic.Term {
	const toldApart = 3
	args := slices.Collect(trigger.Parts)
	keys := []*logic.Term{logic.Call(head(trigger).Name, logic.Num(logic.NewInt(int64(trigger.Op()))))}
	for _, arg := range args[:min(len(args), toldApart)] {
		if !arg.Closed() && arg.Op() == logic.OpCall {
			arg = logic.Call(arg.Func().Name)
		}
		var longer []*logic.Term
		for _, key := range keys {
			if arg.Closed() {
				longer = append(longer, logic.Add(key, arg))
			}
			longer = append(longer, logic.Pred(key))
		}
		keys = longer
	}
	return keys
}

// rule is a lemma made ready for matching.
type rule struct {
	*logic.Lemma
	position int
	vars     []*logic.Var
	triggers []*logic.Term
}

// lemmaIndex finds the lemmas that bear on a term without a look at the rest.
// It grows with the longest list of lemmas seen, of which all others are prefixes.
type lemmaIndex struct {
	mutex   sync.RWMutex
	count   int
	byHead  map[symbol][]*rule
	byShape logic.TermMap[[]*rule]
}

func (x *lemmaIndex) extend(lemmas []*logic.Lemma) {
	x.mutex.Lock()
	defer x.mutex.Unlock()
	if x.byHead == nil {
		x.byHead = map[symbol][]*rule{}
	}
	for ; x.count < len(lemmas); x.count++ {
		r := newRule(lemmas[x.count], x.count)
		for _, trigger := range r.triggers {
			x.byHead[head(trigger)] = appendOnce(x.byHead[head(trigger)], r)
			key := shapes(trigger)[0]
			alike, _ := x.byShape.Get(key)
			x.byShape.Set(key, appendOnce(alike, r))
		}
	}
}

func appendOnce(rules []*rule, r *rule) []*rule {
	if len(rules) > 0 && rules[len(rules)-1] == r {
		return rules
	}
	return append(rules, r)
}

func newRule(lemma *logic.Lemma, position int) *rule {
	r := &rule{Lemma: lemma, position: position, vars: lemma.Vars()}
	lemma.Walk(func(t *logic.Term) {
		if isTrigger(t) && len(r.triggers) < triggersPerLemma &&
			!slices.ContainsFunc(r.triggers, func(u *logic.Term) bool { return logic.Equal(t, u) }) {
			r.triggers = append(r.triggers, t)
		}
	})
	return r
}

// about returns the rules before a position that may match t, the likeliest first.
func (x *lemmaIndex) about(t *logic.Term, before int) []*rule {
	if before == 0 {
		return nil
	}
	x.mutex.RLock()
	defer x.mutex.RUnlock()
	var lists [][]*rule
	for _, key := range shapes(t) {
		alike, _ := x.byShape.Get(key)
		lists = append(lists, alike)
	}
	var found []*rule
	for _, rules := range append(lists, x.byHead[head(t)]) {
		end, _ := slices.BinarySearchFunc(rules, before, func(r *rule, position int) int { return r.position - position })
		for _, r := range slices.Backward(rules[max(0, end-lemmasPerKey):end]) {
			if !slices.Contains(found, r) {
				found = append(found, r)
			}
		}
	}
	return found
}

// matcher makes the instances of lemmas for one query. Any terms make a true
// instance, so it may match as loosely as it likes.
type matcher struct {
	index  *lemmaIndex
	proved []*logic.Lemma
	vars   []*logic.Var

	known    map[symbol][]*logic.Term
	made     logic.TermMap[bool]
	found    []logic.Sequent
	relevant []*logic.Lemma

	room, tries int
}

func (x *lemmaIndex) matcher(problem solvers.Problem, vars []*logic.Var, room int) matcher {
	x.extend(problem.Lemmas)
	return matcher{
		index: x, proved: problem.Lemmas, vars: vars,
		known: map[symbol][]*logic.Term{},
		room:  room, tries: room * triesPerInstance,
	}
}

// rules returns the rules that may match t, and notes them as relevant.
func (m *matcher) rules(t *logic.Term) []*rule {
	// The index is shared, and soundness should not rest on how others filled it.
	rules := slices.DeleteFunc(m.index.about(t, len(m.proved)), func(r *rule) bool { return r.Lemma != m.proved[r.position] })
	for _, r := range rules {
		if len(m.relevant) < mostRelevant && !slices.Contains(m.relevant, r.Lemma) {
			m.relevant = append(m.relevant, r.Lemma)
		}
	}
	return rules
}

// instances returns the new instances in which a trigger is t.
func (m *matcher) instances(t *logic.Term) []logic.Sequent {
	m.found = nil
	m.known[head(t)] = append(m.known[head(t)], t)
	for _, r := range m.rules(t) {
		for _, trigger := range r.triggers {
			m.try(r, make([]*logic.Term, len(r.vars)), trigger, t)
		}
	}
	return m.found
}

// hinted returns the instances that a hint asks for. One that names the lemma being proved gets none.
func (m *matcher) hinted(hint logic.Hint) []logic.Sequent {
	m.found = nil
	if position := slices.IndexFunc(m.proved, func(l *logic.Lemma) bool { return l.Name == hint.Lemma }); position >= 0 {
		r := newRule(m.proved[position], position)
		terms := make([]*logic.Term, len(r.vars))
		for i, v := range r.vars {
			if given := slices.Index(hint.Names, v.Name()); given >= 0 {
				terms[i] = hint.Terms[given]
			}
		}
		m.complete(r, terms)
	}
	return m.found
}

// allow makes room for at least so many more instances.
func (m *matcher) allow(room int) {
	m.room, m.tries = max(m.room, room), max(m.tries, room*triesPerInstance)
}

func (m *matcher) spent() bool { return m.room <= 0 || m.tries <= 0 }

func (m *matcher) try(r *rule, terms []*logic.Term, pattern, t *logic.Term) {
	if m.tries--; m.spent() {
		return
	}
	if terms = slices.Clone(terms); r.match(terms, pattern, t) {
		m.complete(r, terms)
	}
}

// complete finds terms for the variables that have none: by the other
// triggers, and for one that stands in no trigger among the problem's variables.
func (m *matcher) complete(r *rule, terms []*logic.Term) {
	open := slices.Index(terms, nil)
	if open < 0 {
		m.instantiate(r, terms)
		return
	}
	triggered := false
	for _, trigger := range r.triggers {
		if mentions(trigger, r.vars[open]) {
			triggered = true
			for known := m.known[head(trigger)]; len(known) > 0 && !m.spent(); known = known[1:] {
				m.try(r, terms, trigger, known[0])
			}
		}
	}
	for vars := m.vars; !triggered && len(vars) > 0 && !m.spent(); vars = vars[1:] {
		m.try(r, terms, r.vars[open].Term(), vars[0].Term())
	}
}

func mentions(t *logic.Term, v *logic.Var) bool { return !t.Large() && subterm.HasVar(t, v) }

func (m *matcher) instantiate(r *rule, terms []*logic.Term) {
	key := logic.Add(logic.Num(logic.NewInt(int64(r.position))), logic.Call("", terms...))
	if _, made := m.made.Get(key); made {
		return
	}
	m.made.Set(key, true)
	m.room--
	var bindings logic.Substitution
	bindings.BindAll(r.vars, terms)
	instance := logic.Sequent{Goal: bindings.Claim(r.Goal)}
	for _, hypothesis := range r.Hypotheses.List() {
		instance.Hypotheses = instance.Hypotheses.With(bindings.Claim(hypothesis))
	}
	m.found = append(m.found, instance)
}

// match extends the terms of the rule's variables so that the pattern is t.
func (r *rule) match(terms []*logic.Term, pattern, t *logic.Term) bool {
	switch {
	case pattern.Closed() || pattern.Large():
		return logic.Equal(pattern, t)
	case pattern.Op() == logic.OpVar:
		i := slices.Index(r.vars, pattern.Var())
		if terms[i] == nil {
			terms[i] = t
		}
		return logic.Equal(terms[i], t)
	}
	if want, have := shift(pattern), shift(t); want.offset.Sign() > 0 {
		return have.offset.Cmp(want.offset) >= 0 && r.match(terms, want.base, have.monus(want.offset))
	}
	if pattern.Op() == logic.OpAdd && t.Op() == logic.OpSucc {
		t = logic.Add(t.Left(), logic.Num(t.Num()))
	}
	return head(pattern) == head(t) &&
		slices.EqualFunc(slices.Collect(pattern.Parts), slices.Collect(t.Parts), func(p, u *logic.Term) bool { return r.match(terms, p, u) })
}
