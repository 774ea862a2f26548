package infer

import (
	"strconv"
	"strings"

	"github.com/loopw/loopw/frontend/internal/elaborate"
	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/obligations"
)

// The names and steps that the core needs and the program does not write.

// namer makes names that a program could have, and this one does not.
type namer struct {
	sources   *source.Set
	separator string
	count     int
}

func (n *namer) fresh(base string) string {
	for n.count == 0 && (n.separator == "" || n.inUse()) {
		n.separator += "'"
	}
	n.count++
	return base + n.separator + strconv.Itoa(n.count)
}

// inUse reports whether the separator stands before a digit anywhere in the program.
func (n *namer) inUse() bool {
	for file := range n.sources.Files() {
		for digit := range 9 {
			if strings.Contains(file.Text, n.separator+strconv.Itoa(digit+1)) {
				return true
			}
		}
	}
	return false
}

func (in *inferencer) generatedName(purpose string, span logic.Span) *derivation.Name {
	return &derivation.Name{Text: in.namer.fresh(purpose), Span: span, Generated: true}
}

// newName returns the derivation's name for a declaration. The kernel goes by
// the nearest declaration of a text, so one that would hide a variable that is
// still needed gets another.
func (in *inferencer) newName(id syntax.Ident) *derivation.Name {
	if purpose, ok := elaborate.Generated(id.Text); ok {
		return in.generatedName(strings.TrimRight(purpose, "0123456789"), id.Span)
	}
	name := &derivation.Name{Text: id.Text, Span: id.Span}
	if in.frame.renames {
		if hidden, _ := in.names.Get(id.Text); hidden != nil && hidden.frame.procedures == in.frame.procedures && (hidden.variable() || hidden.name.Text != id.Text) {
			name.Text = in.namer.fresh(id.Text)
		}
	}
	return name
}

// ghost declares a variable that holds *, to carry a fact in its type.
func (in *inferencer) ghost(purpose string, span logic.Span) *binding {
	b := in.declare("", in.generatedName(purpose, span), source.VariableName, logic.Truth())
	in.emit(&derivation.Variable{At: derivation.At{Span: span}, Name: b.name, Value: star(span)})
	return b
}

func star(span logic.Span) derivation.Expr { return &derivation.Star{At: derivation.At{Span: span}} }

// use reads b. The kernel lets a body see only the variables that it may assign,
// so any other is read from a constant, made just before the body in its way.
func (in *inferencer) use(b *binding, span logic.Span) *derivation.Use {
	at := derivation.At{Span: span}
	if b.variable() && b.frame != nil && b.frame != in.frame {
		if b.copied == nil {
			b.copied = &binding{name: in.generatedName(b.name.Text, b.name.Span), typ: b.typ}
			b.frame.steps = append(b.frame.steps, &derivation.Constant{At: at, Name: b.copied.name, Value: &derivation.Use{At: at, Name: b.name, Has: b.typ}})
		}
		b = b.copied
	}
	return &derivation.Use{At: at, Name: b.name, Has: b.typ}
}

// establish makes a claim a fact for the kernel, by an obligation.
func (in *inferencer) establish(purpose string, s logic.Sequent, span logic.Span, origin obligations.Origin) (obligation int) {
	origin.Has, origin.Wanted = logic.Truth(), s.Goal
	obligation = in.oblige(s, span, origin)
	at := derivation.At{Span: span}
	in.emit(&derivation.Constant{At: at, Name: in.generatedName(purpose, span),
		Value: &derivation.Coercion{At: at, Value: star(span), Conversion: derivation.Conversion{To: s.Goal, By: []int{obligation}}}})
	return obligation
}

var bookkeeping = obligations.Origin{Cause: obligations.Bookkeeping}

// settle converts a value to a type that it is known to have: the same, or a
// claim that is plain from the hypotheses or from the one that it has.
func (in *inferencer) settle(has, wanted logic.Type, hypotheses *logic.Facts, span logic.Span) derivation.Conversion {
	c := derivation.Conversion{To: wanted}
	if goal, ok := wanted.(logic.Claim); ok {
		if held, ok := has.(logic.Claim); goal.Trivial() {
			hypotheses = nil
		} else if ok && held.Equal(goal) {
			hypotheses = logic.FactsOf(held)
		}
		origin := obligations.Origin{Cause: obligations.Bookkeeping, Has: has, Wanted: wanted}
		c.By = []int{in.oblige(logic.Sequent{Hypotheses: hypotheses, Goal: goal}, span, origin)}
	}
	return c
}
