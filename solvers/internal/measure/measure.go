// Package measure looks for a measure by which a recursive group terminates.
// It tests candidates on values, and has the survivors proved. It counts its
// steps, and package descent checks what it finds.
package measure

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/logic/descent"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/internal/counterexample"
	"github.com/loopw/loopw/solvers/internal/search"
)

const (
	// testBudget is the steps of evaluation for one group, and testSteps those for one sequent.
	testBudget, testSteps = 4_000_000, 1_500
	// proofBudget is the steps of the prover after which no other candidate is begun.
	proofBudget = 10_000_000
	// maxParts bounds a guessed measure, apart from the ranks of a mutual recursion.
	maxParts = 3
)

type seeker struct {
	descent.Group
	solve func(solvers.Problem) solvers.Answer
	// unknowns stand for the values of nested calls in tests.
	unknowns logic.TermMap[*logic.Term]
	// points hold, for each call, the values at which some candidate has failed.
	points         [][]logic.Valuation
	tested, proved int // steps
	// nearest is the failure to report.
	nearest *failure
}

// Find returns an argument for the group, from the answers that solve gives over its Known theory.
func Find(group descent.Group, solve func(solvers.Problem) solvers.Answer) (descent.Argument, *logic.DefinitionError) {
	s := &seeker{Group: group, solve: solve, points: make([][]logic.Valuation, len(group.Calls))}
	var doubtful []candidate
	for c := range s.plausible {
		if proofs := s.prove(c, true); proofs != nil {
			return descent.Argument{Measures: c, Proofs: proofs}, nil
		}
		if doubtful = append(doubtful, c); s.proved > proofBudget/2 {
			break
		}
	}
	for _, c := range doubtful {
		if s.proved > proofBudget {
			break
		}
		if proofs := s.prove(c, false); proofs != nil {
			return descent.Argument{Measures: c, Proofs: proofs}, nil
		}
	}
	return descent.Argument{}, s.refusal()
}

// plausible yields the candidates that fall in all tests, the shorter first.
func (s *seeker) plausible(yield func(candidate) bool) {
	choices := choices(s.Group)
	guessed := !slices.ContainsFunc(s.Functions, func(f *logic.Function) bool { return f.Decreases != nil })
	for prefixes, parts := []candidate{nil}, 1; parts == 1 || guessed && parts <= maxParts; parts++ {
		var next []candidate
		for _, prefix := range prefixes {
			for _, choice := range choices {
				if s.tested > testBudget {
					return
				}
				c := prefix.then(choice)
				if whole := s.complete(c, parts == 1); whole != nil && !yield(whole) {
					return
				} else if whole == nil && guessed && parts < maxParts && s.begins(c, prefix) {
					next = append(next, c)
				}
			}
		}
		prefixes = next
	}
}

// complete returns c if it falls in all tests. In a mutual recursion it may stand
// still at some calls, and then gains the functions' ranks. Otherwise the result is nil.
func (s *seeker) complete(c candidate, report bool) candidate {
	var stuck []descent.Call
	var first *failure
	for i, call := range s.Calls {
		values := s.refute(i, call.Falls(c[call.Caller], c[call.Callee]))
		if values == nil {
			continue
		}
		if stuck = append(stuck, call); first == nil || call.Caller == call.Callee {
			first = &failure{measure: c, call: call, values: values, passed: i}
		}
		if call.Caller == call.Callee {
			break
		}
	}
	if first == nil {
		return c
	}
	if ranks := ranks(s.Functions, stuck); ranks != nil && s.neverRises(c) {
		return c.then(ranks)
	}
	if report {
		s.note(first)
	}
	// A test takes two nested calls for unrelated, where a proof may see them equal.
	if report && len(s.Functions) == 1 && first.call.Caller.Decreases != nil {
		return c
	}
	return nil
}

func (s *seeker) neverRises(c candidate) bool {
	one, zero := logic.Succ(logic.Zero()), logic.Zero()
	for i, call := range s.Calls {
		if s.refute(i, call.Falls(append(slices.Clip(c[call.Caller]), one), append(slices.Clip(c[call.Callee]), zero))) != nil {
			return false
		}
	}
	return true
}

// begins reports whether c may be the beginning of a measure, and a better one than its prefix.
func (s *seeker) begins(c, prefix candidate) bool {
	if !s.neverRises(c) {
		return false
	}
	for i, call := range s.Calls {
		// Look for values at which c falls and its prefix does not.
		falls := call.Falls(c[call.Caller], c[call.Callee])
		gains := logic.Sequent{Hypotheses: falls.Hypotheses.With(falls.Goal), Goal: logic.Falsehood()}
		if prefix != nil {
			gains.Goal = call.Falls(prefix[call.Caller], prefix[call.Callee]).Goal
		}
		if s.refute(i, gains) != nil {
			return true
		}
	}
	return false
}

// refute returns values at which a sequent about call number i fails, or nil.
func (s *seeker) refute(i int, sequent logic.Sequent) logic.Valuation {
	const maxPoints = 24
	finder := counterexample.New(s.Known, s.abstract(sequent), testSteps/4)
	defer func() { s.tested += finder.Steps }()
	if at := slices.IndexFunc(s.points[i], finder.Refutes); at >= 0 {
		return s.points[i][at]
	}
	values := finder.Enumerate(testSteps, testSteps)
	if values == nil {
		values = finder.Repair(nil, testSteps)
	}
	if values != nil && len(s.points[i]) < maxPoints {
		s.points[i] = append(s.points[i], values)
	}
	return values
}

// abstract puts a variable for each call of the group, of which nothing is known.
func (s *seeker) abstract(sequent logic.Sequent) logic.Sequent {
	done := map[*logic.Term]*logic.Term{}
	var term func(*logic.Term) *logic.Term
	term = func(t *logic.Term) *logic.Term {
		if t.Op() == logic.OpCall && s.Known.Lookup(t.Func()) == nil {
			unknown, known := s.unknowns.Get(t)
			if !known {
				unknown = logic.NewVar(t.String(), logic.Span{}).Term()
				s.unknowns.Set(t, unknown)
			}
			return unknown
		}
		if done[t] == nil {
			done[t] = t.Map(term)
		}
		return done[t]
	}
	return search.MapTerms(sequent, term)
}

// prove returns a certificate for each call, or nil.
func (s *seeker) prove(c candidate, cheaply bool) []*certificate.Proof {
	proofs := make([]*certificate.Proof, len(s.Calls))
	for i, call := range s.Calls {
		answer := s.solve(solvers.Problem{Sequent: call.Falls(c[call.Caller], c[call.Callee]), Brief: cheaply})
		if s.proved += answer.Steps; answer.Outcome != solvers.Proved {
			if !cheaply || s.nearest == nil {
				s.note(&failure{measure: c, call: call, values: answer.Values, passed: len(s.Calls) + i})
			}
			return nil
		}
		proofs[i] = answer.Proof
	}
	return proofs
}
