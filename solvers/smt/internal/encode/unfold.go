package encode

import (
	"strings"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers/internal/subterm"
)

// shifted is a term seen as base + offset. A numeral has no base.
type shifted struct {
	base   *logic.Term
	offset logic.Int
}

func shift(t *logic.Term) shifted {
	switch {
	case t.Op() == logic.OpNum:
		return shifted{offset: t.Num()}
	case t.Op() == logic.OpSucc:
		inner := shift(t.Left())
		return shifted{inner.base, inner.offset.Add(t.Num())}
	case t.Op() != logic.OpAdd || t.Large():
		return shifted{base: t}
	}
	left, right := shift(t.Left()), shift(t.Right())
	sum := shifted{left.base, left.offset.Add(right.offset)}
	if left.base == nil {
		sum.base = right.base
	} else if right.base != nil {
		sum.base = logic.Add(left.base, right.base)
	}
	return sum
}

// monus returns a term equal to s - n.
func (s shifted) monus(n logic.Int) *logic.Term {
	switch lacking := n.Sub(s.offset); {
	case s.base == nil:
		return logic.Num(s.offset.Monus(n))
	case lacking.Sign() <= 0:
		return logic.SuccN(s.base, lacking.Neg())
	case s.base.Op() == logic.OpSub && s.base.Right().Op() == logic.OpNum:
		return logic.Sub(s.base.Left(), logic.Num(s.base.Right().Num().Add(lacking)))
	default:
		return logic.Sub(s.base, logic.Num(lacking))
	}
}

// branch is a clause at the arguments of a call.
type branch struct {
	guards []logic.Claim
	body   *logic.Term
	// tests says that the clause has cases of its own, in a conditional or a connective.
	tests bool
}

// branches returns the clauses that may match a call. Its value is the body of
// the first whose guards hold, and those of the last do if no others do.
func branches(clauses []logic.Clause, call *logic.Term) []branch {
	var args []shifted
	for arg := range call.Parts {
		args = append(args, shift(arg))
	}
	var found []branch
	for _, clause := range clauses {
		if b, possible := specialise(clause, args); possible {
			if found = append(found, b); b.guards == nil {
				break
			}
		}
	}
	return found
}

func specialise(clause logic.Clause, args []shifted) (b branch, possible bool) {
	var bindings logic.Substitution
	for i, pattern := range clause.Patterns {
		arg := args[i]
		lacking := pattern.Offset.Sub(arg.offset)
		switch {
		case arg.base == nil && !pattern.Matches(arg.offset), pattern.Var == nil && lacking.Sign() < 0:
			return b, false
		case arg.base != nil && pattern.Var == nil:
			b.guards = append(b.guards, logic.Relate(arg.base, logic.RelEqual, logic.Num(lacking)))
		case arg.base != nil && lacking.Sign() > 0:
			b.guards = append(b.guards, logic.Relate(logic.Num(lacking), logic.RelAtMost, arg.base))
		}
		if pattern.Var != nil {
			bindings.Bind(pattern.Var, arg.monus(pattern.Offset))
		}
	}
	b.body = bindings.Term(clause.Body)
	b.tests = subterm.Any(clause.Body, func(t *logic.Term) bool {
		return t.Op() == logic.OpIf || t.Op() == logic.OpAnd || t.Op() == logic.OpOr
	})
	return b, true
}

// unfolding returns the equation between a call and its branches.
func (s *scope) unfolding(call *logic.Term, branches []branch) string {
	left, last := s.term(call), len(branches)-1
	var right strings.Builder
	for _, b := range branches[:last] {
		var guards []string
		for _, guard := range b.guards {
			guards = append(guards, s.claim(guard))
		}
		right.WriteString("(ite " + conjunction(guards) + " " + s.term(b.body) + " ")
	}
	right.WriteString(s.term(branches[last].body) + strings.Repeat(")", last))
	return apply("=", left, right.String())
}
