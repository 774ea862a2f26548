package infer

import (
	"cmp"
	"fmt"

	"github.com/loopw/loopw/frontend/internal/imports"
	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
)

// function is a function symbol, at its definition or else at its first use.
type function struct {
	name                       string // in the derivation
	arity                      int
	span                       logic.Span
	defined, generic, imported bool
}

// function returns what the program calls text here.
func (in *inferencer) function(text string) (f function, known bool) {
	if r := in.reading; in.guessing || r.clause != nil && r.clause.Guessed || r.measure != nil && r.measure.Guessed {
		// Any other name reads as in the program, so that no guess can give it a new meaning.
		if f, known = in.spelt[text]; known {
			return f, true
		}
	}
	if f, known = in.generics.functions.Get(text); !known {
		f, known = in.own.functions[text]
	}
	if !known {
		f, known = in.imported.functions[text]
		f.imported = known
	}
	return f, known
}

// readGuessed runs read on the definitions and lemmas that were guessed, which are in no module.
func (in *inferencer) readGuessed(read func()) {
	in.open(&module{new(imports.Module), newNames()})
	in.guessing = true
	read()
	in.guessing = false
}

// theory checks the definitions of all the files. It is nil after an error.
func (in *inferencer) theory(guessed *syntax.File) *logic.Theory {
	var definitions []logic.Definition
	define := func(files ...*syntax.File) {
		var written []*syntax.Definition
		for _, file := range files {
			for _, command := range file.Commands {
				if d, ok := command.(*syntax.Definition); ok && in.declareFunction(d) {
					written = append(written, d)
				}
			}
		}
		for _, d := range written {
			definitions = append(definitions, in.definition(d))
		}
	}
	for _, m := range in.modules {
		in.open(m)
		define(m.Trees()...)
	}
	if guessed != nil {
		in.readGuessed(func() { define(guessed) })
	}
	if in.Errors != nil {
		return nil
	}
	theory, errors := in.newTheory(definitions)
	for _, err := range errors {
		in.fail(source.BadDefinition, err.Span, err.Message, err.Hint)
	}
	return theory
}

func (in *inferencer) declareFunction(d *syntax.Definition) bool {
	head := d.Clauses[0].Head
	name := head.Func
	if name.Text == "s" || name.Text == "p" {
		in.fail(source.BadDefinition, name.Span, name.Text+" is built in and cannot be defined", "choose another name")
		return false
	}
	if first, twice := in.own.functions[name.Text]; twice {
		in.report(source.Diagnostic{Code: source.BadDefinition, Span: name.Span, Message: name.Text + " is defined twice",
			Related: []source.Related{{Span: first.span, Message: "its first definition is"}}, Hint: `join the clauses of one function with "|"`})
		return false
	}
	in.addFunction(name.Text, function{name: in.spell(source.FunctionName, name, owner{}), arity: len(head.Args), span: name.Span, defined: true})
	return true
}

func (in *inferencer) addFunction(text string, f function) {
	in.own.functions[text], in.spelt[f.name] = f, f
}

func (in *inferencer) definition(d *syntax.Definition) logic.Definition {
	name := d.Clauses[0].Head.Func
	definition := logic.Definition{Name: in.own.functions[name.Text].name, Span: name.Span, Clauses: make([]logic.Clause, 0, len(d.Clauses))}
	for _, clause := range d.Clauses {
		if other := clause.Head.Func; other.Text != name.Text {
			in.fail(source.BadDefinition, other.Span, fmt.Sprintf("a clause of %s stands in the definition of %s", other.Text, name.Text),
				`each function has a "fun" of its own, and they may call each other`)
			in.firstUnknown(source.FunctionName, other.Text)
			continue
		}
		if in.useFunction(clause.Head); len(definition.Clauses) == 0 {
			in.heads(d.Span)
		}
		definition.Clauses = append(definition.Clauses, in.clause(clause, &definition))
	}
	return definition
}

// clause resolves a clause of d, and gives d its measure if the clause has one.
func (in *inferencer) clause(c syntax.Clause, d *logic.Definition) logic.Clause {
	defer in.leave(in.enter(definitionFrame))
	before, patterns := len(in.Errors), make([]logic.Pattern, len(c.Head.Args))
	for i, arg := range c.Head.Args {
		patterns[i] = in.pattern(arg)
	}
	if len(in.Errors) > before {
		return logic.Clause{}
	}
	if c.Measure != nil {
		d.Decreases = in.termList(c.Measure.Terms)
	}
	return logic.Clause{Patterns: patterns, Body: in.term(c.Body), Span: c.Span}
}

// pat ::= x | _ | numeral | s(pat) | pat + numeral
func (in *inferencer) pattern(t syntax.Term) logic.Pattern {
	above := func(inner syntax.Term, offset logic.Int) logic.Pattern {
		p := in.pattern(inner)
		return logic.Pattern{Var: p.Var, Offset: p.Offset.Add(offset)}
	}
	switch t := t.(type) {
	case *syntax.Numeral:
		return logic.Pattern{Offset: value(t)}
	case *syntax.Ident:
		return logic.Pattern{Var: in.patternVariable(t)}
	case *syntax.Paren:
		return in.pattern(t.Inner)
	case *syntax.Apply:
		if t.Func.Text == "s" && len(t.Args) == 1 {
			return above(t.Args[0], logic.NewInt(1))
		}
	case *syntax.Binary:
		if offset, ok := t.Right.(*syntax.Numeral); ok && t.Op == logic.OpAdd {
			return above(t.Left, value(offset))
		}
	}
	in.fail(source.BadDefinition, t.Where(), "this is not a pattern", "a pattern is a variable, _, a numeral, s(pattern) or pattern + numeral")
	return logic.Pattern{}
}

func (in *inferencer) patternVariable(id *syntax.Ident) *logic.Var {
	if _, twice := in.terms.Get(id.Text); twice {
		in.fail(source.Repeated, id.Span, id.Text+" stands twice in the patterns of one clause", "patterns cannot compare arguments: recurse on both")
	}
	v := in.newTermVariable(*id)
	if id.Text != "_" {
		in.bind(v)
	}
	return v
}

// useFunction checks that a function keeps its arity, and is defined where it has to be.
// It returns the derivation's name for it.
func (in *inferencer) useFunction(t *syntax.Apply) string {
	name := t.Func.Text
	f, known := in.function(name)
	switch {
	case !known && in.frame.kind == definitionFrame:
		if in.firstUnknown(source.FunctionName, name) {
			in.fail(source.BadDefinition, t.Func.Span, name+" is not defined, and a definition uses defined functions only",
				in.hintForFunction(name))
		}
	case !known:
		f = function{name: in.spellUnknown(t.Func), arity: len(t.Args), span: t.Func.Span}
		in.addFunction(name, f)
	case f.imported && !in.unambiguous(source.FunctionName, t.Func, f.span):
	case f.arity != len(t.Args):
		first := " is first used"
		if f.defined {
			first = " is defined"
		} else if f.generic {
			first = " is declared"
		}
		in.report(source.Diagnostic{Code: source.WrongCount, Span: t.Span, Related: []source.Related{{Span: f.span, Message: name + first}},
			Message: fmt.Sprintf("%s takes %s, and is given %d", name, source.Count(f.arity, "argument"), len(t.Args))})
	}
	mention := source.Mention{Span: t.Func.Span, Name: name, Kind: source.FunctionName}
	if f.defined || f.generic {
		mention.Declared = f.span
	}
	in.mention(mention)
	return f.name
}

// hintForFunction is for a name that has no definition.
func (in *inferencer) hintForFunction(text string) string {
	return cmp.Or(in.hintForUnseen(source.FunctionName, text), source.DidYouMean(text, func(yield func(string) bool) {
		for _, functions := range []map[string]function{in.own.functions, in.imported.functions} {
			for name, f := range functions {
				if f.defined && !yield(name) {
					return
				}
			}
		}
	}))
}
