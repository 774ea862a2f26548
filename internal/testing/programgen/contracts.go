package programgen

import "fmt"

const contractClauses = "requires 0 < %[2]s ensures %[1]s <= %[3]s ensures %[3]s < %[1]s + %[2]s"

// contract declares a procedure of two numbers, whose first result its contract
// bounds, and whose second is any number.
func (g *generator) contract(s *scope) {
	text, base, width, bounded, free := g.freshName(), g.freshName(), g.freshName(), g.freshName(), g.freshName()
	g.line(s, "cst %s = proc(in %s:nat, %s:nat; out %s:nat, %s:nat) %s {", text, base, width, bounded, free,
		fmt.Sprintf(contractClauses, base, width, bounded))
	inner := s.inner()
	inner.exits.returns = true
	inner.set(name{text: base})
	inner.set(name{text: width})
	g.line(inner, "%s%s := %s + %s %% %s%s;", pick(g, []string{"", "var "}), bounded, base, g.term(inner, 1).text, width, g.slip())
	g.line(inner, "%s := %s;", free, g.arithmetic(inner).text)
	inner.set(name{text: bounded, variable: true, frozen: true})
	inner.set(name{text: free, variable: true, steady: true})
	g.commands(inner, 2+g.random.IntN(3))
	if g.oneIn(4) {
		g.line(inner, "cst %s = 100; cst %s = *; %s", base, bounded, pick(g, []string{"", "return;"}))
	}
	g.line(s, "};")
	if g.oneIn(4) {
		text = g.passOn(s, text)
	}
	s.set(name{text: text, kind: contract})
	g.contractCall(s)
}

// passOn returns a procedure that has gone through a parameter whose type has the contract.
func (g *generator) passOn(s *scope, callee string) string {
	typ := "proc(in A:nat, W:nat; out R:nat, F:nat) " + fmt.Sprintf(contractClauses, "A", "W", "R")
	carrier, passed := g.fresh("X"), g.fresh("X")
	g.line(s, "proc(in P:%[1]s; out Q:%[1]s) { Q := P; }(%s; var %s);", typ, callee, carrier)
	g.line(s, "cst %s = %s;", passed, carrier)
	return passed
}

func (g *generator) contractCall(s *scope) {
	callees := s.all(func(n name) bool { return n.kind == contract })
	if len(callees) == 0 {
		g.update(s)
		return
	}
	base, width := g.declare(s, false, g.expression(s, number)), g.expression(s, number)
	bounded, free := g.fresh("X"), "_"
	if !g.oneIn(3) {
		free = g.numberTarget(s).text
		s.set(name{text: free, variable: true})
	}
	least := "1"
	if g.slip() != "" {
		least = "0"
	}
	g.line(s, "%s(%s, %s + %s%s; var %s, %s%s);", pick(g, callees).text, base.text, width.text, least, pick(g, []string{"", "", ", *"}),
		bounded, free, pick(g, []string{"", "", ", _"}))
	g.line(s, "assert %s <= %s;", base.text, bounded)
	s.set(name{text: bounded, variable: true})
}
