package lockstep

import (
	"cmp"
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers/internal/fit"
	"github.com/loopw/loopw/solvers/internal/subterm"
)

// forms guess how the general calls of a group depend on what they carry. Each returns
// an equation for every call, which has passed its tests, or nil.
var forms = [...]func(p *Prover, calls []*logic.Term) []logic.Claim{
	(*Prover).linearForm,
	(*Prover).quotientForm,
}

// linearForm takes out of the calls all that they carry, or else as many arguments as they are linear in.
func (p *Prover) linearForm(calls []*logic.Term) []logic.Claim {
	var carried, places []int
	for i := range calls[0].Args() {
		if i != p.index(calls[0].Func()) {
			carried = append(carried, i)
		}
	}
	claims := p.linearIn(calls, carried)
	if claims != nil || len(carried) < 2 {
		return claims
	}
	for _, i := range carried {
		if more := p.linearIn(calls, append(slices.Clip(places), i)); more != nil {
			places, claims = append(places, i), more
		}
	}
	return claims
}

// linearIn gives each call by its value where some arguments are 0, and a
// multiple of each of those. It returns nil unless all pass their tests.
func (p *Prover) linearIn(calls []*logic.Term, places []int) (claims []logic.Claim) {
	for _, call := range calls {
		origin := call
		for _, i := range places {
			origin = subterm.WithArg(origin, i, logic.Zero())
		}
		sum, homogeneous := origin, p.plausible(call, logic.Claim{Left: origin, Right: logic.Zero()})
		if homogeneous {
			sum = nil
		}
		for _, i := range places {
			slopes := p.slopes(call, origin, i, homogeneous)
			at := slices.IndexFunc(slopes, func(slope *logic.Term) bool {
				return p.plausible(call, logic.Claim{Left: subterm.WithArg(origin, i, call.Args()[i]), Right: logic.Add(origin, logic.Mul(call.Args()[i], slope))})
			})
			if at < 0 {
				return nil
			} else if slopes[at] != logic.Zero() {
				sum = fit.AddMultiple(sum, 1, logic.Mul(call.Args()[i], slopes[at]))
			}
		}
		if claims = append(claims, logic.Claim{Left: call, Right: cmp.Or(sum, logic.Zero())}); !p.plausible(call, claims[len(claims)-1]) {
			return nil
		}
	}
	return claims
}

// slopes returns what the factor of argument i might be, the simplest first.
func (p *Prover) slopes(call, origin *logic.Term, i int, homogeneous bool) []*logic.Term {
	slopes, unit := []*logic.Term{logic.Zero(), numeral(1)}, subterm.WithArg(origin, i, numeral(1))
	if homogeneous {
		return append(slopes, unit)
	}
	_, index := p.recursion(call)
	first, _ := p.value(&logic.Evaluator{Theory: p.Theory}, logic.Sub(unit, origin), logic.Valuation{index.Var(): logic.NewInt(1)})
	slopes = append(slopes, logic.Pow(logic.Num(first), index))
	for _, arg := range origin.Args() {
		if arg != index && !arg.Closed() {
			slopes = append(slopes, logic.Pow(arg, index))
		}
	}
	return slopes
}

// quotientForm gives a function that divides an argument by a numeral in each round as one quotient.
func (p *Prover) quotientForm(calls []*logic.Term) []logic.Claim {
	const large = 1 << 40
	call := calls[0]
	_, index := p.recursion(call)
	for _, arg := range call.Args() {
		once, _ := p.value(&logic.Evaluator{Theory: p.Theory}, call, logic.Valuation{arg.Var(): logic.NewInt(large), index.Var(): logic.NewInt(1)})
		divisor := logic.NewInt(large).Div(once)
		claim := logic.Claim{Left: call, Right: logic.Div(arg, logic.Pow(logic.Num(divisor), index))}
		if len(calls) == 1 && arg != index && divisor.BitLen() > 1 && p.plausible(call, claim) {
			return []logic.Claim{claim}
		}
	}
	return nil
}
