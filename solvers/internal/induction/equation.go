package induction

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/solvers/internal/search"
)

// measured reports whether f's recursion follows a measure, and not its patterns.
func measured(f *logic.Function) bool { return f != nil && len(f.Measure) > 0 && studied(f) }

// strides reports whether Along follows f's recursion.
func strides(f *logic.Function) bool { return f != nil && search.Strides(f) && studied(f) }

// equation returns the definition of a measured function as one law, whose Head is
// the general call, or nil. Where the branch that recurs gives the right value
// in the base cases too, as it does for an operation on bits, the law is just that branch.
func (p *Prover) equation(f *logic.Function) *search.Law {
	const steps = 100_000
	if law, known := p.equations[f]; known {
		return law
	} else if p.equations == nil {
		p.equations = map[*logic.Function]*search.Law{}
	}
	head := general(f).call()
	bodies := []*logic.Term{bodyAt(f, head.Args())}
	if recurring := recurringBranches(f, bodies[0]); len(recurring) == 1 && !isCallOf(f, recurring[0]) &&
		p.Plausible(logic.Sequent{Goal: logic.Claim{Left: head, Right: recurring[0]}}) {
		bodies = append(recurring, bodies...)
	}
	p.equations[f] = nil
	for _, body := range bodies {
		s := logic.Sequent{Goal: logic.Claim{Left: head, Right: body}}
		result := search.Run(search.Task{Theory: p.Theory, Sequent: s, Effort: search.Effort{Depth: 6, Width: 1}, Steps: min(steps, p.Steps)})
		if p.Steps -= result.Steps; result.Proof != nil {
			p.equations[f] = &search.Law{Sequent: s, Lemma: &certificate.Lemma{Sequent: s, Proof: result.Proof}, Head: head}
			break
		}
	}
	return p.equations[f]
}

// bodyAt returns f's clauses at the arguments as one conditional.
func bodyAt(f *logic.Function, args []*logic.Term) (body *logic.Term) {
	for _, clause := range slices.Backward(f.Clauses) {
		var at logic.Substitution
		var matches *logic.Term
		for i, pattern := range clause.Patterns {
			offset, relation := logic.Num(pattern.Offset), logic.RelEqual
			if pattern.Var != nil && pattern.Offset.Sign() == 0 {
				at.Bind(pattern.Var, args[i])
				continue
			} else if pattern.Var != nil {
				at.Bind(pattern.Var, logic.Sub(args[i], offset))
				relation = logic.RelAtMost
			}
			matches = both(matches, logic.Compare(offset, relation, args[i]))
		}
		if body == nil || matches == nil {
			body = at.Term(clause.Body)
		} else {
			body = logic.If(matches, at.Term(clause.Body), body)
		}
	}
	return body
}

// both returns c && d, where a nil c is true.
func both(c, d *logic.Term) *logic.Term {
	if c == nil {
		return d
	}
	return logic.And(c, d)
}

func recurringBranches(f *logic.Function, body *logic.Term) []*logic.Term {
	const maxSize = 1000
	if body.Op() == logic.OpIf && body.Size() < maxSize {
		_, then, otherwise := body.Branches()
		return append(recurringBranches(f, then), recurringBranches(f, otherwise)...)
	} else if len(recursiveCalls(f, body)) == 0 {
		return nil
	}
	return []*logic.Term{body}
}

// recursiveCalls returns the first few calls of f in t, each once.
func recursiveCalls(f *logic.Function, t *logic.Term) (calls []*logic.Term) {
	const most = 4
	new(logic.Walker).Walk(t, func(part *logic.Term) {
		if isCallOf(f, part) && len(calls) < most {
			calls = include(calls, part)
		}
	})
	return calls
}
