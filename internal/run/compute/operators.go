package compute

import (
	"math/bits"

	"github.com/loopw/loopw/internal/run/running"
	"github.com/loopw/loopw/logic"
)

// A step is about as long as it takes to add or to multiply so many machine words.
const (
	sumsPerStep     = 8
	productsPerStep = 32
)

func words(n logic.Int) int64 { return int64(n.BitLen() / 64) }

func indicator(holds bool) int64 {
	if holds {
		return 1
	}
	return 0
}

// operateSmall is Operate where all three numbers fit in 63 bits.
func operateSmall(operator logic.Op, left, right logic.Int) (n int64, small bool) {
	a, smallLeft := left.Int64()
	b, smallRight := right.Int64()
	if !smallLeft || !smallRight {
		return 0, false
	}
	switch operator {
	case logic.OpAdd:
		return a + b, a+b >= 0
	case logic.OpSub:
		return max(a-b, 0), true
	case logic.OpMul:
		high, low := bits.Mul64(uint64(a), uint64(b))
		return int64(low), high == 0 && int64(low) >= 0
	case logic.OpDiv:
		if b > 0 {
			return a / b, true
		}
	case logic.OpMod:
		if b > 0 {
			return a % b, true
		}
	case logic.OpEqual:
		return indicator(a == b), true
	case logic.OpAtMost:
		return indicator(a <= b), true
	case logic.OpBelow:
		return indicator(a < b), true
	}
	return 0, false
}

// Operate applies an operator that needs both its operands. It first charges the
// meter for the work on large numbers, so that a limit on steps bounds memory too.
func Operate(meter *running.Meter, operator logic.Op, a, b logic.Int) (logic.Int, error) {
	if n, small := operateSmall(operator, a, b); small {
		return logic.NewInt(n), nil
	}
	if err := meter.Take(cost(operator, a, b)); err != nil {
		return logic.Int{}, err
	}
	switch operator {
	case logic.OpAdd:
		return a.Add(b), nil
	case logic.OpSub:
		return a.Monus(b), nil
	case logic.OpMul:
		return a.Mul(b), nil
	case logic.OpDiv:
		return a.Div(b), nil
	case logic.OpMod:
		return a.Mod(b), nil
	case logic.OpPow:
		if power, fits := a.Pow(b); fits {
			return power, nil
		}
		return logic.Int{}, logic.ErrHugePower
	default:
		return logic.NewInt(indicator(Compare(operator, a, b))), nil
	}
}

// Comparison returns the operator for =, <= or <.
func Comparison(relation logic.Relation) logic.Op {
	return [...]logic.Op{logic.RelEqual: logic.OpEqual, logic.RelAtMost: logic.OpAtMost, logic.RelBelow: logic.OpBelow}[relation]
}

// Compare reports whether an OpEqual, OpAtMost or OpBelow holds.
func Compare(operator logic.Op, a, b logic.Int) bool {
	order := a.Cmp(b)
	return order == 0 && operator != logic.OpBelow || order < 0 && operator != logic.OpEqual
}

func cost(operator logic.Op, a, b logic.Int) int64 {
	left, right := words(a), words(b)
	switch operator {
	case logic.OpMul, logic.OpDiv, logic.OpMod:
		return (left+right)/sumsPerStep + left*right/productsPerStep
	case logic.OpPow:
		size, small := logic.NewInt(int64(max(a.BitLen()-1, 0))).Mul(b).Int64()
		if !small || size > logic.MaxPowerBits {
			return 0 // it is refused at once
		}
		half := size / 128
		return half/sumsPerStep + half*half/productsPerStep
	default:
		return (left + right) / sumsPerStep
	}
}
