package logic

import (
	"math"
	"math/big"
	"testing"
)

// edges are the numbers around which Int changes its form.
func edges() (numbers []*big.Int) {
	for _, power := range []uint{0, 1, 31, 32, 62, 63, 64, 130} {
		for _, offset := range []int64{-1, 0, 1} {
			n := new(big.Int).Lsh(big.NewInt(1), power)
			numbers = append(numbers, n.Add(n, big.NewInt(offset)), new(big.Int).Neg(n))
		}
	}
	return numbers
}

func TestIntAgreesWithBig(t *testing.T) {
	for _, x := range edges() {
		for _, y := range edges() {
			a, _ := ParseInt(x.String())
			b, _ := ParseInt(y.String())
			same := func(operation string, got Int, want *big.Int) {
				reread, _ := ParseInt(want.String())
				if got.String() != want.String() || got.hash() != reread.hash() || got.BitLen() != want.BitLen() || got.Sign() != want.Sign() {
					t.Errorf("%s %s %s = %s, want %s", x, operation, y, got, want)
				}
			}
			same("+", a.Add(b), new(big.Int).Add(x, y))
			same("-", a.Sub(b), new(big.Int).Sub(x, y))
			same("*", a.Mul(b), new(big.Int).Mul(x, y))
			same("gcd", a.GCD(b), new(big.Int).GCD(nil, nil, x, y))
			same("cmp", NewInt(int64(a.Cmp(b))), big.NewInt(int64(x.Cmp(y))))
			if x.Cmp(y) > 0 {
				same("monus", a.Monus(b), new(big.Int).Sub(x, y))
			} else {
				same("monus", a.Monus(b), new(big.Int))
			}
			if y.Sign() != 0 {
				q, r := a.DivMod(b)
				same("div", q, new(big.Int).Div(x, y))
				same("mod", r, new(big.Int).Mod(x, y))
			}
		}
	}
	if got := NewInt(math.MinInt64).Neg().String(); got != "9223372036854775808" {
		t.Errorf("the negation of the least int64 is %s", got)
	}
}
