package elaborate

import (
	"strconv"

	"github.com/loopw/loopw/frontend/internal/syntax"
)

func (e *elaborator) procedure(p *syntax.Procedure) syntax.Expr {
	var parameters []syntax.Ident
	for _, side := range [][]syntax.Typed{p.Signature.In, p.Signature.Out} {
		for i := 0; e.labels.Size() > 0 && i < len(side); i++ {
			parameters = append(parameters, side[i].Name)
		}
	}
	e.signature(&p.Signature)
	outer := e.exits
	e.exits = exits{procedure: new(procedureExits), outerLoop: outer.loop != nil || outer.outerLoop}
	body := e.body(&p.Body, parameters...)
	if e.exits.procedure.returns {
		body.Finish = generated + syntax.Return.String()
	}
	e.exits = outer
	return &Procedure{node(p.At), p.Generics, &p.Signature, body}
}

// signature rewrites
//
//	proc({x} in A:nat; {y} out B:nat) requires c ensures d
//
// as
//
//	proc({x, #A} in A:nat(#A), #requires1:(c); {y, #B} out B:nat(#B), #ensures1:(d))
func (e *elaborator) signature(s *syntax.Signature) {
	s.Forall, s.In = e.side(s.Forall, s.In, s.Requires, "requires")
	s.Exists, s.Out = e.side(s.Exists, s.Out, s.Ensures, "ensures")
	s.Requires, s.Ensures = nil, nil
}

func (e *elaborator) side(binders []syntax.Ident, parameters []syntax.Typed, claims []syntax.Assertion, keyword string) ([]syntax.Ident, []syntax.Typed) {
	e.typed(parameters)
	for _, parameter := range parameters {
		if number, ok := parameter.Type.(*syntax.Nat); ok && number.Term == nil {
			binder := name(parameter.Name.At, parameter.Name.Text)
			binders, number.Term = append(binders, *binder), binder
		}
	}
	for i, claim := range claims {
		parameters = append(parameters, syntax.Typed{At: claim.At, Name: *name(claim.At, keyword+strconv.Itoa(i+1)), Type: e.clause(claim.At, claim.Claim)})
	}
	return binders, parameters
}

func (e *elaborator) typed(list []syntax.Typed) {
	for _, entry := range list {
		e.typ(entry.Type)
	}
}

func (e *elaborator) typ(t syntax.Type) {
	switch t := t.(type) {
	case *syntax.Not:
		e.typ(t.Type)
	case *syntax.Signature:
		e.signature(t)
	}
}
