// Package programgen makes random programs for tests. They are well typed and their
// obligations are true, and they use loops, calls, closures, labels that are
// entered again, ifs and existential types.
//
// In a program of the core, every term variable in the final type of a top-level
// variable is the whole term of some top-level variable's type, so a run shows the values of all of them.
package programgen

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
)

const prelude = `cst add = proc({x, y} in X:nat(x), Y:nat(y); out Z:nat(x + y)) {
    Z := X;
    for i := 0 until Y { inc(Z); }Z:nat(x + i);
};
`

const (
	maxDepth = 4
	// awkward names mean something to SML, or cannot be written in it.
	awkward = "val fn end o div nil ref SOME Div true Rec Succ callcc throw Report ShowNat it op _x _1 x' é résultat λ' u00E9 val'1 v_x"
	// keywords are names too, wherever the text reads no other way.
	keywords = "while break continue return assert requires ensures invariant decreases by then false not Nat Fun part"
)

// Program returns the source text for a seed.
func Program(seed uint64) string { return generate(seed, &generator{}) }

// Faulty is like Program, but some bodies add one too many, so most often an
// obligation is false. It is still well typed.
func Faulty(seed uint64) string { return generate(seed, &generator{faulty: true}) }

// Surface is like Program, or like Faulty, but mixes in arithmetic, contracts, claims, while
// loops, early exits, bodies without annotations, and names that hide others.
func Surface(seed uint64, faulty bool) string {
	return generate(seed, &generator{surface: true, faulty: faulty})
}

func generate(seed uint64, g *generator) string {
	g.random, g.awkward = rand.New(rand.NewPCG(seed, 0)), strings.Fields(awkward)
	if g.surface {
		g.awkward = append(g.awkward, strings.Fields(keywords)...)
		g.text.WriteString(definitions)
	}
	g.random.Shuffle(len(g.awkward), func(i, j int) { g.awkward[i], g.awkward[j] = g.awkward[j], g.awkward[i] })
	g.text.WriteString(prelude)
	top := &scope{}
	// Some programs have more variables than an interpreter keeps close at hand.
	for range pick(g, []int{3, 3, 4, 40}) {
		g.declare(top, true, g.numeral())
	}
	g.declare(top, true, g.function(top))
	g.commands(top, 6+g.random.IntN(6))
	return g.text.String()
}

type generator struct {
	random  *rand.Rand
	text    strings.Builder
	awkward []string
	names   int
	faulty  bool
	surface bool
}

func pick[T any](g *generator, choices []T) T { return choices[g.random.IntN(len(choices))] }

func (g *generator) oneIn(n int) bool { return g.random.IntN(n) == 0 }

func (g *generator) line(s *scope, format string, args ...any) {
	g.text.WriteString(strings.Repeat("    ", s.depth) + fmt.Sprintf(format, args...) + "\n")
}

func (g *generator) fresh(prefix string) string {
	g.names++
	return prefix + strconv.Itoa(g.names)
}

func (g *generator) freshName() string {
	if len(g.awkward) == 0 || !g.oneIn(6) {
		return g.fresh("X")
	}
	text := g.awkward[0]
	g.awkward = g.awkward[1:]
	return text
}

// numeral returns an expression: like the other functions that do, as a name whose
// text is the expression's.
func (g *generator) numeral() name {
	text := strconv.Itoa(g.random.IntN(5))
	return name{text: text, term: text}
}

func (g *generator) operand(s *scope, wanted func(name) bool) name {
	if found := s.all(wanted); len(found) > 0 && !g.oneIn(4) {
		return pick(g, found)
	}
	return g.numeral()
}

// expression returns one of the kind, having declared it if need be.
func (g *generator) expression(s *scope, k kind) name {
	switch k {
	case number:
		if g.surface && g.oneIn(3) {
			return g.arithmetic(s)
		}
		return g.operand(s, name.isNumber)
	case function:
		found := s.all(func(n name) bool { return n.kind == function })
		if len(found) > 0 && (s.depth >= maxDepth || g.oneIn(2)) {
			return pick(g, found)
		}
		return g.function(s)
	}
	return name{text: "*", kind: unit}
}

func (g *generator) declare(s *scope, variable bool, value name) name {
	n := value
	n.text, n.variable, n.frozen, n.steady = g.freshName(), variable, false, false
	if variable {
		g.line(s, "var %s := %s;", n.text, value.text)
	} else {
		g.line(s, "cst %s = %s;", n.text, value.text)
	}
	s.set(n)
	return n
}

func (g *generator) assign(s *scope, text string, value name) {
	g.line(s, "%s%s := %s;", pick(g, []string{"", "", "var "}), text, value.text)
	value.text, value.variable, value.frozen, value.steady = text, true, false, false
	s.set(value)
}

// targets returns n different variables that may be assigned.
func (g *generator) targets(s *scope, n int) []name {
	for len(s.all(name.isWritable)) < n {
		g.declare(s, true, g.numeral())
	}
	found := s.all(name.isWritable)
	g.random.Shuffle(len(found), func(i, j int) { found[i], found[j] = found[j], found[i] })
	return found[:n]
}

// witness keeps the value of a new term variable, if it is at the top level.
func (g *generator) witness(s *scope, n name) {
	if s.depth == 0 {
		kept := g.declare(s, true, n)
		kept.frozen = true
		s.set(kept)
	}
}

func (g *generator) commands(s *scope, n int) {
	choices := []func(*scope){g.declaration, g.assignment, g.count, g.count, g.sum, g.call, g.call, g.call, g.equality}
	if s.depth < maxDepth-1 {
		choices = append(choices, g.block, g.labelled, g.labelled, g.loop, g.loop, g.branch, g.branch, g.procedure, g.conversion)
	}
	if g.surface {
		choices = append(choices, g.surfaceCommands(s)...)
	}
	for range n {
		pick(g, choices)(s)
	}
}

func (g *generator) anyExpression(s *scope) name {
	return g.expression(s, pick(g, []kind{number, number, number, number, function, unit}))
}

func (g *generator) declaration(s *scope) { g.declare(s, g.oneIn(2), g.anyExpression(s)) }

func (g *generator) assignment(s *scope) { g.assign(s, g.targets(s, 1)[0].text, g.anyExpression(s)) }

func (g *generator) count(s *scope) {
	n := g.targets(s, 1)[0]
	if !n.isNumber() {
		g.assign(s, n.text, g.numeral())
		return
	}
	command, format := "inc", "s(%s)"
	if g.oneIn(3) {
		command, format = "dec", "p(%s)"
	}
	g.line(s, "%s(%s);", command, n.text)
	n.term = apply(format, n)
	s.set(n)
}

func (g *generator) add(s *scope, left, right name, result string) {
	g.line(s, "add(%s, %s; %s);", left.text, right.text, result)
	s.set(name{text: result, term: apply("%s + (%s)", left, right), variable: true})
}

func (g *generator) sum(s *scope) {
	g.add(s, g.expression(s, number), g.expression(s, number), g.targets(s, 1)[0].text)
}

// equality declares a fact, and a number whose type is converted.
func (g *generator) equality(s *scope) {
	left, right := g.operand(s, name.hasTerm), g.operand(s, name.hasTerm)
	g.line(s, "cst %s = * :> (%s);", g.freshName(), apply("%[1]s + (%[2]s) = %[2]s + (%[1]s)", left, right))
	term := "0 + (" + left.term + ")"
	g.declare(s, true, name{text: left.text + " :> nat(" + term + ")", term: term})
}

// conversion converts a procedure's type under its binder, and calls it.
func (g *generator) conversion(s *scope) {
	step, text := g.constant(s), g.freshName()
	g.line(s, "cst %s = proc({c} in C:nat(c); out D:nat(c + (%s))) { add(C, %s; D); } :> proc({d} in nat(d); out nat(%s + d));",
		text, step.term, step.text, step.term)
	argument, result := g.expression(s, number), g.targets(s, 1)[0].text
	g.line(s, "%s(%s; %s);", text, argument.text, result)
	s.set(name{text: result, term: apply("%s + (%s)", step, argument), variable: true})
}

// constant returns a number that bodies can see and annotations can name.
func (g *generator) constant(s *scope) name {
	return g.operand(s, func(n name) bool { return n.hasTerm() && !n.variable })
}

func (g *generator) call(s *scope) {
	callees := s.all(func(n name) bool { return n.kind == function || n.kind == procedure })
	if len(callees) == 0 {
		g.sum(s)
		return
	}
	g.invoke(s, pick(g, callees))
}

// callBack calls a function that a body has handed out, since it may enter a label
// there again. It first changes a variable, which that must undo.
func (g *generator) callBack(s *scope, results []name) {
	for _, result := range results {
		if s.get(result.text).kind == function {
			callee := g.declare(s, false, s.get(result.text))
			g.count(s)
			g.invoke(s, callee)
			return
		}
	}
}

func (g *generator) invoke(s *scope, callee name) {
	if callee.kind == function {
		callee.in, callee.out = []kind{number}, []slot{{role: anyNumber}}
	}
	args := make([]name, len(callee.in))
	for i, k := range callee.in {
		args[i] = g.expression(s, k)
	}
	results := g.targets(s, len(callee.out))
	g.line(s, "%s(%s; %s);", callee.text, list(args), list(results))
	for i, out := range callee.out {
		n := out.after("")
		if n.text, n.term = results[i].text, ""; out.role == growing {
			n.term = apply("%s + (%s)", args[0], out.step)
		}
		s.set(n)
		if out.role == anyNumber {
			g.witness(s, n)
		}
	}
	g.callBack(s, results)
}

func list(names []name) string {
	texts := make([]string, len(names))
	for i, n := range names {
		texts[i] = n.text
	}
	return strings.Join(texts, ", ")
}

// jump ends a body's useful part, if a label is in scope.
func (g *generator) jump(s *scope) {
	labels := s.all(func(n name) bool { return n.kind == label })
	if len(labels) == 0 {
		return
	}
	target := labels[max(g.random.IntN(len(labels)), g.random.IntN(len(labels)))]
	args := []name{target}
	for _, entry := range target.out {
		args = append(args, g.argument(s, entry, args[1:]))
	}
	dead := g.targets(s, 1)[0]
	if g.oneIn(4) {
		g.line(s, "%s(%s; %s);", target.text, list(args[1:]), dead.text)
		g.assign(s, dead.text, g.numeral())
		return
	}
	g.line(s, "jump(%s)%s:nat(7);", list(args), dead.text)
	s.set(name{text: dead.text, term: "7", variable: true})
}

// argument returns a value for one entry of a label's annotation.
func (g *generator) argument(s *scope, entry slot, earlier []name) name {
	if entry.role != follower && entry.role != growing {
		return g.expression(s, entry.after("").kind)
	}
	scratch := g.declare(s, true, g.numeral())
	if entry.role == growing {
		g.add(s, entry.start, entry.step, scratch.text)
	} else {
		g.add(s, earlier[entry.leader], name{text: "1", term: "1"}, scratch.text)
	}
	return scratch
}
