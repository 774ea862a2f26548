package logic

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"strconv"
)

// Int is an immutable integer of any size that allocates only past 63 bits.
// The zero value is 0. Compare with Cmp or Equal, never with ==.
type Int struct {
	small int64    // never math.MinInt64, so that negation cannot overflow
	large *big.Int // nil whenever small can hold the value
}

// NewInt returns n as an Int.
func NewInt(n int64) Int {
	if n == math.MinInt64 {
		return Int{large: big.NewInt(n)}
	}
	return Int{small: n}
}

// ParseInt reads a decimal integer.
func ParseInt(digits string) (Int, bool) {
	if n, err := strconv.ParseInt(digits, 10, 64); err == nil {
		return NewInt(n), true
	}
	n, ok := new(big.Int).SetString(digits, 10)
	if !ok {
		return Int{}, false
	}
	return adopt(n), true
}

func adopt(n *big.Int) Int {
	if n.IsInt64() {
		return NewInt(n.Int64())
	}
	return Int{large: n}
}

func (a Int) big() *big.Int {
	if a.large != nil {
		return a.large
	}
	return big.NewInt(a.small)
}

// Int64 returns a, if its magnitude fits in 63 bits.
func (a Int) Int64() (int64, bool) { return a.small, a.large == nil }

// Add returns a + b.
func (a Int) Add(b Int) Int {
	if a.large == nil && b.large == nil {
		if sum := a.small + b.small; (sum > a.small) == (b.small > 0) {
			return NewInt(sum)
		}
	}
	return adopt(new(big.Int).Add(a.big(), b.big()))
}

// Neg returns -a.
func (a Int) Neg() Int {
	if a.large == nil {
		return Int{small: -a.small}
	}
	return adopt(new(big.Int).Neg(a.large))
}

// Sub returns a - b, which may be negative.
func (a Int) Sub(b Int) Int { return a.Add(b.Neg()) }

// Monus returns a - b, or 0 where b is the larger.
func (a Int) Monus(b Int) Int {
	if a.Cmp(b) <= 0 {
		return Int{}
	}
	return a.Sub(b)
}

// Mul returns a * b.
func (a Int) Mul(b Int) Int {
	if a.large == nil && b.large == nil && a.BitLen()+b.BitLen() <= 63 {
		return Int{small: a.small * b.small}
	}
	return adopt(new(big.Int).Mul(a.big(), b.big()))
}

// DivMod returns q and r with a = q*b + r and 0 <= r < |b|. It panics if b is 0.
func (a Int) DivMod(b Int) (q, r Int) {
	if a.large == nil && b.large == nil && b.small > 0 {
		quotient, rest := a.small/b.small, a.small%b.small
		if rest < 0 {
			quotient, rest = quotient-1, rest+b.small
		}
		return NewInt(quotient), NewInt(rest)
	}
	quotient, rest := new(big.Int).DivMod(a.big(), b.big(), new(big.Int))
	return adopt(quotient), adopt(rest)
}

// Div returns a / b rounded down, or 0 where b is 0. It is for natural numbers.
func (a Int) Div(b Int) Int {
	if b.Sign() == 0 {
		return Int{}
	}
	quotient, _ := a.DivMod(b)
	return quotient
}

// Mod returns a % b, or a where b is 0. It is for natural numbers.
func (a Int) Mod(b Int) Int {
	if b.Sign() == 0 {
		return a
	}
	_, remainder := a.DivMod(b)
	return remainder
}

// MaxPowerBits bounds the size of a power, since a short text can name one that no memory holds.
const MaxPowerBits = 1 << 24

// Pow returns a ^ b, where 0 ^ 0 is 1, unless that is sure to pass MaxPowerBits. It is for natural numbers.
func (a Int) Pow(b Int) (power Int, fits bool) {
	switch _, fits := a.powerBits(b); {
	case !fits:
		return Int{}, false
	case b.Sign() == 0:
		return Int{small: 1}, true
	case a.BitLen() <= 1:
		return a, true
	case int64(a.BitLen())*b.small > 63:
		return adopt(new(big.Int).Exp(a.big(), b.big(), nil)), true
	}
	power = a
	for range b.small - 1 {
		power.small *= a.small
	}
	return power, true
}

// powerBits returns a lower bound on the bits of a ^ b, which is at least half of them.
func (a Int) powerBits(b Int) (bits int64, fits bool) {
	if a.BitLen() <= 1 {
		return 0, true
	}
	bits, small := NewInt(int64(a.BitLen() - 1)).Mul(b).Int64()
	return bits, small && bits <= MaxPowerBits
}

// GCD returns the greatest common divisor of a and b, which is never negative.
func (a Int) GCD(b Int) Int {
	if a.large != nil || b.large != nil {
		return adopt(new(big.Int).GCD(nil, nil, a.big(), b.big()))
	}
	x, y := a.small, b.small
	for y != 0 {
		x, y = y, x%y
	}
	return Int{small: max(x, -x)}
}

// Cmp returns -1, 0 or 1 as a is below, equal to or above b.
func (a Int) Cmp(b Int) int {
	if a.large == nil && b.large == nil {
		return cmp.Compare(a.small, b.small)
	}
	return a.big().Cmp(b.big())
}

// Equal reports whether a and b are the same number.
func (a Int) Equal(b Int) bool { return a.Cmp(b) == 0 }

// Sign returns -1, 0 or 1.
func (a Int) Sign() int {
	if a.large != nil {
		return a.large.Sign()
	}
	return cmp.Compare(a.small, 0)
}

// BitLen returns the number of bits in a's magnitude.
func (a Int) BitLen() int {
	if a.large != nil {
		return a.large.BitLen()
	}
	return bits.Len64(uint64(max(a.small, -a.small)))
}

func (a Int) String() string {
	if a.large != nil {
		return a.large.String()
	}
	return strconv.FormatInt(a.small, 10)
}

func (a Int) hash() uint64 {
	h := uint64(a.small)
	if a.large != nil {
		for _, word := range a.large.Bits() {
			h = mix(h, uint64(word))
		}
	}
	return h
}
