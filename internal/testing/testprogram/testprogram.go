// Package testprogram takes source text to the forms that tests run.
package testprogram

import (
	"testing"

	"github.com/loopw/loopw/internal/input/reading"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/logic/functional"
	"github.com/loopw/loopw/logic/kernel"
)

// Derive returns the derivation of a well-typed program, once the kernel has accepted it.
func Derive(t testing.TB, text string) *derivation.Program {
	t.Helper()
	unit := reading.Full.Infer(source.Input{Path: "test.loop", Data: []byte(text)})
	if len(unit.Errors) > 0 {
		t.Fatalf("the inferencer refuses the program:\n%s", unit.Sources.Render(unit.Errors[0], false))
	}
	if _, err := kernel.Check(unit.Derivation); err != nil {
		t.Fatalf("the kernel refuses the program: %v\n%.5000s", err, text)
	}
	return unit.Derivation
}

// Translate returns the functional term, once its checker has accepted it.
func Translate(t testing.TB, p *derivation.Program) *functional.Program {
	t.Helper()
	term, err := functional.Translate(p)
	if err == nil {
		err = functional.Check(term)
	}
	if err != nil {
		t.Fatalf("the functional term is refused: %v", err)
	}
	return term
}
