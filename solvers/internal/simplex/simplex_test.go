package simplex_test

import (
	"math/rand/v2"
	"testing"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers/internal/simplex"
)

// system is inequalities, each with its constant last.
type system [][]logic.Int

func random(r *rand.Rand, variables int, bound int64) system {
	s := make(system, 1+r.IntN(7))
	for i := range s {
		for range variables + 1 {
			s[i] = append(s[i], logic.NewInt(r.Int64N(2*bound+1)-bound))
		}
	}
	return s
}

// sum returns the inequality that the factors make of the variables and of s.
func (s system) sum(t *testing.T, factors []logic.Int) []logic.Int {
	variables := len(s[0]) - 1
	sum := make([]logic.Int, variables+1)
	copy(sum, factors[:variables])
	for i, factor := range factors {
		if factor.Sign() < 0 {
			t.Fatalf("%v: factor %d is negative", s, i)
		}
		for j := 0; i >= variables && j <= variables; j++ {
			sum[j] = sum[j].Add(factor.Mul(s[i-variables][j]))
		}
	}
	return sum
}

// The bounds keep entries within words, make them outgrow words, and start beyond.
func TestAnswersAreRight(t *testing.T) {
	refuted, solved := 0, 0
	for seed := range uint64(3000) {
		r := rand.New(rand.NewPCG(seed, 0))
		variables := 1 + r.IntN(4)
		s := random(r, variables, []int64{1, 4, 1 << 14, 1<<31 - 1, 1 << 50}[seed%5])
		tableau := simplex.New(variables, len(s), func(int) {})
		for i, row := range s {
			for j, cell := range row {
				tableau.Set(i, j, cell)
			}
		}
		if factors := tableau.Solve(); factors != nil {
			refuted++
			for j, cell := range s.sum(t, factors) {
				if (cell.Sign() != 0) != (j == variables) || cell.Sign() > 0 {
					t.Fatalf("%v: the factors %v make no contradiction", s, factors)
				}
			}
		} else if values, fractional := tableau.Solution(); fractional < 0 {
			solved++
			for _, row := range s {
				value := row[variables]
				for j, v := range values {
					value = value.Add(v.Mul(row[j]))
				}
				if value.Sign() < 0 {
					t.Fatalf("%v fails at %v", s, values)
				}
			}
		}
	}
	if min(refuted, solved) < 300 {
		t.Errorf("%d systems were refuted and %d solved", refuted, solved)
	}
}
