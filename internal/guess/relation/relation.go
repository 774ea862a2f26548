// Package relation finds linear relations, with small coefficients, between columns of numbers.
//
// It works modulo a prime, which is quick and rarely wrong. A relation is only a guess.
package relation

import (
	"math/bits"

	"github.com/loopw/loopw/logic"
)

const prime = 1<<61 - 1

// maxCoefficient is far below the square root of the prime, so that a residue rarely passes for a fraction.
const maxCoefficient = 1 << 24

// Column holds a residue for each row.
type Column []uint64

// Residue returns what a Column holds for a natural number.
func Residue(n logic.Int) uint64 {
	small, fits := n.Int64()
	if !fits {
		small, _ = n.Mod(logic.NewInt(prime)).Int64()
	}
	return uint64(small) % prime
}

// Times returns the product, row by row.
func (c Column) Times(d Column) Column {
	product := make(Column, len(c))
	for i := range c {
		product[i] = multiply(c[i], d[i])
	}
	return product
}

func multiply(a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	return reduce((high<<3 | low>>61) + low&prime)
}

func reduce(a uint64) uint64 {
	if a >= prime {
		a -= prime
	}
	return a
}

func inverse(a uint64) uint64 {
	result := uint64(1)
	for exponent := uint64(prime - 2); exponent > 0; exponent, a = exponent>>1, multiply(a, a) {
		if exponent&1 == 1 {
			result = multiply(result, a)
		}
	}
	return result
}

// Basis is independent columns of one length. The zero value is empty.
type Basis struct {
	// Work counts multiplications.
	Work    int
	vectors []vector
}

// vector is a column less its part in the earlier ones, and the recipe makes it from the columns as they were given.
type vector struct {
	values, recipe Column
	pivot          int
}

// Len returns the number of columns.
func (b *Basis) Len() int { return len(b.vectors) }

// Cut keeps the first n columns.
func (b *Basis) Cut(n int) { b.vectors = b.vectors[:n] }

// Add adds a column unless it depends on those before. Then it returns the coefficients
// of a sum that is zero, the last for the column itself; or none, if they are not small.
func (b *Basis) Add(column Column) (coefficients []int64, added bool) {
	v := vector{values: append(Column(nil), column...), recipe: make(Column, len(b.vectors)+1)}
	v.recipe[len(b.vectors)] = 1
	for _, earlier := range b.vectors {
		if factor := v.values[earlier.pivot]; factor != 0 {
			addMultiple(v.values[earlier.pivot:], prime-factor, earlier.values[earlier.pivot:])
			addMultiple(v.recipe, prime-factor, earlier.recipe)
			b.Work += len(column)
		}
	}
	for v.pivot < len(v.values) && v.values[v.pivot] == 0 {
		v.pivot++
	}
	if v.pivot == len(v.values) {
		return integers(v.recipe), false
	}
	scale := inverse(v.values[v.pivot])
	for _, part := range []Column{v.values, v.recipe} {
		for i := range part {
			part[i] = multiply(part[i], scale)
		}
	}
	b.vectors, b.Work = append(b.vectors, v), b.Work+2*len(column)
	return nil, true
}

func addMultiple(to Column, factor uint64, from Column) {
	to = to[:len(from)]
	for i, x := range from {
		to[i] = reduce(to[i] + multiply(factor, x))
	}
}

// integers returns the least multiple of the residues that are all small integers, or nil.
func integers(residues Column) []int64 {
	scale := int64(1)
	for _, r := range residues {
		if scale *= denominator(multiply(r, uint64(scale))); scale == 0 || scale > maxCoefficient {
			return nil
		}
	}
	list := make([]int64, len(residues))
	for i, r := range residues {
		if list[i] = int64(multiply(r, uint64(scale))); list[i] > prime/2 {
			list[i] -= prime
		}
		if max(list[i], -list[i]) > maxCoefficient {
			return nil
		}
	}
	return list
}

// denominator returns that of the small fraction which is r, or 0. It is Euclid's algorithm, stopped halfway.
func denominator(r uint64) int64 {
	a, b, x, y := int64(prime), int64(r), int64(0), int64(1)
	for b > maxCoefficient {
		q := a / b
		a, b, x, y = b, a-q*b, y, x-q*y
	}
	if y = max(y, -y); y > maxCoefficient {
		return 0
	}
	return y
}
