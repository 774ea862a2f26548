package direct

import (
	"math/big"

	"github.com/loopw/loopw/frontend/internal/syntax"
)

func (m *machine) sequence(commands []syntax.Command, c context, env *environment, then next) {
	if m.step(); len(commands) == 0 {
		then(env)
		return
	}
	m.command(commands[0], c, env, func(after *environment) { m.sequence(commands[1:], c, after, then) })
}

// leaving returns what goes on with then, once the names after outer are gone.
func leaving(outer *environment, then next) next {
	return func(env *environment) { then(env.within(outer)) }
}

func (m *machine) body(b *syntax.Body, a syntax.Annotation, c context, env *environment, then next) {
	c.first, c.shown = env.len(), a.Vars
	m.sequence(b.Commands, c, env, leaving(env, then))
}

func (m *machine) command(command syntax.Command, c context, env *environment, then next) {
	switch s := command.(type) {
	case *syntax.Binding:
		switch v := m.expression(s.Value, env); s.Kind {
		case syntax.Constant:
			then(env.with(s.Name.Text, false, v))
		case syntax.Variable:
			then(env.declare(s.Name.Text, v, c))
		default:
			then(env.assign(s.Name.Text, v))
		}
	case *syntax.Count:
		n := env.find(s.Name.Text).value.number
		if s.Down {
			then(env.assign(s.Name.Text, value{number: monus(n, one)}))
		} else {
			then(env.assign(s.Name.Text, value{number: successor(n)}))
		}
	case *syntax.Block:
		m.block(s, c, env, then)
	case *syntax.If:
		m.branch(s, c, env, then)
	case *syntax.Loop:
		m.forLoop(s, c, env, then)
	case *syntax.While:
		m.whileLoop(s, c, env, then)
	case *syntax.Call:
		m.call(s, c, env, then)
	case *syntax.Jump:
		m.jump(s, c, env)
	case *syntax.Exit:
		c.exits[s.Kind](env)
	case *syntax.Assert:
		m.test(env, syntax.Assertion{At: s.At, Claim: s.Claim})
		then(env)
	default:
		then(env)
	}
}

func (m *machine) block(s *syntax.Block, c context, env *environment, then next) {
	inner := env
	if s.Label != nil {
		inner = env.with(s.Label.Text, false, value{call: func(args []value, _ func([]value)) {
			again := env
			for i, typed := range s.Annotation.Vars {
				again = again.assign(typed.Name.Text, at(args, i))
			}
			then(again)
		}})
		if len(s.Annotation.Vars)+len(s.Annotation.Binders) == 0 {
			inner.leave = leaving(env, then)
		}
	}
	m.body(&s.Body, s.Annotation, c, inner, leaving(env, then))
}

func (m *machine) jump(s *syntax.Jump, c context, env *environment) {
	if name, ok := s.Target.(*syntax.Ident); ok {
		if label := env.find(name.Text); label.leave != nil && label.size > c.procedure {
			label.leave(env)
			return
		}
	}
	m.expression(s.Target, env).call(m.expressions(s.Args, env), func([]value) { panic(stop{ErrReturned}) })
}

func (m *machine) branch(s *syntax.If, c context, env *environment, then next) {
	for i, branch := range s.Branches {
		if m.holds(branch.Condition, env) {
			m.body(&s.Branches[i].Body, s.Annotation, c, env, then)
			return
		}
	}
	if s.Else == nil {
		then(env)
	} else {
		m.body(s.Else, s.Annotation, c, env, then)
	}
}

func (m *machine) forLoop(s *syntax.Loop, c context, outer *environment, then next) {
	from, bound := new(big.Int), m.expression(s.Bound, outer).number
	if s.From != nil {
		from = m.expression(s.From, outer).number
	}
	var round func(*big.Int, *environment)
	round = func(i *big.Int, env *environment) {
		inner := env.with(s.Index.Text, false, value{number: i})
		if m.test(inner, s.Invariants...); i.Cmp(bound) >= 0 {
			then(env)
			return
		}
		c, again := c, leaving(outer, func(env *environment) { round(successor(i), env) })
		c.exits[syntax.Break], c.exits[syntax.Continue] = leaving(outer, then), again
		m.body(&s.Body, s.Annotation, c, inner, again)
	}
	round(from, outer)
}

func (m *machine) whileLoop(s *syntax.While, c context, outer *environment, then next) {
	var round func(before *big.Int, env *environment)
	round = func(before *big.Int, env *environment) {
		m.test(env, s.Invariants...)
		var measure *big.Int
		if s.Measure != nil && m.checks {
			attempt(func() { measure = m.term(s.Measure.Terms[0], env) })
		}
		if before != nil && measure != nil && measure.Cmp(before) >= 0 {
			panic(stop{Broken{s.Measure.Span}})
		}
		if !m.holds(s.Condition, env) {
			then(env)
			return
		}
		c, again := c, leaving(outer, func(env *environment) { round(measure, env) })
		c.exits[syntax.Break], c.exits[syntax.Continue] = leaving(outer, then), again
		m.body(&s.Body, s.Annotation, c, env, again)
	}
	round(nil, outer)
}

// at returns * for the claims that a call leaves out.
func at(values []value, i int) value {
	if i < len(values) {
		return values[i]
	}
	return value{}
}

func (m *machine) call(s *syntax.Call, c context, env *environment, then next) {
	m.expression(s.Callee, env).call(m.expressions(s.Args, env), func(results []value) {
		after := env
		for i, result := range s.Results {
			switch name, nearest := result.Name.Text, env.find(result.Name.Text); {
			case result.Declares:
				after = after.declare(name, at(results, i), c)
			case name != "_" || nearest != nil && nearest.variable:
				after = after.assign(name, at(results, i))
			}
		}
		then(after)
	})
}

func (m *machine) closure(p *syntax.Procedure, outer *environment) value {
	return value{call: func(args []value, then func([]value)) {
		env := outer
		for i, parameter := range p.Signature.In {
			env = env.with(parameter.Name.Text, false, at(args, i))
		}
		m.test(env, p.Signature.Requires...)
		for _, parameter := range p.Signature.Out {
			env = env.with(parameter.Name.Text, true, value{})
		}
		finish := leaving(env, func(end *environment) {
			m.test(end, p.Signature.Ensures...)
			results := make([]value, len(p.Signature.Out))
			for i, parameter := range p.Signature.Out {
				results[i] = end.find(parameter.Name.Text).value
			}
			then(results)
		})
		c := context{first: outer.len(), procedure: outer.len()}
		c.exits[syntax.Return] = finish
		m.sequence(p.Body.Commands, c, env, finish)
	}}
}

func (m *machine) expressions(list []syntax.Expr, env *environment) []value {
	values := make([]value, len(list))
	for i, e := range list {
		values[i] = m.expression(e, env)
	}
	return values
}

func (m *machine) expression(expr syntax.Expr, env *environment) value {
	switch e := expr.(type) {
	case *syntax.Numeral:
		return value{number: m.term(e, env)}
	case *syntax.Arithmetic:
		return value{number: m.term(e.Term, env)}
	case *syntax.Ident:
		return env.find(e.Text).value
	case *syntax.Instantiation:
		return env.find(e.Name.Text).value
	case *syntax.Coercion:
		return m.expression(e.Value, env)
	case *syntax.Procedure:
		return m.closure(e, env)
	}
	return value{}
}
