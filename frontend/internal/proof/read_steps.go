package proof

import (
	"slices"
	"strings"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/obligations"
)

// hiding is a declaration's text, and the declaration that it hides, if any.
type hiding struct {
	text  string
	outer *derivation.Name
}

func (r *reader) newName() *derivation.Name {
	marked := r.takeExtended(generated)
	name := r.name()
	return &derivation.Name{Text: name.Text, Span: name.Span, Generated: marked}
}

func (r *reader) declare(names ...*derivation.Name) {
	for _, name := range names {
		r.hidden = append(r.hidden, hiding{name.Text, r.names[name.Text]})
		r.names[name.Text] = name
	}
}

// declared reads a name, which stands for its nearest declaration.
func (r *reader) declared() *derivation.Name {
	name := r.name()
	if r.names[name.Text] == nil {
		r.fail(name.Span, "%s is not declared", name.Text)
	}
	return r.names[name.Text]
}

// (step ;)*
func (r *reader) sequence() (steps []derivation.Step) {
	for step := r.step(); step != nil; step = r.step() {
		r.expect(";")
		r.steps++
		steps = append(steps, step)
	}
	return steps
}

// step returns nil where none starts. The span of a step is its first word.
func (r *reader) step() derivation.Step {
	at := derivation.At{Span: r.token.Span}
	opens := func(keyword, rule string) bool {
		r.rule = rule
		return r.take(keyword)
	}
	switch {
	case opens("cst", "cst"):
		name, value := r.declaration("=")
		return &derivation.Constant{At: at, Name: name, Value: value}
	case opens("var", "var"):
		name, value := r.declaration(":=")
		return &derivation.Variable{At: at, Name: name, Value: value}
	case opens("set", "assignment"):
		s := &derivation.Assign{At: at, WithVar: r.take("var"), Name: r.declared()}
		r.expect(":=")
		s.Value = r.expr()
		return s
	case opens("inc", "inc"), opens("dec", "dec"):
		return &derivation.Count{At: at, Down: r.rule == "dec", After: r.typed()}
	case opens("block", "block"):
		return r.block(at, nil)
	case opens("label", "block"):
		return r.block(at, r.newName())
	case opens("if", "if"):
		return r.conditional(at)
	case opens("for", "for"):
		return r.loop(at)
	case opens("call", "call"):
		s := &derivation.Call{At: at}
		s.Callee, s.Args, s.Instance = r.application(obligations.CallArgument)
		after := r.annotation("gives")
		s.Fresh, s.Results = after.Binders, after.Vars
		return s
	case opens("jump", "jump"):
		s := &derivation.Jump{At: at}
		s.Target, s.Args, s.Instance = r.application(obligations.JumpArgument)
		r.expect("gives")
		s.After = between(r, "[", r.annotated, "]")
		s.Exhausted = r.takeExtended("exhausted")
		return s
	case opens("lemma", "lemma"):
		name := r.name().Text
		r.expect("by")
		return &derivation.Lemma{At: at, Name: name, By: r.citation(obligations.Origin{Cause: obligations.Lemma, Subject: name})}
	}
	return nil
}

// X = expr, or X := expr
func (r *reader) declaration(sign string) (*derivation.Name, derivation.Expr) {
	name := r.newName()
	r.expect(sign)
	value := r.expr()
	r.declare(name)
	return name, value
}

// (block | label K) gives annotation { body }
func (r *reader) block(at derivation.At, label *derivation.Name) derivation.Step {
	s := &derivation.Block{At: at, Label: label, Annotation: r.annotation("gives")}
	var declared []*derivation.Name
	if label != nil {
		declared = append(declared, label)
	}
	r.expect("{")
	s.Body = r.body(obligations.BlockEnd, namesOf(s.Annotation.Vars), declared...)
	return s
}

// if (expr relation expr | test) gives annotation { body } else { body }
func (r *reader) conditional(at derivation.At) derivation.Step {
	s := &derivation.If{At: at, Left: r.expr(), Right: &derivation.Numeral{At: at, Value: logic.Succ(logic.Zero())}}
	if s.Test() == nil || !r.at("gives") {
		var related bool
		if s.Relation, related = r.relation(); !related {
			r.unexpected(`"=", "<=" or "<"`)
		}
		s.Right = r.expr()
	}
	s.Annotation = r.annotation("gives")
	r.expect("{")
	s.Then = r.body(obligations.BranchEnd, namesOf(s.Annotation.Vars))
	r.expect("else")
	r.expect("{")
	s.Else = r.body(obligations.BranchEnd, namesOf(s.Annotation.Vars))
	return s
}

// for (variable | X:nat(variable)) until expr keeps annotation { entry instance; body } gives [X:type, ...]
func (r *reader) loop(at derivation.At) derivation.Step {
	marked := r.takeExtended(generated)
	s := &derivation.Loop{At: at, Counter: r.binder()}
	index, _, _ := strings.Cut(s.Counter.Name(), "#")
	s.Index = &derivation.Name{Text: index, Span: s.Counter.Span(), Generated: marked}
	if r.takeExtended(":") {
		r.expect("nat")
		r.expect("(")
		s.Counter = r.binder()
		r.expect(")")
	}
	r.expect("until")
	s.Bound, s.Annotation = r.expr(), r.annotation("keeps")
	variables := namesOf(s.Annotation.Vars)
	r.expect("{")
	r.expect("entry")
	s.Entry = r.instance(obligations.LoopEntry, variables)
	r.expect(";")
	s.Body = r.body(obligations.LoopRound, variables, s.Index)
	r.expect("gives")
	s.After = ofEach(r, variables, func(*derivation.Name) logic.Type { return r.typ() })
	return s
}

// expr with (expr, ...) as [{term, ...}] [conversion, ...]
func (r *reader) application(cause obligations.Cause) (callee derivation.Expr, args []derivation.Expr, i derivation.Instance) {
	callee = r.expr()
	r.expect("with")
	args = between(r, "(", r.expr, ")")
	r.expect("as")
	i.Terms = braced(r, r.term)
	origin := obligations.Origin{Cause: cause, Subject: subject(callee)}
	i.Conversions = between(r, "[", func() derivation.Conversion {
		origin.Argument++
		return r.conversion(origin)
	}, "]")
	return callee, args, i
}

// body ::= (step ;)* exit instance; }
func (r *reader) body(cause obligations.Cause, variables []*derivation.Name, declared ...*derivation.Name) (b derivation.Body) {
	rule, outside := r.rule, len(r.hidden)
	r.nest(1)
	r.declare(declared...)
	b.Steps = r.sequence()
	r.rule, b.End = "end of body", r.token.Span
	if !r.take("exit") {
		r.unexpected(`a step or "exit"`)
	}
	b.Exit = r.instance(cause, variables)
	r.expect(";")
	r.expect("}")
	for ; len(r.hidden) > outside; r.hidden = r.hidden[:len(r.hidden)-1] {
		last := r.hidden[len(r.hidden)-1]
		r.names[last.text] = last.outer
	}
	r.nest(-1)
	r.rule = rule
	return b
}

// annotation ::= [{x, ...}] [X:type, ...]
func (r *reader) annotation(keyword string) derivation.Annotation {
	r.expect(keyword)
	return derivation.Annotation{Binders: braced(r, r.binder), Vars: between(r, "[", r.annotated, "]")}
}

func (r *reader) annotated() derivation.Typed {
	entry := r.typed()
	entry.Type = withOwnBinders(entry.Type)
	return entry
}

// X:type
func (r *reader) typed() derivation.Typed {
	name := r.declared()
	r.expect(":")
	return derivation.Typed{Name: name, Type: r.typ()}
}

// instance ::= [{term, ...}] [X:conversion, ...]
func (r *reader) instance(cause obligations.Cause, variables []*derivation.Name) derivation.Instance {
	return derivation.Instance{Terms: braced(r, r.term), Conversions: ofEach(r, variables, func(name *derivation.Name) derivation.Conversion {
		return r.conversion(about(cause, name))
	})}
}

// ofEach reads [X:item, ...], which names exactly the variables, in their order.
func ofEach[Item any](r *reader, variables []*derivation.Name, item func(*derivation.Name) Item) []Item {
	items := make([]Item, len(variables))
	r.expect("[")
	for i, variable := range variables {
		if i > 0 {
			r.expect(",")
		}
		r.expect(variable.Text)
		r.expect(":")
		items[i] = item(variable)
	}
	r.expect("]")
	return items
}

// conversion ::= type [fresh {x, ...}] [by #n ...]
func (r *reader) conversion(origin obligations.Origin) derivation.Conversion {
	c := derivation.Conversion{To: r.typ()}
	if r.take("fresh") {
		c.Fresh = between(r, "{", r.binder, "}")
	}
	for more := r.take("by"); more; more = r.at("#") {
		c.By = append(c.By, r.citation(origin))
	}
	return c
}

// #n
func (r *reader) citation(origin obligations.Origin) int {
	start := r.token.Span.Start
	r.expect("#")
	n := r.smallNumber()
	r.citations[n] = citation{r.since(start), origin}
	return n
}

// expr ::= operand (:> conversion)*
func (r *reader) expr() derivation.Expr {
	rule, nesting := r.rule, r.nesting
	e := r.operand()
	for at := r.token.Span; r.take(":>"); at = r.token.Span {
		r.rule = "coercion"
		r.nest(1)
		conversion := r.conversion(obligations.Origin{Cause: obligations.Coercion, Subject: subject(e)})
		e = &derivation.Coercion{At: derivation.At{Span: r.since(at.Start)}, Value: e, Conversion: conversion}
	}
	r.rule, r.nesting = rule, nesting
	return e
}

// operand ::= X:type | X[argument, ...]:type | numeral:type | *:type | proc(...) { body } | arithmetic
func (r *reader) operand() derivation.Expr {
	at := derivation.At{Span: r.token.Span}
	switch {
	case r.take("proc"):
		return r.procedure(at)
	case r.takeExtended("("):
		return r.arithmetic(at)
	case r.token.IsNumeral():
		r.rule = "numeral"
		return r.stated(&derivation.Numeral{At: at, Value: logic.Num(r.number())})
	case r.take("*"):
		r.rule = "star"
		return r.stated(&derivation.Star{At: at})
	}
	if ahead := *r.lexer; r.extended && ahead.Next().Text == "[" {
		return r.instantiation(at)
	}
	return r.use()
}

func (r *reader) instantiation(at derivation.At) derivation.Expr {
	r.rule = "instantiation"
	e := &derivation.Instantiation{At: at, Name: r.declared(), Args: between(r, "[", r.genericArg, "]")}
	r.expect(":")
	e.Has = r.typ()
	return e
}

func (r *reader) use() *derivation.Use {
	r.rule = "name"
	start := r.token.Span.Start
	use := r.typed()
	return &derivation.Use{At: derivation.At{Span: r.since(start)}, Name: use.Name, Has: use.Type}
}

// (term [where X:type, ...]):nat(term), or as a test (condition [where X:type, ...]):(condition)
func (r *reader) arithmetic(at derivation.At) derivation.Expr {
	r.rule = "arithmetic"
	e := &derivation.Arithmetic{At: at, Term: r.implication()}
	if r.take("where") {
		e.Operands = list(r, r.use)
	}
	r.rule = "arithmetic"
	r.expect(")")
	r.expect(":")
	if r.take("nat") {
		e.Has = r.parenthesised(r.term)
	} else {
		e.Has = r.parenthesised(r.condition)
	}
	var own logic.Substitution
	for _, operand := range e.Operands {
		e.Params = append(e.Params, renamed(&own, r.variableCalled(operand.Name.Text, operand.Span)))
	}
	// Runners compile it with its sharing undone, as a program spells it.
	r.unfold(e.Term, func(*logic.Var) {})
	e.Term = own.Term(e.Term)
	return e
}

// stated checks the type after a literal, for which a derivation has no place.
func (r *reader) stated(literal derivation.Expr) derivation.Expr {
	r.expect(":")
	if t := r.typ(); !logic.EqualTypes(literal.Type(), t) {
		r.fail(r.since(literal.Where().Start), "its type is %s, and not %s", logic.Printer{}.Type(literal.Type()), logic.Printer{}.Type(t))
	}
	return literal
}

func (r *reader) procedure(at derivation.At) derivation.Expr {
	r.rule = "procedure"
	p := &derivation.Procedure{At: at}
	if r.extended && r.at("[") {
		p.Generics = between(r, "[", r.generic, "]")
	}
	parameter := func(names *[]*derivation.Name) func() logic.Type {
		return func() logic.Type {
			*names = append(*names, r.newName())
			r.expect(":")
			return r.typ()
		}
	}
	p.Signature = r.signature(parameter(&p.In), parameter(&p.Out))
	r.expect("{")
	p.Body = r.body(obligations.ProcedureEnd, p.Out, slices.Concat(p.In, p.Out)...)
	return p
}

func subject(e derivation.Expr) string {
	if generic, ok := e.(*derivation.Instantiation); ok {
		return generic.Name.Text
	}
	if use, ok := e.(*derivation.Use); ok && !use.Name.Generated {
		return use.Name.Text
	}
	return ""
}

// about returns the origin of a variable's conversion. A message shows no generated name.
func about(cause obligations.Cause, variable *derivation.Name) obligations.Origin {
	if variable.Generated {
		return obligations.Origin{Cause: cause, Subject: "an unnamed variable"}
	}
	return obligations.Origin{Cause: cause, Subject: variable.Text}
}
