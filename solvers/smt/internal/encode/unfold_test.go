package encode

import (
	"testing"

	"github.com/loopw/loopw/logic"
)

func TestShiftingKeepsTheValueOfEverySmallTerm(t *testing.T) {
	x := logic.NewVar("x", logic.Span{})
	terms := []*logic.Term{x.Term(), logic.Zero(), logic.Num(logic.NewInt(2))}
	for range 2 {
		parts := terms
		for _, a := range parts {
			terms = append(terms, logic.Succ(a), logic.Pred(a))
			for _, b := range parts {
				terms = append(terms, logic.Add(a, b), logic.Sub(a, b))
			}
		}
	}
	evaluator := logic.Evaluator{Theory: &logic.Theory{}, Fuel: 1 << 30}
	for _, term := range terms {
		for i := range int64(36) {
			n, at := logic.NewInt(i/6), logic.Valuation{x: logic.NewInt(i % 6)}
			claim := logic.Claim{Left: shift(term).monus(n), Right: logic.Sub(term, logic.Num(n))}
			if refutes, err := evaluator.Refutes(logic.Sequent{Goal: claim}, at); refutes || err != nil {
				t.Fatalf("%v fails at x = %v: %v", claim, at[x], err)
			}
		}
	}
}
