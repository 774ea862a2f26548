package loopw

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/internal/guess"
	"github.com/loopw/loopw/internal/guess/trial"
	"github.com/loopw/loopw/internal/report/findings"
	"github.com/loopw/loopw/internal/sketch"
	"github.com/loopw/loopw/internal/solverset"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/internal/system/fault"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/logic/kernel"
	"github.com/loopw/loopw/obligations"
	"github.com/loopw/loopw/obligations/dispatch"
)

// Complete returns a program with the invariants and measures that loopw finds for it, as
// "loopw infer" and "loopw obligations" show it. It returns the unit itself if that needs none.
func Complete(ctx context.Context, unit *frontend.Unit) (*frontend.Unit, error) {
	if unit.Errors != nil || unit.Sketch == nil || len(unit.Sketch.Loops) == 0 {
		return unit, nil
	}
	c, err := New(Options{Solvers: []string{solverset.Builtin}, Timeout: math.MaxInt64})
	if err != nil {
		return nil, err
	}
	defer c.Close()
	err = fault.Guard(unit.Sources.Last().Path, func() error {
		written, err := c.check(ctx, unit)
		if err == nil {
			unit, _, err = c.guess(ctx, written)
		}
		if err == nil && unit != written.unit {
			_, err = kernel.Check(unit.Derivation)
		}
		return err
	})
	return unit, cmp.Or(err, ctx.Err())
}

// doubt is an obligation that is not proved, and that a run may break or a guess may prove.
type doubt struct {
	trial.Suspect
	// loops are those on whose invariants it depends, and last is the last that begins before it.
	// Both are nil for a clause that no guess bears on.
	loops []*sketch.Loop
	last  *sketch.Loop
	// failure, unless nil, is a run that refutes it.
	failure *trial.Failure
}

// findDoubts sets aside the results that a guess may be to blame for, and the clauses that a run may break.
func (o *outcome) findDoubts() {
	loops := o.unit.Sketch
	if loops == nil {
		return
	}
	o.doubts = map[int]*doubt{}
	for i, result := range o.results {
		if result.Status != dispatch.Open && result.Status != dispatch.Refuted {
			continue
		}
		obligation := o.unit.Obligations[i]
		d := &doubt{Suspect: trial.Suspect{Values: result.Values}}
		if loops.Doubts(obligation) {
			d.loops, d.last = loops.Depends(i+1, obligation.Sequent), loops.Last[i+1]
		}
		if d.last != nil || obligation.Origin.Clause != nil {
			d.Owner, o.doubts[i+1] = owner(o.unit.Derivation, obligation.Span), d
		}
	}
}

// owner returns the top-level procedure that holds a place, or "".
func owner(program *derivation.Program, place logic.Span) string {
	for _, step := range program.Steps {
		if c, ok := step.(*derivation.Constant); ok && c.Span.Start <= place.Start && place.End <= c.Span.End && !c.Name.Generated {
			if _, isProcedure := c.Value.Type().(*logic.Proc); isProcedure {
				return c.Name.Text
			}
		}
	}
	return ""
}

// refuted returns the owners that a run has refuted.
func (o *outcome) refuted() map[string]bool {
	owners := map[string]bool{}
	for _, d := range o.doubts {
		if d.failure != nil {
			owners[d.Owner] = true
		}
	}
	return owners
}

// unsettled returns the doubts of the other owners.
func (o *outcome) unsettled() map[int]trial.Suspect {
	suspects, refuted := map[int]trial.Suspect{}, o.refuted()
	for n, d := range o.doubts {
		if !refuted[d.Owner] {
			suspects[n] = d.Suspect
		}
	}
	return suspects
}

// refute looks for runs that break the suspects. That a loop ends is no claim that a run can break.
func (c *Certifier) refute(ctx context.Context, o *outcome, suspects map[int]trial.Suspect, effort trial.Effort) {
	maps.DeleteFunc(suspects, func(n int, _ trial.Suspect) bool {
		return o.unit.Obligations[n-1].Origin.Cause == obligations.Termination
	})
	if len(suspects) > 0 {
		for _, failure := range trial.Refute(ctx, o.unit, suspects, effort, c.options.Jobs) {
			o.doubts[failure.Obligation].failure = &failure
		}
	}
}

// guess returns the program with guesses for the procedures that are in doubt, and that no short run refutes.
func (c *Certifier) guess(ctx context.Context, written *outcome) (*frontend.Unit, *guess.Found, error) {
	c.refute(ctx, written, written.unsettled(), trial.Quick)
	owners := map[string]bool{}
	for n := range written.unsettled() {
		if last := written.doubts[n].last; last != nil {
			owners[last.Owner] = true
		}
	}
	if len(owners) == 0 || c.options.NoGuess {
		return written.unit, nil, nil
	}
	found, err := c.guesser.Find(ctx, written.unit, func(loop *sketch.Loop) bool { return owners[loop.Owner] }, c.options.Jobs)
	if err != nil || found.Empty() {
		return written.unit, found, err
	}
	unit := written.unit.With(found.Request())
	if unit.Errors != nil { // with the guesses it passes a limit on size
		return written.unit, &guess.Found{Loops: map[logic.Pos]sketch.Guess{}}, nil
	}
	return unit, found, nil
}

// infer settles what it can of the doubts about a program as it was written: by a run, or by guesses.
func (c *Certifier) infer(ctx context.Context, written *outcome) (*outcome, error) {
	unit, found, err := c.guess(ctx, written)
	o := written
	if err == nil && unit != written.unit {
		// An observer knows the obligations by their first numbers.
		o, err = c.check(dispatch.WithObserver(ctx, nil), unit)
	}
	if err != nil {
		return nil, err
	}
	o.found = found
	// What is refuted whatever the invariants are is not worth a long run.
	suspects := o.unsettled()
	maps.DeleteFunc(suspects, func(n int, _ trial.Suspect) bool {
		return o == written && o.doubts[n].last == nil && o.results[n-1].Status == dispatch.Refuted
	})
	c.refute(ctx, o, suspects, trial.Thorough)
	return o, nil
}

// weigh words the obligations in doubt, and leaves none refuted but by a run.
func (r *Report) weigh(o *outcome, theories []string) (found []source.Diagnostic) {
	refuted := o.refuted()
	for _, n := range slices.Sorted(maps.Keys(o.doubts)) {
		d, obligation, result := o.doubts[n], o.unit.Obligations[n-1], &o.results[n-1]
		switch {
		case d.failure != nil:
			*result, r.runs[n] = d.failure.Result, d.failure.Run
			found = append(found, findings.Shown(obligation, *result, o.theory, d.failure.Command(r.Path, theories)))
			continue
		case d.last == nil:
			found = append(found, findings.Diagnose(obligation, *result, o.theory))
			continue
		case !refuted[d.Owner]: // else it is no news
			doubt := findings.Doubt{Loops: d.loops}
			if o.found != nil {
				doubt.Found = o.found.Loops
			}
			found = append(found, doubt.Diagnose(obligation, *result, o.theory, o.unit.Sources))
		}
		if result.Status == dispatch.Refuted {
			reason := "the invariants allow values at which it is false"
			if obligation.Origin.Cause == obligations.Termination {
				reason = "the loop has no measure"
			}
			*result = dispatch.Result{Attempt: &dispatch.Attempt{Answers: []dispatch.Unsettled{{Solver: result.Solver, Reason: reason}}}}
		}
	}
	return found
}
