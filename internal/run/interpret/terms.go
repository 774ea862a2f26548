package interpret

import (
	"errors"

	"github.com/loopw/loopw/internal/run/compute"
	"github.com/loopw/loopw/internal/run/running"
	"github.com/loopw/loopw/logic"
)

// termValue is unknown for a binder whose term could not be evaluated.
type termValue struct {
	number logic.Int
	known  bool
}

// boundVar is a term variable with its value.
type boundVar struct {
	variable *logic.Var
	termValue
}

// binding lists the term variables in scope. It never changes, so closures and labels
// keep it by a pointer. Those of a body that has ended stay until the next opBind.
type binding = running.List[boundVar]

// checking is the part of the machine that serves a checking run.
type checking struct {
	checks *Checks
	muted  bool // no obligation counts as reached
	// positions says where a variable may stand in a binding.
	positions map[*logic.Var][]int
	witnessed []termValue // from an opWitness to its opBind
	untested  map[int]error
}

// formula is a term, compiled for one point of the program.
type formula struct {
	code      *compute.Code // nil if a variable is out of scope
	positions []int
}

var errUnknown = errors.New("the run does not show the value of one of its variables")

// fatal reports whether an error of evaluation ends the run. After any other, the value is just unknown.
func fatal(err error) bool {
	return errors.Is(err, running.ErrStepLimit) || errors.Is(err, running.ErrInterrupted)
}

func (m *machine) witness(f *frame, p *probe) error {
	m.witnessed = m.witnessed[:0]
	for _, w := range p.witnesses {
		if w.held != nil {
			m.witnessed = append(m.witnessed, termValue{f.read(w.held).number, true})
			continue
		}
		n, err := m.evaluate(f.terms, p, w.term)
		if fatal(err) {
			return err
		}
		m.witnessed = append(m.witnessed, termValue{n, err == nil})
	}
	return nil
}

func (m *machine) bind(f *frame, in *instruction) {
	p := in.probe
	f.terms = f.terms.Prefix(p.scope)
	for i, v := range p.binders {
		if p.counts && i == len(p.binders)-1 {
			f.terms = f.terms.With(boundVar{v, termValue{f.get(in.slot).number, true}})
		} else {
			f.terms = f.terms.With(boundVar{v, m.witnessed[i]})
		}
	}
}

// position returns where v stands among the first so many terms, or -1.
func (m *machine) position(terms *binding, scope int, v *logic.Var) int {
	for _, at := range m.positions[v] {
		if at < scope && terms.At(at).variable == v {
			return at
		}
	}
	return -1
}

func (m *machine) valueOf(terms *binding, scope int, v *logic.Var) termValue {
	if at := m.position(terms, scope, v); at >= 0 {
		return terms.At(at).termValue
	}
	return termValue{}
}

// evaluate returns the value of t at the point p.
func (m *machine) evaluate(terms *binding, p *probe, t *logic.Term) (logic.Int, error) {
	f := p.formulas[t]
	if f == nil {
		if p.formulas == nil {
			p.formulas = map[*logic.Term]*formula{}
		}
		f = m.formulaOf(terms, p.scope, t)
		p.formulas[t] = f
	}
	if f.code == nil {
		return logic.Int{}, errUnknown
	}
	arguments := m.numbers.Arguments(f.code)
	for i, at := range f.positions {
		v := terms.At(at)
		if !v.known {
			return logic.Int{}, errUnknown
		}
		arguments[i] = v.number
	}
	return m.numbers.Run(f.code)
}

func (m *machine) formulaOf(terms *binding, scope int, t *logic.Term) *formula {
	f, vars := new(formula), logic.Sequent{Goal: logic.Claim{Left: t, Right: logic.Zero()}}.Vars()
	for _, v := range vars {
		at := m.position(terms, scope, v)
		if at < 0 {
			return f
		}
		f.positions = append(f.positions, at)
	}
	f.code = compute.Compile(m.program.Theory, t, vars)
	return f
}

// sides returns the values of a claim's sides at the point p.
func (m *machine) sides(terms *binding, p *probe, c logic.Claim) (sides [2]logic.Int, err error) {
	if sides[0], err = m.evaluate(terms, p, c.Left); err == nil {
		sides[1], err = m.evaluate(terms, p, c.Right)
	}
	return sides, err
}
