package functional_test

import (
	"errors"
	"testing"

	"github.com/loopw/loopw/internal/testing/programgen"
	"github.com/loopw/loopw/internal/testing/testprogram"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
	f "github.com/loopw/loopw/logic/functional"
)

func TestMalformedDerivationsAreRefused(t *testing.T) {
	for name, corrupt := range map[string]func(*derivation.Call){
		"undeclared name":    func(c *derivation.Call) { c.Callee.(*derivation.Use).Name = &derivation.Name{Text: "add"} },
		"missing conversion": func(c *derivation.Call) { c.Instance.Conversions = nil },
	} {
		p := testprogram.Derive(t, addition)
		corrupt(p.Steps[2].(*derivation.Call))
		var refusal *f.Error
		if _, err := f.Translate(p); !errors.As(err, &refusal) || refusal.Rule != "translation" {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

// No obligation of a generated program can be changed without the checker seeing it.
func TestEveryObligationIsChecked(t *testing.T) {
	unknown := logic.Claim{Left: logic.Call("unknown"), Right: logic.Zero()}
	for seed := range uint64(10) {
		p := testprogram.Translate(t, testprogram.Derive(t, programgen.Program(seed)))
		for i, honest := range p.Obligations {
			for _, forged := range []logic.Sequent{
				{Hypotheses: honest.Hypotheses.With(unknown), Goal: honest.Goal},
				{Hypotheses: honest.Hypotheses, Goal: logic.Claim{Left: honest.Goal.Left, Right: logic.Succ(honest.Goal.Right)}},
			} {
				if p.Obligations[i] = forged; f.Check(p) == nil {
					t.Errorf("seed %d: %s passes for obligation #%d, %s", seed, forged, i+1, honest)
				}
			}
			p.Obligations[i] = honest
		}
	}
}
