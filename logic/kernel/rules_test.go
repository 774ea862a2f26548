package kernel_test

import (
	"strings"
	"testing"

	"github.com/loopw/loopw/logic"
	d "github.com/loopw/loopw/logic/derivation"
)

const (
	identity = "cst f = proc({x} in X:nat(x); out Z:nat(x)) { Z := X; };"
	pair     = "cst f = proc({x} in X:nat(x), Y:nat(1); {v} out A:nat(v), B:nat(1)) { A := X; B := Y; }; var A := *; var B := *;"
	called   = pair + "f(0, 1; A, B);"
	counted  = "cst f = proc({n} in N:nat(n); out Z:nat(n)) { Z := 0; for i := 0 until N { inc(Z); }Z:nat(i); };"
	ghost    = "cst f = proc({n} in N:nat(n); out U:(0 = 0)) { var Z := 0; for i := 0 until N { inc(Z); }{z}Z:nat(z); };"
	labelled = "cst f = proc({x} in X:nat(x); out U:(0 = 0)) { var Z := 0; K: { jump(K, 1)Z:nat(2); }{z}Z:nat(z); };"
	branched = `cst f = proc({a, b} in A:nat(a), B:nat(b); out U:(0 = 0)) {
		if A < B { cst T = * :> (a < b); } else { cst E = * :> (b <= a); }{}; cst After = * :> (a = a); };`
	retyped = "cst f = proc({x} in X:nat(x), P:proc({y} in nat(y); out nat(y + x)); out U:(0 = 0)) { cst Q = P :> proc({y} in nat(y); out nat(x + y)); };"
)

func outerBinder(p *d.Program) *logic.Var { return first[d.Procedure](p).Signature.Forall[0] }

// One row for each side condition of each rule.
var corruptions = []struct {
	name, program string
	corrupt       func(*d.Program)
	rule, message string
}{
	{"uncited obligation", "", func(p *d.Program) { p.Obligations = []logic.Sequent{{Goal: logic.Truth()}} }, "program", "no step cites"},
	{"missing step", "", func(p *d.Program) { p.Steps = []d.Step{nil} }, "program", "a step is missing"},
	{"missing expression", "cst X = 1;", func(p *d.Program) { first[d.Constant](p).Value = nil }, "program", "an expression is missing"},

	{"numeral that is a term", "cst X = 1;", func(p *d.Program) { first[d.Numeral](p).Value = stray().Term() }, "numeral", "not a numeral"},

	{"undeclared name", "cst X = 1; cst Y = X;", func(p *d.Program) { p.Steps = p.Steps[1:] }, "name", "not the nearest"},
	{"name of a body that has ended", "{ cst X = 1; }; cst X = 1; cst Y = X;", func(p *d.Program) {
		first[d.Use](p).Name, p.Steps = first[d.Constant](p).Name, append(p.Steps[:1], p.Steps[2])
	}, "name", "not the nearest"},
	{"constant behind a variable", "cst X = 1; var Y := 1; cst Z = X;", func(p *d.Program) { first[d.Variable](p).Name.Text = "X" }, "name", "not the nearest"},
	{"variable behind a constant", "var X := 1; cst Y = 1; cst Z = X;", func(p *d.Program) { first[d.Constant](p).Name.Text = "X" }, "name", "not the nearest"},
	{"variable in a procedure", "cst X = 1; cst f = proc(; out Z:nat(1)) { Z := X; };", func(p *d.Program) {
		p.Steps[0] = (*d.Variable)(first[d.Constant](p))
	}, "name", "not visible"},
	{"variable outside the annotation", "var X := 1; { cst Y = X; }X:nat(1);", func(p *d.Program) { first[d.Block](p).Annotation.Vars = nil }, "name", "not visible"},

	{"arithmetic of another type", "cst X = 1; cst Y = X + 1;", func(p *d.Program) { first[d.Arithmetic](p).Has = num(3) }, "arithmetic", "is needed"},
	{"arithmetic on a term variable", "cst f = proc({g} in X:nat(1); out U:(0 = 0)) { cst Y = X + 1; };", func(p *d.Program) {
		e := first[d.Arithmetic](p)
		e.Term, e.Has = outerBinder(p).Term(), outerBinder(p).Term()
	}, "arithmetic", "no value at run time"},
	{"arithmetic with an undefined function", "cst Y = 1 + 1;", func(p *d.Program) {
		e := first[d.Arithmetic](p)
		e.Term, e.Has = logic.Call("f", num(1)), logic.Call("f", num(1))
	}, "arithmetic", "has no definition"},
	{"parameter without an operand", "cst X = 1; cst Y = X + 1;", func(p *d.Program) { first[d.Arithmetic](p).Operands = nil }, "arithmetic", "differ in number"},
	{"two operands for a parameter", "cst X = 1; cst Y = 2; cst Z = X + Y;", func(p *d.Program) {
		e := first[d.Arithmetic](p)
		e.Params[1], e.Term, e.Has = e.Params[0], e.Params[0].Term(), num(2)
	}, "name", "one parameter"},
	{"operand of another type", "cst X = 1; cst Y = X + 1;", func(p *d.Program) { first[d.Use](p).Has = nat(num(2)) }, "name", "is needed"},
	{"operand that is no number", "cst X = 1; cst Y = X + 1;", func(p *d.Program) {
		first[d.Constant](p).Value, first[d.Use](p).Has = &d.Star{}, logic.Truth()
	}, "name", "a number is needed"},

	{"star at any equality", "cst E = * :> (0 = 1);", func(p *d.Program) { first[d.Conversion](p).By, p.Obligations = nil, nil }, "coercion", "cites one obligation"},
	{"number to absurd", "cst E = * :> $;", func(p *d.Program) { first[d.Coercion](p).Value = &d.Numeral{Value: num(0)} }, "coercion", "where $ is needed"},
	{"absurd to an equality", "cst f = proc(in F:$; out E:(0 = 0)) { cst G = F :> $; };", func(p *d.Program) {
		first[d.Coercion](p).Conversion.To = logic.Truth()
	}, "coercion", "found $"},
	{"coercion out of scope", "cst X = 1 :> nat(0 + 1);", func(p *d.Program) { first[d.Conversion](p).To = nat(stray().Term()) }, "coercion", "not in scope"},
	{"goal as its own hypothesis", "cst E = * :> (0 = 1);", func(p *d.Program) {
		p.Obligations[0].Hypotheses = logic.FactsOf(p.Obligations[0].Goal)
	}, "coercion", "not a fact here"},
	{"one obligation for two steps", "cst A = 1 :> nat(0 + 1); cst B = 1 :> nat(0 + 1);", func(p *d.Program) {
		last[d.Conversion](p).By[0], p.Obligations = 1, p.Obligations[:1]
	}, "coercion", "cited twice"},
	{"surplus citation", "cst A = 1 :> nat(1);", func(p *d.Program) { first[d.Conversion](p).By = []int{1} }, "coercion", "more than it needs"},
	{"binder taken as an outer variable", retyped, func(p *d.Program) { first[d.Conversion](p).Fresh[0] = outerBinder(p) }, "coercion", "not fresh"},
	{"binder without a variable", retyped, func(p *d.Program) { first[d.Conversion](p).Fresh = nil }, "coercion", "no new variable"},
	{"two binders taken as one", "cst f = proc(in P:proc({x, y} in nat(x); out nat(y)); out Q:proc({x, y} in nat(x); out nat(x))) { Q := P; };", func(p *d.Program) {
		c := first[d.Conversion](p)
		c.Fresh[1], c.By, p.Obligations = c.Fresh[0], nil, nil
	}, "end of body", "not fresh"},

	{"signature out of scope", identity, func(p *d.Program) { first[d.Procedure](p).Signature.Forall = nil }, "procedure", "not in scope"},
	{"out binder in an in type", identity, func(p *d.Program) {
		s := first[d.Procedure](p).Signature
		s.Forall, s.Exists = nil, s.Forall
	}, "procedure", "not in scope"},
	{"binder that is in scope", "cst f = proc({x} in H:(x = 0); out U:(0 = 0)) { cst g = proc({y}; out E:(0 = 0)) { }; };", func(p *d.Program) {
		last[d.Procedure](p).Signature.Forall[0] = outerBinder(p)
	}, "procedure", "not fresh"},
	{"variable that NewVar did not make", identity, func(p *d.Program) { first[d.Procedure](p).Signature.Exists = []*logic.Var{{}} }, "procedure", "not fresh"},
	{"no result", identity, func(p *d.Program) { first[d.Procedure](p).Signature.Out = nil }, "procedure", "no result"},
	{"parameter without a name", pair, func(p *d.Program) { first[d.Procedure](p).In = nil }, "procedure", "differ in number"},
	{"result without a name", pair, func(p *d.Program) { first[d.Procedure](p).Out = nil }, "procedure", "differ in number"},
	{"parameters of one name", pair, func(p *d.Program) { first[d.Procedure](p).Out[1].Text = "X" }, "procedure", "one name"},
	{"result never assigned", identity, func(p *d.Program) { first[d.Procedure](p).Body.Steps = nil }, "end of body", "found (0 = 0)"},
	{"equality returned as absurd", "cst f = proc(; out E:(0 = 1)) { };", func(p *d.Program) {
		first[d.Procedure](p).Signature.Out[0], first[d.Conversion](p).To = logic.Absurd{}, logic.Absurd{}
	}, "end of body", "where $ is needed"},
	{"wrong witness", pair, func(p *d.Program) { first[d.Procedure](p).Body.Exit.Terms[0] = num(5) }, "end of body", "where nat(5) is needed"},
	{"witness out of scope", pair, func(p *d.Program) { first[d.Procedure](p).Body.Exit.Terms[0] = stray().Term() }, "end of body", "not in scope"},
	{"no witness", pair, func(p *d.Program) { first[d.Procedure](p).Body.Exit.Terms = nil }, "end of body", "terms and the binders"},
	{"result left unconverted", pair, func(p *d.Program) {
		exit := &first[d.Procedure](p).Body.Exit
		exit.Conversions = exit.Conversions[:1]
	}, "end of body", "their conversions"},
	{"hypothesis of another procedure", "cst f = proc(in H:(0 = 1); out E:(0 = 1)) { }; cst E = * :> (0 = 1);", func(p *d.Program) {
		p.Obligations[1].Hypotheses = p.Obligations[0].Hypotheses
	}, "coercion", "not a fact here"},
	{"hypothesis learnt at the same point", "var A := *; var B := *; { }A:(0 = 1), B:(0 = 1);", func(p *d.Program) {
		p.Obligations[1].Hypotheses = logic.FactsOf(p.Obligations[0].Goal)
	}, "end of body", "not a fact here"},

	{"var that hides a visible variable", "var X := 1; var Y := 2;", func(p *d.Program) { last[d.Variable](p).Name.Text = "X" }, "var", "assigned, not hidden"},
	{"assignment to a constant", "var X := 1; X := 2;", func(p *d.Program) { p.Steps[0] = (*d.Constant)(first[d.Variable](p)) }, "assignment", "is a constant"},
	{"assignment to an index", counted, func(p *d.Program) { first[d.Count](p).After.Name = first[d.Loop](p).Index }, "inc", "is a constant"},
	{"inc of no number", "var X := 1; inc(X);", func(p *d.Program) { first[d.Variable](p).Value = &d.Star{} }, "inc", "a number is needed"},
	{"dec that counts up", "var X := 1; inc(X);", func(p *d.Program) { first[d.Count](p).Down = true }, "dec", "where nat(p(1)) is needed"},

	{"label's binder in scope", labelled, func(p *d.Program) {
		a := &first[d.Block](p).Annotation
		a.Binders[0], a.Vars[0].Type = outerBinder(p), nat(outerBinder(p).Term())
	}, "block", "not fresh"},
	{"annotation out of scope", labelled, func(p *d.Program) { first[d.Block](p).Annotation.Binders = nil }, "block", "not in scope"},
	{"variable annotated twice", labelled, func(p *d.Program) {
		a := &first[d.Block](p).Annotation
		a.Vars = append(a.Vars, a.Vars[0])
	}, "block", "listed twice"},
	{"label outside its block", "K: { jump(K); };", func(p *d.Program) { p.Steps = append(p.Steps, first[d.Jump](p)) }, "name", "not the nearest"},
	{"binder within its own block", labelled, func(p *d.Program) {
		first[d.Jump](p).After[0].Type = first[d.Block](p).Annotation.Vars[0].Type
	}, "jump", "not in scope"},
	{"large term of a body that has ended", "cst f = proc({x}; out U:(0 = 0)) { cst A = * :> (x" + strings.Repeat(" + x", 40) + " = 0); }; cst B = * :> (0 = 0);", func(p *d.Program) {
		last[d.Coercion](p).Conversion.To = first[d.Coercion](p).Conversion.To
	}, "coercion", "not in scope"},

	{"condition of no numbers", branched, func(p *d.Program) { first[d.If](p).Right = &d.Star{} }, "if", "a number is needed"},
	{"condition that is absurd", branched, func(p *d.Program) { first[d.If](p).Relation = logic.RelAbsurd }, "if", "no comparison"},
	{"another condition", branched, func(p *d.Program) { first[d.If](p).Relation = logic.RelAtMost }, "coercion", "a < b is not a fact"},
	{"condition in the else branch", branched, func(p *d.Program) { p.Obligations[1].Hypotheses = p.Obligations[0].Hypotheses }, "coercion", "a < b is not a fact"},
	{"condition after the if", branched, func(p *d.Program) { p.Obligations[2].Hypotheses = p.Obligations[1].Hypotheses }, "coercion", "b <= a is not a fact"},
	{"else branch left out", "var X := 0; if X = X { }X:nat(0);", func(p *d.Program) { first[d.If](p).Else = d.Body{} }, "end of body", "their conversions"},

	{"bound that is no number", counted, func(p *d.Program) { first[d.Loop](p).Bound = &d.Star{} }, "for", "a number is needed"},
	{"counter in scope", counted, func(p *d.Program) { first[d.Loop](p).Counter = outerBinder(p) }, "for", "not fresh"},
	{"loop's binder in scope", ghost, func(p *d.Program) { first[d.Loop](p).Annotation.Binders[0] = outerBinder(p) }, "for", "not fresh"},
	{"counter as a binder", ghost, func(p *d.Program) { first[d.Loop](p).Annotation.Binders[0] = first[d.Loop](p).Counter }, "for", "not fresh"},
	{"invariant false at entry", counted, func(p *d.Program) { first[d.Numeral](p).Value = num(1) }, "for", "where nat(0) is needed"},
	{"counter at entry", ghost, func(p *d.Program) { first[d.Loop](p).Entry.Terms[0] = first[d.Loop](p).Counter.Term() }, "for", "not in scope"},
	{"body that stands still", counted, func(p *d.Program) { first[d.Loop](p).Body.Steps = nil }, "end of body", "where nat(s(i)) is needed"},
	{"invariant at another bound", counted, func(p *d.Program) { first[d.Loop](p).Bound = &d.Numeral{Value: num(3)} }, "for", "where nat(3) is needed"},
	{"no types after the loop", counted, func(p *d.Program) { first[d.Loop](p).After = nil }, "for", "differ in number"},
	{"index below the bound after the loop", "for i := 0 until 0 { cst A = * :> $; }; cst B = * :> $;", func(p *d.Program) {
		p.Obligations[1] = p.Obligations[0]
	}, "coercion", "i < 0 is not a fact"},

	{"call of a number", called, func(p *d.Program) { first[d.Call](p).Callee = &d.Numeral{Value: num(0)} }, "call", "not a procedure"},
	{"argument left out", called, func(p *d.Program) {
		c := first[d.Call](p)
		c.Args, c.Instance.Conversions = c.Args[:1], c.Instance.Conversions[:1]
	}, "call", "types wanted of them differ in number"},
	{"wrong argument", called, func(p *d.Program) { last[d.Numeral](p).Value = num(2) }, "call", "where nat(1) is needed"},
	{"result left out", called, func(p *d.Program) { first[d.Call](p).Results = first[d.Call](p).Results[:1] }, "call", "results and the out parameters"},
	{"one variable for two results", called, func(p *d.Program) { first[d.Call](p).Results[1].Name = first[d.Call](p).Results[0].Name }, "call", "listed twice"},
	{"constant for a result", called, func(p *d.Program) { first[d.Call](p).Results[0].Name = first[d.Constant](p).Name }, "call", "is a constant"},
	{"no variable for an out binder", called, func(p *d.Program) { first[d.Call](p).Fresh = nil }, "call", "new variables and the out binders"},
	{"one witness for two calls", called + "f(5, 1; A, B);", func(p *d.Program) {
		last[d.Call](p).Fresh, last[d.Call](p).Results = first[d.Call](p).Fresh, first[d.Call](p).Results
	}, "call", "not fresh"},

	{"jump to a procedure that returns", identity + "var Z := *; f(0; Z);", func(p *d.Program) {
		c := first[d.Call](p)
		p.Steps[2] = &d.Jump{Target: c.Callee, Args: c.Args, Instance: c.Instance}
	}, "jump", "may return"},
	{"jump without its argument", labelled, func(p *d.Program) { first[d.Jump](p).Args, first[d.Jump](p).Instance.Conversions = nil, nil }, "jump", "differ in number"},
	{"jump with a wrong argument", labelled, func(p *d.Program) { first[d.Jump](p).Instance.Terms[0] = num(9) }, "jump", "where nat(9) is needed"},
	{"jump that retypes a constant", labelled, func(p *d.Program) { first[d.Jump](p).After[0].Name = first[d.Block](p).Label }, "jump", "is a constant"},

	{"lemma on trust", "lemma l: 0 = 1;", func(p *d.Program) { p.Obligations = nil }, "lemma", "no obligation #1"},
	{"lemma without a goal", "lemma l: 0 = 1;", func(p *d.Program) { p.Obligations[0] = logic.Sequent{} }, "lemma", "no goal"},
	{"lemma in a body", "lemma l: 0 = 0;", func(p *d.Program) { p.Steps = []d.Step{&d.Block{Body: d.Body{Steps: p.Steps}}} }, "lemma", "top level"},
	{"lemmas of one name", "lemma l: 0 = 0; lemma m: 0 = 0;", func(p *d.Program) { last[d.Lemma](p).Name = "l" }, "lemma", "name is taken"},
	{"lemma as a fact", "lemma l: 0 = 1; cst E = * :> $;", func(p *d.Program) {
		p.Obligations[1].Hypotheses = logic.FactsOf(p.Obligations[0].Goal)
	}, "coercion", "not a fact here"},
}

func TestCorruptedRulesAreRefused(t *testing.T) {
	for _, c := range corruptions {
		t.Run(c.name, func(t *testing.T) {
			p := derive(t, c.program)
			c.corrupt(p)
			if err := refusal(t, p); err.Rule != c.rule || !strings.Contains(err.Message, c.message) {
				t.Errorf("got %q, want rule %s: ...%s...", err, c.rule, c.message)
			}
		})
	}
}
