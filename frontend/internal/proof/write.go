// Package proof writes derivations as .proof files and reads them back.
// docs/proof-format.md has the grammar.
//
// The reader only gives the text its structure. What a proof claims is left to
// the kernel, to which a derivation from a file is like any other.
package proof

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/loopw/loopw/internal/input/source"
	"github.com/loopw/loopw/internal/write/varnames"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

// A file opens with the heading and the version of its format.
const (
	heading = "loopw proof version"
	version = "1"
)

// maxIndent keeps the size of a deeply nested proof linear.
const maxIndent = 16

// contents is what the last line of a file counts, so that no line is lost unnoticed.
type contents struct{ definitions, steps, obligations int }

func (c contents) String() string {
	return fmt.Sprintf("definitions %d, steps %d, obligations %d", c.definitions, c.steps, c.obligations)
}

type writer struct {
	out []byte
	sharing
	variables varnames.Speller
	indent    int
	steps     int
	limit     int // in bytes
	// ott is nil unless the steps are being written as Ott's rules.
	ott *rules
}

// tooLarge is the panic that ends writing at the size limit.
type tooLarge struct{}

// Write returns the text of a derivation that the kernel has accepted. It fails
// if that would be too large to be read.
func Write(p *derivation.Program) ([]byte, error) {
	w := newWriter(source.MaxFileSize)
	if err := w.twice(func() { w.steps = 0; w.program(p) }); err != nil {
		return nil, err
	}
	return slices.Concat([]byte(opening), w.definitions, w.out), nil
}

func newWriter(limit int) *writer { return &writer{sharing: newSharing(), limit: limit} }

// twice runs write once to find what is mentioned twice, and once more for the text.
func (w *writer) twice(write func()) (err error) {
	defer func() {
		if reason := recover(); reason == (tooLarge{}) {
			err = fmt.Errorf("%w of %d MiB", source.ErrTooLarge, w.limit>>20)
		} else if reason != nil {
			panic(reason)
		}
	}()
	write()
	w.out, w.counted = w.out[:0], true
	write()
	return nil
}

const opening = heading + " " + version + "\n"

func (w *writer) text(parts ...string) {
	for _, part := range parts {
		w.out = append(w.out, part...)
	}
	if len(opening)+len(w.definitions)+len(w.out) > w.limit {
		panic(tooLarge{})
	}
}

func (w *writer) line(start string) {
	if w.ott != nil {
		w.text(" ", strings.TrimLeft(start, " "))
	} else {
		w.text("\n", strings.Repeat("  ", min(w.indent, maxIndent)), start)
	}
}

// name returns how a user's name is written.
func (w *writer) name(text string) string {
	if w.ott != nil {
		return w.ott.terminal(text)
	}
	return text
}

func (w *writer) cite(n int) {
	if w.text(" #", strconv.Itoa(n)); w.ott != nil {
		w.ott.premises = append(w.ott.premises, obligationJudgement(n))
	}
}

func each[Item any](w *writer, open string, items []Item, write func(Item), end string) {
	w.text(open)
	for i, item := range items {
		if i > 0 {
			w.text(", ")
		}
		write(item)
	}
	w.text(end)
}

func (w *writer) program(p *derivation.Program) {
	functions := p.Theory.Functions()
	for _, f := range functions {
		w.definition(f.Definition)
	}
	top := w.variables.Enter()
	w.sequence(p.Steps)
	w.variables.Leave(top)
	if len(p.Steps) > 0 {
		w.text("\n")
	}
	for i, obligation := range p.Obligations {
		w.text("\nobligation #", strconv.Itoa(i+1), ": ")
		w.sequent(obligation)
		w.text(";")
	}
	w.text("\nend ", contents{len(functions), w.steps, len(p.Obligations)}.String(), ";\n")
}

func (w *writer) sequent(s logic.Sequent) {
	defer w.variables.Leave(w.variables.Enter())
	if s.Hypotheses != nil {
		w.facts(s.Hypotheses)
		w.text(" ")
	}
	w.text("|- ")
	w.claim(s.Goal)
}

func (w *writer) definition(d logic.Definition) {
	opener := "\nfun "
	for _, clause := range d.Clauses {
		w.text(opener)
		w.clause(d.Name, clause)
		opener = "\n  | "
	}
	w.text(";\n")
}

func (w *writer) clause(function string, c logic.Clause) {
	defer w.variables.Leave(w.variables.Enter())
	each(w, w.name(function)+"(", c.Patterns, func(p logic.Pattern) { w.whole(p.Term()) }, ") = ")
	w.whole(c.Body)
}

func (w *writer) sequence(steps []derivation.Step) {
	if w.ott != nil {
		w.rulesFor(steps)
		return
	}
	for _, step := range steps {
		w.steps++
		w.line("")
		w.step(step)
		w.text(";")
	}
}

func (w *writer) step(step derivation.Step) {
	switch s := step.(type) {
	case *derivation.Constant:
		w.text("cst ", w.name(s.Name.Text), " = ")
		w.expr(s.Value)
	case *derivation.Variable:
		w.text("var ", w.name(s.Name.Text), " := ")
		w.expr(s.Value)
	case *derivation.Assign:
		if w.text("set "); s.WithVar {
			w.text("var ")
		}
		w.text(w.name(s.Name.Text), " := ")
		w.expr(s.Value)
	case *derivation.Count:
		if s.Down {
			w.text("dec ")
		} else {
			w.text("inc ")
		}
		w.typed(s.After)
	case *derivation.Block:
		w.block(s)
	case *derivation.If:
		w.conditional(s)
	case *derivation.Loop:
		w.loop(s)
	case *derivation.Call:
		w.application("call ", s.Callee, s.Args, s.Instance, derivation.Annotation{Binders: s.Fresh, Vars: s.Results})
	case *derivation.Jump:
		w.application("jump ", s.Target, s.Args, s.Instance, derivation.Annotation{Vars: s.After})
	case *derivation.Lemma:
		w.text("lemma ", w.name(s.Name), " by")
		w.cite(s.By)
	}
}

func (w *writer) block(s *derivation.Block) {
	if s.Label != nil {
		w.text("label ", w.name(s.Label.Text), " ")
	} else {
		w.text("block ")
	}
	w.annotation("gives ", s.Annotation)
	w.body(" {", s.Body, namesOf(s.Annotation.Vars))
}

func (w *writer) conditional(s *derivation.If) {
	w.text("if ")
	w.expr(s.Left)
	w.text(" ", s.Relation.String(), " ")
	w.expr(s.Right)
	w.annotation(" gives ", s.Annotation)
	w.body(" {", s.Then, namesOf(s.Annotation.Vars))
	w.body(" else {", s.Else, namesOf(s.Annotation.Vars))
}

func (w *writer) loop(s *derivation.Loop) {
	names := namesOf(s.Annotation.Vars)
	for _, binder := range s.Annotation.Binders {
		w.variables.Of(binder) // these outlive the counter
	}
	defer w.variables.Leave(w.variables.Enter())
	w.text("for ")
	w.variable(s.Counter)
	w.text(" until ")
	w.expr(s.Bound)
	w.annotation(" keeps ", s.Annotation)
	w.text(" {")
	w.line("  entry ")
	w.instance(s.Entry, names)
	w.text(";")
	w.body("", s.Body, names)
	after := make([]derivation.Typed, len(names))
	for i, name := range names {
		after[i] = derivation.Typed{Name: name, Type: s.After[i]}
	}
	w.annotation(" gives ", derivation.Annotation{Vars: after})
}

func (w *writer) application(keyword string, callee derivation.Expr, args []derivation.Expr, i derivation.Instance, after derivation.Annotation) {
	w.text(keyword)
	w.expr(callee)
	w.indent++
	w.line("with ")
	each(w, "(", args, w.expr, ")")
	w.line("as ")
	w.instance(i, nil)
	w.line("")
	w.annotation("gives ", after)
	w.indent--
}

func (w *writer) body(open string, b derivation.Body, variables []*derivation.Name) {
	defer w.variables.Leave(w.variables.Enter())
	w.text(open)
	w.indent++
	w.sequence(b.Steps)
	w.line("exit ")
	w.instance(b.Exit, variables)
	w.text(";")
	w.indent--
	w.line("}")
}

func (w *writer) annotation(keyword string, a derivation.Annotation) {
	w.text(keyword)
	w.binders(a.Binders)
	each(w, "[", a.Vars, w.typed, "]")
}

func (w *writer) typed(t derivation.Typed) {
	w.text(w.name(t.Name.Text), ":")
	w.typ(t.Type)
}

// instance writes each conversion after the name of its variable, if it has one.
func (w *writer) instance(i derivation.Instance, variables []*derivation.Name) {
	if len(i.Terms) > 0 {
		each(w, "{", i.Terms, w.whole, "} ")
	}
	each(w, "[", i.Conversions, func(c derivation.Conversion) {
		if len(variables) > 0 {
			w.text(w.name(variables[0].Text), ":")
			variables = variables[1:]
		}
		w.conversion(c)
	}, "]")
}

func (w *writer) conversion(c derivation.Conversion) {
	defer w.variables.Leave(w.variables.Enter())
	w.typ(c.To)
	if len(c.By) == 0 {
		return
	}
	if len(c.Fresh) > 0 {
		each(w, " fresh {", c.Fresh, w.variable, "}")
	}
	w.text(" by")
	for _, n := range c.By {
		w.cite(n)
	}
}

func (w *writer) expr(e derivation.Expr) {
	switch e := e.(type) {
	case *derivation.Numeral:
		w.text(e.Value.Num().String(), ":")
		w.typ(e.Type())
	case *derivation.Star:
		w.text("*:")
		w.typ(e.Type())
	case *derivation.Use:
		w.typed(derivation.Typed{Name: e.Name, Type: e.Has})
	case *derivation.Coercion:
		w.expr(e.Value)
		w.text(" :> ")
		w.conversion(e.Conversion)
	case *derivation.Procedure:
		defer w.variables.Leave(w.variables.Enter())
		names := slices.Concat(e.In, e.Out)
		w.signature(e.Signature, func(t logic.Type) {
			w.typed(derivation.Typed{Name: names[0], Type: t})
			names = names[1:]
		})
		w.body(" {", e.Body, e.Out)
	}
}

func namesOf(list []derivation.Typed) []*derivation.Name {
	names := make([]*derivation.Name, len(list))
	for i, typed := range list {
		names[i] = typed.Name
	}
	return names
}
