package guess

import (
	"slices"

	"github.com/loopw/loopw/internal/guess/horn"
	"github.com/loopw/loopw/internal/sketch"
	"github.com/loopw/loopw/logic"
)

// glimpse is at how many states a proposal is tested before it joins the pool. The rest wait until it is wanted.
const glimpse = 16

// candidate is a condition that may be an invariant of a loop.
type candidate struct {
	loop  *loop
	claim *logic.Term
	// rank is its line of the strategy, and serial its place in the pool.
	rank, serial int
	kind         kind

	checked, refuted bool // by all the states of the sample
	// failed is true if it is no invariant, given the pool. It has held at so many of the loop's forced states.
	failed bool
	tested int
	// proved is true once it is known to be an invariant.
	proved bool

	obligations []*duty
	instances   map[*horn.Atom]*logic.Term
}

func (s *search) propose(l *loop, rank int, claims ...*logic.Term) {
	for _, claim := range claims {
		if _, known := l.proposed.Get(claim); known || l.Annotated || !l.Varies(claim) {
			continue
		}
		l.proposed.Set(claim, true)
		holds, count := true, min(len(l.States), glimpse)
		for i := 0; holds && i < count; i++ {
			holds = !s.Finder.Refutes(l.Loop, claim, l.States[len(l.States)-1-i*len(l.States)/count])
		}
		if holds {
			l.pool = append(l.pool, &candidate{loop: l, claim: claim, rank: rank, kind: strategy[rank].kind, serial: len(l.pool)})
		}
	}
}

// usable reports whether nothing is known against c.
func (s *search) usable(c *candidate) bool {
	l := c.loop
	if c.failed || c.refuted || s.allowed != nil && !s.allowed(c) {
		return false
	}
	for ; !c.failed && !c.proved && c.tested < len(l.forced); c.tested++ {
		c.failed = s.Finder.Refutes(l.Loop, c.claim, l.forced[c.tested])
	}
	for i := 0; !c.checked && !c.failed && !c.refuted && i < len(l.States); i++ {
		c.refuted = s.Finder.Refutes(l.Loop, c.claim, l.States[i])
	}
	c.checked = c.checked || !c.failed
	return !c.failed && !c.refuted
}

// tellsOfAVariable reports whether c has a name that its loop assigns, and not just the index.
func (c *candidate) tellsOfAVariable() bool {
	return slices.ContainsFunc(horn.Vars(c.claim), func(v *logic.Var) bool {
		k := slices.Index(c.loop.Vars, v)
		return k >= 0 && c.loop.Names[k].Role == sketch.Assigned
	})
}

// duties returns what makes c an invariant.
func (c *candidate) duties() []*duty {
	if c.obligations == nil {
		for _, clause := range slices.Concat(c.loop.Entries, c.loop.Rounds) {
			c.obligations = append(c.obligations, &duty{clause: clause, goal: clause.Head.At(c.claim), owner: c})
		}
	}
	return c.obligations
}

// at returns c at the arguments of a premise.
func (c *candidate) at(premise *horn.Atom) *logic.Term {
	if c.instances == nil {
		c.instances = map[*horn.Atom]*logic.Term{}
	}
	if c.instances[premise] == nil {
		c.instances[premise] = premise.At(c.claim)
	}
	return c.instances[premise]
}

// before orders candidates as they are written: by their loop, then as they were proposed.
func before(c, d *candidate) int {
	if c.loop != d.loop {
		return int(c.loop.Span.Start - d.loop.Span.Start)
	}
	return c.serial - d.serial
}
