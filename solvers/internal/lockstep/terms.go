package lockstep

import "github.com/loopw/loopw/logic"

func variable(name string) *logic.Var { return logic.NewVar(name, logic.Span{}) }

func numeral(n int) *logic.Term { return logic.Num(logic.NewInt(int64(n))) }

func plus(t *logic.Term, n int) *logic.Term {
	if n == 0 {
		return t
	}
	return logic.Add(t, numeral(n))
}

func times(n int, t *logic.Term) *logic.Term {
	if n == 1 {
		return t
	}
	return logic.Mul(numeral(n), t)
}

// general returns a call of f on new variables.
func general(f logic.Func) *logic.Term {
	args := make([]*logic.Term, f.Arity)
	for i := range args {
		args[i] = variable(string(rune('a' + i))).Term()
	}
	return logic.Call(f.Name, args...)
}

func walk(terms []*logic.Term, visit func(*logic.Term)) {
	var w logic.Walker
	for _, t := range terms {
		w.Walk(t, visit)
	}
}

func substitute(t *logic.Term, v *logic.Var, value *logic.Term) *logic.Term {
	var s logic.Substitution
	s.Bind(v, value)
	return s.Term(t)
}

func divides(t *logic.Term) bool { return t.Op() == logic.OpDiv || t.Op() == logic.OpMod }

// byConstant reports whether t is a quotient or a remainder by a numeral above 1.
func byConstant(t *logic.Term) bool {
	return divides(t) && t.Right().Op() == logic.OpNum && t.Right().Num().BitLen() > 1
}

func ringOperation(t *logic.Term) bool {
	return t.Op() == logic.OpAdd || t.Op() == logic.OpMul || t.Op() == logic.OpSucc
}

func lcm(a, b logic.Int) logic.Int { return a.Mul(b).Div(a.GCD(b)) }

// modulus returns a number of which a multiple, added to a variable, passes through
// every division by a constant in the terms and leaves their remainders alone.
func modulus(terms ...*logic.Term) logic.Int {
	known := map[*logic.Term]logic.Int{}
	var of func(*logic.Term) logic.Int
	of = func(t *logic.Term) logic.Int {
		m, done := known[t]
		if done {
			return m
		}
		m = logic.NewInt(1)
		for part := range t.Parts {
			m = lcm(m, of(part))
		}
		if byConstant(t) {
			m = m.Mul(t.Right().Num())
		}
		known[t] = m
		return m
	}
	m := logic.NewInt(1)
	for _, t := range terms {
		m = lcm(m, of(t))
	}
	return m
}
