// Package testlogic gives tests theories and sequents, from text or at random.
package testlogic

import (
	"testing"

	"github.com/loopw/loopw/internal/input/reading"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
)

// Read returns the theory of a text and its obligations, named where they are lemmas.
func Read(t testing.TB, text string) (*logic.Theory, []*logic.Lemma) {
	t.Helper()
	unit := reading.Full.Infer(source.Input{Path: "test.loop", Data: []byte(text)})
	if len(unit.Errors) > 0 {
		t.Fatal(unit.Sources.Render(unit.Errors[0], false))
	}
	var lemmas []*logic.Lemma
	for _, o := range unit.Obligations {
		lemmas = append(lemmas, &logic.Lemma{Name: o.Origin.Subject, Sequent: o.Sequent})
	}
	return unit.Derivation.Theory, lemmas
}

// Sequent reads a sequent that is written as in a lemma, after some definitions.
func Sequent(t testing.TB, definitions, sequent string) (*logic.Theory, logic.Sequent) {
	t.Helper()
	theory, lemmas := Read(t, definitions+"\nlemma stated: "+sequent+";")
	return theory, lemmas[len(lemmas)-1].Sequent
}
