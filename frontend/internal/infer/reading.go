package infer

import (
	"slices"

	"github.com/loopw/loopw/frontend/internal/elaborate"
	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/obligations"
)

// What a name in a term stands for is part of what a program states, so this file is trusted.

// reading is the kind of place where a term stands. The zero value is a type.
type reading struct {
	// clause, unless nil, collects the program's names: they come before term variables.
	clause *obligations.Clause
	// expression, unless nil, collects its operands: there are only program names.
	expression *derivation.Arithmetic
	operands   map[*binding]*logic.Var
	// measure, unless nil, is the expression.
	measure *elaborate.Measure
	// quiet is true of text that the program does not have at that place.
	quiet bool
}

// named returns the term that a name stands for, or nil after an error.
func (in *inferencer) named(id *syntax.Ident) *logic.Term {
	in.probeAt(id.Span)
	b, _ := in.names.Get(id.Text)
	variable, isTerm := in.terms.Get(id.Text)
	number, isNumber := logic.Nat{}, false
	if b != nil && (!b.variable() || in.visible(b)) {
		number, isNumber = b.typ.(logic.Nat)
	}
	switch r := in.reading; {
	case r.measure != nil && !isNumber:
		return in.operand(in.holder(id))
	case r.expression != nil:
		return in.operand(*id)
	case isNumber && (r.clause != nil || !isTerm && !b.variable()):
		in.lookUpValue(*id)
		if r.clause != nil && !slices.ContainsFunc(r.clause.Values, func(v obligations.Value) bool { return v.Name == id.Text }) && len(r.clause.Values) < maxValues {
			r.clause.Values = append(r.clause.Values, obligations.Value{Name: id.Text, Term: number.Term})
		}
		return number.Term
	case isTerm:
		in.mention(source.Mention{Span: id.Span, Name: id.Text, Kind: source.TermVariableName, Declared: variable.declared})
		return variable.term
	case in.frame.kind == lemmaFrame:
		in.bind(logic.NewVar(id.Text, id.Span))
		return in.named(id)
	case b != nil && r.clause != nil:
		in.number(in.expr(id), id.Text)
	case in.firstUnknown(source.TermVariableName, id.Text):
		in.reportUnbound(id)
	}
	return nil
}

// maxValues bounds the names of a clause that are kept for messages.
const maxValues = 32

// resolveClause runs resolve with names read as in a clause, and returns those that it met.
func (in *inferencer) resolveClause(text string, guessed bool, resolve func()) *obligations.Clause {
	outer, clause := in.reading, &obligations.Clause{Text: text, Guessed: guessed}
	in.reading = reading{clause: clause, quiet: guessed}
	resolve()
	in.reading = outer
	return clause
}

func (in *inferencer) clauseOf(c *elaborate.Clause) (claim logic.Claim, clause *obligations.Clause) {
	clause = in.resolveClause(c.Text, c.Guessed, func() { claim = in.claim(c.Claim) })
	in.bounded(claim, c.Span)
	return claim, clause
}

// arithmetic infers an expression that is a term over program names, or one more than a measure.
func (in *inferencer) arithmetic(at derivation.At, t syntax.Term, m *elaborate.Measure) derivation.Expr {
	e := &derivation.Arithmetic{At: at}
	in.reading = reading{expression: e, operands: map[*binding]*logic.Var{}, measure: m, quiet: m != nil}
	if e.Term = in.term(t); m != nil {
		e.Term = logic.Succ(e.Term)
	}
	in.reading = reading{}
	var operands logic.Substitution
	for i, operand := range e.Operands {
		operands.Bind(e.Params[i], operand.Has.(logic.Nat).Term)
	}
	e.Has = in.substitute(&operands, logic.Nat{Term: e.Term}, at.Span).(logic.Nat).Term
	return e
}

// operand returns the parameter that stands for a program name in the expression being read.
func (in *inferencer) operand(id syntax.Ident) *logic.Term {
	r, b := in.reading, in.lookUpValue(id)
	if r.operands[b] == nil {
		use := in.use(b, id.Span)
		if _, ok := b.typ.(logic.Nat); !ok {
			in.number(use, id.Text)
			return nil
		}
		r.operands[b] = in.newVariable(id)
		r.expression.Params, r.expression.Operands = append(r.expression.Params, r.operands[b]), append(r.expression.Operands, use)
	}
	return r.operands[b].Term()
}

// holder returns a program name whose value is a term variable of a measure, or
// id if there is none. A while counts its rounds from its measure's first value.
func (in *inferencer) holder(id *syntax.Ident) syntax.Ident {
	isID := func(other syntax.Ident) bool { return other.Text == id.Text }
	if a := in.reading.measure.Annotation; a != nil && slices.ContainsFunc(a.Binders, isID) {
		for _, entry := range a.Vars {
			if number, ok := entry.Type.(*syntax.Nat); ok {
				if whole, ok := number.Term.(*syntax.Ident); ok && isID(*whole) {
					return syntax.Ident{At: id.At, Text: entry.Name.Text}
				}
			}
		}
	} else if variable, isTerm := in.terms.Get(id.Text); isTerm {
		for text := range in.names.Texts {
			if b, _ := in.names.Get(text); b.typ == logic.Type(logic.Nat{Term: variable.term}) && (!b.variable() || in.visible(b)) {
				return syntax.Ident{At: id.At, Text: text}
			}
		}
	}
	return *id
}

// computable reports a call that an expression cannot make.
func (in *inferencer) computable(t *syntax.Apply) bool {
	name := t.Func.Text
	f, _ := in.function(name)
	if in.reading.expression == nil || f.defined {
		return true
	}
	d := source.Diagnostic{Code: source.UnknownName, Span: t.Func.Span, Message: name + " has no definition, so it cannot be computed",
		Hint: in.hintForFunction(name)}
	if f.generic {
		d.Message, d.Hint = name+" is a generic parameter, so it cannot be computed", "take a procedure that computes it as a parameter"
	} else if b, _ := in.names.Get(name); b != nil {
		d.Message = name + " is no function, and an expression can call only functions"
		d.Hint = "a call of a procedure is a command of its own, with its results after the semicolon: " + name + "(X; Result)"
	} else if d.Hint == "" {
		d.Hint = `define it with "fun ` + name + `(...) = ..."`
	}
	in.report(d)
	return false
}
