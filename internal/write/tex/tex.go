// Package tex writes a derivation as a LaTeX document. The document needs only
// pdflatex, the geometry package and the Computer Modern fonts.
package tex

import (
	"bytes"
	_ "embed" // for the preamble and the rules
	"fmt"
	"strings"

	"github.com/loopw/loopw/internal/write/outline"
	"github.com/loopw/loopw/logic/derivation"
)

//go:embed preamble.tex
var preamble string

// rules holds a line for each rule: its name, a colon, and its picture.
//
//go:embed rules.tex
var rules string

// deepest is the depth past which lines move in no further, to leave them room on the page.
const deepest = 10

type writer struct {
	bytes.Buffer
	escaper
	outline *outline.Outline
	used    map[string]bool // rules
}

// Document returns the document for a derivation that the kernel has accepted.
// It writes types as formulas if asked to.
func Document(p *derivation.Program, title string, formulas bool) []byte {
	w := &writer{outline: outline.New(p, outline.Style{Formulas: formulas, Instances: true}), used: map[string]bool{}}
	fmt.Fprintf(w, "\\begin{document}\n\\heading{%s}\n", w.code(title))
	w.definitions()
	w.WriteString("\\section*{Derivation}\n\\legend\n")
	w.outline.Lines(w.line)
	w.outline.Obligations(func(number int, sequent string) {
		if number == 1 {
			w.WriteString("\\section*{Obligations}\nThe derivation is a proof if these are true. They are not proved here.\\par\\medskip\n")
		}
		fmt.Fprintf(w, "\\obligation{%d}{%s}\n", number, w.formula(sequent))
	})
	w.rules()
	w.WriteString("\\end{document}\n")
	return append([]byte(preamble+w.declarations()), w.Bytes()...)
}

func (w *writer) definitions() {
	for i, clauses := range w.outline.Definitions() {
		if i == 0 {
			w.WriteString("\\section*{Definitions}\nThe first clause that matches applies.\\par\n")
		}
		w.WriteString("\\medskip\n")
		for _, clause := range clauses {
			fmt.Fprintf(w, "\\clause{%s}\n", w.formula(clause))
		}
	}
}

func (w *writer) line(l *outline.Line) {
	w.used[l.Rule], w.used["arithmetic"] = true, w.used["arithmetic"] || l.Computes
	w.used["instantiation"] = w.used["instantiation"] || l.Instantiates
	fmt.Fprintf(w, "\\step{%d}{%s}{%s}\n", min(l.Depth, deepest), l.Rule, w.code(l.Code))
	note := func(label, text string) {
		if text != "" {
			fmt.Fprintf(w, "\\note{%s}{%s}\n", label, w.formula(text))
		}
	}
	note("with", strings.Join(l.Instances, ", "))
	for _, n := range l.By {
		if label := fmt.Sprintf(`by \#%d`, n); l.Rule == "lemma" {
			note(label, l.Claim)
		} else {
			note(label, w.outline.Goal(n))
		}
	}
	if l.Rule != "lemma" {
		note("if", l.Claim)
	}
	note("new", strings.Join(l.Binders, ", "))
	label := "gives"
	if l.Opens {
		label = "given"
	}
	for _, list := range [][]outline.Typed{l.Constants, l.Variables} {
		for _, typed := range list {
			fmt.Fprintf(w, "\\note{%s}{\\texttt{%s} : %s}\n", label, w.code(typed.Name), w.formula(typed.Type))
			label = ""
		}
	}
}

func (w *writer) rules() {
	if len(w.used) > 0 {
		w.WriteString("\\section*{Rules}\n\\ruleslegend\n")
	}
	for line := range strings.Lines(rules) {
		if name, picture, _ := strings.Cut(strings.TrimSpace(line), ": "); w.used[name] {
			fmt.Fprintf(w, "\\inference{%s}%s\n", name, picture)
		}
	}
}
