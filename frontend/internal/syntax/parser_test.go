package syntax

import (
	"fmt"
	"strings"
	"testing"

	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
)

// spell prints a term or a claim with each operator first.
func spell(node interface{ Where() logic.Span }) string {
	relations := map[logic.Relation]string{logic.RelEqual: "=", logic.RelUnequal: "!=", logic.RelBelow: "<", logic.RelAtMost: "<=",
		logic.RelAbove: ">", logic.RelAtLeast: ">="}
	switch n := node.(type) {
	case *Ident:
		return n.Text
	case *Numeral:
		return n.Digits
	case *Paren:
		return spell(n.Inner)
	case *Binary:
		operators := map[logic.Op]string{logic.OpAdd: "+", logic.OpSub: "-", logic.OpMul: "*", logic.OpDiv: "/", logic.OpMod: "%", logic.OpPow: "^"}
		return fmt.Sprintf("(%s %s %s)", operators[n.Op], spell(n.Left), spell(n.Right))
	case *Apply:
		parts := []string{n.Func.Text}
		for _, arg := range n.Args {
			parts = append(parts, spell(arg))
		}
		return "(" + strings.Join(parts, " ") + ")"
	case *Conditional:
		return fmt.Sprintf("(? %s %s %s)", spell(n.Condition), spell(n.Then), spell(n.Else))
	case *Claim:
		return fmt.Sprintf("(%s %s %s)", relations[n.Relation], spell(n.Left), spell(n.Right))
	case *Chain:
		text := spell(n.Terms[0])
		for i, relation := range n.Relations {
			text += " " + relations[relation] + " " + spell(n.Terms[i+1])
		}
		return "[" + text + "]"
	case *Connective:
		return fmt.Sprintf("(%s %s %s)", [...]string{And: "&&", Or: "||", Implies: "==>"}[n.Kind], spell(n.Left), spell(n.Right))
	case *Negation:
		return "(! " + spell(n.Inner) + ")"
	case *Group:
		return spell(n.Inner)
	case *Boolean:
		return fmt.Sprintf("#%t", n.Value)
	}
	return fmt.Sprintf("%T", node)
}

func TestTerms(t *testing.T) {
	for text, want := range map[string]string{
		"a + b * c":               "(+ a (* b c))",
		"a * b + c":               "(+ (* a b) c)",
		"a - b - c":               "(- (- a b) c)",
		"a - b + c":               "(+ (- a b) c)",
		"a * b * c":               "(* (* a b) c)",
		"a - (b - c)":             "(- a (- b c))",
		"s(p) * f(a, 007)":        "(* (s p) (f a 007))",
		"a / b % c * d":           "(* (% (/ a b) c) d)",
		"a * b ^ c ^ d":           "(* a (^ b (^ c d)))",
		"(a + b) ^ 2 - 1_000_000": "(- (^ (+ a b) 2) 1000000)",
		"a/**/*/* /* */b":         "(* a b)",
		"_a'1 + e\u0301 + é":      "(+ (+ _a'1 é) é)",
		"x’ − oﬃce ∗\u00a0数":      "(- x' (* office 数))",
	} {
		file := new(source.Set).AddText("test.loop", "lemma l: "+text+" = 0;")
		tree, errors := Parse(file)
		if errors != nil {
			t.Errorf("%s: %s", text, errors[0].Message)
			continue
		}
		term := tree.Commands[0].(*Lemma).Goal.(*Claim).Left
		if got := spell(term); got != want || file.Slice(term.Where()) != text {
			t.Errorf("%s: got %s over %q, want %s", text, got, file.Slice(term.Where()), want)
		}
	}
}

func TestClaims(t *testing.T) {
	for text, want := range map[string]string{
		"a = 0 || b != 0 && c > 0":           "(|| (= a 0) (&& (!= b 0) (> c 0)))",
		"a = 0 ==> b = 0 || true ==> false":  "(==> (= a 0) (==> (|| (= b 0) #true) #false))",
		"a < b <= c = d":                     "[a < b <= c = d]",
		"((a) + b) * c >= d":                 "(>= (* (+ a b) c) d)",
		"((a < b) && !((true)))":             "(&& (< a b) (! #true))",
		"a ≥ b ∧ a ≠ c ⇒ false ∨ true":       "(==> (&& (>= a b) (!= a c)) (|| #false #true))",
		"(true) < false + true(1)":           "(< true (+ false (true 1)))",
		"x = 1 + if a < b then c else d * 2": "(= x (+ 1 (? (< a b) c (* d 2))))",
		"if true then a else b = c":          "(= (? #true a b) c)",
		"if(a) < b":                          "(< (if a) b)",
		"if(a) < b then c else d = e":        "(= (? (< a b) c d) e)",
		"if (a < b) || (c) = d then e else if (f) = g then h else i = j": "(= (? (|| (< a b) (= c d)) e (? (= f g) h i)) j)",
		"if(a) = f(if (b) < c then if(d) else e, if(g))":                 "(= (if a) (f (? (< b c) (if d) e) (if g)))",
		"if if(a, b) < c then then else else = if":                       "(= (? (< (if a b) c) then else) if)",
		"if then < if then 1 else 2 = 3":                                 "(= (? (< then if) 1 2) 3)",
		"if(1, then, else) = then":                                       "(= (if 1 then else) then)",
	} {
		file := new(source.Set).AddText("test.loop", "lemma l: "+text+" by by;")
		tree, errors := Parse(file)
		if errors != nil {
			t.Errorf("%s: %s", text, errors[0].Message)
			continue
		}
		goal := tree.Commands[0].(*Lemma).Goal
		if got := spell(goal); got != want || file.Slice(goal.Where()) != text {
			t.Errorf("%s: got %s over %q, want %s", text, got, file.Slice(goal.Where()), want)
		}
	}
}

func TestNewKeywordsAreStillNames(t *testing.T) {
	for want, texts := range map[string][]string{
		"*syntax.Call": {"while(x; Y)", "assert(1; _)", "if(*; X)", "if{1}(; X)", "return(; X)", "import :> F(X; Y)", "break[A](;)",
			"assert(proc({x} in X:A; out Y:A) { }; Z)"},
		"*syntax.Binding": {"while := true", "return := if", "import := *", "cst f = proc(; out requires:nat(0)) { }"},
		"*syntax.Block":   {"break: { }", "{ }invariant:nat(0)"},
		"*syntax.Loop":    {"for i := 0until invariant { }", "for i := A + 1 until if invariant invariant < 1 { }"},
		"*syntax.While":   {"while(x) < Y { }", "while true { }", "while while < decreases decreases decreases { }"},
		"*syntax.If":      {"if(a) < b { }", "if A < f{ }", "if if = if { }else:nat(0)", "if * :> A < proc(; out X:A) { } { }", "if X :> F = Y :> G { }"},
		"*syntax.Assert":  {"assert (a) < b", "assert(a < b)", "assert !(by = by) by by"},
		"*syntax.Exit":    {"break", "continue", "return"},
		"*syntax.Import":  {`import "a // b.loop"`},
	} {
		for _, text := range texts {
			if tree, errors := Parse(new(source.Set).AddText("test.loop", text+";")); errors != nil {
				t.Errorf("%s: %s", text, errors[0].Message)
			} else if got := fmt.Sprintf("%T", tree.Commands[0]); got != want {
				t.Errorf("%s: got %s, want %s", text, got, want)
			}
		}
	}
}

func TestLongChainsEndInAResultOrALimit(t *testing.T) {
	const long = 100_000
	for _, c := range []struct {
		start, link, end string
		want             source.Code
	}{
		{"lemma l: ", "a = b && ", "true;", ""},
		{"lemma l: ", "a < ", "b;", ""},
		{"lemma l: ", "if(a) + ", "b = 0;", ""},
		{"lemma l: ", "true ==> ", "true;", source.Limit},
		{"lemma l: ", "a ^ ", "b = 0;", source.Limit},
		{"lemma l: ", "!(", "", source.Limit},
		{"lemma l: ", "if(", "", source.Limit},
		{"fun f(a) = ", "if (a) = 0 then 1 else ", "2;", source.Limit},
		{"", "if A = 0 { } else ", "{ };", source.Limit},
	} {
		var got source.Code
		if _, errors := Parse(new(source.Set).AddText("test.loop", c.start+strings.Repeat(c.link, long)+c.end)); errors != nil {
			got = errors[0].Code
		}
		if got != c.want {
			t.Errorf("a chain of %q: got %q, want %q", c.link, got, c.want)
		}
	}
}

func TestCommentsAreKept(t *testing.T) {
	file := new(source.Set).AddText("test.loop", "// one\rX /* two */ := /**/ 1; // three")
	tree, _ := Parse(file)
	var got []string
	for _, span := range tree.Comments {
		got = append(got, file.Slice(span))
	}
	if want := "// one|/* two */|/**/|// three"; strings.Join(got, "|") != want || len(tree.Commands) != 1 {
		t.Errorf("got %q and %d commands", got, len(tree.Commands))
	}
}
