package polynomial

import "github.com/loopw/loopw/logic"

// A product stays an atom past this many monomials or this degree.
const maxProduct, maxDegree = 4096, 64

// Reader turns terms into polynomials.
type Reader struct {
	Ring *Ring
	// Values replace variables, and must not change while the Reader is in use.
	Values map[*logic.Var]Poly
	done   map[*logic.Term]Poly
	// conditions is as done, for what Large conditions say.
	conditions map[*logic.Term]Constraint
}

// Claim returns a constraint that holds exactly where c does.
func (d *Reader) Claim(c logic.Claim) Constraint {
	if c.Compound() {
		return d.condition(c.Left)
	}
	if c.Left.Op() == logic.OpSub && logic.Equal(c.Right, logic.Zero()) {
		return Constraint{d.Ring.Sub(d.Term(c.Left.Right()), d.Term(c.Left.Left())), NonNegative}
	}
	return Constraint{d.Ring.Sub(d.Term(c.Left), d.Term(c.Right)), Zero}
}

// Term returns a polynomial with the value of t.
func (d *Reader) Term(t *logic.Term) Poly {
	d.Ring.Spend(1)
	if !t.Large() {
		return d.read(t)
	}
	p, known := d.done[t]
	if !known {
		d.Ring.Spend(12)
		if p = d.read(t); d.done == nil {
			d.done = map[*logic.Term]Poly{}
		}
		d.done[t] = p
	}
	return p
}

func (d *Reader) read(t *logic.Term) Poly {
	r := d.Ring
	switch t.Op() {
	case logic.OpNum:
		return Constant(t.Num())
	case logic.OpVar:
		if value, given := d.Values[t.Var()]; given {
			return value
		}
		return r.Var(t.Var())
	case logic.OpSucc, logic.OpAdd:
		return d.sum(t)
	case logic.OpPred:
		return r.Monus(r.Shift(d.Term(t.Left()), -1))
	case logic.OpSub:
		return r.Monus(r.Sub(d.Term(t.Left()), d.Term(t.Right())))
	case logic.OpMul:
		return r.product(d.Term(t.Left()), d.Term(t.Right()))
	case logic.OpDiv:
		return r.Div(d.Term(t.Left()), d.Term(t.Right()))
	case logic.OpMod:
		return r.Mod(d.Term(t.Left()), d.Term(t.Right()))
	case logic.OpPow:
		return r.Pow(d.Term(t.Left()), d.Term(t.Right()))
	case logic.OpIf:
		condition, then, otherwise := t.Branches()
		return r.If(d.condition(condition), d.Term(then), d.Term(otherwise))
	case logic.OpCall:
		args := make([]Poly, len(t.Args()))
		for i, arg := range t.Args() {
			args[i] = d.Term(arg)
		}
		return r.Call(t.Func().Name, args...)
	default:
		return r.indicator(d.condition(t))
	}
}

// condition returns a constraint that holds exactly where c does. A disjunction
// says that some of its parts hold, and a conjunction that none fail.
func (d *Reader) condition(c *logic.Term) Constraint {
	r := d.Ring
	r.Spend(1)
	read, known := d.conditions[c]
	if known {
		return read
	}
	switch left, right := c.Left(), c.Right(); c.Op() {
	case logic.OpEqual:
		read = Constraint{r.Sub(d.Term(left), d.Term(right)), Zero}
	case logic.OpAtMost:
		read = Constraint{r.Sub(d.Term(right), d.Term(left)), NonNegative}
	case logic.OpBelow:
		read = r.Not(Constraint{r.Sub(d.Term(left), d.Term(right)), NonNegative})
	case logic.OpOr:
		read = Constraint{r.Add(r.indicator(d.condition(left)), r.indicator(d.condition(right))), NonZero}
	case logic.OpAnd:
		read = Constraint{r.Add(r.indicator(r.Not(d.condition(left))), r.indicator(r.Not(d.condition(right)))), Zero}
	default:
		read = r.Not(d.condition(left))
	}
	if c.Large() {
		if d.conditions == nil {
			d.conditions = map[*logic.Term]Constraint{}
		}
		d.conditions[c] = read
	}
	return read
}

func (r *Ring) product(p, q Poly) Poly {
	if min(p.Degree(), q.Degree()) > 0 && (len(p)*len(q) > maxProduct || p.Degree()+q.Degree() > maxDegree) {
		return r.intern(Atom{Kind: Product, Args: []Poly{p, q}})
	}
	return r.Mul(p, q)
}

// sum adds up a whole chain of additions at once, so that a long one is not quadratic.
func (d *Reader) sum(t *logic.Term) Poly {
	var monomials []Monomial
	for ; t.Op() == logic.OpAdd || t.Op() == logic.OpSucc; t = t.Left() {
		if _, known := d.done[t]; known {
			break
		}
		part := Constant(t.Num())
		if t.Op() == logic.OpAdd {
			part = d.Term(t.Right())
		}
		d.Ring.Spend(1 + len(part))
		monomials = append(monomials, part...)
	}
	return d.Ring.collect(append(monomials, d.Term(t)...))
}
