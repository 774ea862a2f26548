package dispatch

import (
	"encoding/binary"
	"fmt"
	"unique"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers"
)

// Two obligations are identical if their hypotheses, goals, advice, definitions
// and given lemmas are spelt alike. Spellings are compared whole, never by a hash,
// since one result then stands for both.

// knowledge is the definitions and the lemmas that a problem may use.
type knowledge struct {
	lemmas   []*logic.Lemma
	identity unique.Handle[history]
}

// history is the spelling of a theory, or of one more lemma.
type history struct {
	older    unique.Handle[history]
	spelling string
}

func newKnowledge(theory *logic.Theory) knowledge {
	var s speller
	for _, f := range theory.Functions() {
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
	return knowledge{identity: unique.Make(history{spelling: string(s.bytes)})}
}

func (k knowledge) with(lemma *logic.Lemma) knowledge {
	var s speller
	s.text(fmt.Sprintf("%t %s", lemma.Imported, lemma.Name))
	s.sequent(lemma.Sequent)
	return knowledge{append(k.lemmas, lemma), unique.Make(history{k.identity, string(s.bytes)})}
}

// identity is equal for identical obligations.
type identity struct {
	known    unique.Handle[history]
	spelling string
	// facts stands for hypotheses too many to spell for each obligation.
	facts *logic.Facts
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
		return identity{known.identity, string(s.bytes), nil}, s.variables
	}
	// The same list has the very same variables, so the goal and the advice must too. The cache
	// keeps them alive, and with that their addresses.
	s.claim(sequent.Goal)
	for _, v := range s.variables {
		s.text(fmt.Sprintf("%p", v))
	}
	return identity{known.identity, string(s.bytes), sequent.Hypotheses}, nil
}

// speller writes terms so that no two different ones read alike. Variables and
// large terms are numbered as they are met.
type speller struct {
	bytes     []byte
	variables []*logic.Var
	numbers   map[*logic.Term]int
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
		s.text(t.Func().Name)
		s.number(t.Func().Arity)
	default:
	}
	for part := range t.Parts {
		s.term(part)
	}
}
