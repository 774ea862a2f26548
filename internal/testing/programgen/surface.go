package programgen

import "slices"

func (g *generator) surfaceCommands(s *scope) []func(*scope) {
	choices := []func(*scope){g.update, g.update, g.update, g.update, g.growth, g.exit, g.exit, g.exit, g.contractCall, g.contractCall}
	if s.depth < maxDepth-1 {
		choices = append(choices, g.openBlock, g.openBlock, g.openBranch, g.openBranch, g.decision, g.forLoop, g.forLoop, g.whileLoop, g.whileLoop, g.contract)
	}
	return choices
}

// numberTarget returns a variable that holds a number and may be given another.
func (g *generator) numberTarget(s *scope) name {
	wanted := func(n name) bool { return n.isNumber() && n.isSteady() }
	if len(s.all(wanted)) == 0 || g.oneIn(4) {
		wanted = func(n name) bool { return n.isNumber() && n.isWritable() }
	}
	if found := s.all(wanted); len(found) > 0 {
		return pick(g, found)
	}
	return g.declare(s, true, g.numeral())
}

// update gives a variable another value of its kind.
func (g *generator) update(s *scope) {
	target := g.numberTarget(s)
	if steady := s.all(name.isSteady); len(steady) > 0 {
		target = pick(g, steady)
	}
	value := g.expression(s, target.kind)
	if target.isNumber() && !g.oneIn(3) {
		value = compose("((%s * 3 + %s + 1) %% 11)", target, value) // so that a wrong value shows at the end
	}
	g.line(s, "%s := %s;", target.text, value.text)
	s.set(name{text: target.text, kind: target.kind, term: value.term, variable: true})
}

// slip returns " + 1" at times, if the program is to be faulty.
func (g *generator) slip() string {
	if g.faulty && g.oneIn(4) {
		return " + 1"
	}
	return ""
}

// growth asserts how a variable has changed.
func (g *generator) growth(s *scope) {
	target, step := g.numberTarget(s), g.numeral()
	old := g.declare(s, false, target)
	g.line(s, "%[1]s := %[1]s + %s%s;", target.text, step.text, g.slip())
	g.line(s, "assert %[1]s <= %[2]s <= %[1]s + %[3]s;", old.text, target.text, step.text)
	s.set(name{text: target.text, variable: true})
}

// exit may leave by a jump that takes no arguments, and else knows that it has not.
func (g *generator) exit(s *scope) {
	var ways []string
	if s.exits.loop != nil {
		ways = append(ways, "break", "continue")
	}
	if s.exits.returns {
		ways = append(ways, "return")
	}
	for _, label := range s.exits.labels {
		ways = append(ways, "jump("+label+")")
	}
	if ways == nil {
		g.update(s)
		return
	}
	way, condition := pick(g, ways), g.condition(s, 1).text
	if way == "break" {
		s.exits.loop.breaks = true
	}
	if g.oneIn(10) {
		g.line(s, "%s;", way)
		return
	}
	g.line(s, "if %s {", condition)
	inner := s.open(nil)
	g.hide(inner)
	g.line(inner, "%s;", way)
	g.line(s, "};")
	g.line(s, "assert !(%s);", condition)
}

// changing chooses the variables that a body without an annotation may assign, and forgets their terms.
func (g *generator) changing(s *scope) []string {
	texts := []string{g.numberTarget(s).text}
	for _, n := range s.all(func(n name) bool { return n.variable && !n.frozen && (n.kind == number || n.kind == function) }) {
		if n.text != texts[0] && len(texts) < 4 && g.oneIn(2) {
			texts = append(texts, n.text)
		}
	}
	for _, text := range texts {
		n := s.get(text)
		n.term = ""
		s.set(n)
	}
	return texts
}

// open returns the scope of a body without an annotation, which may assign the given variables.
func (s *scope) open(changing []string) *scope {
	inner := &scope{names: slices.Clone(s.names), depth: s.depth + 1, exits: s.exits}
	for i := range inner.names {
		if n := &inner.names[i]; n.variable {
			n.steady = slices.Contains(changing, n.text)
			n.frozen = !n.steady
		}
	}
	return inner
}

// hide at times declares a name over an outer variable, which an exit must still find.
// It is for the start of a body without an annotation, where var makes a new variable.
func (g *generator) hide(inner *scope) {
	variables := inner.all(func(n name) bool { return n.variable })
	if len(variables) == 0 || !g.oneIn(3) {
		return
	}
	value := pick(g, []name{g.arithmetic(inner), g.numeral(), {text: "*", kind: unit}})
	hidden := name{text: pick(g, variables).text, kind: value.kind, term: value.term, variable: g.oneIn(2)}
	if hidden.variable {
		g.line(inner, "var %s := %s;", hidden.text, value.text)
	} else {
		g.line(inner, "cst %s = %s;", hidden.text, value.text)
	}
	inner.introduce(hidden)
}

func (g *generator) openBody(inner *scope) {
	g.hide(inner)
	g.update(inner)
	g.commands(inner, g.random.IntN(maxDepth+1-inner.depth)+1)
	if g.oneIn(8) {
		g.jump(inner)
	}
}

func (g *generator) openBlock(s *scope) {
	inner := s.open(g.changing(s))
	if g.oneIn(3) {
		g.line(s, "{")
	} else {
		label := g.freshName()
		g.line(s, "%s: {", label)
		inner.exits.labels = append(slices.Clone(s.exits.labels), label)
	}
	g.openBody(inner)
	g.line(s, "};")
}

func (g *generator) openBranch(s *scope) {
	changing, condition := g.changing(s), g.condition(s, 2).text
	arm := func(known string) {
		inner := s.open(changing)
		g.line(inner, "assert %s;", known)
		g.openBody(inner)
	}
	g.line(s, "if %s {", condition)
	arm(condition)
	for g.oneIn(3) {
		other := g.condition(s, 1).text
		g.line(s, "} else if %s {", other)
		arm("!(" + condition + ") && " + other)
	}
	if g.oneIn(2) {
		g.line(s, "} else {")
		arm("!(" + condition + ")")
	}
	g.line(s, "};")
}

// decision asserts what is known after an if.
func (g *generator) decision(s *scope) {
	condition, changing := g.condition(s, 1).text, g.changing(s)
	before := g.declare(s, false, name{text: "(if " + condition + " then 2 else 3)"})
	flag := g.declare(s, true, name{text: "3"})
	g.line(s, "if %s {", condition)
	inner := s.open(changing)
	g.line(inner, "%s := 2%s;", flag.text, g.slip())
	g.openBody(inner)
	g.line(s, "};")
	g.line(s, "assert %s = %s;", flag.text, before.text)
}
