package fit_test

import (
	"testing"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers/internal/fit"
)

func column(name string, points int, value func(n int64) int64) fit.Column {
	values := make([]logic.Int, points)
	for i := range values {
		values[i] = logic.NewInt(value(int64(i)))
	}
	return fit.NewColumn(logic.NewVar(name, logic.Span{}).Term(), values)
}

func identity(n int64) int64 { return n }

func TestExpress(t *testing.T) {
	for _, c := range []struct {
		points int
		value  func(n int64) int64
		want   string
	}{
		{20, func(n int64) int64 { return n * (n + 1) / 2 }, "2 * y = n * n + n"},
		{20, func(n int64) int64 { return (n - 3) * (n - 3) }, "y = n * n + 9 - 6 * n"},
		{20, func(n int64) int64 { return 5_000_000_000*n + 1 }, "y = 5000000000 * n + 1"},
		{20, func(int64) int64 { return 0 }, "y = 0"},
		{20, func(n int64) int64 { return 1 << n }, ""},
		{6, func(n int64) int64 { return n * n * n }, ""}, // too few points are left to confirm it
	} {
		have := ""
		powers := fit.Powers(c.points, []fit.Column{column("n", c.points, identity)}, 4)
		if equation := new(fit.Span).Express(column("y", c.points, c.value), powers); equation != nil {
			have = equation.Solved().String()
		}
		if have != c.want {
			t.Errorf("got %q, want %q", have, c.want)
		}
	}
}

func TestSpanKeepsOnlyWhatIsNew(t *testing.T) {
	const points = 16
	var span fit.Span
	ones := column("u", points, func(n int64) int64 { return (1<<(2*n) - 1) / 3 })
	power := column("p", points, func(n int64) int64 { return 1 << n })
	for _, c := range []fit.Column{fit.Ones(points), ones, power} {
		if equation, kept := span.Add(c); !kept {
			t.Fatalf("%s is taken for a combination: %v", c.Term, equation)
		}
	}
	equation, kept := span.Add(power.Times(power))
	if kept || equation == nil || equation.Balanced().String() != "p * p = 3 * u + 1" {
		t.Errorf("got %v, kept %v", equation, kept)
	}
}
