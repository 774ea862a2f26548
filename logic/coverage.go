package logic

import (
	"fmt"
	"slices"
	"strings"
)

// Interval is the numbers from Low on, up to but not including High if Bounded.
type Interval struct {
	Low, High Int
	Bounded   bool
}

// Case is a box of arguments, an interval for each, in all of which Clause is
// the first that matches.
type Case struct {
	Box    []Interval
	Clause *Clause
}

// coverage cuts the space of arguments, one argument after another, into boxes
// that no pattern divides.
type coverage struct {
	*definitionChecker
	function *Function
	box      []Interval
	missing  []Interval
}

func (c *definitionChecker) checkCoverage(f *Function) {
	if c.work < 0 {
		return
	}
	clauses := make([]*Clause, len(f.Clauses))
	for i := range clauses {
		clauses[i] = &f.Clauses[i]
	}
	cover := coverage{definitionChecker: c, function: f, box: make([]Interval, f.Func().Arity)}
	cover.split(clauses, 0)
	switch {
	case c.work < 0:
		c.fail(f.Span, fmt.Sprintf("checking that %s covers every case passes the limit of %d steps", f.Name, MaxDefinitionWork),
			"split it into functions that each look at fewer arguments")
	case cover.missing != nil:
		call := describeBox(f.Name, cover.missing)
		c.fail(f.Span, fmt.Sprintf("%s misses the case %s", f.Name, call), fmt.Sprintf(`add the clause "| %s = ..."`, call))
	default:
		reached := map[*Clause]bool{}
		for _, found := range f.Cases {
			reached[found.Clause] = true
		}
		for _, clause := range clauses {
			if !reached[clause] {
				c.fail(clause.Span, "this clause of "+f.Name+" cannot be reached", "the first clause that matches applies, and earlier ones match all that this one does")
			}
		}
	}
}

// split finds the cases within the box, whose intervals from column on are
// still whole. The clauses are those that match it before that column.
func (c *coverage) split(clauses []*Clause, column int) {
	c.work -= len(clauses) + len(c.box) - column
	switch {
	case c.work < 0 || c.missing != nil:
		return
	case len(clauses) == 0:
		c.missing = slices.Clone(c.box)
		return
	case !slices.ContainsFunc(clauses[0].Patterns[column:], refutable):
		c.work -= 4 * len(c.box) // a case is kept, so it weighs more than a step
		c.function.Cases = append(c.function.Cases, Case{slices.Clone(c.box), clauses[0]})
		return
	}
	cuts := []Int{{}}
	for _, clause := range clauses {
		pattern := clause.Patterns[column]
		cuts = append(cuts, pattern.Offset)
		if pattern.Var == nil {
			cuts = append(cuts, pattern.Offset.Add(one.num))
		}
	}
	slices.SortFunc(cuts, Int.Cmp)
	cuts = slices.CompactFunc(cuts, Int.Equal)
	matching := make([][]*Clause, len(cuts))
	for _, clause := range clauses {
		pattern := clause.Patterns[column]
		first, _ := slices.BinarySearchFunc(cuts, pattern.Offset, Int.Cmp)
		for i := first; i < len(cuts) && pattern.Matches(cuts[i]) && c.work >= 0; i++ {
			matching[i] = append(matching[i], clause)
			c.work--
		}
	}
	for i, low := range cuts {
		c.box[column] = Interval{Low: low}
		if i+1 < len(cuts) {
			c.box[column] = Interval{low, cuts[i+1], true}
		}
		c.split(matching[i], column+1)
	}
	c.box[column] = Interval{}
}

func refutable(p Pattern) bool { return p.Var == nil || p.Offset.Sign() > 0 }

func describeBox(name string, box []Interval) string {
	patterns := make([]string, len(box))
	for i, interval := range box {
		pattern := Pattern{Offset: interval.Low}
		if !interval.Bounded {
			pattern.Var = NewVar("_", Span{})
		}
		patterns[i] = pattern.Term().String()
	}
	return name + "(" + strings.Join(patterns, ", ") + ")"
}
