package interpret

import (
	"context"
	"errors"
	"fmt"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/obligations"
)

// Checks makes a run a checking run, which keeps the values of the term variables
// and so can evaluate an obligation wherever a number or a claim is converted by it.
// Lemmas and the conversions of procedures are never reached.
//
// Obligations go by their numbers. A nil function chooses nothing.
type Checks struct {
	// Test chooses the obligations whose goals are evaluated. The run ends at the
	// first that is false where its hypotheses hold, with a *Broken as the cause.
	Test func(obligation int) bool
	// Assumed chooses undefined functions. A hypothesis whose value depends on one is
	// taken to hold, as befits a loop's invariant that is still unknown.
	Assumed func(logic.Func) bool
	// Watch chooses the obligations at which Observe is called, each time that
	// they are reached and before they are tested.
	Watch   func(obligation int) bool
	Observe func(Visit)
}

// Stated returns checks of all that a program itself claims. They leave out what elaboration and inference add.
func Stated(all []obligations.Obligation) *Checks {
	stated := func(n int) bool {
		o := all[n-1].Origin
		return o.Cause != obligations.Bookkeeping && o.Cause != obligations.Termination && (o.Clause == nil || !o.Clause.Guessed)
	}
	return &Checks{Test: stated, Assumed: func(logic.Func) bool { return true }}
}

// Broken is an obligation that a run has found false.
type Broken struct{ Visit }

// reportSteps bounds the evaluation of one term for the report of a Broken.
const reportSteps = 100_000_000

// Value is Visit.Value once the run has ended, with steps of its own.
func (b *Broken) Value(t *logic.Term) (n logic.Int, known bool) {
	defer b.machine.borrow(context.Background(), reportSteps)()
	return b.Visit.Value(t)
}

func (b *Broken) Error() string { return fmt.Sprintf("obligation #%d is false", b.Obligation) }

// Visit is a run's arrival at an obligation. Its methods count against the run's steps.
type Visit struct {
	Obligation int
	machine    *machine
	terms      *binding
	probe      *probe
}

// Value returns the value of a term over the variables in scope, which include the
// obligation's, if it has one. Each term is compiled once, so pass the same pointers.
func (v Visit) Value(t *logic.Term) (n logic.Int, known bool) {
	n, err := v.machine.evaluate(v.terms, v.probe, t)
	return n, err == nil
}

// Values returns those of the obligation's variables whose values the run shows.
// It walks all the hypotheses, so Value is cheaper.
func (v Visit) Values() logic.Valuation {
	values := logic.Valuation{}
	for _, variable := range v.machine.program.Obligations[v.Obligation-1].Vars() {
		if value := v.machine.valueOf(v.terms, v.probe.scope, variable); value.known {
			values[variable] = value.number
		}
	}
	return values
}

func (m *machine) reach(terms *binding, p *probe) error {
	visit := Visit{p.obligation, m, terms, p}
	if p.observed && !m.muted {
		m.checks.Observe(visit)
	}
	if !p.tested || m.muted {
		return nil
	}
	sequent := m.program.Obligations[p.obligation-1]
	sides, err := m.sides(terms, p, sequent.Goal)
	broken := err == nil && !sides[0].Equal(sides[1])
	for h := sequent.Hypotheses; broken && h != nil; h = h.Older() {
		if err = m.meter.Take(1); err == nil {
			broken, err = m.holds(terms, p, h.Newest())
		}
		broken = broken && err == nil
	}
	switch {
	case broken:
		return &Broken{visit}
	case err == nil || fatal(err):
		return err
	case m.untested == nil:
		m.untested = map[int]error{}
	}
	m.untested[p.obligation] = err
	return nil
}

// holds evaluates a hypothesis.
func (m *machine) holds(terms *binding, p *probe, c logic.Claim) (bool, error) {
	sides, err := m.sides(terms, p, c)
	if errors.Is(err, logic.ErrUndefined) && m.assumed(c) {
		return true, nil
	}
	return err == nil && sides[0].Equal(sides[1]), err
}

// assumed reports whether all the undefined functions of c are.
func (m *machine) assumed(c logic.Claim) bool {
	all := m.checks != nil && m.checks.Assumed != nil
	logic.Sequent{Goal: c}.Walk(func(t *logic.Term) {
		if all && t.Op() == logic.OpCall && m.program.Theory.Lookup(t.Func()) == nil {
			all = m.checks.Assumed(t.Func())
		}
	})
	return all
}
