package infer

import (
	"fmt"
	"slices"
	"strings"

	"github.com/loopw/loopw/frontend/internal/elaborate"
	"github.com/loopw/loopw/frontend/internal/scoped"
	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/obligations"
)

// generics is the parameters of the generic constants around a point.
type generics struct {
	types, functions scoped.Table[function]
	around           *obligations.Generics
}

// scheme is what a use of a generic constant must give arguments for.
type scheme struct {
	written    []syntax.Generic
	parameters []logic.Generic
}

// constantValue is expr for the value of a cst, which alone may be generic.
func (in *inferencer) constantValue(e syntax.Expr) (derivation.Expr, *scheme) {
	written, ok := e.(*elaborate.Procedure)
	if !ok || len(written.Generics) == 0 {
		return in.expr(e), nil
	}
	p := in.genericProcedure(written)
	return p, &scheme{written.Generics, p.Generics}
}

func (in *inferencer) genericProcedure(e *elaborate.Procedure) *derivation.Procedure {
	g := &in.generics
	defer g.types.Truncate(g.types.Size())
	defer g.functions.Truncate(g.functions.Size())
	in.distinct("one list of generic parameters", len(e.Generics), func(i int) syntax.Ident { return e.Generics[i].Name })
	parameters := make([]logic.Generic, len(e.Generics))
	for i, written := range e.Generics {
		id, space, names := written.Name, source.TypeVariableName, &g.types
		if written.Function {
			space, names = source.FunctionName, &g.functions
		}
		if written.Function && (id.Text == "s" || id.Text == "p") {
			in.fail(source.BadDefinition, id.Span, id.Text+" is built in and cannot be a generic parameter", "choose another name")
		}
		name := in.spell(space, id, owner{generic: true, arity: written.Arity})
		defer func() { in.owners[symbol{space, name}] = owner{true, true, written.Arity} }()
		parameter := function{name: name, arity: written.Arity, span: id.Span, generic: true}
		if names.Put(id.Text, parameter); written.Function {
			in.spelt[name] = parameter
			defer delete(in.spelt, name)
		}
		in.mention(source.Mention{Span: id.Span, Name: id.Text, Kind: space, Declared: id.Span})
		parameters[i] = logic.Generic{Name: name, Function: written.Function, Arity: written.Arity}
	}
	g.around = &obligations.Generics{List: parameters, Outer: g.around}
	p := in.procedure(e)
	p.Generics, g.around = parameters, g.around.Outer
	return p
}

// typeVariable resolves id. One that no generic binds is the same throughout the program.
func (in *inferencer) typeVariable(id *syntax.Ident) logic.Type {
	if parameter, bound := in.generics.types.Get(id.Text); bound {
		in.mention(source.Mention{Span: id.Span, Name: id.Text, Kind: source.TypeVariableName, Declared: parameter.span})
		return logic.TypeVar{Name: parameter.name}
	}
	if in.typeVariables[id.Text] == "" {
		in.typeVariables[id.Text] = in.spell(source.TypeVariableName, *id, owner{})
	}
	return logic.TypeVar{Name: in.typeVariables[id.Text]}
}

// value is use for a name that stands without brackets, and is not being called.
func (in *inferencer) value(b *binding, span logic.Span) *derivation.Use {
	if b.scheme != nil {
		in.fail(source.OpenBinder, span, b.text+" is generic, so as a value it needs its arguments", b.hintForArguments(nil))
		b = faulty(syntax.Ident{Text: b.text})
	}
	return in.use(b, span)
}

// calleeAndArguments infers what is called or jumped to, and the arguments, from which a generic constant gets its own.
func (in *inferencer) calleeAndArguments(callee syntax.Expr, written []syntax.Expr) (derivation.Expr, []derivation.Expr) {
	id, named := callee.(*syntax.Ident)
	if !named {
		return in.expr(callee), in.exprs(written)
	}
	b := in.lookUpValue(*id)
	if b.scheme == nil {
		return in.use(b, id.Span), in.exprs(written)
	}
	args := in.exprs(written)
	signature, actual := b.typ.(*logic.Proc), make([]logic.Type, len(args))
	for i, arg := range args {
		actual[i] = arg.Type()
	}
	found, work := matchGenerics(b.scheme.parameters, signature, actual)
	in.spend(work, id.Span)
	open := slices.IndexFunc(found, func(a logic.GenericArg) bool { return a.Type == nil && a.Term == nil })
	if open < 0 {
		return in.instantiate(b, found, id.Span), args
	}
	f := fitting{cause: obligations.CallArgument, span: id.Span, callee: b.text}
	if !slices.Contains(actual, nil) && in.countsAgree(&f, signature, "takes", "argument", signature.In, len(args)) {
		parameter := b.scheme.written[open].Name
		in.report(source.Diagnostic{Code: source.OpenBinder, Span: id.Span, Hint: b.hintForArguments(found),
			Message: fmt.Sprintf("nothing for the generic parameter %s of %s can be inferred from the types", parameter.Text, b.text),
			Related: []source.Related{{Span: parameter.Span, Message: parameter.Text + " is declared"}}})
	}
	return in.use(faulty(*id), id.Span), args
}

// hintForArguments shows how to write a generic constant's arguments, with those that are found.
func (b *binding) hintForArguments(found []logic.GenericArg) string {
	items := make([]string, len(b.scheme.written))
	for i, parameter := range b.scheme.written {
		switch {
		case found != nil && found[i].Fits(b.scheme.parameters[i]):
			text := logic.Printer{Limit: 60}.GenericArgs(found[i : i+1])
			items[i] = text[1 : len(text)-1]
		case parameter.Function:
			holes := []string{"x", "y", "z", "..."}
			items[i] = "(" + strings.Join(holes[:min(parameter.Arity, len(holes))], ", ") + ") => TERM"
		default:
			items[i] = "TYPE"
		}
	}
	return source.Clip(`give them all in brackets: "` + b.text + "[" + strings.Join(items, ", ") + `]"`)
}

func (in *inferencer) instantiation(e *syntax.Instantiation) derivation.Expr {
	b, args := in.lookUpValue(e.Name), make([]logic.GenericArg, len(e.Args))
	switch {
	case b.scheme == nil && b.typ != nil:
		in.fail(source.TypeMismatch, e.Span, e.Name.Text+" is not generic, so it takes nothing in brackets", "there are no arrays: a procedure from an index to a number can stand for one")
	case b.scheme == nil:
	case len(args) != len(b.scheme.written):
		in.fail(source.WrongCount, e.Span, fmt.Sprintf("%s has %s, and is given %d", b.text, source.Count(len(b.scheme.written), "generic parameter"), len(args)),
			b.hintForArguments(nil))
	default:
		before := len(in.Errors)
		for i, arg := range e.Args {
			args[i] = in.genericArg(arg, b, i)
		}
		if len(in.Errors) == before && !slices.ContainsFunc(args, func(a logic.GenericArg) bool { return a.Type == nil && a.Term == nil }) {
			return in.instantiate(b, args, e.Span)
		}
	}
	return in.use(faulty(e.Name), e.Span)
}

// genericArg resolves what is written for parameter i of b. It is the zero value if that is of another kind.
func (in *inferencer) genericArg(written syntax.GenericArg, b *binding, i int) (arg logic.GenericArg) {
	if written.Type != nil {
		arg.Type = in.typ(written.Type)
	} else {
		defer in.terms.Truncate(in.terms.Size())
		arg.Holes = in.newBinders(written.Params)
		in.bind(arg.Holes...)
		arg.Term = in.term(written.Body)
	}
	parameter := b.scheme.written[i]
	if arg.Fits(b.scheme.parameters[i]) {
		return arg
	}
	kind := "a type"
	if parameter.Function {
		kind = "a function of " + source.Count(parameter.Arity, "argument")
	}
	in.report(source.Diagnostic{Code: source.TypeMismatch, Span: written.Span, Hint: b.hintForArguments(nil),
		Message: fmt.Sprintf("the generic parameter %s of %s is %s, and this is not", parameter.Name.Text, b.text, kind),
		Related: []source.Related{{Span: parameter.Name.Span, Message: parameter.Name.Text + " is declared"}}})
	return logic.GenericArg{}
}

func (in *inferencer) instantiate(b *binding, args []logic.GenericArg, span logic.Span) derivation.Expr {
	t, work := logic.Specialise(b.typ, b.scheme.parameters, args)
	if in.spend(work, span); t == nil {
		in.giveUp(span, fmt.Sprintf("with these arguments, the type of %s passes the limit of %d parts, or of %d operations in depth",
			b.text, logic.MaxSpecialisation, logic.MaxDepth))
	}
	return &derivation.Instantiation{At: derivation.At{Span: span}, Name: b.name, Args: args, Has: t}
}
