package loopw

import (
	"errors"
	"fmt"
	"path/filepath"

	"github.com/loopw/loopw/internal/system/fault"
	"github.com/loopw/loopw/internal/write/coq"
)

// ErrOnWord is why a file that rests on an SMT solver's word has no export.
var ErrOnWord = errors.New("a solver's word is no proof for Coq")

// Coq returns a certified file's definitions, lemmas and program, with their proofs, for Coq.
// It needs Options.Explain. The assumed functions are those that Coq gets only by hypotheses.
func (r *Report) Coq() (text []byte, assumed []string, err error) {
	switch {
	case r.Verdict != Certified:
		return nil, nil, fmt.Errorf("%s is not certified", r.Path)
	case r.Tally.OnWord > 0:
		return nil, nil, ErrOnWord
	case r.derived == nil:
		return nil, nil, errors.New("an export needs the proofs that Options.Explain keeps")
	}
	proofs := make([]coq.Proved, len(r.results))
	for i, result := range r.results {
		o := r.obligations[i]
		at := r.place(o.Span)
		proofs[i] = coq.Proved{Proof: result.Proof, Origin: fmt.Sprintf("%s:%d: %s", filepath.Base(at.Path), at.Line, o.Origin)}
		if proofs[i].Sequent = o.Sequent; result.Attempt != nil {
			proofs[i].Problem = result.Problem
		}
	}
	var file coq.File
	err = fault.Guard(r.Path, func() (err error) {
		if file, err = coq.Export(filepath.Base(r.Path), r.derived, proofs); err != nil {
			return fault.In(r.Path, err)
		}
		return nil
	})
	return file.Text, file.Assumed, err
}
