// Package search looks for a refutation of a sequent's hypotheses and negated
// goal: it simplifies, instantiates laws, reasons linearly and splits cases.
// It counts its steps, and nothing in it depends on the clock or on addresses.
package search

import (
	"errors"
	"math"
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/logic/polynomial"
)

// Task is one attempt at a sequent.
type Task struct {
	Theory *logic.Theory
	logic.Sequent
	// Positions, if given, are the numbers by which the proof cites the hypotheses.
	Positions []int
	Laws      []*Law
	// Measure, if given, allows the sequent itself as a law wherever it is lower.
	Measure []*logic.Term
	// Division is that of the sequent as a law.
	Division *Division
	// Sealed leaves the calls of functions that stride to the hypotheses, but for their base cases.
	Sealed bool
	// Cases are variables to tell 0 from the rest in, before anything else is done.
	Cases []*logic.Var
	// Modulus, if positive, makes the Cases those of each remainder by it.
	Modulus logic.Int
	Effort
	Steps int
	// Cancelled, if given, is asked now and then whether to stop.
	Cancelled func() bool
	// Report asks for the Stuck case.
	Report bool
	// Test, if given, reports whether values refute the sequent, once it has changed any that it likes, and its steps.
	Test func(logic.Valuation) (refutes bool, steps int)
	// Generalise, if given, is asked for a law that settles a stuck subgoal. It
	// may take the steps that it is given, and returns those that it took.
	Generalise func(stuck logic.Sequent, steps int) (*Law, int)

	// barredLaws is how many of the last laws of powers are not proved yet.
	barredLaws powerLaw
}

// Effort is how far a search goes.
type Effort struct {
	Depth   int // splits along one branch that may be of no use
	Width   int // how many such splits are tried in each place
	Novelty int // new calls that one instance of a law may bring in
	// Folded leaves calls to the laws, and compares values before it unfolds.
	Folded bool
}

// Result is how an attempt ended.
type Result struct {
	Proof  *certificate.Proof
	Values logic.Valuation // that passed the Test
	// Stuck is a case that stayed open, if the Task asks for one and the steps sufficed to meet it.
	Stuck     *logic.Sequent
	Exhausted bool
	// Limit names one of depth or size that stood in the way, if any did.
	Limit string
	Steps int
	Depth int // of the proof
}

// CaseSplit is the Index of a Discharge step that a reader would call a case split.
const CaseSplit = 1

const (
	maxRounds    = 4  // of instantiation between two splits
	maxFreeCases = 64 // splits along one branch that are certain to help
	reportSteps  = 20_000
)

// prover is what the cases of one attempt share.
type prover struct {
	Task
	polynomial.Ring
	reader   polynomial.Reader
	vars     []*logic.Var
	notes    []*note
	walks    int32
	heads    map[logic.Func][]*trigger
	triggers []*trigger
	hulls    map[*fact][]*fact
	guarded  map[*logic.Function]bool
	merging  [2]poly // memory for monomials to work in
	stuck    *state  // the case to show, of the branch at hand or of the first that stayed open
	failed   bool
	// met says which atoms are worth looking for.
	met    struct{ conditionals, divisions, powers bool }
	result Result
}

var errRefuted = errors.New("the sequent is false")

// Run makes the attempt.
func Run(task Task) Result {
	return attempt(task, func(p *prover) *fact { return p.start().refute(task.Depth) })
}

func attempt(task Task, refute func(*prover) *fact) Result {
	p := &prover{Task: task, Ring: polynomial.Ring{Fuel: task.Steps, Cancelled: task.Cancelled}}
	p.reader.Ring = &p.Ring
	err := polynomial.Try(func() {
		if contradiction := refute(p); contradiction != nil {
			p.result = Result{Proof: &certificate.Proof{Root: &contradiction.step, Measure: task.Measure}, Depth: int(contradiction.depth) + 1}
		}
	})
	p.result.Exhausted = errors.Is(err, polynomial.ErrOutOfFuel)
	p.result.Steps = task.Steps - p.Fuel
	if task.Report && p.result.Proof == nil && p.stuck != nil {
		p.Fuel = reportSteps
		_ = polynomial.Try(func() { // a case too large to write is too large to read
			stuck, _ := p.stuck.subgoal()
			p.result.Stuck = &stuck
		})
	}
	return p.result
}

// Normalise returns t after all the unfolding and rewriting that takes no case split, or nil; and its steps.
func Normalise(task Task, t *logic.Term) (normal *logic.Term, steps int) {
	task.Goal = logic.Truth()
	result := attempt(task, func(p *prover) *fact {
		normal = new(Writer).Term(p.start().normal(p.reader.Term(t)))
		return nil
	})
	return normal, result.Steps
}

// Conclude returns the proof by a lemma of any sequent that has the lemma's
// hypotheses at these positions, and its goal unless that is $.
func Conclude(lemma *certificate.Lemma, positions []int) *certificate.Proof {
	p := &prover{Task: Task{Sequent: lemma.Sequent, Positions: positions}, Ring: polynomial.Ring{Fuel: math.MaxInt}}
	p.reader = polynomial.Reader{Ring: &p.Ring, Values: map[*logic.Var]poly{}}
	t := &trigger{Law: &Law{Sequent: lemma.Sequent, Lemma: lemma}, vars: lemma.Vars()}
	for _, v := range t.vars {
		p.reader.Values[v] = p.Var(v)
	}
	root := p.cite(t, &p.reader, 0, slices.DeleteFunc(p.hypotheses(), (*fact).True))
	if root.Relation == polynomial.NonNegative {
		root = p.plus(p.denial(), number(1), root)
	} else if !root.False() {
		root = p.plus(p.denial(), number(-1), root)
	}
	return &certificate.Proof{Root: &root.step}
}

func (p *prover) hypotheses() []*fact {
	var facts []*fact
	for i, claim := range p.Hypotheses.List() {
		if p.Positions != nil {
			i = p.Positions[i]
		}
		facts = append(facts, p.derive(p.reader.Claim(claim), certificate.Step{Rule: certificate.Hypothesis, Index: i}))
	}
	return facts
}

func (p *prover) denial() *fact {
	denial := p.derive(p.Not(p.reader.Claim(p.Goal)), certificate.Step{Rule: certificate.Denial})
	denial.goal = true
	return denial
}

func (p *prover) start() *state {
	s := &state{prover: p}
	s.add(p.hypotheses()...)
	for _, hypothesis := range s.queue {
		s.noteBound(hypothesis.fact)
	}
	denial := p.denial()
	if denial.Relation == polynomial.Zero {
		s.noteBound(denial)
	}
	if denial.False() {
		s.queue = nil
	}
	s.add(denial)
	for _, law := range p.Laws {
		if law.Use != Match {
			if p.heads == nil {
				p.heads = map[logic.Func][]*trigger{}
			}
			p.prepare(law, false)
		}
	}
	if p.Measure != nil {
		p.prepareInduction()
	}
	for _, law := range p.Laws {
		if law.Use == Match && law.At == nil {
			p.prepare(law, false)
		}
	}
	return s
}

// prepareInduction makes the sequent a law, and the first variable of the
// measure the first to be split.
func (p *prover) prepareInduction() {
	for _, v := range p.Vars() {
		p.note(p.Var(v).Atom()).age = 1
	}
	for _, a := range p.walk().collect(nil, p.reader.Term(p.Measure[0])) {
		p.note(a).age = 0
	}
	p.prepare(&Law{Sequent: p.Sequent, Division: p.Division}, true)
}
