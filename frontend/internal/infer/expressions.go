package infer

import (
	"slices"

	"github.com/loopw/loopw/frontend/internal/syntax"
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
		b := in.lookUp(*e, false)
		in.mentionName(*e, b)
		return &derivation.Use{At: at(e.At), Name: b.name, Has: b.typ}
	case *syntax.Coercion:
		return in.coercion(e)
	case *syntax.Procedure:
		return in.procedure(e)
	default:
		return &derivation.Star{At: derivation.At{Span: e.Where()}}
	}
}

func (in *inferencer) exprs(list []syntax.Expr) []derivation.Expr {
	values := make([]derivation.Expr, len(list))
	for i, e := range list {
		values[i] = in.expr(e)
	}
	return values
}

// nameOf returns the name that e reads, if it is one.
func nameOf(e derivation.Expr) string {
	if use, ok := e.(*derivation.Use); ok {
		return use.Name.Text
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
	if isStar(has) {
		d.Hint = "it is still *: assign it first"
	}
	in.report(d)
}

func (in *inferencer) coercion(e *syntax.Coercion) derivation.Expr {
	value := in.expr(e.Value)
	origin := obligations.Origin{Cause: obligations.Coercion, Subject: nameOf(value), Has: value.Type(), Wanted: in.typ(e.Type),
		Focus: logic.Span{Start: e.Operator.Start, End: e.Span.End}}
	conversion, ok := in.convert(origin, e.Operator)
	if !ok {
		in.reportMismatch(origin, e.Operator, false)
	}
	return &derivation.Coercion{At: at(e.At), Value: value, Conversion: conversion}
}

func (in *inferencer) procedure(e *syntax.Procedure) derivation.Expr {
	written := &e.Signature
	signature := in.signature(written)
	in.distinct("one list of parameters", len(written.In)+len(written.Out), func(i int) syntax.Ident {
		if i < len(written.In) {
			return written.In[i].Name
		}
		return written.Out[i-len(written.In)].Name
	})
	in.recordAssumptions(signature, written.Span)

	defer in.leave(in.enter(procedureFrame))
	in.bind(signature.Forall...)
	p := &derivation.Procedure{At: at(e.At), Signature: signature,
		In: make([]*derivation.Name, len(written.In)), Out: make([]*derivation.Name, len(written.Out))}
	for i, parameter := range written.In {
		p.In[i] = in.declareName(parameter.Name, source.ParameterName, signature.In[i]).name
	}
	results := make([]*binding, len(written.Out))
	for i, parameter := range written.Out {
		results[i] = in.declareName(parameter.Name, source.ResultName, logic.Truth())
		p.Out[i] = results[i].name
	}
	p.Body = in.body(&e.Body, fitting{cause: obligations.ProcedureEnd, binders: signature.Exists, wanted: signature.Out,
		variables: results, entries: written.Out})
	return p
}

func (in *inferencer) recordAssumptions(signature *logic.Proc, span logic.Span) {
	var claims *logic.Facts
	for _, parameter := range signature.In {
		if claim, ok := logic.Fact(parameter); ok {
			claims = claims.With(claim)
		}
	}
	if claims != nil && !slices.Contains(signature.Out, logic.Type(logic.Absurd{})) {
		in.Assumptions = append(in.Assumptions, obligations.Assumptions{Claims: claims, Span: span})
	}
}
