package fit

import (
	"slices"

	"github.com/loopw/loopw/logic"
)

// Span is the linear combinations of the columns added so far. The zero value is empty.
type Span struct {
	// Steps counts the work done.
	Steps   int
	columns []Column
	// Behind its values, a pivot holds the combination of the columns that it is.
	pivots [][]uint64
	places []int // where each pivot is 1
}

// Equation says that Scale times Term is the sum of the Parts.
type Equation struct {
	Scale int64
	Term  *logic.Term
	Parts []Part
}

// Part is a multiple of a column's term. Number counts the columns that a Span kept.
type Part struct {
	Coefficient int64
	Term        *logic.Term
	Number      int
}

// Full reports whether one more column would leave too few points to confirm an equation.
func (s *Span) Full() bool {
	const spare = 4
	if len(s.columns) == 0 {
		return false
	}
	points := len(s.columns[0].values)
	return len(s.pivots) >= points-max(spare, points/4)
}

// Add keeps a column that is no combination of those kept, and reports that it did.
// For any other it returns the equation, or nil if the coefficients are too large to recover.
func (s *Span) Add(c Column) (equation *Equation, kept bool) {
	points := len(c.values)
	s.Steps += (2 + len(s.pivots)) * points / 12
	row := append(slices.Clone(c.values), make([]uint64, len(s.columns)+1)...)
	for i, pivot := range s.pivots {
		eliminate(row, pivot, s.places[i])
	}
	at := slices.IndexFunc(row[:points], nonZero)
	if at < 0 {
		return s.equation(c.Term, row[points:]), false
	}
	row[len(row)-1] = 1
	scale := inverse(row[at])
	for i := range row {
		row[i] = multiply(row[i], scale)
	}
	s.columns, s.pivots, s.places = append(s.columns, c), append(s.pivots, row), append(s.places, at)
	return nil, true
}

// Express gives the target by the earliest of the columns that allow it, or
// returns nil. The Span must be empty.
func (s *Span) Express(target Column, columns []Column) *Equation {
	const fewest = 5
	points := len(target.values)
	rest := append(slices.Clone(target.values), make([]uint64, len(columns))...)
	for j := 0; points >= fewest; j++ {
		if !slices.ContainsFunc(rest[:points], nonZero) {
			return s.equation(target.Term, rest[points:])
		} else if j == len(columns) || s.Full() {
			break
		}
		if _, kept := s.Add(columns[j]); kept {
			eliminate(rest, s.pivots[len(s.pivots)-1], s.places[len(s.places)-1])
		}
	}
	return nil
}

func nonZero(n uint64) bool { return n != 0 }

// eliminate takes from row the multiple of pivot that makes it 0 at one place,
// where pivot is 1.
func eliminate(row, pivot []uint64, at int) {
	if row[at] == 0 {
		return
	}
	factor := prime - row[at]
	for i, value := range pivot {
		row[i] = add(row[i], multiply(factor, value))
	}
}

// The largest coefficient and scale. Their product is well below the prime, so
// that a residue at random is unlikely to pass for a fraction.
const maxCoefficient, maxScale = 1 << 34, 1 << 20

// equation reads t + Σ coefficient * column = 0 in integers.
func (s *Span) equation(t *logic.Term, coefficients []uint64) *Equation {
	scale := int64(1)
	for _, c := range coefficients {
		d := denominator(multiply(c, uint64(scale)))
		if d > maxScale/scale {
			return nil
		}
		scale *= d
	}
	e := &Equation{Scale: scale, Term: t}
	for j, c := range slices.Backward(coefficients) {
		if n := int64(multiply(c, uint64(scale))); n > prime/2 {
			e.Parts = append(e.Parts, Part{prime - n, s.columns[j].Term, j})
		} else if n > 0 {
			e.Parts = append(e.Parts, Part{-n, s.columns[j].Term, j})
		}
	}
	return e
}

// denominator returns that of the simplest fraction with this residue, by Euclid's algorithm.
func denominator(residue uint64) int64 {
	r0, r1, d0, d1 := int64(prime), int64(residue), int64(0), int64(1)
	for r1 > maxCoefficient {
		q := r0 / r1
		r0, r1, d0, d1 = r1, r0-q*r1, d1, d0-q*d1
	}
	return max(d1, -d1)
}

// sides returns the sums of the parts of either sign. An empty minus is nil.
func (e *Equation) sides() (plus, minus *logic.Term) {
	for _, part := range e.Parts {
		if part.Coefficient > 0 {
			plus = AddMultiple(plus, part.Coefficient, part.Term)
		} else {
			minus = AddMultiple(minus, -part.Coefficient, part.Term)
		}
	}
	if plus == nil {
		plus = logic.Zero()
	}
	return plus, minus
}

// Solved returns the equation as scale * term = plus - minus.
func (e *Equation) Solved() logic.Claim {
	plus, minus := e.sides()
	if minus != nil {
		plus = logic.Sub(plus, minus)
	}
	return logic.Claim{Left: AddMultiple(nil, e.Scale, e.Term), Right: plus}
}

// Balanced returns the equation as scale * term + minus = plus.
func (e *Equation) Balanced() logic.Claim {
	plus, minus := e.sides()
	left := AddMultiple(nil, e.Scale, e.Term)
	if minus != nil {
		left = logic.Add(left, minus)
	}
	return logic.Claim{Left: left, Right: plus}
}

// AddMultiple returns sum + n * t, where a nil sum is 0 and a nil t is 1.
func AddMultiple(sum *logic.Term, n int64, t *logic.Term) *logic.Term {
	if t == nil {
		t = logic.Num(logic.NewInt(n))
	} else if n != 1 {
		t = logic.Mul(logic.Num(logic.NewInt(n)), t)
	}
	if sum == nil {
		return t
	}
	return logic.Add(sum, t)
}
