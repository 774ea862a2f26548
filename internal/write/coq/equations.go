package coq

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/loopw/loopw/logic"
)

// equation says what a function is in one of its cases. Each argument is its lower bound
// plus a variable, which a hypothesis keeps within the case.
type equation struct {
	logic.Sequent
	logic.Case
	// excesses has nil for an argument that is written as its one value.
	excesses []*logic.Var
	// values are those of the clause's variables.
	values []*logic.Term
}

func width(i logic.Interval) logic.Int { return i.High.Sub(i.Low) }

// plus returns n + t, which for a small n computes to successors.
func plus(n logic.Int, t *logic.Term) *logic.Term {
	if large(n) {
		return logic.Add(logic.Num(n), t)
	}
	return logic.SuccN(t, n)
}

// newEquation writes an argument that has one value as that, unless it is to be general.
func newEquation(f *logic.Function, c logic.Case, general bool) equation {
	e := equation{Case: c, excesses: make([]*logic.Var, len(c.Box)), values: make([]*logic.Term, len(c.Box))}
	args := make([]*logic.Term, len(c.Box))
	var bindings logic.Substitution
	for i, interval := range c.Box {
		pattern, excess := c.Clause.Patterns[i], logic.Zero()
		if general || large(interval.Low) || !interval.Bounded || !width(interval).Equal(logic.NewInt(1)) {
			if e.excesses[i] = logic.NewVar("n", logic.Span{}); pattern.Var != nil {
				e.excesses[i] = pattern.Var.Fresh()
			}
			if excess = e.excesses[i].Term(); interval.Bounded {
				e.Hypotheses = e.Hypotheses.With(logic.Relate(excess, logic.RelBelow, logic.Num(width(interval))))
			}
		}
		if args[i] = plus(interval.Low, excess); pattern.Var != nil {
			e.values[i] = plus(interval.Low.Sub(pattern.Offset), excess)
			bindings.Bind(pattern.Var, e.values[i])
		}
	}
	e.Goal = logic.Claim{Left: logic.Call(f.Name, args...), Right: bindings.Term(c.Clause.Body)}
	return e
}

func (e equation) vars() (vars []*logic.Var) {
	for _, v := range e.excesses {
		if v != nil {
			vars = append(vars, v)
		}
	}
	return vars
}

// equations writes one for each case of g.
func (f *file) equations(g *function) {
	for i, c := range g.Cases {
		e := newEquation(g.Function, c, g.argue == nil)
		l := f.equation("Lemma", g.name+"_eq"+strconv.Itoa(i+1), g, e)
		if len(e.vars()) == len(c.Box) {
			g.unfoldings[i] = l
		}
		if g.argue != nil {
			f.results = append(f.results, l.name)
		}
	}
}

// unfolding returns the equation of a case with a variable for each argument, as a certificate cites it.
func (f *file) unfolding(symbol logic.Func, index int) *lemma {
	g := f.functions[symbol]
	if g.unfoldings[index] == nil {
		g.unfoldings[index] = f.equation("Local Lemma", g.name+"_case"+strconv.Itoa(index+1), g, newEquation(g.Function, g.Cases[index], true))
	}
	return g.unfoldings[index]
}

func (f *file) equation(heading, name string, g *function, e equation) *lemma {
	l, s, statement := f.state(f.global(name), e.Sequent, true, e.vars()...)
	if g.argue == nil {
		f.sentences("Hypothesis %s.", statement)
	} else {
		// Coq must unfold the call, and not compute the other side.
		f.sentences("%s %s.\nProof. %s Qed.", heading, statement, fmt.Sprintf("with_strategy expand [%s] abstract (%s).", f.unfolded(g), strings.TrimPrefix(g.argue(s, e), "idtac; ")))
	}
	return l
}

// unfolded names g and those of its group that it calls.
func (f *file) unfolded(g *function) string {
	names := g.name
	for _, callee := range g.Callees {
		if callee != g.Function && within(callee, g.Function) {
			names += " " + f.functions[callee.Func()].name
		}
	}
	return names
}

// intros returns the tactic that introduces an equation's variables and bounds, and the name of each argument's bound.
func (s *scope) intros(e equation) (tactic string, bounds []string) {
	names := each(e.vars(), s.variable)
	bounds = make([]string, len(e.Box))
	for i, interval := range e.Box {
		if interval.Bounded && e.excesses[i] != nil {
			bounds[i] = s.local("H")
			names = append(names, bounds[i])
		}
	}
	if len(names) == 0 {
		return "idtac", bounds
	}
	return "intros " + strings.Join(names, " "), bounds
}

// byComputing proves an equation of a function with a match, by taking each argument apart as deep as that looks.
func (s *scope) byComputing(e equation, depths []int) string {
	tactic, bounds := s.intros(e)
	for i, v := range e.excesses {
		if v == nil {
			continue
		}
		low, _ := e.Box[i].Low.Int64()
		name, depth := s.variable(v), int64(depths[i])-low
		if e.Box[i].Bounded {
			depth, _ = width(e.Box[i]).Int64()
		}
		if depth <= 0 {
			continue
		}
		split := "destruct " + name + " as " + strings.Repeat("[|", int(depth)) + name + strings.Repeat("]", int(depth))
		if e.Box[i].Bounded {
			split = fmt.Sprintf("(%s; [..|destruct (B.beyond %d %s %s)])", split, depth, name, bounds[i])
		}
		tactic += "; " + split
	}
	return tactic + "; B.by_unfolding"
}
