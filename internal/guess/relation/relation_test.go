package relation

import (
	"slices"
	"testing"

	"github.com/loopw/loopw/logic"
)

func column(f func(n int64) int64) (c Column) {
	for n := range int64(12) {
		c = append(c, Residue(logic.NewInt(f(n))))
	}
	return c
}

func TestBasis(t *testing.T) {
	var b Basis
	n := column(func(n int64) int64 { return n })
	for _, c := range []Column{column(func(int64) int64 { return 1 }), n, n.Times(n)} {
		if _, added := b.Add(c); !added {
			t.Fatalf("%v is taken to depend on the others", c)
		}
	}
	triangle := column(func(n int64) int64 { return n*(n+1)/2 + 86400 })
	if got, _ := b.Add(triangle); !slices.Equal(got, []int64{-172800, -1, -1, 2}) {
		t.Errorf("the triangular numbers have the coefficients %v", got)
	}
	if got, added := b.Add(column(func(n int64) int64 { return n * 987_654_321_987 })); added || got != nil {
		t.Errorf("a large multiple gives %v, %t", got, added)
	}
	if b.Cut(2); b.Len() != 2 {
		t.Fatalf("%d columns are left", b.Len())
	} else if _, added := b.Add(triangle); !added {
		t.Error("the triangular numbers are taken to be linear")
	}
}
