// Package fit finds the linear equations that terms obey at the points of a
// sample. It works modulo a prime, which is exact and needs no big numbers.
package fit

import (
	"math/bits"
	"slices"

	"github.com/loopw/loopw/logic"
)

const prime = 1<<61 - 1

// Column is a term with its value at each point of a sample.
type Column struct {
	Term   *logic.Term // nil for 1
	values []uint64
}

// NewColumn returns the column of a term that takes these values.
func NewColumn(t *logic.Term, values []logic.Int) Column {
	c := Column{t, make([]uint64, len(values))}
	for i, value := range values {
		rest, _ := value.Mod(logic.NewInt(prime)).Int64()
		c.values[i] = uint64(rest)
	}
	return c
}

// Ones returns the column of 1.
func Ones(points int) Column { return Column{values: slices.Repeat([]uint64{1}, points)} }

// Times returns the column of the product.
func (c Column) Times(d Column) Column {
	if c.Term == nil {
		return d
	} else if d.Term == nil {
		return c
	}
	product := Column{logic.Mul(c.Term, d.Term), make([]uint64, len(c.values))}
	for i, value := range c.values {
		product.values[i] = multiply(value, d.values[i])
	}
	return product
}

// Powers returns the products of the bases up to a degree, lowest degree first.
func Powers(points int, bases []Column, degree int) []Column {
	all, least := []Column{Ones(points)}, []int{0} // the first base that may extend each
	for start := 0; degree > 0; degree-- {
		end := len(all)
		for i := start; i < end; i++ {
			for j := least[i]; j < len(bases); j++ {
				all, least = append(all, all[i].Times(bases[j])), append(least, j)
			}
		}
		start = end
	}
	return all
}

// Products returns each of left times each of right.
func Products(left, right []Column) (all []Column) {
	for _, c := range left {
		for _, d := range right {
			all = append(all, c.Times(d))
		}
	}
	return all
}

func add(a, b uint64) uint64 {
	if a += b; a >= prime {
		a -= prime
	}
	return a
}

func multiply(a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	return add(high<<3|low>>61, low&prime)
}

func inverse(n uint64) uint64 {
	result := uint64(1)
	for exponent := uint64(prime - 2); exponent > 0; exponent, n = exponent/2, multiply(n, n) {
		if exponent%2 == 1 {
			result = multiply(result, n)
		}
	}
	return result
}
