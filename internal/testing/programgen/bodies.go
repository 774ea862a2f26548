package programgen

import (
	"slices"
	"strings"
)

// slots chooses an annotation.
func (g *generator) slots(s *scope) []slot {
	var slots []slot
	for _, n := range g.targets(s, 1+g.random.IntN(3)) {
		entry := g.slot(s, n.text, slots, n.hasTerm())
		if entry.role == growing {
			entry.start = g.declare(s, false, n)
		}
		slots = append(slots, entry)
	}
	return append(slots, g.steadySlots(s)...)
}

// steadySlots lets an annotated body change some numbers that must stay numbers.
func (g *generator) steadySlots(s *scope) (slots []slot) {
	for _, n := range s.all(name.isSteady) {
		if n.isNumber() && g.oneIn(2) {
			slots = append(slots, slot{role: anyNumber, text: n.text, binder: g.fresh("w")})
		}
	}
	return slots
}

func (g *generator) slot(s *scope, text string, earlier []slot, mayGrow bool) slot {
	leader := slices.IndexFunc(earlier, func(e slot) bool { return e.role == anyNumber })
	switch {
	case mayGrow && g.oneIn(3):
		return slot{role: growing, text: text, step: g.constant(s)}
	case leader >= 0 && g.oneIn(3):
		return slot{role: follower, text: text, binder: earlier[leader].binder, leader: leader}
	case g.oneIn(3):
		return slot{role: anyFunction, text: text}
	case g.oneIn(10):
		return slot{role: anyUnit, text: text}
	}
	return slot{role: anyNumber, text: text, binder: g.fresh("w")}
}

// fit makes the variables meet their entries, the growing ones aside.
func (g *generator) fit(s *scope, slots []slot) {
	for _, entry := range slots {
		have, want := s.get(entry.text), entry.after("").kind
		switch {
		case entry.role == growing:
		case entry.role == follower:
			g.add(s, s.get(slots[entry.leader].text), name{text: "1", term: "1"}, entry.text)
		case have.kind != want || want == function && s.depth < maxDepth && g.oneIn(2):
			g.assign(s, entry.text, g.expression(s, want))
		}
	}
}

// body writes commands that end in the annotation. inner holds its variables.
func (g *generator) body(inner *scope, slots []slot, jumpOdds int) {
	for _, entry := range slots {
		if n := inner.get(entry.text); entry.role == growing {
			n.frozen = true
			inner.set(n)
		}
	}
	if inner.depth <= maxDepth {
		g.commands(inner, g.random.IntN(maxDepth+1-inner.depth)+1)
		if g.oneIn(jumpOdds) {
			g.jump(inner)
		}
	}
	g.fit(inner, slots)
	for _, entry := range slots {
		if entry.role == growing {
			g.add(inner, inner.get(entry.text), entry.step, entry.text)
			if g.faulty && g.oneIn(3) {
				g.line(inner, "inc(%s);", entry.text)
			}
		}
	}
	if g.oneIn(8) {
		g.line(inner, "cst %[1]s = 8; var %[1]s := 9; inc(%[1]s);", slots[0].text)
	}
}

func (s *scope) seeing(slots []slot) *scope {
	inner := s.inner()
	inner.exits = s.exits
	for _, entry := range slots {
		inner.set(s.get(entry.text))
	}
	return inner
}

// closeBody writes the annotation at index, and gives the variables their types at bound.
func (g *generator) closeBody(s *scope, slots []slot, index, bound string) {
	binders, entries := annotation(slots, index)
	g.line(s, "}%s%s;", binders, entries)
	for _, entry := range slots {
		s.set(entry.after(bound))
		if entry.role == anyNumber {
			g.witness(s, entry.after(bound))
		}
	}
}

func (g *generator) block(s *scope) {
	slots := g.slots(s)
	g.line(s, "{")
	g.body(s.seeing(slots), slots, 8)
	g.closeBody(s, slots, "", "")
}

func (g *generator) labelled(s *scope) {
	slots := g.slots(s)
	g.label(s, slots)
	results := make([]name, len(slots))
	for i, entry := range slots {
		results[i] = s.get(entry.text)
	}
	g.callBack(s, results)
}

func (g *generator) label(s *scope, slots []slot) {
	text := g.freshName()
	g.line(s, "%s: {", text)
	inner := s.seeing(slots)
	inner.set(name{text: text, kind: label, out: slots})
	g.body(inner, slots, 5)
	g.closeBody(s, slots, "", "")
}

func (g *generator) branch(s *scope) {
	slots := g.slots(s)
	withElse := g.oneIn(2) || slices.ContainsFunc(slots, func(e slot) bool { return e.role == growing })
	if !withElse {
		g.fit(s, slots)
	}
	if g.surface {
		g.line(s, "if %s {", g.condition(s, 2).text)
	} else {
		g.line(s, "if %s %s %s {", g.expression(s, number).text, pick(g, []string{"=", "<=", "<"}), g.expression(s, number).text)
	}
	g.body(s.seeing(slots), slots, 2)
	for g.surface && g.oneIn(3) {
		g.line(s, "} else if %s {", g.condition(s, 1).text)
		g.body(s.seeing(slots), slots, 5)
	}
	if withElse {
		g.line(s, "} else {")
		g.body(s.seeing(slots), slots, 5)
	}
	g.closeBody(s, slots, "", "")
}

func (g *generator) loop(s *scope) {
	slots := g.slots(s)
	g.fit(s, slots)
	bound, index := g.operand(s, name.hasTerm), g.fresh("i")
	g.line(s, "for %s := 0 until %s {", index, bound.text)
	inner := s.seeing(slots)
	inner.exits.loop = nil // the types after it are those of the last round
	inner.set(name{text: index, term: index})
	for _, entry := range slots {
		inner.set(entry.after(index))
	}
	g.body(inner, slots, 8)
	g.closeBody(s, slots, index, bound.term)
}

// function declares a constant of functionType.
func (g *generator) function(s *scope) name {
	return g.define(s, name{kind: function, in: []kind{number}, out: []slot{{role: anyNumber, text: g.freshName(), binder: g.fresh("r")}}})
}

func (g *generator) procedure(s *scope) {
	p := name{kind: procedure, in: []kind{number}}
	for range g.random.IntN(3) {
		p.in = append(p.in, pick(g, []kind{number, function, function, unit}))
	}
	for range 1 + g.random.IntN(3) {
		p.out = append(p.out, g.slot(s, g.freshName(), p.out, true))
	}
	g.invoke(s, g.define(s, p))
}

// define writes a procedure. Its growing results start from its first parameter.
func (g *generator) define(s *scope, p name) name {
	inner := s.inner()
	var parameters []name
	var binders, typed []string
	for _, k := range p.in {
		n := name{text: g.freshName(), kind: k}
		if k == number {
			n.term = g.fresh("n")
			binders = append(binders, n.term)
		}
		inner.set(n)
		parameters, typed = append(parameters, n), append(typed, n.text+":"+n.typeText())
	}
	for i := range p.out {
		p.out[i].start = parameters[0]
	}
	p.text = g.freshName()
	exists, results := annotation(p.out, "")
	g.line(s, "cst %s = proc({%s} in %s; %s out %s) {", p.text, strings.Join(binders, ", "), strings.Join(typed, ", "), exists, results)
	for _, entry := range p.out {
		g.assign(inner, entry.text, parameters[0])
	}
	if p.kind == procedure && g.oneIn(2) {
		g.label(inner, p.out)
	} else {
		g.body(inner, p.out, 2)
	}
	g.line(s, "};")
	s.set(p)
	return p
}
