package search

import (
	"testing"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
)

func TestLawsOfPowersAreProved(t *testing.T) {
	for law := range powerLawCount {
		lemma := law.proved().Lemma
		if _, err := certificate.NewChecker(new(logic.Theory)).Check(lemma.Sequent, nil, lemma.Proof); err != nil {
			t.Errorf("%s: %v", lemma.Sequent, err)
		}
	}
}
