package infer

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"github.com/loopw/loopw/frontend/internal/elaborate"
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
	b := in.declare(id.Text, in.newName(id), kind, t)
	in.mentionName(id, b)
	return b
}

func (in *inferencer) mentionName(id syntax.Ident, b *binding) {
	in.mention(source.Mention{Span: id.Span, Name: id.Text, Kind: b.kind, Declared: b.name.Span, Type: b.typ})
}

// faulty stands for a name after an error.
func faulty(id syntax.Ident) *binding {
	return &binding{text: id.Text, name: &derivation.Name{Text: id.Text}, kind: source.VariableName}
}

// lookUp returns the constant or visible variable that id names.
func (in *inferencer) lookUp(id syntax.Ident, writing bool) *binding {
	in.probeAt(id.Span)
	b, found := in.names.Get(id.Text)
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
		return in.declare(b.text, b.name, b.kind, nil)
	case b.from != nil && !in.unambiguous(source.ConstantName, id, b.name.Span):
		return faulty(id)
	}
	return b
}

// lookUpValue is lookUp for a name that is read.
func (in *inferencer) lookUpValue(id syntax.Ident) *binding {
	b := in.lookUp(id, false)
	if b.missed != nil {
		in.reportMissed(id.Span, b)
	}
	in.mentionName(id, b)
	return b
}

// reportMissed says why a variable holds nothing, once.
func (in *inferencer) reportMissed(span logic.Span, b *binding) {
	in.report(source.Diagnostic{Code: source.TypeMismatch, Span: span, Message: b.text + " holds nothing here: it is not assigned " + b.missed.words,
		Related: []source.Related{{Span: b.missed.span, Message: "that way out is"}}, Hint: "give it a number on every way, or one to start with"})
	b.typ, b.missed, b.assigned = nil, nil, true
}

func (in *inferencer) hintForName(text string, writing bool) string {
	near := cmp.Or(in.hintForUnseen(source.ConstantName, text), source.DidYouMean(text, written(in.names.Texts)))
	_, isTerm := in.terms.Get(text)
	_, isFunction := in.function(text)
	switch {
	case slices.Contains(in.defining, text):
		return "a procedure cannot call itself, so that every program ends: use a loop"
	case text == "true" || text == "false":
		return truthHint
	case near != "" && !isTerm:
		return near
	case isTerm:
		return fmt.Sprintf("%s is a term variable, which has no value at run time: pass its value in a parameter of type nat(%[1]s)", text)
	case isFunction:
		return fmt.Sprintf("%s is a function, and no value: apply it, as in X := %[1]s(...)", text)
	case writing:
		return fmt.Sprintf(`declare it first: "var %s := *;"`, text)
	}
	return ""
}

func (in *inferencer) reportHidden(id syntax.Ident, b *binding, writing bool) {
	message := fmt.Sprintf("%s is not visible here: this %s sees only the variables in its annotation", id.Text, in.frame.seal.kind)
	hint := fmt.Sprintf("add %s to this %s's annotation", id.Text, in.frame.seal.kind)
	if in.frame.seal.holdsLabel {
		message = id.Text + " is not visible here: a block whose label is used as a value sees only the variables in its annotation"
	}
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

const parameterList = "one list of parameters"

// distinct reports each name of a list that an earlier one repeats.
func (in *inferencer) distinct(where string, count int, name func(int) syntax.Ident) {
	const scanned = 8
	var few [scanned]string
	var many map[string]bool
	for i := range count {
		id := name(i)
		if many[id.Text] || slices.Contains(few[:min(i, scanned)], id.Text) {
			message := id.Text + " stands twice in " + where
			if parameter, isBinder := elaborate.Generated(id.Text); isBinder { // of a parameter that is just nat
				message = parameter + " stands twice in " + parameterList
			}
			in.fail(source.Repeated, id.Span, message, "")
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
	return in.newVariable(id)
}

// newVariable makes a term variable. One that is generated has its purpose for a name.
func (in *inferencer) newVariable(id syntax.Ident) *logic.Var {
	name, _ := elaborate.Generated(id.Text)
	return logic.NewVar(name, id.Span)
}

// written leaves out the generated names.
func written(texts iter.Seq[string]) iter.Seq[string] {
	return func(yield func(string) bool) {
		for text := range texts {
			if _, generated := elaborate.Generated(text); !generated && !yield(text) {
				return
			}
		}
	}
}

func (in *inferencer) reportUnbound(id *syntax.Ident) {
	message := "the term variable " + id.Text + " is not bound here"
	if in.reading.clause != nil {
		message = id.Text + " is not declared"
	}
	in.fail(source.UnknownName, id.Span, message, in.hintForTerm(id.Text))
}

func (in *inferencer) hintForTerm(text string) string {
	if b, found := in.names.Get(text); found {
		if number, ok := b.typ.(logic.Nat); ok {
			return fmt.Sprintf("%s is a variable, and only a constant or a parameter can stand in a type: its value is %s", text, number.Term)
		}
	}
	if near := source.DidYouMean(text, written(in.terms.Texts)); near != "" {
		return near
	}
	if near := source.DidYouMean(text, written(in.names.Texts)); near != "" && in.reading.clause != nil {
		return near
	}
	if f, found := in.function(text); found && f.defined {
		return fmt.Sprintf("%s is a function: apply it, as in %[1]s(...)", text)
	}
	if in.frame.kind == definitionFrame {
		return "the body of a clause sees only the variables of its patterns"
	}
	if in.reading.clause != nil {
		return "a clause sees the names around it; a requires sees no out parameter, and an invariant nothing that the loop's body declares"
	}
	return fmt.Sprintf("bind it with {%s} before in, before out, or before an annotation; out binders are for the out types only", text)
}
