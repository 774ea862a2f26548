package infer

import (
	"slices"

	"github.com/loopw/loopw/frontend/internal/elaborate"
	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/sketch"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/obligations"
)

func at(a syntax.At) derivation.At { return derivation.At(a) }

func (in *inferencer) expr(e syntax.Expr) derivation.Expr {
	switch e := e.(type) {
	case *syntax.Numeral:
		return &derivation.Numeral{At: at(e.At), Value: logic.Num(value(e))}
	case *syntax.Ident:
		return in.value(in.lookUpValue(*e), e.Span)
	case *syntax.Arithmetic:
		return in.arithmetic(at(e.At), e.Term, nil)
	case *elaborate.Measure:
		return in.arithmetic(at(e.At), e.Term, e)
	case *syntax.Coercion:
		return in.coercion(e)
	case *elaborate.Procedure:
		if len(e.Generics) > 0 {
			in.fail(source.Misplaced, e.Generics[0].Span, `only the value of a "cst" may be generic`, "declare it as a constant, and use that with its arguments in brackets")
			in.genericProcedure(e)
			return in.use(faulty(syntax.Ident{}), e.Span)
		}
		return in.procedure(e)
	case *syntax.Instantiation:
		return in.instantiation(e)
	case *syntax.Star:
		return &derivation.Star{At: at(e.At)}
	}
	panic(unexpected("an expression", e))
}

func (in *inferencer) exprs(list []syntax.Expr) []derivation.Expr {
	values := make([]derivation.Expr, len(list))
	for i, e := range list {
		values[i] = in.expr(e)
	}
	return values
}

// nameOf returns the name that e reads, if it is one.
func nameOf(e syntax.Expr) string {
	switch e := e.(type) {
	case *syntax.Ident:
		return e.Text
	case *syntax.Instantiation:
		return e.Name.Text
	}
	return ""
}

// number returns the term t of an expression that must have the type nat(t).
func (in *inferencer) number(e derivation.Expr, role string) *logic.Term {
	if number, ok := e.Type().(logic.Nat); ok {
		return number.Term
	}
	in.reportShape(e.Where(), role+" is not a number", e.Type(), "nat(...)")
	return logic.Zero()
}

// reportShape reports a type that is not of the wanted kind, unless it is in error already.
func (in *inferencer) reportShape(span logic.Span, message string, has logic.Type, wanted string) {
	if has == nil {
		return
	}
	d := source.Diagnostic{Code: source.TypeMismatch, Span: span, Message: message,
		Notes: source.Contrast("it has", logic.Printer{}.Type(has), "wanted", wanted)}
	if variable, ok := has.(logic.TypeVar); ok {
		d.Hint = hintForTypeVariable(variable)
	} else if isStar(has) {
		d.Hint = "it is still *: assign it first"
	}
	in.report(d)
}

func (in *inferencer) coercion(e *syntax.Coercion) derivation.Expr {
	value := in.expr(e.Value)
	origin := obligations.Origin{Cause: obligations.Coercion, Subject: nameOf(e.Value), Has: value.Type(), Wanted: in.typ(e.Type),
		Focus: logic.Span{Start: e.Operator.Start, End: e.Span.End}}
	conversion, ok := in.convert(origin, e.Operator)
	if !ok {
		in.reportMismatch(origin, e.Operator, false)
	}
	return &derivation.Coercion{At: at(e.At), Value: value, Conversion: conversion}
}

func (in *inferencer) procedure(e *elaborate.Procedure) *derivation.Procedure {
	written := e.Signature
	signature, places := in.signature(written)
	in.distinct(parameterList, len(written.In)+len(written.Out), func(i int) syntax.Ident {
		if i < len(written.In) {
			return written.In[i].Name
		}
		return written.Out[i-len(written.In)].Name
	})
	in.recordAssumptions(signature, written.Span)

	defer func(last *sketch.Loop) { in.lastLoop = last }(in.lastLoop)
	defer in.leave(in.enter(procedureFrame))
	in.bind(signature.Forall[:len(signature.Forall)-in.countUnnamed(signature.Forall)]...)
	p := &derivation.Procedure{At: at(e.At), Signature: signature,
		In: make([]*derivation.Name, len(written.In)), Out: make([]*derivation.Name, len(written.Out))}
	for i, parameter := range written.In {
		p.In[i] = in.declareName(parameter.Name, source.ParameterName, signature.In[i]).name
		if not, ok := signature.In[i].(*logic.Proc); ok && not.NeverReturns() && len(not.Forall) == 0 && len(not.In) == 1 && isClaim(not.In[0]) {
			in.denied = in.denied.With(not.In[0].(logic.Claim))
		}
	}
	results := make([]*binding, len(written.Out))
	for i, parameter := range written.Out {
		results[i] = in.declareName(parameter.Name, source.ResultName, logic.Truth())
		p.Out[i] = results[i].name
	}
	exit := fitting{cause: obligations.ProcedureEnd, binders: signature.Exists, unnamed: in.countUnnamed(signature.Exists),
		wanted: signature.Out, variables: results, places: places}
	if in.frame.depth == 1 {
		exit.callee = in.owner
	}
	p.Body = in.body(&e.Body, exit)
	return p
}

// isUnnamed reports whether t is the binder of a bare nat.
func (in *inferencer) isUnnamed(t *logic.Term) bool {
	return t.Var() != nil && in.unnamed[t.Var().Span()]
}

// countUnnamed returns how many of a signature's binders stand for a bare nat. They are its last.
func (in *inferencer) countUnnamed(binders []*logic.Var) (count int) {
	for count < len(binders) && in.isUnnamed(binders[len(binders)-1-count].Term()) {
		count++
	}
	return count
}

// recordAssumptions notes what a procedure takes for granted, if it is the value of a
// top-level constant. Any other is written to fit a type that asks for its
// parameters, such as a case that cannot arise, so a contradiction there is meant.
func (in *inferencer) recordAssumptions(signature *logic.Proc, span logic.Span) {
	exFalso := in.generics.around != nil && slices.Contains(signature.In, logic.Type(logic.Absurd{}))
	if in.frame.depth > 0 || in.owner == "" || in.Library || exFalso || slices.Contains(signature.Out, logic.Type(logic.Absurd{})) {
		return
	}
	var claims *logic.Facts
	for _, parameter := range signature.In {
		if claim, ok := logic.Fact(parameter); ok {
			claims = claims.With(claim)
		}
	}
	if claims != nil {
		in.Assumptions = append(in.Assumptions, obligations.Assumptions{Claims: claims, Span: span})
	}
}
