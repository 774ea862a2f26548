package certificate

import (
	"fmt"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/polynomial"
)

// Transcript is a proof as the checker sees it, for another checker to go over. No verdict rests on one.
type Transcript struct {
	// Ring has every atom that the check meets.
	Ring *polynomial.Ring
	// Lines are those of the steps that the Root rests on.
	Lines map[*Step]Line
}

// Line is a step's polynomials and its conclusion, in the Ring.
type Line struct {
	Polys      []polynomial.Poly
	Conclusion polynomial.Constraint
}

// Transcribe replays the steps of a proof that Check has accepted. The lemmas
// that the prover found are left to transcripts of their own.
func (c *Checker) Transcribe(s logic.Sequent, lemmas []*logic.Lemma, proof *Proof) (t Transcript, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the certificate is malformed: %v", cause)
		}
	}()
	r := c.newRun(lemmas)
	seen := map[*Step]bool{}
	for open := []*Step{proof.Root}; len(open) > 0; open = open[1:] {
		if step := open[0]; !seen[step] {
			seen[step], open = true, append(open, step.Premises...)
			r.lemmas[step.Lemma] = map[int]bool{}
		}
	}
	t = Transcript{&r.ring, map[*Step]Line{}}
	p := r.newReplay(s, proof)
	err = polynomial.Try(func() {
		p.step(proof.Root)
		for step, done := range p.done {
			line := Line{Conclusion: done.constraint}
			for _, given := range step.Polys {
				line.Polys = append(line.Polys, r.adopt(given))
			}
			t.Lines[step] = line
		}
	})
	return t, err
}
