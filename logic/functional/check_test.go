package functional_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/loopw/loopw/internal/testing/testprogram"
	"github.com/loopw/loopw/logic"
	f "github.com/loopw/loopw/logic/functional"
)

const (
	addition = `cst add = proc({x, y} in X:nat(x), Y:nat(y); out Z:nat(x + y)) {
			Z := X :> nat(x + 0);
			for i := 0 until Y { inc(Z); }Z:nat(x + i);
		};
		var N := 0;
		add(3, 5; N);`
	labelled  = `var X := 0; K: { jump(K, 1); }{u}X:nat(u); { inc(X); }{v}X:nat(v); dec(X);`
	branching = `var X := 0; {}{u}X:nat(u); if X = 0 { X := X :> nat(0); } else { X := X :> nat(s(p(u))); }{v}X:nat(v);`
	twoCalls  = `cst any = proc(; {v} out V:nat(v)) { V := 1; }; var X := 0; any(; X); any(; X);`
	converted = `var X := 0; {}{u}X:nat(u);
		cst id = proc({x} in Y:nat(x); out Z:nat(x)) { Z := Y; } :> proc({y} in nat(y); out nat(0 + y));`
	sums   = `fun f(x) = x; var X := 2; var Y := 3; var H := *; var Z := f(X) - Y;`
	proofs = `cst both = proc({x} in H:(x = 1); out Z:$) { Z := H :> $; }; cst E = * :> (1 = 2); lemma l: x = x + 0;`
)

func nat(n int64) logic.Type { return logic.Nat{Term: logic.Num(logic.NewInt(n))} }

func termOf[T f.Term](bindings []f.Binding, i int) T { return bindings[i].Term.(T) }

func valueOf[V f.Value](bindings []f.Binding, i int) V {
	return termOf[*f.Tuple](bindings, i).Values[0].(V)
}

func bodyOf(p *f.Program) []f.Binding { return valueOf[*f.Function](p.Bindings, 0).Body.Bindings }

func recOf(p *f.Program) *f.Rec { return termOf[*f.Rec](bodyOf(p), 1) }

func sumOf(p *f.Program) *f.Arithmetic { return valueOf[*f.Arithmetic](p.Bindings, 3) }

func assume(p *f.Program, n int, claim logic.Claim) {
	p.Obligations[n-1].Hypotheses = p.Obligations[n-1].Hypotheses.With(claim)
}

func TestCorruptTermsAreRefused(t *testing.T) {
	stranger := logic.NewVar("z", logic.Span{})
	for _, c := range []struct {
		name, source, rule, message string
		corrupt                     func(*f.Program)
	}{
		{"numeral of another type", addition, "tuple", "must be nat(1)", func(p *f.Program) { p.Bindings[1].Variables[0].Type = nat(1) }},
		{"negative numeral", addition, "numeral", "negative", func(p *f.Program) {
			termOf[*f.Tuple](p.Bindings, 1).Values[0] = f.Numeral{Value: logic.NewInt(-1)}
		}},
		{"unit as any equality", proofs, "tuple", "must be (1 = 2)", func(p *f.Program) { termOf[*f.Tuple](p.Bindings, 1).Values[0] = f.Unit{} }},
		{"missing value", addition, "tuple", "missing", func(p *f.Program) { termOf[*f.Tuple](p.Bindings, 1).Values[0] = nil }},
		{"missing term", addition, "let", "missing", func(p *f.Program) { p.Bindings[1].Term = nil }},
		{"variable bound twice", addition, "let", "twice", func(p *f.Program) { p.Bindings = append(p.Bindings, p.Bindings[1]) }},
		{"parameter used outside", addition, "variable", "X is not in scope", func(p *f.Program) {
			p.Results[0] = valueOf[*f.Function](p.Bindings, 0).Parameters[0]
		}},
		{"recursive definition", addition, "variable", "add is not in scope", func(p *f.Program) {
			termOf[*f.Tuple](bodyOf(p), 0).Values[0] = p.Bindings[0].Variables[0]
		}},
		{"parameter of another type", addition, "abstraction", "must be nat(x)", func(p *f.Program) {
			valueOf[*f.Function](p.Bindings, 0).Parameters[0].Type = nat(0)
		}},
		{"missing parameter", addition, "abstraction", "number of parameters", func(p *f.Program) { valueOf[*f.Function](p.Bindings, 0).Parameters = nil }},
		{"generalised over a variable in scope", converted, "abstraction", "u is not fresh", func(p *f.Program) {
			function := valueOf[*f.Coercion](p.Bindings, 2).Value.(*f.Function)
			function.Type.Forall = append(function.Type.Forall, p.Bindings[1].Opens[0])
		}},
		{"unbound variable in a signature", addition, "abstraction", "z is not in scope", func(p *f.Program) {
			valueOf[*f.Function](p.Bindings, 0).Type.Out[0] = logic.Nat{Term: stranger.Term()}
		}},

		{"missing argument", addition, "application", "number of values", func(p *f.Program) {
			arguments := &termOf[*f.Apply](p.Bindings, 2).Arguments
			arguments.Values = arguments.Values[:1]
		}},
		{"missing term for a binder", addition, "application", "number of terms", func(p *f.Program) { termOf[*f.Apply](p.Bindings, 2).Arguments.Terms = nil }},
		{"swapped arguments", addition, "application", "must be nat(3)", func(p *f.Program) { slices.Reverse(termOf[*f.Apply](p.Bindings, 2).Arguments.Values) }},
		{"unbound variable in an instance", addition, "application", "z is not in scope", func(p *f.Program) {
			termOf[*f.Apply](p.Bindings, 2).Arguments.Terms[0] = stranger.Term()
		}},
		{"result of another type", addition, "application", "must be nat(3 + 5)", func(p *f.Program) { p.Bindings[2].Variables[0].Type = nat(9) }},
		{"extra result", addition, "application", "number of results", func(p *f.Program) {
			p.Bindings[2].Variables = append(p.Bindings[2].Variables, &f.Variable{Name: "F", Type: logic.Absurd{}})
		}},
		{"number applied", addition, "application", "function's", func(p *f.Program) { termOf[*f.Apply](p.Bindings, 2).Function = f.Numeral{} }},
		{"one witness for two calls", twoCalls, "let", "v is not fresh", func(p *f.Program) {
			p.Bindings[3].Opens, p.Bindings[3].Variables[0].Type = p.Bindings[2].Opens, p.Bindings[2].Variables[0].Type
		}},
		{"witness not opened", twoCalls, "application", "number of binders", func(p *f.Program) { p.Bindings[3].Opens = nil }},

		{"base of another type", addition, "rec", "must be nat(x + 0)", func(p *f.Program) { recOf(p).Base.Values[0] = f.Numeral{} }},
		{"another bound", addition, "rec", "must be nat(x + 0)", func(p *f.Program) {
			recOf(p).Bound, p.Obligations[1].Hypotheses = f.Numeral{}, nil
		}},
		{"index of another type", addition, "rec", "must be nat(i)", func(p *f.Program) { recOf(p).Index.Type = nat(0) }},
		{"step that does nothing", addition, "tuple", "must be nat(x + s(i))", func(p *f.Program) { recOf(p).Step.Result.Values[0] = recOf(p).State[0] }},
		{"counter that is in scope", `var X := 0; {}{u}X:nat(u); for i := 0 until X {};`, "rec", "u is not fresh", func(p *f.Program) {
			termOf[*f.Rec](p.Bindings, 2).Counter = p.Bindings[1].Opens[0]
		}},
		{"successor of a proof", labelled, "successor", "number's", func(p *f.Program) {
			termOf[*f.Tuple](termOf[*f.Let](p.Bindings, 2).Bindings, 0).Values[0] = f.Successor{Of: f.Unit{}}
		}},
		{"successor for predecessor", labelled, "tuple", "must be nat(p(v))", func(p *f.Program) {
			termOf[*f.Tuple](p.Bindings, 3).Values[0] = f.Successor{Of: p.Bindings[2].Variables[0]}
		}},

		{"swapped operands", sums, "tuple", "must be nat(f(2) - 3)", func(p *f.Program) { slices.Reverse(sumOf(p).Operands) }},
		{"missing operand", sums, "arithmetic", "number of operands", func(p *f.Program) { sumOf(p).Operands = nil }},
		{"proof as an operand", sums, "arithmetic", "number's", func(p *f.Program) { sumOf(p).Operands[0] = f.Unit{} }},
		{"one parameter twice", sums, "arithmetic", "two operands", func(p *f.Program) { sumOf(p).Params[1] = sumOf(p).Params[0] }},
		{"term variable read", sums, "arithmetic", "z stands for no operand", func(p *f.Program) { sumOf(p).Term = stranger.Term() }},
		{"undefined function called", sums, "arithmetic", "f has no definition", func(p *f.Program) { p.Theory = nil }},

		{"continuation of another type", labelled, "callcc", "must be proc", func(p *f.Program) {
			termOf[*f.Callcc](p.Bindings, 1).Continuation.Type = logic.Continuation(nil, nat(1))
		}},
		{"throw to a function that returns", addition, "throw", "may return", func(p *f.Program) {
			call := termOf[*f.Apply](p.Bindings, 2)
			p.Bindings[2].Term = &f.Throw{Target: call.Function, Arguments: call.Arguments}
		}},
		{"throw without its value", labelled, "throw", "number of values", func(p *f.Program) {
			termOf[*f.Throw](termOf[*f.Callcc](p.Bindings, 1).Body.Bindings, 0).Arguments.Values = nil
		}},
		{"another witness", labelled, "tuple", "must be nat(0)", func(p *f.Program) { termOf[*f.Let](p.Bindings, 2).Result.Terms[0] = logic.Zero() }},
		{"witness that escapes", `var X := 0; { {}{u}X:nat(u); }{v}X:nat(v);`, "let", "u is not in scope", func(p *f.Program) {
			p.Bindings[1].Variables[0].Type = termOf[*f.Let](p.Bindings, 1).Bindings[0].Variables[0].Type
		}},
		{"swapped branches", branching, "coercion", "not known", func(p *f.Program) {
			choice := termOf[*f.If](p.Bindings, 2)
			choice.Then, choice.Else = choice.Else, choice.Then
		}},
		{"absurd condition", branching, "if", "no comparison", func(p *f.Program) { termOf[*f.If](p.Bindings, 2).Relation = logic.RelAbsurd }},

		{"another goal", addition, "coercion", "#1 shows 0 = 0", func(p *f.Program) { p.Obligations[0].Goal = logic.Truth() }},
		{"swapped obligations", addition, "coercion", "#1 shows", func(p *f.Program) { slices.Reverse(p.Obligations) }},
		{"missing obligation", addition, "coercion", "no obligation #2", func(p *f.Program) { p.Obligations = p.Obligations[:1] }},
		{"obligation 0", addition, "coercion", "no obligation #0", func(p *f.Program) { valueOf[*f.Coercion](bodyOf(p), 0).By[0] = 0 }},
		{"nothing cited", addition, "coercion", "obligations cited", func(p *f.Program) { valueOf[*f.Coercion](bodyOf(p), 0).By = nil }},
		{"false hypothesis", addition, "coercion", "assumes $", func(p *f.Program) { assume(p, 1, logic.Falsehood()) }},
		{"goal as hypothesis", proofs, "coercion", "assumes 1 = 2", func(p *f.Program) { assume(p, 2, p.Obligations[1].Goal) }},
		{"hypotheses of a body that has ended", proofs, "coercion", "assumes x = 1", func(p *f.Program) {
			p.Obligations[1].Hypotheses = p.Obligations[0].Hypotheses
		}},
		{"hypotheses of the other branch", branching, "coercion", "assumes u = 0", func(p *f.Program) {
			p.Obligations[1].Hypotheses = p.Obligations[0].Hypotheses
		}},
		{"another shape", proofs, "coercion", "shape", func(p *f.Program) { valueOf[*f.Coercion](p.Bindings, 1).To = nat(1) }},
		{"binder read as a variable in scope", converted, "coercion", "u is not fresh", func(p *f.Program) {
			valueOf[*f.Coercion](p.Bindings, 2).Fresh = p.Bindings[1].Opens
		}},
		{"binder without a variable", converted, "coercion", "no fresh", func(p *f.Program) { valueOf[*f.Coercion](p.Bindings, 2).Fresh = nil }},
		{"obligation that is also a lemma", proofs, "lemma", "cited twice", func(p *f.Program) { p.Lemmas[0].By = 1 }},
		{"obligation left over", proofs, "program", "nothing cites obligation #3", func(p *f.Program) { p.Lemmas = nil }},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := testprogram.Translate(t, testprogram.Derive(t, c.source))
			c.corrupt(p)
			var refusal *f.Error
			if err := f.Check(p); !errors.As(err, &refusal) {
				t.Fatalf("Check returned %v", err)
			}
			if refusal.Rule != c.rule || !strings.Contains(refusal.Message, c.message) {
				t.Errorf("got %q, want rule %s and %q", refusal, c.rule, c.message)
			}
			if refusal.Span.Start == 0 && c.rule != "program" && c.name != "parameter used outside" {
				t.Errorf("%q has no span", refusal)
			}
		})
	}
}
