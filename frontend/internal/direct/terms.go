package direct

import (
	"math/big"
	"strings"

	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/logic"
)

const maxBits = 1 << 14

var one = big.NewInt(1)

// noValue is the panic at a term variable or an undefined function, which only a clause can hold.
type noValue struct{}

// attempt runs f, unless it comes to something that has no value.
func attempt(f func()) {
	defer func() {
		if r := recover(); r != nil && r != (noValue{}) {
			panic(r)
		}
	}()
	f()
}

func (m *machine) test(env *environment, clauses ...syntax.Assertion) {
	for _, clause := range clauses {
		attempt(func() {
			if m.checks && !m.holds(clause.Claim, env) {
				panic(stop{Broken{clause.Span}})
			}
		})
	}
}

func (m *machine) holds(formula syntax.Formula, env *environment) bool {
	switch f := formula.(type) {
	case *syntax.Claim:
		return related(m.term(f.Left, env), f.Relation, m.term(f.Right, env))
	case *syntax.Chain:
		for i, relation := range f.Relations {
			if !related(m.term(f.Terms[i], env), relation, m.term(f.Terms[i+1], env)) {
				return false
			}
		}
		return true
	case *syntax.Connective:
		switch left := m.holds(f.Left, env); f.Kind {
		case syntax.And:
			return left && m.holds(f.Right, env)
		case syntax.Or:
			return left || m.holds(f.Right, env)
		default:
			return !left || m.holds(f.Right, env)
		}
	case *syntax.Negation:
		return !m.holds(f.Inner, env)
	case *syntax.Group:
		return m.holds(f.Inner, env)
	default:
		return formula.(*syntax.Boolean).Value
	}
}

func related(a *big.Int, relation logic.Relation, b *big.Int) bool {
	switch order := a.Cmp(b); relation {
	case logic.RelEqual:
		return order == 0
	case logic.RelUnequal:
		return order != 0
	case logic.RelBelow:
		return order < 0
	case logic.RelAtMost:
		return order <= 0
	case logic.RelAbove:
		return order > 0
	default:
		return order >= 0
	}
}

func (m *machine) term(term syntax.Term, env *environment) *big.Int {
	switch t := term.(type) {
	case *syntax.Numeral:
		n, _ := new(big.Int).SetString(strings.ReplaceAll(t.Digits, "_", ""), 10)
		return n
	case *syntax.Ident:
		if named := env.find(t.Text); named != nil && named.value.number != nil {
			return named.value.number
		}
	case *syntax.Paren:
		return m.term(t.Inner, env)
	case *syntax.Operand:
		return m.expression(t.Value, env).number
	case *syntax.Conditional:
		if m.holds(t.Condition, env) {
			return m.term(t.Then, env)
		}
		return m.term(t.Else, env)
	case *syntax.Binary:
		return operate(m.term(t.Left, env), t.Op, m.term(t.Right, env))
	case *syntax.Apply:
		args := make([]*big.Int, len(t.Args))
		for i, arg := range t.Args {
			args[i] = m.term(arg, env)
		}
		return m.apply(t.Func.Text, args)
	}
	panic(noValue{})
}

func successor(n *big.Int) *big.Int { return new(big.Int).Add(n, one) }

func monus(a, b *big.Int) *big.Int {
	if a.Cmp(b) < 0 {
		return new(big.Int)
	}
	return new(big.Int).Sub(a, b)
}

func operate(a *big.Int, op logic.Op, b *big.Int) *big.Int {
	switch n := new(big.Int); {
	case a.BitLen() > maxBits || op == logic.OpPow && a.BitLen() > 1 && b.Cmp(big.NewInt(int64(maxBits/a.BitLen()))) > 0:
		panic(stop{ErrLimit})
	case op == logic.OpAdd:
		return n.Add(a, b)
	case op == logic.OpSub:
		return monus(a, b)
	case op == logic.OpMul:
		return n.Mul(a, b)
	case op == logic.OpPow:
		return n.Exp(a, b, nil)
	case b.Sign() == 0 && op == logic.OpDiv:
		return n
	case b.Sign() == 0:
		return a
	case op == logic.OpDiv:
		return n.Quo(a, b)
	default:
		return n.Rem(a, b)
	}
}

func (m *machine) apply(function string, args []*big.Int) *big.Int {
	switch m.step(); {
	case function == "s":
		return successor(args[0])
	case function == "p":
		return monus(args[0], one)
	case m.functions[function] == nil:
		panic(noValue{})
	}
	for _, clause := range m.functions[function].Clauses {
		env, matches := (*environment)(nil), true
		for i := 0; matches && i < len(args); i++ {
			env, matches = m.match(clause.Head.Args[i], args[i], env)
		}
		if matches {
			return m.term(clause.Body, env)
		}
	}
	panic("direct: no clause of " + function + " matches")
}

func (m *machine) match(pattern syntax.Term, n *big.Int, env *environment) (*environment, bool) {
	inner, offset := syntax.Term(nil), one
	switch p := pattern.(type) {
	case *syntax.Ident:
		return env.with(p.Text, false, value{number: n}), true
	case *syntax.Numeral:
		return env, m.term(p, nil).Cmp(n) == 0
	case *syntax.Paren:
		return m.match(p.Inner, n, env)
	case *syntax.Apply:
		inner = p.Args[0]
	case *syntax.Binary:
		inner, offset = p.Left, m.term(p.Right, nil)
	}
	if n.Cmp(offset) < 0 {
		return nil, false
	}
	return m.match(inner, monus(n, offset), env)
}
