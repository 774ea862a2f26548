package loopw

import (
	"context"
	"errors"
	"iter"

	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/internal/input/load"
	"github.com/loopw/loopw/internal/input/reading"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/internal/system/parallel"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/logic/functional"
	"github.com/loopw/loopw/logic/kernel"
	"github.com/loopw/loopw/obligations"
)

// Check is Certify for .proof files, in which it trusts nothing. A proof that
// breaks a rule of the kernel, or of the functional calculus once translated, is
// Invalid. A proof stands alone, so Options.Theories are not read with it.
func (c *Certifier) Check(ctx context.Context, paths ...string) iter.Seq[*Report] {
	return parallel.Map(ctx, c.options.Jobs, load.FindNames(paths, ".proof"), c.checkEntry)
}

// Proof returns the derivation in a file that Check found Certified or Open, and otherwise nil.
func (r *Report) Proof() *derivation.Program { return r.proof }

// Translation returns the functional term of Proof, which its checker has accepted, or nil.
func (r *Report) Translation() *functional.Program { return r.translation }

func (c *Certifier) checkEntry(ctx context.Context, entry load.Entry) *Report {
	if entry.Err != nil {
		return &Report{Path: entry.Path, Err: entry.Err}
	}
	input, err := load.Read(entry.Path)
	if err != nil {
		return &Report{Path: input.Path, Err: err}
	}
	var unit *frontend.Unit
	var term *functional.Program
	report := c.decide(ctx, input.Path, func() (_ *frontend.Unit, checked *kernel.Checked, _ error) {
		unit = reading.Full.ReadProof(input)
		checked, term = checkProof(unit)
		return unit, checked, nil
	})
	if report.Err == nil && (report.Verdict == Certified || report.Verdict == Open) {
		report.proof, report.translation = unit.Derivation, term
	}
	report.nameRules()
	if load.HasExtension(input.Path, ".loop", ".theory") {
		report.redirect("this is no proof file: 'loopw certify " + input.Path + "' checks a program, and 'loopw infer -pprint' writes its proof")
	}
	return report
}

// checkProof has both checkers check the derivation. A refusal becomes the unit's error.
func checkProof(unit *frontend.Unit) (*kernel.Checked, *functional.Program) {
	if unit.Errors != nil {
		return nil, nil
	}
	checked, err := kernel.Check(unit.Derivation)
	var term *functional.Program
	if err == nil {
		term, err = functional.Translate(unit.Derivation)
	}
	if err == nil {
		err = functional.Check(term)
	}
	if err == nil {
		return checked, term
	}
	refusal := source.Diagnostic{Code: source.BadProof, Message: err.Error()}
	if broken, ok := errors.AsType[*kernel.Error](err); ok {
		refusal.Span = broken.Span
	} else if broken, ok := errors.AsType[*functional.Error](err); ok {
		refusal.Span = broken.Span
	}
	unit.Errors = []source.Diagnostic{refusal}
	return nil, nil
}

// nameRules says of each obligation that is not proved which rule cites it.
func (r *Report) nameRules() {
	if len(r.Diagnostics) == 0 {
		return
	}
	causes := map[logic.Span]obligations.Cause{}
	for _, o := range r.obligations {
		causes[o.Span] = o.Origin.Cause
	}
	for i := range r.Diagnostics {
		d := &r.Diagnostics[i]
		if cause, cited := causes[d.original.Span]; cited && d.Severity != source.SeverityWarning {
			d.Message = "rule " + ruleOf(cause) + ": " + d.Message
			d.original.Message = d.Message
		}
	}
}

func ruleOf(cause obligations.Cause) string {
	switch cause {
	case obligations.Coercion:
		return "coercion"
	case obligations.CallArgument:
		return "call"
	case obligations.JumpArgument:
		return "jump"
	case obligations.LoopEntry:
		return "for"
	case obligations.Lemma:
		return "lemma"
	default:
		return "end of body"
	}
}
