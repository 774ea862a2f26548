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

	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/internal/write/varnames"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

// A file opens with the heading and the version of its format, which is the first that can hold it.
const (
	heading         = "loopw proof version"
	coreVersion     = "1"
	extendedVersion = "2"
)

// In version 2, escape stands before a name that would be taken for the first word of a term.
const escape = `\`

// In version 2, generated stands before the declaration of a name that the program did not write.
const generated = "%"

func startsTerm(name string) bool {
	name, _, _ = strings.Cut(name, "#")
	return name == "if" || name == "true" || name == "false"
}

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
	// operands are the variables that stand for program names in arithmetic.
	operands map[string]*logic.Var
	// extended is true once something is met that needs version 2.
	extended bool
	indent   int
	steps    int
	limit    int // in bytes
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
	return slices.Concat([]byte(w.opening()), w.definitions, w.out), nil
}

func newWriter(limit int) *writer {
	return &writer{sharing: newSharing(), operands: map[string]*logic.Var{}, limit: limit}
}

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

func (w *writer) opening() string {
	if w.extended {
		return heading + " " + extendedVersion + "\n"
	}
	return heading + " " + coreVersion + "\n"
}

func (w *writer) text(parts ...string) {
	for _, part := range parts {
		w.out = append(w.out, part...)
	}
	if len(w.opening())+len(w.definitions)+len(w.out) > w.limit {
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
	for _, file := range p.Files {
		w.file(file)
	}
	for i, obligation := range p.Obligations {
		w.text("\nobligation #", strconv.Itoa(i+1), ": ")
		w.obligation(obligation, p.Advice[i+1])
		w.text(";")
	}
	w.text("\nend ", contents{len(functions), w.steps, len(p.Obligations)}.String(), ";\n")
}

// file does not say which is of the library: a proof is not taken at its word that a lemma needs none.
func (w *writer) file(f derivation.File) {
	w.extended = true
	if w.text("\nfile until #", strconv.Itoa(f.End)); len(f.Imports) > 0 {
		each(w, " imports ", f.Imports, func(other int) { w.text(strconv.Itoa(other + 1)) }, "")
	}
	w.text(";")
}

func (w *writer) obligation(s logic.Sequent, advice logic.Advice) {
	defer w.variables.Leave(w.variables.Enter())
	if s.Hypotheses != nil {
		w.facts(s.Hypotheses)
		w.text(" ")
	}
	w.text("|- ")
	w.claim(s.Goal)
	if w.measure(advice.Measure); len(advice.Hints) > 0 {
		w.extended = true
		each(w, " by ", advice.Hints, w.hint, "")
	}
}

func (w *writer) measure(terms []*logic.Term) {
	if len(terms) > 0 {
		w.extended = true
		each(w, " decreases ", terms, w.whole, "")
	}
}

func (w *writer) hint(h logic.Hint) {
	if w.text(w.name(h.Lemma)); len(h.Terms) > 0 {
		names := h.Names
		each(w, "(", h.Terms, func(t *logic.Term) {
			w.text(w.name(names[0]), " := ")
			w.whole(t)
			names = names[1:]
		}, ")")
	}
}

func (w *writer) definition(d logic.Definition) {
	opener := "\nfun "
	for _, clause := range d.Clauses {
		w.text(opener)
		w.clause(d, clause)
		opener = "\n  | "
	}
	w.text(";\n")
}

func (w *writer) clause(d logic.Definition, c logic.Clause) {
	defer w.variables.Leave(w.variables.Enter())
	w.symbol(d.Name)
	each(w, "(", c.Patterns, func(p logic.Pattern) { w.whole(p.Term()) }, ")")
	w.measure(d.Decreases)
	w.text(" = ")
	w.whole(c.Body)
}
