package kernel

import (
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

// Expressions. Each rule returns the type.

func (k *checker) expr(e derivation.Expr) logic.Type {
	switch e := e.(type) {
	case *derivation.Numeral:
		return k.numeral(e)
	case *derivation.Star:
		return logic.Truth() // * : (0 = 0), and no other equality
	case *derivation.Use:
		return k.use(e)
	case *derivation.Instantiation:
		return k.instantiation(e)
	case *derivation.Arithmetic:
		return k.arithmetic(e)
	case *derivation.Coercion:
		return k.coercion(e)
	case *derivation.Procedure:
		k.at("procedure", e.Span)
		require(len(e.Generics) == 0, "only the value of a constant may be generic")
		return k.procedure(e)
	}
	panic("an expression is missing")
}

func (k *checker) exprs(list []derivation.Expr) []logic.Type {
	types := make([]logic.Type, len(list))
	for i, e := range list {
		types[i] = k.expr(e)
	}
	return types
}

// n : nat(n)
func (k *checker) numeral(e *derivation.Numeral) logic.Type {
	k.at("numeral", e.Span)
	require(e.Value.Op() == logic.OpNum, "it is not a numeral")
	return logic.Nat{Term: e.Value}
}

// X : T, where the nearest X is a constant or a visible variable of type T
func (k *checker) use(e *derivation.Use) logic.Type {
	k.at("name", e.Span)
	b := k.lookUp(e.Name)
	require(len(b.generics) == 0, "a generic constant has no arguments")
	k.same(b.typ, e.Has)
	return b.typ
}

// X : nat(u)    t has no variable but x, and no undefined function
// ----------------------------------------------------------------
// t[X/x] : nat(t[u/x])
func (k *checker) arithmetic(e *derivation.Arithmetic) logic.Type {
	k.at("arithmetic", e.Span)
	require(len(e.Params) == len(e.Operands), "its parameters and its operands differ in number")
	var operands logic.Substitution
	for i, operand := range e.Operands {
		require(operands.Lookup(e.Params[i]) == nil, "two operands have one parameter")
		operands.Bind(e.Params[i], number(k.use(operand)))
	}
	k.at("arithmetic", e.Span)
	new(logic.Walker).Walk(e.Term, func(t *logic.Term) {
		k.spend(1)
		if v := t.Var(); v != nil && operands.Lookup(v) == nil {
			refuse("the term variable %s has no value at run time", v.Name())
		} else if t.Op() == logic.OpCall && k.theory.Lookup(t.Func()) == nil {
			refuse("the function %s has no definition", t.Func().Name)
		}
	})
	t := k.substitute(&operands, logic.Nat{Term: e.Term})
	k.same(e.Type(), t)
	return t
}

// e : T    T ~> U        e : (t = u)    facts, t = u |- $
// ---------------        --------------------------------
//
//	(e :> U) : U                    (e :> $) : $
func (k *checker) coercion(e *derivation.Coercion) logic.Type {
	has, wanted := k.expr(e.Value), e.Conversion.To
	k.at("coercion", e.Span)
	k.wellFormed(wanted)
	if _, holds := has.(logic.Claim); holds && wanted == (logic.Absurd{}) {
		k.convert(has, logic.Falsehood(), e.Conversion)
	} else {
		k.convert(has, wanted, e.Conversion)
	}
	return wanted
}

// x fresh    X:T constant, Z:(0 = 0) variable |- s ends with Z:U[t/y]
// -----------------------------------------------------------------------
// proc({x} in X:T; {y} out Z:U) { s } : proc({x} in T; {y} out U)
func (k *checker) procedure(e *derivation.Procedure) logic.Type {
	k.at("procedure", e.Span)
	signature := e.Signature
	k.wellFormed(signature)
	require(len(e.In) == len(signature.In) && len(e.Out) == len(signature.Out), "its parameters and their types differ in number")
	k.enter()
	k.bind(signature.Forall...)
	parameter := func(name *derivation.Name, t logic.Type, variable bool) *binding {
		b := k.declare(name, t, variable)
		require(b.hidden == nil || b.hidden.frame != k.frame, "two parameters have one name")
		return b
	}
	for i, name := range e.In {
		parameter(name, signature.In[i], false)
	}
	results := make([]*binding, len(e.Out))
	for i, name := range e.Out {
		results[i] = parameter(name, logic.Truth(), true)
	}
	k.body(e.Body, new(logic.Substitution), signature.Exists, results, signature.Out)
	k.leave()
	return signature
}

// Sequences. Each rule changes the context for the steps that follow.

func (k *checker) sequence(steps []derivation.Step) {
	for _, step := range steps {
		switch step := step.(type) {
		case *derivation.Constant:
			k.constant(step)
		case *derivation.Variable:
			k.variable(step)
		case *derivation.Assign:
			k.assignment(step)
		case *derivation.Count:
			k.count(step)
		case *derivation.Block:
			k.block(step)
		case *derivation.If:
			k.conditional(step)
		case *derivation.Loop:
			k.loop(step)
		case *derivation.Call:
			k.call(step)
		case *derivation.Jump:
			k.jump(step)
		case *derivation.Lemma:
			k.lemma(step)
		default:
			panic("a step is missing")
		}
	}
}

// body checks a sequence after which the variables have the wanted types, under
// s and for some values of the binders.
func (k *checker) body(b derivation.Body, s *logic.Substitution, binders []*logic.Var, variables []*binding, wanted []logic.Type) {
	k.sequence(b.Steps)
	k.at("end of body", b.End)
	k.instance(b.Exit, s, binders, typesOf(variables), wanted)
}

// cst X = e, where e : T, declares the constant X:T.
func (k *checker) constant(s *derivation.Constant) {
	if e, ok := s.Value.(*derivation.Procedure); ok && len(e.Generics) > 0 {
		k.declare(s.Name, k.generic(e), false).generics = e.Generics
		return
	}
	t := k.expr(s.Value)
	k.at("cst", s.Span)
	k.declare(s.Name, t, false)
}

// var X := e, where e : T and the nearest X is no visible variable, declares the variable X:T.
func (k *checker) variable(s *derivation.Variable) {
	t := k.expr(s.Value)
	k.at("var", s.Span)
	hidden := k.declare(s.Name, t, true).hidden
	require(hidden == nil || !hidden.variable || hidden.frame != k.frame, "a visible variable of this name is assigned, not hidden")
}

// X := e, where e : T, gives the variable X the type T.
func (k *checker) assignment(s *derivation.Assign) {
	t := k.expr(s.Value)
	k.at("assignment", s.Span)
	k.assign(k.lookUpVariable(s.Name), t)
}

// inc(X) takes X:nat(t) to X:nat(s(t)), and dec(X) to X:nat(p(t)).
func (k *checker) count(s *derivation.Count) {
	rule, next := "inc", logic.Succ
	if s.Down {
		rule, next = "dec", logic.Pred
	}
	k.at(rule, s.Span)
	variable := k.lookUpVariable(s.After.Name)
	k.advance(variable, logic.Nat{Term: next(number(variable.typ))}, s.After.Type)
}

// x fresh    K:proc({x} in U; out $) constant, X:T variable |- s ends with X:U[t/x]
// ---------------------------------------------------------------------------------
// K: { s }{x}X:U takes X:T to X:U, with x in scope
func (k *checker) block(s *derivation.Block) {
	k.at("block", s.Span)
	binders := s.Annotation.Binders
	variables, types := k.annotation(s.Annotation)
	k.enter()
	inside := k.carryIn(variables, typesOf(variables))
	if s.Label != nil {
		k.declare(s.Label, logic.Continuation(binders, types...), false)
	}
	k.body(s.Body, new(logic.Substitution), binders, inside, types)
	k.leave()
	k.conclude(binders, variables, types)
}

// a : nat(t)    b : nat(u)    x fresh
// t R u, X:T |- s ends with X:U[v/x]    not t R u, X:T |- s' ends with X:U[w/x]
// -----------------------------------------------------------------------------
// if a R b { s } else { s' }{x}X:U takes X:T to X:U, with x in scope
func (k *checker) conditional(s *derivation.If) {
	left, right := k.expr(s.Left), k.expr(s.Right)
	k.at("if", s.Span)
	require(s.Relation <= logic.RelBelow, "its condition is no comparison")
	t, u := number(left), number(right)
	variables, types := k.annotation(s.Annotation)
	branch := func(condition logic.Claim, b derivation.Body) {
		k.enter()
		k.assume(condition)
		k.body(b, new(logic.Substitution), s.Annotation.Binders, k.carryIn(variables, typesOf(variables)), types)
		k.leave()
	}
	branch(logic.Relate(t, s.Relation, u), s.Then)
	branch(logic.Refute(t, s.Relation, u), s.Else)
	k.conclude(s.Annotation.Binders, variables, types)
}

// e : nat(n)    i, x fresh    T ~> U[0/i, t/x]
// i < n, i:nat(i) constant, X:U variable |- s ends with X:U[s(i)/i, u/x]
// ------------------------------------------------------------------------
// for i := 0 until e { s }{x}X:U takes X:T to X:U[n/i], with x in scope
func (k *checker) loop(s *derivation.Loop) {
	bound := k.expr(s.Bound)
	k.at("for", s.Span)
	n, i, binders := number(bound), s.Counter.Term(), s.Annotation.Binders
	at := func(count *logic.Term) *logic.Substitution {
		index := new(logic.Substitution)
		index.Bind(s.Counter, count)
		return index
	}
	variables, invariant := k.annotation(s.Annotation, s.Counter)
	k.instance(s.Entry, at(logic.Zero()), binders, typesOf(variables), invariant)

	k.enter()
	k.bind(s.Counter)
	k.bind(binders...)
	k.assume(logic.Relate(i, logic.RelBelow, n))
	inside := k.carryIn(variables, invariant)
	k.declare(s.Index, logic.Nat{Term: i}, false)
	k.body(s.Body, at(logic.Succ(i)), binders, inside, invariant)
	k.leave()

	k.at("for", s.Span)
	require(len(s.After) == len(variables), "the variables and their types after it differ in number")
	k.bind(binders...)
	atBound := at(n)
	for x, variable := range variables {
		k.advance(variable, k.substitute(atBound, invariant[x]), s.After[x])
	}
}

// e : proc({x} in T; {y} out U)    a : T'    T' ~> T[t/x]    z fresh    Z distinct
// --------------------------------------------------------------------------------
// e(a; Z) gives Z the type U[t/x, z/y], with z in scope
func (k *checker) call(s *derivation.Call) {
	callee, args := k.expr(s.Callee), k.exprs(s.Args)
	k.at("call", s.Span)
	p, ok := callee.(*logic.Proc)
	require(ok, "what is called is not a procedure")
	require(len(s.Results) == len(p.Out), "the results and the out parameters differ in number")
	require(len(s.Fresh) == len(p.Exists), "the new variables and the out binders differ in number")
	var terms logic.Substitution
	k.instance(s.Instance, &terms, p.Forall, args, p.In)
	k.bind(s.Fresh...)
	for i, binder := range p.Exists {
		terms.Bind(binder, s.Fresh[i].Term())
	}
	for i, result := range k.lookUpVariables(s.Results) {
		k.advance(result, k.substitute(&terms, p.Out[i]), s.Results[i].Type)
	}
}

// e : proc({x} in T; out $)    a : T'    T' ~> T[t/x]
// ---------------------------------------------------
// jump(e, a)X:U gives X the type U
func (k *checker) jump(s *derivation.Jump) {
	target, args := k.expr(s.Target), k.exprs(s.Args)
	k.at("jump", s.Span)
	p, ok := target.(*logic.Proc)
	require(ok && p.NeverReturns(), "its target may return")
	k.instance(s.Instance, new(logic.Substitution), p.Forall, args, p.In)
	variables, types := k.annotation(derivation.Annotation{Vars: s.After})
	k.conclude(nil, variables, types)
}

// A lemma is an obligation like any other. It adds nothing to the context.
func (k *checker) lemma(s *derivation.Lemma) {
	k.at("lemma", s.Span)
	require(k.frame == k.top, "it is not at the top level")
	require(!k.lemmaNames[s.Name], "its name is taken")
	statement := k.cite(s.By)
	require(statement.Goal.Left != nil && statement.Goal.Right != nil, "it has no goal")
	k.lemmaNames[s.Name], k.lemmas[s.By] = true, s.Name
}

// What the rules share.

// annotation returns the variables that a lists and the types that it gives
// them, in which its binders and a loop's counter are fresh.
func (k *checker) annotation(a derivation.Annotation, counter ...*logic.Var) ([]*binding, []logic.Type) {
	types := make([]logic.Type, len(a.Vars))
	for i, entry := range a.Vars {
		types[i] = entry.Type
	}
	k.enter()
	k.wellFormedUnder(slices.Concat(counter, a.Binders), types)
	k.leave()
	return k.lookUpVariables(a.Vars), types
}

// carryIn makes variables visible in the body just entered.
func (k *checker) carryIn(variables []*binding, types []logic.Type) []*binding {
	inside := make([]*binding, len(variables))
	for i, outside := range variables {
		inside[i] = k.declare(outside.name, types[i], true)
	}
	return inside
}

// conclude makes an annotation true of the rest of the sequence.
func (k *checker) conclude(binders []*logic.Var, variables []*binding, types []logic.Type) {
	k.bind(binders...)
	for i, variable := range variables {
		k.assign(variable, types[i])
	}
}

// advance gives a variable the type that its rule computes, which must be the one stated.
func (k *checker) advance(variable *binding, computed, stated logic.Type) {
	k.same(stated, computed)
	k.assign(variable, computed)
}

func typesOf(variables []*binding) []logic.Type {
	types := make([]logic.Type, len(variables))
	for i, variable := range variables {
		types[i] = variable.typ
	}
	return types
}

func number(t logic.Type) *logic.Term {
	n, ok := t.(logic.Nat)
	if !ok {
		refuse("found %s where a number is needed", logic.Printer{}.Type(t))
	}
	return n.Term
}
