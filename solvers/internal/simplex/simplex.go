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
	rows      []row
	columns   []int
	variables int
	spend     func(int)
}

// row says that scale * quantity = cells · (columns..., 1), with scale > 0.
type row struct {
	quantity int
	scale    logic.Int
	cells    []logic.Int
}

func (r *row) constant() logic.Int { return r.cells[len(r.cells)-1] }

// New returns the system of the inequalities cells · (variables..., 1) >= 0,
// which it takes over. It calls spend with the work that it does.
func New(variables int, inequalities [][]logic.Int, spend func(int)) *Tableau {
	t := &Tableau{variables: variables, spend: spend, columns: make([]int, variables), rows: make([]row, len(inequalities))}
	for j := range t.columns {
		t.columns[j] = j
	}
	for i, cells := range inequalities {
		t.rows[i] = row{variables + i, logic.NewInt(1), cells}
	}
	return t
}

// Solve returns nil if there is a solution. Otherwise it returns a natural
// factor for each quantity, under which they sum to a negative constant.
// Bland's rule, the least quantity first, keeps it from cycling.
func (t *Tableau) Solve() []logic.Int {
	for {
		t.spend(1 + len(t.rows)/4)
		var broken *row
		for i := range t.rows {
			if r := &t.rows[i]; r.constant().Sign() < 0 && (broken == nil || r.quantity < broken.quantity) {
				broken = r
			}
		}
		if broken == nil {
			return nil
		}
		entering := -1
		for j, quantity := range t.columns {
			if broken.cells[j].Sign() > 0 && (entering < 0 || quantity < t.columns[entering]) {
				entering = j
			}
		}
		if entering < 0 {
			factors := t.factors(broken, logic.Int.Neg)
			factors[broken.quantity] = broken.scale
			return factors
		}
		t.pivot(broken, entering)
	}
}

func (t *Tableau) factors(r *row, factor func(cell logic.Int) logic.Int) []logic.Int {
	factors := make([]logic.Int, t.variables+len(t.rows))
	for j, quantity := range t.columns {
		factors[quantity] = factor(r.cells[j])
	}
	return factors
}

func (t *Tableau) pivot(solved *row, column int) {
	solved.quantity, t.columns[column] = t.columns[column], solved.quantity
	solved.scale, solved.cells[column] = solved.cells[column], solved.scale.Neg()
	for j, cell := range solved.cells {
		solved.cells[j] = cell.Neg()
	}
	for i := range t.rows {
		r := &t.rows[i]
		factor := r.cells[column]
		if r == solved || factor.Sign() == 0 {
			continue
		}
		words := (factor.BitLen() + solved.scale.BitLen() + r.constant().BitLen()) / 60
		t.spend((2 + len(r.cells)/2) * (1 + 20*words + words*words))
		r.cells[column], r.scale = logic.Int{}, r.scale.Mul(solved.scale)
		for j, cell := range r.cells {
			if cell.Sign() != 0 || solved.cells[j].Sign() != 0 {
				r.cells[j] = cell.Mul(solved.scale).Add(factor.Mul(solved.cells[j]))
			}
		}
		r.reduce()
	}
}

func (r *row) reduce() {
	common := r.scale
	for _, cell := range r.cells {
		if common.BitLen() == 1 {
			return
		}
		common = common.GCD(cell)
	}
	r.scale, _ = r.scale.DivMod(common)
	for j, cell := range r.cells {
		r.cells[j], _ = cell.DivMod(common)
	}
}

// Solution returns the value of each variable, rounded down, and the first
// variable that rounding changed, or -1.
func (t *Tableau) Solution() (values []logic.Int, fractional int) {
	values, fractional = make([]logic.Int, t.variables), -1
	for _, r := range t.rows {
		if r.quantity >= t.variables {
			continue
		}
		var rest logic.Int
		values[r.quantity], rest = r.constant().DivMod(r.scale)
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
				_, rest := cell.Neg().DivMod(r.scale)
				return rest
			})
		}
	}
	return nil
}
