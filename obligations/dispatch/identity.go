package dispatch

import (
	"encoding/binary"
	"fmt"
	"sync"
	"time"
	"unique"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers"
)

// Two obligations are identical if their hypotheses, goals, advice and given lemmas are
// spelt alike, and so are the definitions that those call, directly or not. Spellings
// are compared whole, never by a hash, since one result then stands for both.

// knowledge is the lemmas that a problem may use, and the panel that has been given no others.
type knowledge struct {
	*meanings
	panel   *Panel
	timeout time.Duration
	lemmas  []*logic.Lemma
	// indices are those of the lemmas among the obligations.
	indices  []int
	identity unique.Handle[history]
}

// history is one more spelling, or the definition of one more function.
type history struct {
	older, definition unique.Handle[history]
	spelling          string
}

func newKnowledge(m *meanings, panel *Panel, timeout time.Duration) knowledge {
	var s speller
	s.text(timeout.String())
	for _, member := range panel.members {
		s.text(member.Name())
	}
	return knowledge{meanings: m, panel: panel, timeout: timeout, identity: unique.Make(history{spelling: string(s.bytes)})}
}

func (k knowledge) with(index int, lemma *logic.Lemma) knowledge {
	var s speller
	s.text(fmt.Sprintf("%t %s", lemma.Imported, lemma.Name))
	s.sequent(lemma.Sequent)
	k.lemmas, k.indices = append(k.lemmas, lemma), append(k.indices, index)
	k.identity = k.define(unique.Make(history{older: k.identity, spelling: string(s.bytes)}), s.functions)
	return k
}

// meanings spells each definition of a theory once. It is safe for concurrent use.
type meanings struct {
	theory *logic.Theory
	mutex  sync.Mutex
	spelt  map[*logic.Function]unique.Handle[history]
}

// define adds to h the definition of each function, or that it has none.
func (m *meanings) define(h unique.Handle[history], functions []logic.Func) unique.Handle[history] {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	return m.extend(h, functions)
}

func (m *meanings) extend(h unique.Handle[history], functions []logic.Func) unique.Handle[history] {
	for _, f := range functions {
		h = unique.Make(history{older: h, definition: m.meaning(m.theory.Lookup(f))})
	}
	return h
}

// meaning is one for all the functions that call each other.
func (m *meanings) meaning(f *logic.Function) (h unique.Handle[history]) {
	if known, met := m.spelt[f]; met || f == nil {
		return known
	}
	group := f.Group
	if len(group) == 0 {
		group = []*logic.Function{f}
	}
	var s speller
	for _, member := range group {
		m.spelt[member] = h // a call within the group adds nothing
		s.definition(member)
	}
	h = m.extend(unique.Make(history{spelling: string(s.bytes)}), s.functions)
	for _, member := range group {
		m.spelt[member] = h
	}
	return h
}

// identity is equal for identical obligations.
type identity struct {
	known    unique.Handle[history]
	spelling string
	// facts stands for hypotheses too many to spell for each obligation, and theory for what they call.
	facts  *logic.Facts
	theory *logic.Theory
}

const speltHypotheses = 64

// identify also returns the variables that differ between identical obligations,
// in an order that makes them correspond.
func identify(problem solvers.Problem, known knowledge) (identity, []*logic.Var) {
	var s speller
	s.advice(problem)
	sequent := problem.Sequent
	if sequent.Hypotheses.Len() <= speltHypotheses {
		s.sequent(sequent)
		return identity{known.define(known.identity, s.functions), string(s.bytes), nil, nil}, s.variables
	}
	// The same list has the very same variables, so the goal and the advice must too. The cache
	// keeps them alive, and with that their addresses.
	s.claim(sequent.Goal)
	for _, v := range s.variables {
		s.text(fmt.Sprintf("%p", v))
	}
	return identity{known.identity, string(s.bytes), sequent.Hypotheses, known.theory}, nil
}

// speller writes terms so that no two different ones read alike. Variables and
// large terms are numbered as they are met.
type speller struct {
	bytes     []byte
	variables []*logic.Var
	numbers   map[*logic.Term]int
	// functions are those that are called, each once.
	functions []logic.Func
	called    map[logic.Func]bool
}

// metBefore marks a term that is given by its number. It is no logic.Op.
const metBefore = 255

func (s *speller) number(n int) { s.bytes = binary.AppendUvarint(s.bytes, uint64(n)) }

func (s *speller) text(text string) {
	s.number(len(text))
	s.bytes = append(s.bytes, text...)
}

func (s *speller) sequent(sequent logic.Sequent) {
	s.claim(sequent.Goal)
	for list := sequent.Hypotheses; list != nil; list = list.Older() {
		s.claim(list.Newest())
	}
}

func (s *speller) definition(f *logic.Function) {
	s.text(f.Name)
	s.number(f.Func().Arity)
	s.number(len(f.Clauses))
	for _, clause := range f.Clauses {
		for _, pattern := range clause.Patterns {
			s.term(pattern.Term())
		}
		s.term(clause.Body)
	}
}

func (s *speller) call(f logic.Func) {
	s.text(f.Name)
	s.number(f.Arity)
	if s.called == nil {
		s.called = map[logic.Func]bool{}
	}
	if !s.called[f] {
		s.called[f], s.functions = true, append(s.functions, f)
	}
}

func (s *speller) advice(problem solvers.Problem) {
	terms := func(list []*logic.Term) {
		s.number(len(list))
		for _, t := range list {
			s.term(t)
		}
	}
	terms(problem.Advice.Measure)
	s.number(len(problem.Advice.Hints))
	for _, hint := range problem.Advice.Hints {
		s.text(hint.Lemma)
		s.text(fmt.Sprintf("%t %q", hint.Lemma == problem.Name, hint.Names))
		terms(hint.Terms)
	}
}

func (s *speller) claim(c logic.Claim) {
	_, relation, _ := c.Written()
	s.number(int(relation))
	s.term(c.Left)
	s.term(c.Right)
}

func (s *speller) term(t *logic.Term) {
	if t.Large() || t.Op() == logic.OpVar {
		if n, met := s.numbers[t]; met {
			s.number(metBefore)
			s.number(n)
			return
		}
		if s.numbers == nil {
			s.numbers = map[*logic.Term]int{}
		}
		s.numbers[t] = len(s.numbers)
	}
	s.number(int(t.Op()))
	switch t.Op() {
	case logic.OpNum, logic.OpSucc:
		s.text(t.Num().String())
	case logic.OpVar:
		s.text(t.Var().Name())
		s.variables = append(s.variables, t.Var())
	case logic.OpCall:
		s.call(t.Func())
	default:
	}
	for part := range t.Parts {
		s.term(part)
	}
}
