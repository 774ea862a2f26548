// Package elaborate rewrites the surface language as the core. It decides what
// the certified statement is, and so is trusted.
//
// It knows no types and chooses no annotation. Each rewriting is shown beside the
// function that does it, with # before the names that it generates:
//
//	contracts.go   X:nat, requires, ensures
//	branches.go    else if, compound conditions, labelled blocks
//	loops.go       while, for from any start, invariant
//	exits.go       break, continue, return
//
// What needs a type is left to the inferencer: which term a program name stands
// for, and the arguments and results that a call leaves out.
package elaborate

import (
	"regexp"
	"strings"
	"sync"

	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/sketch"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
)

// File rewrites a tree in place. Its spans are in the sources.
func File(tree *syntax.File, sources *source.Set, guesses map[logic.Pos]sketch.Guess) []source.Diagnostic {
	e := &elaborator{sources: sources, guesses: guesses}
	tree.Commands = e.sequence(tree.Commands)
	return e.errors
}

type elaborator struct {
	sources *source.Set
	guesses map[logic.Pos]sketch.Guess
	errors  []source.Diagnostic
	exits
	labels labels
}

func (e *elaborator) fail(code source.Code, span logic.Span, message, hint string) {
	e.errors = append(e.errors, source.Diagnostic{Code: code, Span: span, Message: message, Hint: hint})
}

func (e *elaborator) sequence(commands []syntax.Command) []syntax.Command {
	core := make([]syntax.Command, 0, len(commands))
	for _, command := range commands {
		switch c := command.(type) {
		case *syntax.Loop:
			core = append(core, e.forLoop(c)...)
		case *syntax.While:
			core = append(core, e.while(c))
		case *syntax.Exit:
			core = append(core, e.exit(c)...)
		default:
			core = append(core, e.command(c))
		}
	}
	return core
}

func (e *elaborator) command(command syntax.Command) syntax.Command {
	switch c := command.(type) {
	case *syntax.Binding:
		if c.Value = e.expr(c.Value); c.Kind != syntax.Assignment {
			e.labels.hide(c.Name)
		}
	case *syntax.Call:
		c.Callee = e.expr(c.Callee)
		e.exprs(c.Args)
		for _, result := range c.Results {
			if result.Declares {
				e.labels.hide(result.Name)
			}
		}
	case *syntax.Jump:
		if !e.leavesBlock(c) {
			c.Target = e.expr(c.Target)
		}
		e.exprs(c.Args)
		e.typed(c.After)
	case *syntax.Assert:
		return &Assert{node(c.At), e.clause(c.At, c.Claim), c.Hints}
	case *syntax.Block:
		return e.block(c)
	case *syntax.If:
		return e.conditional(c)
	}
	return command
}

// body elaborates a sequence in which some names are declared from the start.
func (e *elaborator) body(b *syntax.Body, declared ...syntax.Ident) Body {
	defer e.labels.Truncate(e.labels.Size())
	for _, name := range declared {
		e.labels.hide(name)
	}
	return Body{At: b.At, Commands: e.sequence(b.Commands)}
}

// annotation returns a hole for one that is not written.
func (e *elaborator) annotation(a *syntax.Annotation) *syntax.Annotation {
	if len(a.Binders) == 0 && len(a.Vars) == 0 {
		return nil
	}
	e.typed(a.Vars)
	return a
}

func (e *elaborator) expr(expr syntax.Expr) syntax.Expr {
	switch x := expr.(type) {
	case *syntax.Ident:
		e.labels.read(x.Text)
	case *syntax.Coercion:
		x.Value = e.expr(x.Value)
		e.typ(x.Type)
	case *syntax.Instantiation:
		for _, arg := range x.Args {
			e.typ(arg.Type)
		}
	case *syntax.Procedure:
		return e.procedure(x)
	}
	return expr
}

func (e *elaborator) exprs(list []syntax.Expr) {
	for i := range list {
		list[i] = e.expr(list[i])
	}
}

func (e *elaborator) clause(at syntax.At, claim syntax.Formula) *Clause {
	return &Clause{Elaborated: node(at), Claim: claim, Text: e.text(claim.Where())}
}

var comment = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`//[^\r\n]*|/\*(?s:.*?)\*/`) })

// text returns what is written at span, on one line.
func (e *elaborator) text(span logic.Span) string {
	file := e.sources.File(span.Start)
	written := file.Text[span.Start-file.Base : span.End-file.Base]
	if strings.Contains(written, "/") {
		written = comment().ReplaceAllString(written, " ")
	}
	return source.Clip(strings.Join(strings.Fields(written), " "))
}

func node(at syntax.At) syntax.Elaborated { return syntax.Elaborated{At: at} }

func name(at syntax.At, purpose string) *syntax.Ident {
	return &syntax.Ident{At: at, Text: generated + purpose}
}
