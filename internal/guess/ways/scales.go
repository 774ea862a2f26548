package ways

import (
	"slices"
	"strconv"

	"github.com/loopw/loopw/logic"
)

// Scales proposes that a variable is 1, or a fixed name, times a power of a constant. A
// loop that halves what another has doubled needs that, and keeps no exponent to say it with.
func Scales(s *Site) (list []*logic.Term) {
	for _, c := range s.constants[:min(len(s.constants), 4)] {
		for _, x := range s.changing() {
			xs := s.values(x)
			for _, unit := range append([]*logic.Term{number(1)}, s.fixed()...) {
				if !isScaled(xs, s.values(unit), c) || !s.divides(c) {
					continue
				}
				if name := s.scaled(c); name != "" {
					list = append(list, equal(logic.Call(name, x, unit), number(1)))
				}
				break
			}
		}
	}
	return list
}

// divides reports whether some loop divides by c.
func (s *Site) divides(c logic.Int) (found bool) {
	for _, l := range s.Loops {
		for _, step := range l.Steps {
			step.Walk(func(t *logic.Term) { found = found || t.Op() == logic.OpDiv && logic.Equal(t.Right(), logic.Num(c)) })
		}
	}
	return found
}

// isScaled reports whether each of xs is its unit times a power of c, and not always the unit itself.
func isScaled(xs, units []logic.Int, c logic.Int) bool {
	for i, x := range xs {
		for x.Cmp(units[i]) > 0 && x.Mod(c).Sign() == 0 {
			x = x.Div(c)
		}
		if !x.Equal(units[i]) {
			return false
		}
	}
	return !slices.EqualFunc(xs, units, logic.Int.Equal)
}

// scaled returns the name of the function that is 1 where n is unit times a power of c.
func (s *Site) scaled(c logic.Int) string {
	key, _ := c.Int64()
	if name, tried := s.ladder[key]; tried {
		return name
	}
	name := s.Name(s.Loop, "scaledBy"+strconv.FormatInt(key, 10))
	n, unit, factor := logic.NewVar("n", logic.Span{}), logic.NewVar("unit", logic.Span{}), logic.Num(c)
	body := logic.If(logic.And(below(unit.Term(), n.Term()), equal(logic.Mod(n.Term(), factor), logic.Zero())),
		logic.Call(name, logic.Div(n.Term(), factor), unit.Term()), equal(n.Term(), unit.Term()))
	if !s.Define(logic.Definition{Name: name, Clauses: []logic.Clause{{Patterns: []logic.Pattern{{Var: n}, {Var: unit}}, Body: body}}}) {
		name = ""
	}
	s.ladder[key] = name
	return name
}
