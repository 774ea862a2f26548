package certificate

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/polynomial"
)

const (
	// maxWork bounds the check of one proof, and that of each of its lemmas.
	// It is several times what the prover may spend on finding one.
	maxWork = 200_000_000
	// maxDepth bounds the nesting of steps and atoms, for the sake of the stack.
	maxDepth = 250_000
)

// Checker checks proofs over one theory. It is safe for concurrent use.
type Checker struct {
	theory *logic.Theory
	proved sync.Map // the sequents of checked Lemmas that rest on no lemma of the user's
}

// NewChecker returns a checker for the theory.
func NewChecker(theory *logic.Theory) *Checker { return &Checker{theory: theory} }

// Check returns an error unless the proof shows that s follows from the lemmas.
// It returns the indices of those that the proof relies on, in ascending order.
func (c *Checker) Check(s logic.Sequent, lemmas []*logic.Lemma, proof *Proof) (used []int, err error) {
	if proof != nil && proof.Root == nil && plain(s, proof) {
		return nil, nil
	}
	defer func() {
		// A step that lacks a premise or a polynomial indexes past their end.
		if cause := recover(); cause != nil {
			used, err = nil, fmt.Errorf("the certificate is malformed: %v", cause)
		}
	}()
	run := c.newRun(lemmas)
	err = polynomial.Try(func() { used = slices.Sorted(maps.Keys(run.prove(s, proof))) })
	return used, err
}

type (
	poly       = polynomial.Poly
	constraint = polynomial.Constraint
)

// run is one call of Check.
type run struct {
	*Checker
	given  []*logic.Lemma
	ring   polynomial.Ring
	atoms  map[*polynomial.Atom]poly // the certificate's atoms, in ring
	lemmas map[*Lemma]map[int]bool   // the user's lemmas that each rests on; nil while it is being checked
	depth  int
}

func (c *Checker) newRun(given []*logic.Lemma) *run {
	return &run{Checker: c, given: given, ring: polynomial.Ring{Fuel: maxWork},
		atoms: map[*polynomial.Atom]poly{}, lemmas: map[*Lemma]map[int]bool{}}
}

// replay is the check of one sequent's proof.
type replay struct {
	*run
	sequent logic.Sequent
	measure []*logic.Term
	reader  polynomial.Reader
	done    map[*Step]*conclusion // nil while the step is being checked
	used    map[int]bool
}

func (r *run) newReplay(s logic.Sequent, proof *Proof) *replay {
	return &replay{run: r, sequent: s, measure: proof.Measure, reader: polynomial.Reader{Ring: &r.ring},
		done: map[*Step]*conclusion{}, used: map[int]bool{}}
}

// conclusion is a constraint that holds wherever the open assumptions do.
type conclusion struct {
	constraint
	open []*Step
}

func require(condition bool, otherwise string) {
	if !condition {
		polynomial.Abort(errors.New(otherwise))
	}
}

// prove checks a proof of s and returns the user's lemmas that it rests on.
func (r *run) prove(s logic.Sequent, proof *Proof) map[int]bool {
	require(proof != nil, "there is no proof")
	p := r.newReplay(s, proof)
	if proof.Root == nil {
		require(plain(s, proof), "the goal is no identity, nor evident")
		return p.used
	}
	root := p.step(proof.Root)
	require(root.False(), "the proof ends in no contradiction")
	require(len(root.open) == 0, "the proof leaves an assumption open")
	return p.used
}

// lemma checks the proof of l, once, and returns the user's lemmas that it rests on.
func (r *run) lemma(l *Lemma) map[int]bool {
	if _, proved := r.proved.Load(l.Sequent); proved {
		return nil
	}
	used, begun := r.lemmas[l]
	require(!begun || used != nil, "a lemma is used in its own proof")
	if !begun {
		r.lemmas[l] = nil
		fuel := r.ring.Fuel
		r.ring.Fuel = maxWork
		used, r.ring.Fuel = r.prove(l.Sequent, l.Proof), fuel
		if r.lemmas[l] = used; len(used) == 0 {
			r.proved.Store(l.Sequent, true)
		}
	}
	return used
}

func (r *run) descend() {
	r.ring.Spend(4)
	r.depth++
	require(r.depth <= maxDepth, "the proof is too deep")
}

// adopt returns p in the run's own ring and in normal form, whoever made it.
func (r *run) adopt(p poly) poly {
	return r.ring.Map(p, func(a *polynomial.Atom) poly {
		own, known := r.atoms[a]
		if !known {
			r.descend()
			own = r.ring.Rebuild(a, r.adopt)
			r.atoms[a] = own
			r.depth--
		}
		return own
	})
}

// step checks s and its premises, once each.
func (p *replay) step(s *Step) *conclusion {
	if known, begun := p.done[s]; begun {
		require(known != nil, "a step is among its own premises")
		return known
	}
	p.descend()
	p.done[s] = nil
	use, result := application{replay: p, Step: s}, &conclusion{}
	for _, step := range s.Premises {
		premise := p.step(step)
		use.premises = append(use.premises, premise.constraint)
		p.ring.Spend(1 + len(premise.open)*(1+len(result.open)/16))
		for _, assumption := range premise.open {
			if !slices.Contains(result.open, assumption) {
				result.open = append(result.open, assumption)
			}
		}
	}
	for _, given := range s.Polys {
		use.polys = append(use.polys, p.adopt(given))
	}
	result.constraint = use.conclude()
	switch s.Rule {
	case Assume:
		result.open = append(result.open, s)
	case Discharge:
		result.open = slices.DeleteFunc(result.open, func(open *Step) bool { return open == s.Premises[0] })
	}
	p.done[s] = result
	p.depth--
	return result
}
