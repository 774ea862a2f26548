package builtin

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers/internal/relevance"
	"github.com/loopw/loopw/solvers/internal/search"
)

// byResidues has a case for every remainder of every variable, for a claim about
// polynomials. It tries each modulus that the claim suggests, if the cases are few.
func (a *attempt) byResidues(steps int) {
	const maxCases = 5_000
	if len(a.functions) > 0 || !a.provable() || !relevance.Small(a.selected.Sequent) {
		return
	}
	vars := a.selected.Vars()
	moduli, multiplied := moduliOf(a.selected.Sequent)
	vars = slices.DeleteFunc(vars, func(v *logic.Var) bool { return !multiplied[v] })
	for _, modulus := range moduli {
		cases, fits := modulus.Pow(logic.NewInt(int64(len(vars))))
		if len(vars) == 0 || !fits || cases.Cmp(logic.NewInt(maxCases)) > 0 || steps <= 0 || !a.proceed(0) {
			continue
		}
		result := search.Run(search.Task{Theory: a.theory, Sequent: a.selected.Sequent, Positions: a.selected.Positions,
			Cases: vars, Modulus: modulus, Steps: min(steps, a.left), Cancelled: a.cancelled})
		steps, a.left, a.proof = steps-result.Steps, a.left-result.Steps, result.Proof
	}
}

// moduliOf returns the numerals that s divides by, then those that it multiplies by, and
// the variables that it multiplies with others.
func moduliOf(s logic.Sequent) (moduli []logic.Int, multiplied map[*logic.Var]bool) {
	const most = 3
	var factors []logic.Int
	var products logic.Walker
	multiplied = map[*logic.Var]bool{}
	note := func(list *[]logic.Int, t *logic.Term) {
		if t.Op() == logic.OpNum && t.Num().BitLen() > 1 && !slices.ContainsFunc(slices.Concat(moduli, factors), t.Num().Equal) {
			*list = append(*list, t.Num())
		}
	}
	s.Walk(func(t *logic.Term) {
		switch op := t.Op(); {
		case len(moduli)+len(factors) > 4*most:
		case op == logic.OpDiv || op == logic.OpMod:
			note(&moduli, t.Right())
		case op == logic.OpMul && (t.Left().Closed() || t.Right().Closed()):
			note(&factors, t.Left())
			note(&factors, t.Right())
		case op == logic.OpMul || op == logic.OpPow && t.Right().Closed():
			products.Walk(t, func(part *logic.Term) { multiplied[part.Var()] = true })
		}
	})
	moduli = append(moduli, factors...)
	return moduli[:min(len(moduli), most)], multiplied
}
