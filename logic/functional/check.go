package functional

import "github.com/loopw/loopw/logic"

// Check returns nil if p is well typed provided that its obligations hold, and
// cites each of them once. Otherwise it returns an *Error.
func Check(p *Program) (err error) {
	defer catch(&err)
	c := checker{context: newContext(), theory: p.Theory, obligations: p.Obligations, cited: make([]bool, len(p.Obligations))}
	c.bindings(p.Bindings)
	whole := site{rule: "program"}
	for _, result := range p.Results {
		c.value(whole, result)
	}
	for _, lemma := range p.Lemmas {
		c.obligation(site{lemma.Span, "lemma"}, lemma.By)
	}
	for i, cited := range c.cited {
		if !cited {
			whole.fail("nothing cites obligation #%d", i+1)
		}
	}
	return nil
}

type checker struct {
	*context
	theory      *logic.Theory
	obligations []logic.Sequent
	cited       []bool
}

// goal is Exists binders.(types), with counter read as round if it is not nil.
type goal struct {
	binders []*logic.Var
	types   []logic.Type
	counter *logic.Var
	round   *logic.Term
}

func (g goal) at(counter *logic.Var, round *logic.Term) goal {
	g.counter, g.round = counter, round
	return g
}

// instance returns the substitution that takes g's types to their instance at terms.
func (g goal) instance(at site, terms []*logic.Term) *logic.Substitution {
	at.count("terms for binders", len(terms), len(g.binders))
	var s logic.Substitution
	if g.counter != nil {
		s.Bind(g.counter, g.round)
	}
	s.BindAll(g.binders, terms)
	return &s
}

// is checks that g, with the binders of want for its own, is want.
func (g goal) is(at site, want goal, outer *logic.Substitution) {
	at.count("binders", len(want.binders), len(g.binders))
	at.count("results", len(want.types), len(g.types))
	for i, v := range g.binders {
		outer.Bind(v, want.binders[i].Term())
	}
	for i, t := range g.types {
		at.same(want.types[i], outer.Type(t))
	}
}

func (c *checker) bindings(bindings []Binding) {
	for _, b := range bindings {
		if f := b.Generalised(); f != nil {
			c.generalise(b, f)
			continue
		}
		c.term(b.Span, b.Term, goal{binders: b.Opens, types: typesOf(b.Variables)})
		at := site{b.Span, "let"}
		c.open(at, b.Opens...)
		c.declare(at, b.Variables...)
	}
}

func (c *checker) term(span logic.Span, term Term, want goal) {
	switch t := term.(type) {
	case *Tuple:
		c.tuple("tuple", t, want)
	case *Let:
		c.enter()
		c.finish(t, want)
	case *Apply:
		at := site{span, "application"}
		callee := c.function(at, t.Function)
		arguments := c.tuple(at.rule, &t.Arguments, goal{binders: callee.Forall, types: callee.In})
		goal{binders: callee.Exists, types: callee.Out}.is(at, want, arguments)
	case *Rec:
		c.recursion(site{span, "rec"}, t, want)
	case *If:
		c.conditional(site{span, "if"}, t, want)
	case *Callcc:
		at := site{span, "callcc"}
		at.same(t.Continuation.Type, logic.Continuation(want.binders, want.types...))
		c.enter()
		c.declare(at, t.Continuation)
		c.finish(t.Body, want)
	case *Throw:
		at := site{span, "throw"}
		target := c.function(at, t.Target)
		if !target.NeverReturns() {
			at.fail("the target has the type %s, which may return", logic.Printer{}.Type(target))
		}
		c.tuple(at.rule, &t.Arguments, goal{binders: target.Forall, types: target.In})
	default:
		site{span, "let"}.fail("a term is missing")
	}
}

// finish checks a body in the scope that was entered for it, and leaves that.
func (c *checker) finish(body *Let, want goal) {
	c.bindings(body.Bindings)
	c.tuple("tuple", &body.Result, want)
	c.leave()
}

// tuple returns the substitution of t's terms for the binders.
func (c *checker) tuple(rule string, t *Tuple, want goal) *logic.Substitution {
	at := site{t.Span, rule}
	at.count("values", len(t.Values), len(want.types))
	for _, term := range t.Terms {
		c.checkTerm(at, term)
	}
	instance := want.instance(at, t.Terms)
	for i, value := range t.Values {
		at.same(c.value(at, value), instance.Type(want.types[i]))
	}
	return instance
}

// recursion is induction: from I(0), and I(s(i)) given i < n and I(i), follows I(n).
func (c *checker) recursion(at site, t *Rec, want goal) {
	bound, counter := c.number(at, t.Bound), t.Counter.Term()
	invariant := goal{binders: t.Opens, types: typesOf(t.State)}
	c.tuple(at.rule, &t.Base, invariant.at(t.Counter, logic.Zero()))

	c.enter()
	c.open(at, t.Counter)
	c.open(at, t.Opens...)
	at.same(t.Index.Type, logic.Nat{Term: counter})
	c.declare(at, t.Index)
	c.declare(at, t.State...)
	c.assume(logic.Relate(counter, logic.RelBelow, bound))
	c.finish(t.Step, invariant.at(t.Counter, logic.Succ(counter)))

	var last logic.Substitution
	last.Bind(t.Counter, bound)
	invariant.is(at, want, &last)
}

func (c *checker) conditional(at site, t *If, want goal) {
	if t.Relation > logic.RelBelow {
		at.fail("the condition is no comparison")
	}
	left, right := c.number(at, t.Left), c.number(at, t.Right)
	c.enter()
	c.assume(logic.Relate(left, t.Relation, right))
	c.finish(t.Then, want)
	c.enter()
	c.assume(logic.Refute(left, t.Relation, right))
	c.finish(t.Else, want)
}

func (c *checker) value(at site, value Value) logic.Type {
	switch v := value.(type) {
	case *Variable:
		if !c.variables[v].live() {
			site{at.span, "variable"}.fail("%s is not in scope", v.Name)
		}
		if c.generics[v] != nil {
			site{at.span, "variable"}.fail("%s is generic, and has no arguments", v.Name)
		}
		return v.Type
	case *Instance:
		return c.specialise(site{v.Span, "instance"}, v)
	case Numeral:
		if v.Value.Sign() < 0 {
			site{at.span, "numeral"}.fail("%s is negative", v.Value)
		}
		return logic.Nat{Term: logic.Num(v.Value)}
	case Unit:
		return logic.Truth()
	case Successor:
		return logic.Nat{Term: logic.Succ(c.number(site{at.span, "successor"}, v.Of))}
	case Predecessor:
		return logic.Nat{Term: logic.Pred(c.number(site{at.span, "predecessor"}, v.Of))}
	case *Arithmetic:
		return logic.Nat{Term: c.arithmetic(site{v.Span, "arithmetic"}, v)}
	case *Function:
		site{v.Span, "abstraction"}.count("generic parameters", len(v.Generics), 0)
		c.abstraction(site{v.Span, "abstraction"}, v)
		return v.Type
	case *Coercion:
		c.coercion(site{v.Span, "coercion"}, v)
		return v.To
	}
	at.fail("a value is missing")
	return nil
}

func (c *checker) number(at site, value Value) *logic.Term {
	have := c.value(at, value)
	nat, ok := have.(logic.Nat)
	if !ok {
		at.fail("the type is %s, and must be a number's", logic.Printer{}.Type(have))
	}
	return nat.Term
}

// arithmetic returns the term that v computes.
func (c *checker) arithmetic(at site, v *Arithmetic) *logic.Term {
	at.count("operands", len(v.Operands), len(v.Params))
	var operands logic.Substitution
	for i, param := range v.Params {
		if operands.Lookup(param) != nil {
			at.fail("%s stands for two operands", param.Name())
		}
		operands.Bind(param, c.number(at, v.Operands[i]))
	}
	new(logic.Walker).Walk(v.Term, func(t *logic.Term) {
		if x := t.Var(); x != nil && operands.Lookup(x) == nil {
			at.fail("%s stands for no operand", x.Name())
		}
		if t.Op() == logic.OpCall && (c.theory == nil || c.theory.Lookup(t.Func()) == nil) {
			at.fail("%s has no definition", t.Func().Name)
		}
	})
	return operands.Term(v.Term)
}

func (c *checker) function(at site, value Value) *logic.Proc {
	have := c.value(at, value)
	proc, ok := have.(*logic.Proc)
	if !ok {
		at.fail("the type is %s, and must be a function's", logic.Printer{}.Type(have))
	}
	return proc
}

func (c *checker) abstraction(at site, f *Function) {
	c.checkType(at, f.Type)
	at.count("parameters", len(f.Parameters), len(f.Type.In))
	for i, parameter := range f.Parameters {
		at.same(parameter.Type, f.Type.In[i])
	}
	c.enter()
	c.open(at, f.Type.Forall...)
	c.declare(at, f.Parameters...)
	c.finish(f.Body, goal{binders: f.Type.Exists, types: f.Type.Out})
}
