package infer

import (
	"fmt"

	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
)

// term resolves the names of t. What is in error stands as 0.
func (in *inferencer) term(t syntax.Term) *logic.Term {
	switch t := t.(type) {
	case *syntax.Numeral:
		return logic.Num(value(t))
	case *syntax.Ident:
		if term := in.named(t); term != nil {
			return term
		}
		return logic.Zero()
	case *syntax.Paren:
		return in.term(t.Inner)
	case *syntax.Apply:
		return in.application(t)
	case *syntax.Binary:
		return operators[t.Op](in.term(t.Left), in.term(t.Right))
	case *syntax.Conditional:
		return logic.If(in.condition(t.Condition), in.term(t.Then), in.term(t.Else))
	}
	panic(unexpected("a term", t))
}

var operators = [...]func(t, u *logic.Term) *logic.Term{
	logic.OpAdd: logic.Add, logic.OpSub: logic.Sub, logic.OpMul: logic.Mul, logic.OpDiv: logic.Div, logic.OpMod: logic.Mod, logic.OpPow: logic.Pow,
}

var connectives = [...]func(c, d *logic.Term) *logic.Term{syntax.And: logic.And, syntax.Or: logic.Or, syntax.Implies: logic.Implies}

func value(n *syntax.Numeral) logic.Int {
	number, _ := logic.ParseInt(n.Digits)
	return number
}

func (in *inferencer) termList(terms []syntax.Term) []*logic.Term {
	resolved := make([]*logic.Term, len(terms))
	for i, t := range terms {
		resolved[i] = in.term(t)
	}
	return resolved
}

func (in *inferencer) application(t *syntax.Apply) *logic.Term {
	name := t.Func.Text
	switch {
	case name != "s" && name != "p":
		if !in.computable(t) {
			return logic.Zero()
		}
		return logic.Call(in.useFunction(t), in.termList(t.Args)...)
	case len(t.Args) != 1:
		in.fail(source.WrongCount, t.Span, fmt.Sprintf("%s takes 1 argument, and is given %d", name, len(t.Args)), "")
		return logic.Zero()
	case name == "s":
		return logic.Succ(in.term(t.Args[0]))
	}
	return logic.Pred(in.term(t.Args[0]))
}

func (in *inferencer) claim(f syntax.Formula) logic.Claim {
	switch c, simple := f.(*syntax.Claim); {
	case !simple:
		return logic.Holds(in.condition(f))
	case c.Relation == logic.RelAbsurd:
		return logic.Falsehood()
	default:
		return logic.Relate(in.term(c.Left), c.Relation, in.term(c.Right))
	}
}

func (in *inferencer) condition(f syntax.Formula) *logic.Term {
	switch f := f.(type) {
	case *syntax.Claim:
		return logic.Compare(in.term(f.Left), f.Relation, in.term(f.Right))
	case *syntax.Chain:
		terms := in.termList(f.Terms)
		chain := logic.Compare(terms[0], f.Relations[0], terms[1])
		for i := 1; i < len(f.Relations); i++ {
			chain = logic.Chain(chain, logic.Compare(terms[i], f.Relations[i], terms[i+1]))
		}
		return chain
	case *syntax.Connective:
		return connectives[f.Kind](in.condition(f.Left), in.condition(f.Right))
	case *syntax.Negation:
		return logic.Not(in.condition(f.Inner))
	case *syntax.Group:
		return in.condition(f.Inner)
	case *syntax.Boolean:
		return logic.Boolean(f.Value)
	}
	panic(unexpected("a claim", f))
}
