// Package horn reads the obligations of a program whose loops have unknown
// invariants as Horn clauses: what those invariants must satisfy.
package horn

import (
	"slices"

	"github.com/loopw/loopw/internal/sketch"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/obligations"
)

// System is the clauses of some loops that bear on each other: as a rule, those of one procedure.
type System struct {
	Theory *logic.Theory
	// Loops are in the order in which they begin.
	Loops []*Loop
	// Goals are what the program claims within and after them.
	Goals []*Clause
}

// Loop is a loop with its clauses.
type Loop struct {
	*sketch.Loop
	// Vars stand for the Names in a guess. The loops of a System share the variable for one text.
	Vars []*logic.Var
	// Start has the values of the Names when the loop is reached.
	Start []*logic.Term
	// Entries say that the invariant holds at the Start, and Rounds that it is kept.
	Entries, Rounds []*Clause
	// Steps are the Rounds without what was known before the loop.
	Steps []*Clause
	// Outer are the variables that were there before the loop, as far as its clauses show.
	Outer map[*logic.Var]bool

	before int // the number of hypotheses at the entry
}

// Changes reports whether name number k may differ from round to round.
func (l *Loop) Changes(k int) bool {
	return l.Names[k].Role == sketch.Assigned || l.Names[k].Role == sketch.Index
}

// Holds reports whether the place is in the loop.
func (l *Loop) Holds(place logic.Span) bool {
	return l.Span.Start <= place.Start && place.End <= l.Span.End
}

// Atom is a condition or, if it has a Loop, that loop's invariant at the Args.
type Atom struct {
	Condition *logic.Term
	Loop      *Loop
	Args      []*logic.Term
}

// Walk calls visit on the atom's subterms.
func (a Atom) Walk(w *logic.Walker, visit func(*logic.Term)) {
	if a.Loop == nil {
		w.Walk(a.Condition, visit)
	}
	for _, arg := range a.Args {
		w.Walk(arg, visit)
	}
}

// At returns a term in the loop's Vars with the Args in their place.
func (a Atom) At(t *logic.Term) *logic.Term {
	var s logic.Substitution
	s.BindAll(a.Loop.Vars, a.Args)
	return s.Term(t)
}

// Clause is one way to an obligation: the Head holds wherever the Premises do.
type Clause struct {
	Premises   []Atom
	Head       Atom
	Obligation *obligations.Obligation
	// Lemmas are those that the program states before the obligation.
	Lemmas []*logic.Lemma
	Advice logic.Advice
}

// Walk calls visit on the subterms of the premises, then of the head.
func (c *Clause) Walk(visit func(*logic.Term)) {
	var w logic.Walker
	for _, premise := range c.Premises {
		premise.Walk(&w, visit)
	}
	c.Head.Walk(&w, visit)
}

// Premise returns the first premise that is the invariant of the loop, and its position, or -1.
func (c *Clause) Premise(l *Loop) (Atom, int) {
	at := slices.IndexFunc(c.Premises, func(a Atom) bool { return a.Loop == l })
	if at < 0 {
		return Atom{}, at
	}
	return c.Premises[at], at
}

// Read returns the systems of a program that was inferred with sketch.Request.Unknowns,
// for the loops that are wanted and those on which they rest.
func Read(program *derivation.Program, list []obligations.Obligation, loops *sketch.Sketch, wanted func(*sketch.Loop) bool) []*System {
	r := &reader{advice: program.Advice, loops: map[logic.Func]*Loop{}, facts: map[*logic.Facts][]Atom{}, leaders: map[*Loop]*Loop{}}
	needed := map[*sketch.Loop]bool{}
	for _, loop := range loops.Loops {
		for l := loop; wanted(loop) && l != nil && !needed[l]; l = l.Earlier {
			needed[l] = true
		}
	}
	var all []*Loop
	for _, loop := range loops.Loops {
		if needed[loop] {
			r.loops[loop.Unknown] = &Loop{Loop: loop}
			all = append(all, r.loops[loop.Unknown])
		}
	}
	files := program.Files
	if len(files) == 0 {
		files = []derivation.File{{End: len(list)}}
	}
	stated, start := make([][]*logic.Lemma, len(files)), 0 // each file's, as those that import it get them
	for n, file := range files {
		var lemmas []*logic.Lemma
		for _, imported := range file.Imports {
			lemmas = append(lemmas, stated[imported]...)
		}
		for ; start < file.End; start++ {
			if o := &list[start]; o.Origin.Cause == obligations.Lemma {
				lemmas = append(lemmas, &logic.Lemma{Name: o.Origin.Subject, Sequent: o.Sequent})
				stated[n] = append(stated[n], &logic.Lemma{Name: o.Origin.Subject, Sequent: o.Sequent, Imported: true})
			} else {
				r.obligation(o, slices.Clip(lemmas), needed[loops.Last[o.Number]])
			}
		}
	}
	return r.systems(program.Theory, all, loops)
}

type reader struct {
	loops  map[logic.Func]*Loop
	facts  map[*logic.Facts][]Atom // the conjuncts of the newest claim
	goals  []*Clause
	advice map[int]logic.Advice
	// leaders lead from a loop to the one that stands for its system.
	leaders map[*Loop]*Loop
}

func (r *reader) obligation(o *obligations.Obligation, lemmas []*logic.Lemma, mayDepend bool) {
	if o.Origin.Cause == obligations.Bookkeeping || o.Origin.Cause == obligations.Termination {
		return
	}
	clauses := func(head Atom, from int) (list []*Clause) {
		for _, path := range r.paths(o.Hypotheses, from) {
			list = append(list, &Clause{path, head, o, lemmas, r.advice[o.Number]})
		}
		return list
	}
	head := r.atom(o.Goal.Condition())
	switch l := head.Loop; {
	case l != nil && o.Origin.Cause == obligations.InvariantEntry:
		l.Start, l.before, l.Entries = head.Args, o.Hypotheses.Len(), clauses(head, 0)
	case l != nil:
		l.Rounds, l.Steps = append(l.Rounds, clauses(head, 0)...), append(l.Steps, clauses(head, l.before)...)
	case mayDepend && !o.Goal.Trivial():
		for _, conjunct := range Conjuncts(head.Condition) {
			r.goals = append(r.goals, clauses(Atom{Condition: conjunct}, 0)...)
		}
	}
}

// atom recognises U(args) = 1.
func (r *reader) atom(c *logic.Term) Atom {
	if c.Op() == logic.OpEqual && c.Left().Op() == logic.OpCall {
		if l := r.loops[c.Left().Func()]; l != nil {
			return Atom{Loop: l, Args: c.Left().Args()}
		}
	}
	return Atom{Condition: c}
}

func (r *reader) leader(l *Loop) *Loop {
	for r.leaders[l] != nil {
		l = r.leaders[l]
	}
	return l
}

// join puts the loops of a clause in one system, and returns one of them.
func (r *reader) join(c *Clause) *Loop {
	first := c.Head.Loop
	for _, premise := range c.Premises {
		if first == nil {
			first = premise.Loop
		} else if premise.Loop != nil && r.leader(premise.Loop) != r.leader(first) {
			r.leaders[r.leader(first)] = r.leader(premise.Loop)
		}
	}
	return first
}

func (r *reader) systems(theory *logic.Theory, loops []*Loop, plan *sketch.Sketch) (list []*System) {
	for _, l := range loops {
		for _, c := range slices.Concat(l.Entries, l.Rounds) {
			r.join(c)
		}
	}
	for _, goal := range r.goals {
		r.join(goal)
	}
	byLeader := map[*Loop]*System{}
	for _, l := range loops {
		system := byLeader[r.leader(l)]
		if system == nil {
			system = &System{Theory: theory}
			byLeader[r.leader(l)], list = system, append(list, system)
		}
		system.Loops = append(system.Loops, l)
	}
	for _, goal := range r.goals {
		if l := r.join(goal); l != nil && plan.Depends(goal.Obligation.Number, goal.Sequent(nil)) != nil {
			system := byLeader[r.leader(l)]
			system.Goals = append(system.Goals, goal)
		}
	}
	for _, system := range list {
		system.name()
	}
	return list
}

// name gives the loops their Vars and their Outer variables.
func (s *System) name() {
	byText := map[string]*logic.Var{}
	for _, l := range s.Loops {
		for _, name := range l.Names {
			if byText[name.Text] == nil {
				byText[name.Text] = logic.NewVar(name.Text, logic.Span{})
			}
			l.Vars = append(l.Vars, byText[name.Text])
		}
		l.Outer = map[*logic.Var]bool{}
		for _, entry := range l.Entries {
			entry.Walk(func(t *logic.Term) {
				if v := t.Var(); v != nil {
					l.Outer[v] = true
				}
			})
		}
	}
}

// Sequent returns the clause with what known gives for each invariant among the
// premises. A nil known gives nothing. The goal is left for the caller if it is an invariant.
func (c *Clause) Sequent(known func(Atom) []*logic.Term) logic.Sequent {
	var s logic.Sequent
	for _, premise := range c.Premises {
		if premise.Loop == nil {
			s.Hypotheses = s.Hypotheses.With(logic.Holds(premise.Condition))
		} else if known != nil {
			for _, condition := range known(premise) {
				s.Hypotheses = s.Hypotheses.With(logic.Holds(condition))
			}
		}
	}
	if c.Head.Loop == nil {
		s.Goal = logic.Holds(c.Head.Condition)
	}
	return s
}

// Branches reports whether there is more than one way through a round.
func (l *Loop) Branches() bool {
	return len(l.Steps) > 1 || len(l.Steps) == 1 && slices.ContainsFunc(l.Steps[0].Premises, func(a Atom) bool { return a.Loop == nil && a.Condition.Op() == logic.OpOr })
}
