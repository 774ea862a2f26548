package programgen

import "fmt"

// round describes a loop that counts its rounds in a variable of its own.
type round struct {
	header    string
	invariant string
	measure   string
	index     *name
	// own are the loop's own variables, which the prologue changes.
	own      []string
	prologue []string
}

// surfaceLoop writes a loop with an invariant, or else with an annotation that says nothing
// but the kinds. It reports which, and whether it has a break.
func (g *generator) surfaceLoop(s *scope, r round, changing []string) (annotated, breaks bool) {
	inner, ending := s.open(changing), ""
	if annotated = g.oneIn(4); annotated {
		var slots []slot
		for _, text := range append(r.own, changing...) {
			if s.get(text).isNumber() {
				slots = append(slots, slot{role: anyNumber, text: text, binder: g.fresh("w")})
			}
		}
		inner = inner.seeing(slots)
		inner.depth--
		binders, entries := annotation(slots, "")
		g.line(s, "%s%s {", r.header, r.measure)
		ending = binders + entries
	} else {
		g.line(s, "%s invariant %s%s {", r.header, r.invariant, r.measure)
	}
	if inner.exits.loop = new(loopExits); r.index != nil {
		inner.introduce(*r.index)
	}
	for _, command := range r.prologue {
		g.line(inner, "%s", command)
	}
	if annotated {
		g.commands(inner, 1+g.random.IntN(3))
	} else {
		g.openBody(inner)
	}
	g.line(s, "}%s;", ending)
	return annotated, inner.exits.loop.breaks
}

// counter declares a variable that only its loop changes.
func (g *generator) counter(s *scope, start string) string {
	n := g.declare(s, true, name{text: start})
	n.frozen = true
	s.set(n)
	return n.text
}

func (g *generator) forLoop(s *scope) {
	// The bounds may be variables that the body changes, so claims use copies.
	from, to := g.numeral(), g.operand(s, name.isNumber)
	if g.oneIn(2) {
		from = g.operand(s, name.isNumber)
	}
	first, last := g.declare(s, false, from).text, g.declare(s, false, to).text
	changing, rounds, index := g.changing(s), g.counter(s, "0"), g.fresh("i")
	annotated, breaks := g.surfaceLoop(s, round{
		header:    fmt.Sprintf("for %s := %s until %s", index, from.text, to.text),
		invariant: fmt.Sprintf("%s + %s = %s", rounds, first, index),
		index:     &name{text: index, term: index},
		own:       []string{rounds},
		prologue:  []string{fmt.Sprintf("%[1]s := %[1]s + 1%s;", rounds, g.slip()), fmt.Sprintf("assert %s <= %s < %s;", first, index, last)},
	}, changing)
	g.assertRounds(s, rounds, last+" - "+first, annotated, breaks)
}

func (g *generator) whileLoop(s *scope) {
	total := g.declare(s, false, g.arithmetic(s)).text
	changing, rounds, fuel := g.changing(s), g.counter(s, "0"), g.counter(s, total)
	r := round{
		header:    fmt.Sprintf(pick(g, []string{"while %s > 0", "while %s != 0", "while 1 <= %s"}), fuel),
		invariant: fmt.Sprintf("%s + %s = %s", rounds, fuel, total),
		own:       []string{rounds, fuel},
		prologue:  []string{fmt.Sprintf("%[1]s := %[1]s - 1%s;", fuel, g.slip()), fmt.Sprintf("inc(%s);", rounds)},
	}
	if !g.oneIn(8) || g.faulty {
		r.measure = " decreases " + pick(g, []string{fuel, "2 * " + fuel + " + 10 ^ 30"})
	}
	early := g.oneIn(3)
	if early {
		r.header += " && " + g.condition(s, 1).text
	} else if g.oneIn(4) {
		r.header, r.prologue = "while true", append([]string{fmt.Sprintf("if %s = 0 { break; };", fuel)}, r.prologue...)
	}
	annotated, breaks := g.surfaceLoop(s, r, changing)
	g.assertRounds(s, rounds, total, annotated, breaks || early)
}

func (g *generator) assertRounds(s *scope, rounds, total string, annotated, early bool) {
	switch {
	case annotated:
	case early:
		g.line(s, "assert %s <= %s;", rounds, total)
	default:
		g.line(s, "assert %s = %s;", rounds, total)
	}
}
