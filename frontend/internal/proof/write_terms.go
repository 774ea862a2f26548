package proof

import (
	"strings"

	"github.com/loopw/loopw/logic"
)

// level is how tightly a place in a term or in a condition binds.
type level uint8

const (
	wholeLevel level = iota
	orLevel
	andLevel
	sumLevel
	productLevel
	powerLevel
	atomLevel
)

// symbol writes the name of a variable or a function. Version 2 has words that may start a term too.
func (w *writer) symbol(name string) {
	if w.extended && w.ott == nil && startsTerm(name) {
		w.text(escape)
	}
	w.text(w.name(name))
}

func (w *writer) variable(v *logic.Var) {
	if w.operands[v.Name()] == v {
		w.symbol(v.Name())
	} else {
		w.symbol(w.variables.Of(v))
	}
}

func (w *writer) whole(t *logic.Term) { w.term(t, wholeLevel, 0) }

func (w *writer) term(t *logic.Term, place level, depth int) {
	if t.IsCondition() {
		w.choice(t, logic.Succ(logic.Zero()), logic.Zero(), place, depth)
	} else {
		w.part("term", t, place, depth, w.spell)
	}
}

func (w *writer) condition(c *logic.Term, place level, depth int) {
	w.part("claim", c, place, depth, w.spellCondition)
}

// part writes a term or a condition in its place, or else its number.
func (w *writer) part(keyword string, t *logic.Term, place level, depth int, spell func(*logic.Term, level, int)) {
	if !t.Large() && t.Num().BitLen() <= smallNumeral {
		spell(t, place, depth)
		return
	}
	s, known := w.terms.Get(t)
	if !known {
		s = new(share)
		w.terms.Set(t, s)
	}
	switch start := len(w.out); {
	case !w.mention(s):
	case w.numbered(s) || w.counted && depth > deepestInPlace:
		spell(t, wholeLevel, 0)
		w.define(s, keyword, start)
	default:
		spell(t, place, depth)
	}
}

func (w *writer) spell(t *logic.Term, place level, depth int) {
	operation := func(sign string, own level) { w.infix(w.term, t.Left(), sign, t.Right(), own, place, depth) }
	inside := func(t *logic.Term) { w.term(t, wholeLevel, depth+1) }
	switch w.extended = w.extended || t.Op() > logic.OpCall; t.Op() {
	case logic.OpNum:
		w.text(t.Num().String())
	case logic.OpVar:
		w.variable(t.Var())
	case logic.OpCall:
		w.symbol(t.Func().Name)
		each(w, "(", t.Args(), inside, ")")
	case logic.OpSucc:
		open, end := successors(t.Num())
		each(w, open, []*logic.Term{t.Left()}, inside, end)
	case logic.OpPred:
		each(w, "p(", []*logic.Term{t.Left()}, inside, ")")
	case logic.OpAdd:
		operation(" + ", sumLevel)
	case logic.OpSub:
		operation(" - ", sumLevel)
	case logic.OpMul:
		operation(" * ", productLevel)
	case logic.OpDiv:
		operation(" / ", productLevel)
	case logic.OpMod:
		operation(" % ", productLevel)
	case logic.OpPow:
		operation(" ^ ", powerLevel)
	default:
		condition, then, otherwise := t.Branches()
		w.choice(condition, then, otherwise, place, depth)
	}
}

func successors(count logic.Int) (open, end string) {
	if n, small := count.Int64(); small && n <= spelledSuccs {
		return strings.Repeat("s(", int(n)), strings.Repeat(")", int(n))
	}
	return "s^" + count.String() + "(", ")"
}

func (w *writer) infix(operand func(*logic.Term, level, int), left *logic.Term, sign string, right *logic.Term, own, place level, depth int) {
	leftPlace, rightPlace := own, own+1
	if own == powerLevel || own == wholeLevel { // ^ and ==> group to the right
		leftPlace, rightPlace = rightPlace, leftPlace
	}
	w.parenthesise(own < place, func() {
		operand(left, leftPlace, depth+1)
		w.text(sign)
		operand(right, rightPlace, depth+1)
	})
}

func (w *writer) parenthesise(needed bool, write func()) {
	if needed {
		w.text("(")
	}
	if write(); needed {
		w.text(")")
	}
}

func (w *writer) choice(condition, then, otherwise *logic.Term, place level, depth int) {
	w.extended = true
	w.parenthesise(place > wholeLevel, func() {
		w.text("if ")
		w.condition(condition, wholeLevel, depth+1)
		w.text(" then ")
		w.term(then, wholeLevel, depth+1)
		w.text(" else ")
		w.term(otherwise, wholeLevel, depth+1)
	})
}

func (w *writer) claim(c logic.Claim) {
	switch _, relation, _ := c.Written(); {
	case relation == logic.RelAbsurd:
		w.text("$")
	case c.Compound():
		w.condition(c.Left, wholeLevel, 0)
	default:
		w.spellCondition(c.Condition(), wholeLevel, -1) // its sides are whole terms
	}
}

func (w *writer) spellCondition(c *logic.Term, place level, depth int) {
	notation := c.Notation()
	switch w.extended = w.extended || notation != logic.AsComparison; notation {
	case logic.AsComparison, logic.AsChain:
		w.chain(c, depth)
	case logic.AsTrue:
		w.text("true")
	case logic.AsFalse:
		w.text("false")
	case logic.AsNegation:
		w.text("!(")
		w.condition(c.Left(), wholeLevel, depth+1)
		w.text(")")
	case logic.AsConjunction:
		w.infix(w.condition, c.Left(), " && ", c.Right(), andLevel, place, depth)
	case logic.AsDisjunction:
		w.infix(w.condition, c.Left(), " || ", c.Right(), orLevel, place, depth)
	case logic.AsImplication:
		w.infix(w.condition, c.Left().Left(), " ==> ", c.Right(), wholeLevel, place, depth)
	}
}

// chain writes one comparison or more. A part of it cannot be numbered, but its terms can.
func (w *writer) chain(c *logic.Term, depth int) {
	last := c
	if c.Op() == logic.OpAnd {
		last = c.Right()
	}
	left, relation, right, _ := last.Comparison()
	if last == c {
		w.term(left, sumLevel, depth+1)
	} else {
		w.chain(c.Left(), depth)
	}
	w.extended = w.extended || relation > logic.RelBelow
	w.text(" ", relation.String(), " ")
	w.term(right, sumLevel, depth+1)
}
