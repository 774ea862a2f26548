package builtin_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/loopw/loopw/internal/testing/testlogic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/builtin"
)

func TestGlance(t *testing.T) {
	var many []string
	for i := range 300 {
		many = append(many, fmt.Sprintf("x%d < y", i))
	}
	for sequent, settled := range map[string]bool{
		"a < b, c = 1 |- a < b": true,
		"a < b, c != 0 |- a < b && c != 0 && x + 1 = x + 1 || b <= a && x + 1 = x": true,
		strings.Join(many, ", ") + " |- y = 0 || " + strings.Join(many, " && "):    true,
		"a * b / c + k < m, a - 1 < a * b / c |- a - 1 + s(k) < m":                 true,
		"s(a) - b + k <= m, x = 0, a ^ b < s(a) - b |- a ^ b + (k + 1) <= m":       true,
		"a + k <= m, b < a |- b + s(k) < m":                                        false,
		"a + k <= m, b <= a |- b + s(k) <= m":                                      false,
		"a + k <= m, b < a |- b + (k + 2) <= m":                                    false,
		"a < b |- a < b && c != 0 || b <= a":                                       false,
	} {
		theory, s := testlogic.Sequent(t, "", sequent)
		proof := builtin.New().Session(theory).(solvers.Glancer).Glance(s)
		if (proof != nil) != settled {
			t.Errorf("%s: got %v", s, proof)
		} else if _, err := certificate.NewChecker(theory).Check(s, nil, proof); settled && err != nil {
			t.Errorf("%s: %v", s, err)
		}
	}
}
