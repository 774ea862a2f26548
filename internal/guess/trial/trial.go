// Package trial refutes by running: it looks for a call that meets a procedure's
// requirements and breaks a claim that the program states. It counts steps, and its
// random numbers are seeded, so it finds the same call on every machine.
package trial

import (
	"context"
	"errors"
	"slices"

	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/internal/report/findings"
	"github.com/loopw/loopw/internal/run/interpret"
	"github.com/loopw/loopw/internal/system/parallel"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/obligations/dispatch"
)

// Effort is a list of passes over the arguments, each with longer runs than the one before.
type Effort []pass

// pass bounds the steps of the interpreter, for one procedure and for one call, and the size of a random argument.
type pass struct {
	steps, perCall int64
	bits           int
}

// The efforts. Quick costs less than a search for invariants would.
var (
	Quick    = Effort{{15_000, 1_000, 6}}
	Thorough = Effort{Quick[0], {400_000, 5_000, 12}, {800_000, 100_000, 14}, {3_000_000, 3_000_000, 18}}
)

// Suspect is an obligation that a run might break.
type Suspect struct {
	// Owner is the top-level constant that holds it, or empty.
	Owner string
	// Values, unless nil, make it false, though no run may reach them.
	Values logic.Valuation
}

// Failure is a run that breaks an obligation.
type Failure struct {
	findings.Run
	Obligation int
	Result     dispatch.Result
}

// Refute returns at most one failure for each owner of the suspects, which go by their numbers.
func Refute(ctx context.Context, unit *frontend.Unit, suspects map[int]Suspect, effort Effort, jobs int) (failures []Failure) {
	t := &trial{unit, suspects, effort}
	refuted := map[string]bool{}
	subjects := t.subjects()
	batches := append(slices.Collect(slices.Chunk(subjects, 1+len(subjects)/maxBatches)), nil)
	for batch := range parallel.Map(ctx, jobs, batches, t.tryAll) {
		for _, failure := range batch {
			if failure != nil && !refuted[suspects[failure.Obligation].Owner] {
				refuted[suspects[failure.Obligation].Owner], failures = true, append(failures, *failure)
			}
		}
	}
	return failures
}

// maxBatches bounds how often the program is compiled.
const maxBatches = 16

type trial struct {
	unit     *frontend.Unit
	suspects map[int]Suspect
	effort   Effort
}

// maxCallers bounds the procedures that are run for the sake of another.
const maxCallers = 8

// subjects returns the constants to call. They are the owners and,
// after an owner that takes or gives a procedure, the constants that may use it.
func (t *trial) subjects() (list []*derivation.Constant) {
	owners, last := map[string]bool{}, map[string]*derivation.Name{}
	for _, suspect := range t.suspects {
		owners[suspect.Owner] = true
	}
	for _, step := range t.unit.Derivation.Steps {
		switch s := step.(type) {
		case *derivation.Constant:
			last[s.Name.Text] = s.Name
		case *derivation.Variable:
			last[s.Name.Text] = s.Name
		}
	}
	callers := 0
	for _, step := range t.unit.Derivation.Steps {
		c, ok := step.(*derivation.Constant)
		if !ok {
			continue
		}
		signature, isProcedure := c.Value.Type().(*logic.Proc)
		// A command line can name only the last declaration of a text.
		callable := isProcedure && last[c.Name.Text] == c.Name && !slices.ContainsFunc(signature.In, isHigher)
		if callable && (owners[c.Name.Text] || callers > 0) {
			list, callers = append(list, c), max(callers-1, 0)
		}
		if owners[c.Name.Text] && (!callable || slices.ContainsFunc(signature.Out, isHigher)) {
			callers = maxCallers
		}
	}
	return list
}

func isHigher(t logic.Type) bool {
	_, is := t.(*logic.Proc)
	return is
}

// tryAll calls the subjects or, if there are none, runs the top level.
func (t *trial) tryAll(ctx context.Context, subjects []*derivation.Constant) (failures []*Failure) {
	checks := interpret.Stated(t.unit.Obligations)
	// Claims about an undefined function may contradict each other, so a run that assumes one refutes nothing.
	checks.Assumed = nil
	if subjects == nil {
		_, err := interpret.Prepare(t.unit.Derivation, checks).Run(ctx, t.longest())
		return []*Failure{t.failure(err, findings.Run{})}
	}
	var last *interpret.Procedure
	for _, subject := range slices.Backward(subjects) {
		var procedure *interpret.Procedure
		if last != nil {
			procedure, _ = last.Earlier(subject.Name)
		} else {
			procedure, _ = interpret.PrepareProcedure(ctx, t.unit.Derivation, subject.Name, checks, t.longest()+int64(len(t.unit.Derivation.Steps)))
			last = procedure
		}
		if procedure != nil {
			failures = append(failures, t.try(ctx, subject, procedure))
		}
	}
	slices.Reverse(failures)
	return failures
}

func (t *trial) longest() int64 { return t.effort[len(t.effort)-1].steps }

func (t *trial) try(ctx context.Context, subject *derivation.Constant, procedure *interpret.Procedure) *Failure {
	call := func(steps int64, numbers []logic.Int) (*Failure, error) {
		_, err := procedure.Call(ctx, steps, numbers...)
		return t.failure(err, findings.Run{Procedure: subject.Name.Text, Arguments: numbers}), err
	}
	if procedure.Arity == 0 {
		failure, _ := call(t.longest(), nil)
		return failure
	}
	source := t.newArguments(subject, procedure)
	for _, pass := range t.effort {
		left := pass.steps
		for numbers := range source.all(pass.bits) {
			failure, err := call(pass.perCall, numbers)
			if failure != nil {
				return shrink(failure, func(numbers []logic.Int) *Failure { smaller, _ := call(pass.perCall, numbers); return smaller })
			}
			source.record(numbers, err)
			if left -= procedure.Steps() + callCost; left < 0 || ctx.Err() != nil {
				break
			}
		}
	}
	return nil
}

// callCost is what a call counts beside its steps.
const callCost = 100

// failure returns nil unless the run has broken a suspect.
func (t *trial) failure(err error, run findings.Run) *Failure {
	broken, is := errors.AsType[*interpret.Broken](err)
	if !is {
		return nil
	} else if _, suspected := t.suspects[broken.Obligation]; !suspected {
		return nil
	}
	return &Failure{run, broken.Obligation, findings.Refutation(t.unit.Obligations[broken.Obligation-1], broken)}
}

// shrinkingCalls bounds the search for smaller arguments.
const shrinkingCalls = 60

// shrink lowers each argument in turn, by halving the distance to one that does not fail.
func shrink(failure *Failure, call func([]logic.Int) *Failure) *Failure {
	left, two := shrinkingCalls, logic.NewInt(2)
	for k := range failure.Arguments {
		for low, next := logic.NewInt(-1), (logic.Int{}); left > 0 && next.Cmp(low) > 0 && next.Cmp(failure.Arguments[k]) < 0; left-- {
			numbers := slices.Clone(failure.Arguments)
			numbers[k] = next
			if smaller := call(numbers); smaller != nil && smaller.Obligation == failure.Obligation {
				failure = smaller
			} else {
				low = next
			}
			next = low.Add(failure.Arguments[k]).Div(two)
		}
	}
	return failure
}
