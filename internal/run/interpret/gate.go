package interpret

import (
	"fmt"
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

// gate is the way into a procedure for a call that the program does not make, whose
// arguments no obligation vouches for.
type gate struct {
	closure *procedure
	source  *derivation.Procedure
	// binders has the values that the last arguments give the procedure's binders,
	// and terms has those after the closure's own.
	binders []termValue
	terms   *binding
	probe   probe
}

func (m *machine) gateOf(name string, callee value) (*gate, error) {
	switch {
	case callee.procedure == nil || callee.procedure == &starMark:
		return nil, fmt.Errorf("%s is not a procedure: %s", name, callee.result(name))
	case callee.procedure.routine == nil:
		return nil, fmt.Errorf("%s is a label, which has no results", name)
	}
	r := callee.procedure.routine
	g := &gate{closure: callee.procedure, source: r.source, binders: make([]termValue, len(r.source.Signature.Forall))}
	g.probe.scope = r.scope + len(g.binders)
	if m.checks == nil {
		for n, v := range r.source.Signature.Forall {
			m.positions[v] = []int{n} // there is no other term variable
		}
	}
	return g, nil
}

// solve takes the value of a binder x from the first parameter of type nat(x) or nat(s(x)).
func (g *gate) solve(values []value) {
	signature := g.source.Signature
	clear(g.binders)
	for i, t := range signature.In {
		if nat, ok := t.(logic.Nat); ok {
			base, offset := nat.Term, logic.Int{}
			if base.Op() == logic.OpSucc {
				base, offset = base.Left(), base.Num()
			}
			if n := slices.Index(signature.Forall, base.Var()); n >= 0 && !g.binders[n].known {
				g.binders[n] = termValue{values[i].number.Monus(offset), true}
			}
		}
	}
	g.terms = g.closure.terms.Prefix(g.closure.routine.scope)
	for n, v := range signature.Forall {
		g.terms = g.terms.With(boundVar{v, g.binders[n]})
	}
}

// meets reports whether v has the type of parameter i, once g has solved for its binders.
func (m *machine) meets(g *gate, i int, v value) (bool, error) {
	switch t := g.source.Signature.In[i].(type) {
	case logic.Claim:
		return m.holds(g.terms, &g.probe, t)
	case logic.Nat:
		n, err := m.evaluate(g.terms, &g.probe, t.Term)
		return err == nil && n.Equal(v.number), err
	}
	return true, nil
}

// enter returns the frame of the call, once g has solved for its binders.
func (m *machine) enter(g *gate, values []value) *frame {
	f := m.start(g.closure, nil)
	for i, v := range values {
		*f.at(i) = v
	}
	m.witnessed = append(m.witnessed[:0], g.binders...)
	return f
}
