// Package simplex decides whether linear inequalities have a solution in
// non-negative rationals, exactly, and says why where they have none.
package simplex

import "github.com/loopw/loopw/logic"

// Tableau is a system of inequalities in the course of being solved.
//
// Its quantities are numbered: the variables first, then the left side of each
// inequality. All must be non-negative. Each row gives one of them in terms of
// those of the columns, which are 0 in the current solution.
type Tableau struct {
	rows    []row
	columns []int
	// constant and scale are the places of a row's last two cells.
	constant, scale int
	spend           func(int)
}

// row says that scale * quantity = cells · (columns..., 1), with scale > 0.
type row struct {
	quantity int
	vector
}

// New returns a system whose inequalities all read 0 >= 0. It calls spend with the work that it does.
func New(variables, inequalities int, spend func(int)) *Tableau {
	width := variables + 2
	spend(8 + width*inequalities/12)
	t := &Tableau{constant: variables, scale: variables + 1, spend: spend, columns: make([]int, variables), rows: make([]row, inequalities)}
	for j := range t.columns {
		t.columns[j] = j
	}
	words := make([]int64, width*inequalities)
	for i := range t.rows {
		t.rows[i] = row{variables + i, vector{words: words[i*width : (i+1)*width]}}
		t.rows[i].words[t.scale] = 1
	}
	return t
}

// Set gives a coefficient of an inequality, before Solve. The constant term
// counts as one more variable.
func (t *Tableau) Set(inequality, variable int, coefficient logic.Int) {
	t.rows[inequality].set(variable, coefficient)
}

// Solve returns nil if there is a solution. Otherwise it returns a natural
// factor for each quantity, under which they sum to a negative constant.
// Bland's rule, the least quantity first, keeps it from cycling.
func (t *Tableau) Solve() []logic.Int {
	for {
		t.spend(1 + (len(t.rows)+len(t.columns))/4)
		var broken *row
		for i := range t.rows {
			if r := &t.rows[i]; r.sign(t.constant) < 0 && (broken == nil || r.quantity < broken.quantity) {
				broken = r
			}
		}
		if broken == nil {
			return nil
		}
		entering := -1
		for j, quantity := range t.columns {
			if broken.sign(j) > 0 && (entering < 0 || quantity < t.columns[entering]) {
				entering = j
			}
		}
		if entering < 0 {
			factors := t.factors(broken, logic.Int.Neg)
			factors[broken.quantity] = broken.at(t.scale)
			return factors
		}
		t.pivot(broken, entering)
	}
}

func (t *Tableau) factors(r *row, factor func(cell logic.Int) logic.Int) []logic.Int {
	factors := make([]logic.Int, len(t.columns)+len(t.rows))
	for j, quantity := range t.columns {
		factors[quantity] = factor(r.at(j))
	}
	return factors
}

func (t *Tableau) pivot(solved *row, column int) {
	solved.quantity, t.columns[column] = t.columns[column], solved.quantity
	scale, cell := solved.at(column), solved.at(t.scale)
	solved.negate()
	solved.set(column, cell)
	solved.set(t.scale, logic.Int{}) // for now, so that it adds nothing to the other scales
	for i := range t.rows {
		if r := &t.rows[i]; r != solved && r.sign(column) != 0 {
			factor := r.at(column)
			r.set(column, logic.Int{})
			if scale.BitLen() > wordBits {
				r.widen()
			}
			r.combine(scale, factor, &solved.vector, t.spend)
		}
	}
	solved.set(t.scale, scale)
}

// Solution returns the value of each variable, rounded down, and the first
// variable that rounding changed, or -1.
func (t *Tableau) Solution() (values []logic.Int, fractional int) {
	values, fractional = make([]logic.Int, len(t.columns)), -1
	for _, r := range t.rows {
		if r.quantity >= len(values) {
			continue
		}
		var rest logic.Int
		values[r.quantity], rest = r.at(t.constant).DivMod(r.at(t.scale))
		if rest.Sign() != 0 && (fractional < 0 || r.quantity < fractional) {
			fractional = r.quantity
		}
	}
	return values, fractional
}

// Cut returns Gomory's cut for a fractional variable: a natural factor for each
// quantity, under which their sum, once rounded, excludes the solution.
func (t *Tableau) Cut(variable int) []logic.Int {
	for i := range t.rows {
		if r := &t.rows[i]; r.quantity == variable {
			return t.factors(r, func(cell logic.Int) logic.Int {
				_, rest := cell.Neg().DivMod(r.at(t.scale))
				return rest
			})
		}
	}
	return nil
}
