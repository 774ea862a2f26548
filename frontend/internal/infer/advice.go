package infer

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
)

// declaredLemma is what a hint needs to know of a lemma.
type declaredLemma struct {
	name      string     // in the derivation
	span      logic.Span // of its name
	statement logic.Sequent
	// obligation is its number.
	obligation int
}

// advise records what is written of how to prove an obligation. The terms are
// read in the present scope. The measure may be nil.
func (in *inferencer) advise(obligation int, measure *syntax.Measure, hints []syntax.Hint) {
	if measure == nil && len(hints) == 0 {
		return
	}
	var advice logic.Advice
	if measure != nil {
		advice.Measure = in.termList(measure.Terms)
	}
	for _, hint := range hints {
		if in.own.lemmas[hint.Lemma.Text].obligation == obligation && measure == nil {
			in.fail(source.UnknownName, hint.Lemma.Span, fmt.Sprintf(`lemma %s names itself, and has no "decreases"`, hint.Lemma.Text),
				`for an induction, say what falls: "decreases n" before "by"`)
		}
		advice.Hints = append(advice.Hints, in.hint(hint))
	}
	if in.Derivation.Advice == nil {
		in.Derivation.Advice = map[int]logic.Advice{}
	}
	in.Derivation.Advice[obligation] = advice
}

func (in *inferencer) hint(written syntax.Hint) logic.Hint {
	name := written.Lemma
	in.probeAt(name.Span)
	lemma, known := in.own.lemmas[name.Text]
	if imported, given := in.imported.lemmas[name.Text]; given && !known {
		lemma, known = imported, in.unambiguous(source.LemmaName, name, imported.span)
	}
	hint := logic.Hint{Lemma: lemma.name}
	if known {
		in.mention(source.Mention{Span: name.Span, Name: name.Text, Kind: source.LemmaName, Declared: lemma.span})
	} else if in.firstUnknown(source.LemmaName, name.Text) {
		visible := slices.AppendSeq(slices.Collect(maps.Keys(in.own.lemmas)), maps.Keys(in.imported.lemmas))
		in.fail(source.UnknownName, name.Span, "no lemma named "+name.Text+" comes before this",
			cmp.Or(in.hintForUnseen(source.LemmaName, name.Text), source.DidYouMean(name.Text, slices.Values(visible))))
	}
	in.distinct("one hint", len(written.Values), func(i int) syntax.Ident { return written.Values[i].Name })
	for _, value := range written.Values {
		if known {
			in.hintedVariable(name.Text, lemma, value.Name)
		}
		hint.Names, hint.Terms = append(hint.Names, value.Name.Text), append(hint.Terms, in.term(value.Term))
	}
	return hint
}

// hintedVariable checks that a lemma has the variable to which a hint gives a term.
func (in *inferencer) hintedVariable(name string, lemma declaredLemma, id syntax.Ident) {
	var names []string
	for _, v := range lemma.statement.Vars() {
		if names = append(names, v.Name()); v.Name() == id.Text {
			in.mention(source.Mention{Span: id.Span, Name: id.Text, Kind: source.TermVariableName, Declared: v.Span()})
			return
		}
	}
	slices.Sort(names)
	hint := "its variables are " + source.Shorten(strings.Join(names, ", "))
	if names == nil {
		hint = "it has no variables: name it alone"
	}
	in.report(source.Diagnostic{Code: source.UnknownName, Span: id.Span, Message: fmt.Sprintf("lemma %s has no variable %s", name, id.Text),
		Related: []source.Related{{Span: lemma.span, Message: name + " is stated"}}, Hint: hint})
}

// adviseLemma is advise in the scope of a lemma, which is closed to new variables.
func (in *inferencer) adviseLemma(obligation int, l *syntax.Lemma) {
	stated := in.terms.Size()
	in.advise(obligation, l.Measure, l.Hints)
	if in.terms.Size() == stated {
		return
	}
	own := in.own.lemmas[l.Name.Text].statement.Vars()
	for _, name := range slices.Collect(in.terms.Texts) {
		if bound, _ := in.terms.Get(name); !slices.Contains(own, bound.term.Var()) {
			in.fail(source.UnknownName, bound.declared, fmt.Sprintf("%s is not a variable of lemma %s", name, l.Name.Text),
				`"decreases" and the terms of a hint speak of the variables in the lemma's own statement`)
		}
	}
}
