package elaborate

import (
	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/source"
)

// addGuesses gives a loop the clauses that were found for it, as if they were
// written. They only add to what must be proved, so it does not matter who found them.
func (e *elaborator) addGuesses(l *Loop) {
	guess, at := e.guesses[l.Span.Start], node(syntax.At{Span: l.Keyword})
	for _, text := range guess.Invariants {
		if claim := e.parseGuess(l, text); claim != nil && l.Annotation == nil {
			l.Invariants = append(l.Invariants, &Clause{Elaborated: at, Claim: claim, Text: text, Guessed: true})
		}
	}
	if l.While && l.Measure == nil && guess.Measure != "" {
		if claim, ok := e.parseGuess(l, "0 = "+guess.Measure).(*syntax.Claim); ok {
			l.Measure = &Measure{Elaborated: at, Term: claim.Right, Text: guess.Measure, Guessed: true}
		}
	}
}

// parseGuess returns a claim whose spans mean nothing, or nil.
func (e *elaborator) parseGuess(l *Loop, text string) syntax.Formula {
	tree, errors := syntax.Parse(new(source.Set).AddText("", "lemma guess: "+text+";"))
	if errors != nil {
		e.fail(source.Syntax, l.Keyword, "the clause "+text+" that was found for this loop cannot be read: "+errors[0].Message, "")
		return nil
	}
	return tree.Commands[0].(*syntax.Lemma).Goal
}
