package infer

import (
	"slices"

	"github.com/loopw/loopw/frontend/internal/elaborate"
	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

// typ resolves the names of t.
func (in *inferencer) typ(t syntax.Type) logic.Type {
	switch t := t.(type) {
	case *syntax.Claim:
		return in.claim(t)
	case *syntax.Group:
		return in.claim(t)
	case *syntax.Nat:
		return logic.Nat{Term: in.term(t.Term)}
	case *syntax.Not:
		return logic.Continuation(nil, in.typ(t.Type))
	case *syntax.Ident:
		return in.typeVariable(t)
	case *syntax.Signature:
		signature, _ := in.signature(t)
		return signature
	case *syntax.Absurd:
		return logic.Absurd{}
	}
	panic(unexpected("a type", t))
}

// signature resolves s, and returns the places of its results too. Each parameter
// with a name stands for its term in the types after it.
func (in *inferencer) signature(s *syntax.Signature) (*logic.Proc, []place) {
	defer in.terms.Truncate(in.terms.Size())
	defer in.names.Truncate(in.names.Size())
	var p logic.Proc
	var results []place
	p.Forall = in.bindParameters(s.Forall)
	p.In, _ = in.parameters(s.In)
	p.Exists = in.bindParameters(s.Exists)
	p.Out, results = in.parameters(s.Out)
	return &p, results
}

func (in *inferencer) bindParameters(names []syntax.Ident) []*logic.Var {
	binders := in.newBinders(names)
	for i, id := range names {
		if _, generated := elaborate.Generated(id.Text); generated {
			in.unnamed[id.Span] = true
		}
		in.terms.Put(id.Text, termBinding{term: binders[i].Term(), declared: id.Span})
	}
	return binders
}

func (in *inferencer) parameters(list []syntax.Typed) ([]logic.Type, []place) {
	types, places := make([]logic.Type, len(list)), placesOf(list)
	for i := range list {
		parameter := &list[i]
		if clause, ok := parameter.Type.(*elaborate.Clause); ok {
			types[i], places[i].clause = in.clauseOf(clause)
		} else if types[i] = in.typ(parameter.Type); parameter.Name.Text != "" {
			in.names.Put(parameter.Name.Text, &binding{text: parameter.Name.Text, name: &derivation.Name{Text: parameter.Name.Text, Span: parameter.Name.Span},
				kind: source.ParameterName, typ: types[i], frame: in.frame})
		}
	}
	return types, places
}

func placesOf(list []syntax.Typed) []place {
	places := make([]place, len(list))
	for i := range list {
		places[i] = place{name: &list[i].Name, span: list[i].Span}
	}
	return places
}

// eachTerm calls visit on the whole terms of t.
func eachTerm(t logic.Type, visit func(*logic.Term)) {
	switch t := t.(type) {
	case logic.Nat:
		visit(t.Term)
	case logic.Claim:
		visit(t.Left)
		visit(t.Right)
	case *logic.Proc:
		for _, part := range t.In {
			eachTerm(part, visit)
		}
		for _, part := range t.Out {
			eachTerm(part, visit)
		}
	}
}

func (in *inferencer) typesOf(list []syntax.Typed) []logic.Type {
	types := make([]logic.Type, len(list))
	for i := range list {
		types[i] = in.typ(list[i].Type)
	}
	return types
}

// annotation is a syntax.Annotation with its names resolved.
type annotation struct {
	places  []place
	binders []*logic.Var
	unnamed int        // how many of the binders, at their end, the program does not write
	outer   []*binding // the variables, as the enclosing body sees them
	types   []logic.Type
}

// annotation resolves a, in whose types the counter of a loop is in scope too.
func (in *inferencer) annotation(a syntax.Annotation, counter ...*logic.Var) annotation {
	defer in.terms.Truncate(in.terms.Size())
	resolved := annotation{places: placesOf(a.Vars), binders: in.newBinders(a.Binders), outer: make([]*binding, len(a.Vars))}
	for _, index := range counter {
		if at := slices.IndexFunc(a.Binders, func(id syntax.Ident) bool { return id.Text == index.Name() }); at >= 0 {
			in.fail(source.Repeated, a.Binders[at].Span, index.Name()+" is both the loop's index and one of its binders", "")
		}
	}
	in.bind(counter...)
	in.bind(resolved.binders...)
	in.distinct("one annotation", len(a.Vars), func(i int) syntax.Ident { return a.Vars[i].Name })
	for i, entry := range a.Vars {
		resolved.outer[i] = in.lookUpVariable(entry.Name)
	}
	resolved.types = in.typesOf(a.Vars)
	return resolved
}
