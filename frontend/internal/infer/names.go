package infer

import (
	"fmt"
	"slices"

	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

type unknownName struct {
	space source.NameKind
	text  string
}

// firstUnknown reports whether an undeclared name is met for the first time.
func (in *inferencer) firstUnknown(space source.NameKind, text string) bool {
	key := unknownName{space, text}
	first := !in.unknown[key]
	in.unknown[key] = true
	return first
}

func (in *inferencer) declareName(id syntax.Ident, kind source.NameKind, t logic.Type) *binding {
	b := in.declare(&derivation.Name{Text: id.Text, Span: id.Span}, kind, t)
	in.mentionName(id, b)
	return b
}

func (in *inferencer) mentionName(id syntax.Ident, b *binding) {
	in.mention(source.Mention{Span: id.Span, Name: id.Text, Kind: b.kind, Declared: b.name.Span, Type: b.typ})
}

// faulty stands for a name after an error.
func faulty(id syntax.Ident) *binding {
	return &binding{name: &derivation.Name{Text: id.Text}, kind: source.VariableName}
}

// lookUp returns the constant or visible variable that id names.
func (in *inferencer) lookUp(id syntax.Ident, writing bool) *binding {
	b, found := in.names.get(id.Text)
	switch {
	case !found:
		if in.firstUnknown(source.VariableName, id.Text) {
			in.fail(source.UnknownName, id.Span, id.Text+" is not declared", in.hintForName(id.Text, writing))
		}
		return faulty(id)
	case b.variable() && !in.visible(b):
		in.reportHidden(id, b, writing)
		if writing {
			b.typ = nil
		}
		return in.declare(b.name, b.kind, nil)
	}
	return b
}

func (in *inferencer) hintForName(text string, writing bool) string {
	near := source.DidYouMean(text, in.names.texts)
	_, isTerm := in.terms.get(text)
	_, isFunction := in.functions[text]
	switch {
	case slices.Contains(in.defining, text):
		return "a procedure cannot call itself, so that every program ends: use a loop"
	case near != "":
		return near
	case isTerm:
		return fmt.Sprintf("%s is a term variable, which only types can use: pass its value in a parameter of type nat(%[1]s)", text)
	case isFunction:
		return text + " is a function of terms, which only types can use: write a procedure that computes it"
	case writing:
		return fmt.Sprintf(`declare it first: "var %s := *;"`, text)
	}
	return ""
}

func (in *inferencer) reportHidden(id syntax.Ident, b *binding, writing bool) {
	message := fmt.Sprintf("%s is not visible here: this %s sees only the variables in its annotation", id.Text, in.frame.kind)
	hint := fmt.Sprintf("add %s to this %s's annotation", id.Text, in.frame.kind)
	if b.frame.procedures < in.frame.procedures {
		message = id.Text + " is not visible here: a procedure sees no outer variable"
		hint = "copy " + id.Text + " to a `cst` to use it in a procedure"
		if writing {
			hint += "; to change it, return the new value in an out parameter"
		}
	}
	in.report(source.Diagnostic{Code: source.HiddenVariable, Span: id.Span, Message: message, Hint: hint,
		Related: []source.Related{{Span: b.name.Span, Message: id.Text + " is declared"}}})
}

// lookUpVariable returns the visible variable that id names.
func (in *inferencer) lookUpVariable(id syntax.Ident) *binding {
	b := in.lookUp(id, true)
	if b.variable() {
		return b
	}
	what := "a " + b.kind.String()
	if b.kind == source.ParameterName {
		what = "an " + b.kind.String()
	}
	in.report(source.Diagnostic{Code: source.NotAVariable, Span: id.Span,
		Message: fmt.Sprintf("%s is %s, and only a variable can change", id.Text, what),
		Related: []source.Related{{Span: b.name.Span, Message: id.Text + " is declared"}},
		Hint:    fmt.Sprintf(`copy it to a variable first: "var %s' := %[1]s;"`, id.Text)})
	return faulty(id)
}

// distinct reports each name of a list that an earlier one repeats.
func (in *inferencer) distinct(where string, count int, name func(int) syntax.Ident) {
	const scanned = 8
	var few [scanned]string
	var many map[string]bool
	for i := range count {
		id := name(i)
		if many[id.Text] || slices.Contains(few[:min(i, scanned)], id.Text) {
			in.fail(source.Repeated, id.Span, id.Text+" stands twice in "+where, "")
		}
		if i < scanned {
			few[i] = id.Text
			continue
		}
		if many == nil {
			many = map[string]bool{}
		}
		many[id.Text] = true
	}
}

// newBinders makes a variable for each name. None is in scope yet.
func (in *inferencer) newBinders(names []syntax.Ident) []*logic.Var {
	in.distinct("one list of binders", len(names), func(i int) syntax.Ident { return names[i] })
	variables := make([]*logic.Var, len(names))
	for i, id := range names {
		variables[i] = in.newTermVariable(id)
	}
	return variables
}

func (in *inferencer) newTermVariable(id syntax.Ident) *logic.Var {
	in.mention(source.Mention{Span: id.Span, Name: id.Text, Kind: source.TermVariableName, Declared: id.Span})
	return logic.NewVar(id.Text, id.Span)
}

// termVariable returns the term variable in scope that id names.
func (in *inferencer) termVariable(id *syntax.Ident) *logic.Var {
	if nearest, found := in.terms.get(id.Text); found {
		in.mention(source.Mention{Span: id.Span, Name: id.Text, Kind: source.TermVariableName, Declared: nearest.variable.Span()})
		return nearest.variable
	}
	if in.firstUnknown(source.TermVariableName, id.Text) {
		in.fail(source.UnknownName, id.Span, "the term variable "+id.Text+" is not bound here", in.hintForTerm(id.Text))
	}
	return nil
}

func (in *inferencer) hintForTerm(text string) string {
	if b, found := in.names.get(text); found {
		if number, ok := b.typ.(logic.Nat); ok {
			return fmt.Sprintf("%s is a program name, and types speak of terms: its value is %s", text, number.Term)
		}
	}
	if near := source.DidYouMean(text, in.terms.texts); near != "" {
		return near
	}
	if f, found := in.functions[text]; found && f.defined {
		return fmt.Sprintf("%s is a function: apply it, as in %[1]s(...)", text)
	}
	if in.frame.kind == definitionFrame {
		return "the body of a clause sees only the variables of its patterns"
	}
	return fmt.Sprintf("bind it with {%s} before in, before out, or before an annotation; out binders are for the out types only", text)
}
