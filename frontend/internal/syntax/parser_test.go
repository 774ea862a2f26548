package syntax

import (
	"fmt"
	"strings"
	"testing"

	"github.com/loopw/loopw/internal/input/source"
	"github.com/loopw/loopw/logic"
)

func spell(t Term) string {
	switch t := t.(type) {
	case *Ident:
		return t.Text
	case *Numeral:
		return t.Digits
	case *Paren:
		return spell(t.Inner)
	case *Binary:
		return fmt.Sprintf("(%s %s %s)", map[logic.Op]string{logic.OpAdd: "+", logic.OpSub: "-", logic.OpMul: "*"}[t.Op], spell(t.Left), spell(t.Right))
	case *Apply:
		parts := []string{t.Func.Text}
		for _, arg := range t.Args {
			parts = append(parts, spell(arg))
		}
		return "(" + strings.Join(parts, " ") + ")"
	}
	return "?"
}

func TestTerms(t *testing.T) {
	for text, want := range map[string]string{
		"a + b * c":          "(+ a (* b c))",
		"a * b + c":          "(+ (* a b) c)",
		"a - b - c":          "(- (- a b) c)",
		"a - b + c":          "(+ (- a b) c)",
		"a * b * c":          "(* (* a b) c)",
		"a - (b - c)":        "(- a (- b c))",
		"s(p) * f(a, 007)":   "(* (s p) (f a 007))",
		"a/**/*/* /* */b":    "(* a b)",
		"_a'1 + e\u0301 + é": "(+ (+ _a'1 é) é)",
		"x’ − oﬃce ∗\u00a0数": "(- x' (* office 数))",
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
