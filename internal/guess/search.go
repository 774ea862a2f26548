package guess

import (
	"context"
	"slices"

	"github.com/loopw/loopw/internal/guess/horn"
	"github.com/loopw/loopw/internal/guess/model"
	"github.com/loopw/loopw/internal/guess/ways"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/builtin"
)

// search is the work on one system.
type search struct {
	*ways.Procedure
	ctx     context.Context
	session solvers.Session
	loops   map[*horn.Loop]*loop
	order   []*loop
	goals   []*duty
	// defined are the functions that the ways have added to the Theory.
	defined []logic.Definition
	names   []naming
	// proving counts the prover's steps. They and the Finder's Work may reach the limit.
	proving, limit int
	// allowed, unless nil, narrows the choice of candidates.
	allowed func(*candidate) bool
}

// loop is the work on one loop.
type loop struct {
	*ways.Site
	pool     []*candidate
	proposed logic.TermMap[bool]
	// forced are states that the pool cannot keep the loop from, so what is false at one of them is no use.
	forced []model.State
	// measures are those to try, for a while that needs one, and measure is the one that falls.
	measures []*measure
	measure  *measure
	// likely would have served a goal, but the prover could neither prove nor refute that they are invariants.
	likely []*candidate
	// offered is that of a loop around it.
	offered *measure
}

func newSearch(ctx context.Context, system *horn.System, names *namer) *search {
	s := &search{ctx: ctx, session: builtin.New().Session(system.Theory), loops: map[*horn.Loop]*loop{}, limit: budget}
	var sites []*ways.Site
	s.Procedure, sites = ways.Survey(system, exploring)
	s.Define, s.Name = s.define, func(l *horn.Loop, subject string) string {
		s.names = append(s.names, naming{slices.Index(system.Loops, l), subject, names.name(l, subject)})
		return names.name(l, subject)
	}
	for _, site := range sites {
		s.loops[site.Loop] = &loop{Site: site}
		s.order = append(s.order, s.loops[site.Loop])
	}
	for _, clause := range system.Goals {
		s.goals = append(s.goals, &duty{clause: clause, goal: clause.Head.Condition})
	}
	return s
}

func (s *search) spent() int { return s.proving + s.Finder.Work }

func (s *search) exhausted() bool { return s.spent() > s.limit || s.ctx.Err() != nil }

func (s *search) define(definitions ...logic.Definition) bool {
	if len(definitions) == 0 {
		return true
	}
	var all []logic.Definition
	for _, f := range s.Theory.Functions() {
		all = append(all, f.Definition)
	}
	theory, _ := builtin.NewTheory(append(all, definitions...))
	if theory != nil {
		s.Theory, s.session, s.defined = theory, builtin.New().Session(theory), append(s.defined, definitions...)
		s.Finder.Use(theory)
	}
	return theory != nil
}

// run follows the strategy, and returns the candidates to keep.
func (s *search) run() []*candidate {
	for _, l := range s.order {
		l.proposeMeasures()
	}
	done := s.attempt(0)
	for rank, stage := range strategy {
		if done || stage.when != nil && !stage.when(s) {
			continue
		}
		// Definitions cost little, and are the last hope.
		if s.exhausted() && stage.kind == exact {
			s.limit = s.spent() + attemptSteps/4
		}
		for round := 0; !done && (round == 0 || stage.then&again != 0 && round < maxRepeats); round++ {
			news := s.consult(rank)
			if stage.then&again != 0 && !news {
				break
			}
			done = stage.then != 0 && s.attempt(stage.then)
		}
	}
	if s.limit = s.spent() + tidying; done {
		return s.prune()
	}
	return s.salvage()
}

const (
	maxLikely  = 2
	maxRepeats = 8
	maxLearnt  = 60
)

// consult adds the proposals of a line of the strategy to the pools, and reports whether any is new.
// An equation of one loop is proposed for those within it too, which must keep it for the outer one.
func (s *search) consult(rank int) (news bool) {
	for _, l := range s.order {
		l.Learnt = append(l.Learnt, l.forced[:min(len(l.forced), maxLearnt-len(l.Learnt))]...)
		l.forced = nil
	}
	for _, l := range s.order {
		known, way := len(l.pool), strategy[rank].way
		if way == nil || s.exhausted() {
			break
		}
		for _, outer := range s.order {
			for _, c := range outer.pool {
				if c.rank == rank && c.kind == equation && outer != l && outer.Holds(l.Span) && l.Knows(c.claim) {
					s.propose(l, rank, c.claim)
				}
			}
		}
		if !l.Annotated {
			s.propose(l, rank, way(l.Site)...)
		}
		news = news || len(l.pool) > known
	}
	return news
}

// onlyCalculates reports whether all that is left to prove is equations, about loops that count and do not branch.
func (s *search) onlyCalculates() bool {
	return !slices.ContainsFunc(s.goals, func(d *duty) bool { return !d.done && d.goal.Op() != logic.OpEqual }) &&
		!slices.ContainsFunc(s.order, func(l *loop) bool { return l.While || l.Branches() })
}

// attempt tries all that is left with the candidates of some kinds, and reports whether that is all proved.
func (s *search) attempt(kinds kind) bool {
	defer func(limit int) { s.limit, s.allowed = limit, nil }(s.limit)
	s.limit, s.allowed = min(s.limit, s.spent()+attemptSteps), func(c *candidate) bool { return c.kind&kinds != 0 }
	s.revive()
	done := true
	for _, l := range slices.Backward(s.order) { // the measure of a loop may rest on those within it
		done = s.findMeasure(l) && done
	}
	for _, goal := range s.goals {
		if !goal.measures() || !slices.ContainsFunc(s.order, func(l *loop) bool { return l.needsMeasure() && goal.follows(l.Loop) }) {
			goal.done = goal.done || s.settle(goal)
		}
		done = done && goal.done
	}
	return done
}

// revive gives the candidates that failed another chance, since new ones may support them.
func (s *search) revive() {
	for _, l := range s.order {
		l.forced = nil
		for _, c := range l.pool {
			c.failed, c.tested = false, 0
		}
	}
}

// settle looks for candidates that prove the duties and are themselves invariants.
//
// This is Houdini's algorithm, made lazy: a candidate is examined only once something
// rests on it, and dropped when the others cannot support it. The prover is asked
// only when no example speaks against any part of the argument.
func (s *search) settle(roots ...*duty) bool {
	for !s.exhausted() {
		duties, failed := s.argument(roots)
		if failed == nil {
			if failed = s.confirm(duties, len(roots)); failed == nil {
				return true
			} else if !failed.plausible { // the prover has an example, so choose again
				continue
			}
		}
		if slices.Contains(roots, failed) {
			return false
		}
		c := failed.owner
		if c.failed = true; failed.plausible && c.kind&(equation|claim) != 0 && roots[0].owner == nil && len(c.loop.likely) < maxLikely && !slices.Contains(c.loop.likely, c) {
			c.loop.likely = append(c.loop.likely, c)
		}
	}
	return false
}

// confirm proves the duties, of which the first so many are roots, and returns one that it cannot.
func (s *search) confirm(duties []*duty, roots int) (failed *duty) {
	for _, d := range slices.Backward(duties[roots:]) {
		if !s.prove(d, duties) {
			return d
		}
	}
	for _, d := range duties[:roots] {
		if !s.prove(d, duties) {
			if d.plausible {
				d.hopeful = append([]*candidate{}, d.support...)
			}
			return d
		}
	}
	for _, d := range duties[roots:] {
		d.owner.proved = true
	}
	return nil
}

// argument returns the roots and the duties of all that they rest on, as far as the first that has no plausible support.
func (s *search) argument(roots []*duty) (duties []*duty, unsupported *duty) {
	duties = slices.Clone(roots)
	var reached []*candidate
	if len(roots) > 0 && roots[0].owner != nil {
		reached = append(reached, roots[0].owner)
	}
	for i := 0; i < len(duties); i++ {
		d := duties[i]
		if !d.plausible || slices.ContainsFunc(d.support, func(c *candidate) bool { return !s.usable(c) }) {
			if !s.support(d, reached) {
				return duties, d
			}
		}
		for _, c := range d.support {
			if !slices.Contains(reached, c) {
				reached, duties = append(reached, c), append(duties, c.duties()...)
			}
		}
	}
	return duties, nil
}
