package sml

import (
	"slices"

	"github.com/loopw/loopw/internal/run/compute"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/functional"
)

var operators = map[logic.Op]string{
	logic.OpAdd: "Nat.add", logic.OpSub: "Nat.sub", logic.OpMul: "Nat.mul",
	logic.OpDiv: "Nat.quot", logic.OpMod: "Nat.rem", logic.OpPow: "Nat.pow", logic.OpPred: "Pred",
	logic.OpEqual: "Equal", logic.OpAtMost: "AtMost", logic.OpBelow: "Below",
}

// termWriter writes a term as an expression.
type termWriter struct {
	*writer
	scope     *names // where new identifiers come from
	variable  func(*logic.Var)
	qualifier string // of a defined function
	shared    map[*logic.Term]string
}

// claimTested returns the claim that t tests, or nil if it compares two numbers.
func claimTested(t *functional.If) *functional.Arithmetic {
	test, computed := t.Left.(*functional.Arithmetic)
	one, given := t.Right.(functional.Numeral)
	if computed && given && test.Term.IsCondition() && t.Relation == logic.RelEqual && one.Value.Equal(logic.NewInt(1)) {
		return test
	}
	return nil
}

func (w *writer) arithmetic(a *functional.Arithmetic, asBool bool) {
	operands := make(map[*logic.Var]functional.Value, len(a.Params))
	for i, param := range a.Params {
		operands[param] = a.Operands[i]
	}
	terms := termWriter{writer: w, scope: w.names, qualifier: "Fun."}
	terms.variable = func(v *logic.Var) {
		if named, ok := operands[v].(*functional.Variable); ok {
			w.WriteString(w.names.of(named))
		} else {
			w.value(operands[v], false)
		}
	}
	terms.whole(a.Term, asBool)
}

// whole writes a large part that t holds twice as a local function, which keeps the text linear.
func (w termWriter) whole(t *logic.Term, asBool bool) {
	if parts := compute.Shared(t); parts != nil {
		w.shared = map[*logic.Term]string{}
		w.WriteString("let")
		for _, part := range parts {
			name := w.scope.invent("part")
			w.WriteString(" fun " + name + " () : nat = ")
			w.number(part)
			w.shared[part] = name
		}
		w.WriteString(" in ")
		defer w.WriteString(" end")
	}
	if asBool {
		w.condition(t)
	} else {
		w.number(t)
	}
}

func (w termWriter) apply(function string, args ...*logic.Term) {
	w.WriteString(function + " ")
	w.group(len(args), true, func(i int) { w.number(args[i]) })
}

func (w termWriter) number(t *logic.Term) {
	switch op := t.Op(); {
	case w.shared[t] != "":
		w.apply(w.shared[t])
	case op == logic.OpNum:
		w.numeral(t.Num())
	case op == logic.OpVar:
		w.variable(t.Var())
	case op == logic.OpSucc:
		w.apply(operators[logic.OpAdd], t.Left(), logic.Num(t.Num()))
	case op == logic.OpCall:
		w.apply(w.qualifier+w.functions[t.Func().Name], t.Args()...)
	case op == logic.OpIf:
		condition, then, otherwise := t.Branches()
		w.WriteString("(if ")
		w.condition(condition)
		w.WriteString(" then ")
		w.number(then)
		w.WriteString(" else ")
		w.number(otherwise)
		w.WriteByte(')')
	case t.IsCondition():
		w.WriteString("Nat.ofBool ")
		w.group(1, true, func(int) { w.condition(t) })
	default:
		w.apply(operators[op], slices.Collect(t.Parts)...)
	}
}

func (w termWriter) condition(t *logic.Term) {
	switch op := t.Op(); {
	case w.shared[t] != "":
		w.apply(operators[logic.OpBelow], logic.Zero(), t)
	case op == logic.OpNot:
		w.WriteString("Bool.not ")
		w.group(1, true, func(int) { w.condition(t.Left()) })
	case op == logic.OpAnd:
		w.connective(t, " andalso ")
	case op == logic.OpOr:
		w.connective(t, " orelse ")
	default:
		w.apply(operators[op], t.Left(), t.Right())
	}
}

func (w termWriter) connective(t *logic.Term, keyword string) {
	w.WriteByte('(')
	w.condition(t.Left())
	w.WriteString(keyword)
	w.condition(t.Right())
	w.WriteByte(')')
}
