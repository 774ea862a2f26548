package induction

import (
	"slices"

	"github.com/loopw/loopw/logic"
)

// Curves are fitted modulo a prime, which is exact and needs no big numbers.
const prime = 1<<31 - 1

// column is a term with its value at each point of a sample, modulo the prime.
type column struct {
	term   *logic.Term // nil for 1
	values []uint64
}

func residue(n logic.Int) uint64 {
	_, rest := n.DivMod(logic.NewInt(prime))
	value, _ := rest.Int64()
	return uint64(value)
}

func (c column) times(d column) column {
	if c.term == nil {
		return d
	} else if d.term == nil {
		return c
	}
	product := column{logic.Mul(c.term, d.term), make([]uint64, len(c.values))}
	for i, value := range c.values {
		product.values[i] = value * d.values[i] % prime
	}
	return product
}

func ones(points int) column { return column{values: slices.Repeat([]uint64{1}, points)} }

// powers returns the products of the bases up to a degree, lowest degree first.
func powers(points int, bases []column, degree int) []column {
	all, least := []column{ones(points)}, []int{0} // the first base that may extend each
	for start := 0; degree > 0; degree-- {
		end := len(all)
		for i := start; i < end; i++ {
			for j := least[i]; j < len(bases); j++ {
				all, least = append(all, all[i].times(bases[j])), append(least, j)
			}
		}
		start = end
	}
	return all
}

func products(left, right []column) (all []column) {
	for _, c := range left {
		for _, d := range right {
			all = append(all, c.times(d))
		}
	}
	return all
}

func inverse(n uint64) uint64 {
	result := uint64(1)
	for exponent := prime - 2; exponent > 0; exponent, n = exponent/2, n*n%prime {
		if exponent%2 == 1 {
			result = result * n % prime
		}
	}
	return result
}

// eliminate takes from row the multiple of pivot that makes it 0 at one place,
// where pivot is 1.
func eliminate(row, pivot []uint64, at int) {
	if row[at] == 0 {
		return
	}
	factor := prime - row[at]
	for i, value := range pivot {
		row[i] = (row[i] + factor*value) % prime
	}
}

// fit returns an equation that gives the target as a rational combination of the
// earliest columns that allow one. Enough points must be left over to confirm it.
func (p *Prover) fit(target column, columns []column) (logic.Claim, bool) {
	const spare = 4
	points := len(target.values)
	nonZero := func(n uint64) bool { return n != 0 }
	// Behind its values, a row holds the combination of the columns that it is.
	rest := append(slices.Clone(target.values), make([]uint64, len(columns))...)
	var pivots [][]uint64
	var places []int
	for j := 0; points > spare && p.Steps > 0; j++ {
		if !slices.ContainsFunc(rest[:points], nonZero) {
			return equation(target.term, columns, rest[points:])
		} else if j == len(columns) || len(pivots) >= points-max(spare, points/4) {
			break
		}
		p.Steps -= (2 + len(pivots)) * points / 12
		row := append(slices.Clone(columns[j].values), make([]uint64, j+1)...)
		row[points+j] = 1
		for i, pivot := range pivots {
			eliminate(row, pivot, places[i])
		}
		if at := slices.IndexFunc(row[:points], nonZero); at >= 0 {
			scale := inverse(row[at])
			for i := range row {
				row[i] = row[i] * scale % prime
			}
			eliminate(rest, row, at)
			pivots, places = append(pivots, row), append(places, at)
		}
	}
	return logic.Claim{}, false
}

// equation turns target + Σ coefficient * column = 0 into d * target = plus - minus,
// for the least d that makes every coefficient a small integer.
func equation(target *logic.Term, columns []column, coefficients []uint64) (logic.Claim, bool) {
	const maxDenominator, small = 720, 1 << 18
	for d := uint64(1); d <= maxDenominator; d++ {
		if slices.ContainsFunc(coefficients, func(c uint64) bool { return small < c*d%prime && c*d%prime < prime-small }) {
			continue
		}
		var plus, minus *logic.Term
		for j, c := range slices.Backward(coefficients) {
			if c = c * d % prime; c > small {
				plus = addMultiple(plus, prime-c, columns[j].term)
			} else if c > 0 {
				minus = addMultiple(minus, c, columns[j].term)
			}
		}
		if plus == nil {
			plus = logic.Zero()
		}
		if minus != nil {
			plus = logic.Sub(plus, minus)
		}
		return logic.Claim{Left: addMultiple(nil, d, target), Right: plus}, true
	}
	return logic.Claim{}, false
}

// addMultiple returns sum + n * t, where a nil sum is 0 and a nil t is 1.
func addMultiple(sum *logic.Term, n uint64, t *logic.Term) *logic.Term {
	if t == nil {
		t = numeral(int64(n))
	} else if n != 1 {
		t = logic.Mul(numeral(int64(n)), t)
	}
	if sum == nil {
		return t
	}
	return logic.Add(sum, t)
}
