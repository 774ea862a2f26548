package interpret

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

// instrumenting is the part of the compiler that serves a checking run. Wherever
// the derivation gives terms for binders it emits an opWitness, and wherever those
// binders come into scope an opBind. Without checks it emits nothing.
type instrumenting struct {
	checks    *Checks
	positions map[*logic.Var][]int
	bound     int // term variables in scope at this point
}

// probe is the operand of a checking run's instructions.
type probe struct {
	scope int // term variables in scope before it

	witnesses []witness

	binders []*logic.Var
	counts  bool // the last binder is a loop's counter

	obligation       int
	tested, observed bool
	formulas         map[*logic.Term]*formula
}

// witness is the term for a binder. If held is not nil, that is a number of the
// type nat(term), which spares evaluating it.
type witness struct {
	term *logic.Term
	held *operand
}

// fit is instance for variables.
func (c *compiler) fit(instance derivation.Instance, span logic.Span, names []*derivation.Name) {
	if c.checks == nil {
		return
	}
	values := make([]operand, len(names))
	for i, name := range names {
		values[i] = c.read(name)
	}
	c.instance(instance, span, values)
}

func (c *compiler) instance(instance derivation.Instance, span logic.Span, values []operand) {
	if c.checks == nil {
		return
	}
	var holders logic.TermMap[*operand]
	for i, conversion := range instance.Conversions {
		c.tests(conversion, span)
		if nat, ok := conversion.To.(logic.Nat); ok && len(conversion.By) == 0 {
			holders.Set(nat.Term, &values[i])
		}
	}
	if len(instance.Terms) == 0 {
		return
	}
	p := &probe{scope: c.bound, witnesses: make([]witness, len(instance.Terms))}
	for i, term := range instance.Terms {
		held, _ := holders.Get(term)
		p.witnesses[i] = witness{term, held}
	}
	c.emit(instruction{op: opWitness, probe: p, span: span})
}

// tests passes over a conversion of a procedure, which speaks of all its calls.
func (c *compiler) tests(conversion derivation.Conversion, span logic.Span) {
	if _, isProcedure := conversion.To.(*logic.Proc); c.checks == nil || isProcedure {
		return
	}
	for _, number := range conversion.By {
		p := &probe{scope: c.bound, obligation: number}
		p.tested = c.checks.Test != nil && c.checks.Test(number)
		p.observed = c.checks.Watch != nil && c.checks.Watch(number)
		if p.tested || p.observed {
			c.emit(instruction{op: opTest, probe: p, span: span})
		}
	}
}

func (c *compiler) bind(span logic.Span, binders []*logic.Var) {
	if c.checks != nil && len(binders) > 0 {
		c.emit(instruction{op: opBind, probe: c.introduce(binders), span: span})
	}
}

func (c *compiler) bindRound(s *derivation.Loop, index int) {
	if c.checks != nil {
		p := c.introduce(append(slices.Clone(s.Annotation.Binders), s.Counter))
		p.counts = true
		c.emit(instruction{op: opBind, slot: index, probe: p, span: s.Span})
	}
}

func (c *compiler) introduce(binders []*logic.Var) *probe {
	p := &probe{scope: c.bound, binders: binders}
	for _, v := range binders {
		c.positions[v] = append(c.positions[v], c.bound)
		c.bound++
	}
	return p
}
