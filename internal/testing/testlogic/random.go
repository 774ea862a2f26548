package testlogic

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/loopw/loopw/logic"
)

// Random writes definitions, terms and sequents. One seed gives the same on every run.
type Random struct {
	*rand.Rand
	// Surface adds /, %, ^, conditional terms, compound claims and guarded recursion.
	Surface   bool
	functions []logic.Func
}

// NewRandom returns a writer that knows no function yet.
func NewRandom(seed uint64) *Random { return &Random{Rand: rand.New(rand.NewPCG(seed, 4))} }

type recursion struct {
	arity int
	text  string
}

// guardedRecursions end by a measure.
var guardedRecursions = []recursion{
	{1, "fun F(a) = if a = 0 then <> else <a F(a/2)>;"},
	{2, "fun F(a, b) = if b != 0 && a != 1 then F(<a b>, a % b) else <a>;"},
	{2, "fun F(a, b) = if a = 0 || F(a - 1, b) = b then <b> else <a b>;"},
}

// recursions are the shapes of definitions. F is the function and G its partner
// in a mutual recursion; <a b> is a term made of a and b.
var recursions = []recursion{
	{1, "fun F(a) = <a>;"},
	{2, "fun F(0, b) = <b> | F(a, b) = <a b>;"},
	{1, "fun F(0) = <> | F(s(a)) = <a F(a) F(a)>;"},
	{1, "fun F(0) = <> | F(s(a)) = F(a) + <a>;"},
	{1, "fun F(a + 2) = <F(a) F(s(a))> | F(a) = <a>;"},
	{1, "fun F(a + 3) = F(a) + <> | F(1) = <> | F(_) = <>;"},
	{1, "fun F(0) = <> | F(s(a)) = <G(a)>; fun G(0) = <> | G(s(a)) = <F(a) G(a)>;"},
	{2, "fun F(a, 0) = <a> | F(a, s(b)) = <a b F(a,b) F(a,b)>;"},
	{2, "fun F(0, b) = b | F(s(a), b) = F(a, <a b b>);"},
	{2, "fun F(s(a), s(b)) = F(a, b) + <> | F(0, b) = <b> | F(a, _) = <a>;"},
	{2, "fun F(0, b) = <b> | F(s(a), b) = <F(b,a) b>;"},
	{2, "fun F(0, _) = <> | F(s(a), b) = <F(a-b,b)> + 1;"},
	{3, "fun F(0, b, c) = <b c> | F(s(a), b, c) = F(a, <b c>, <b c>);"},
}

// Definitions writes n more functions, which terms may call from then on.
func (r *Random) Definitions(n int) string {
	var text strings.Builder
	for range n {
		shape, name := recursions[r.IntN(len(recursions))], fmt.Sprint("f", len(r.functions))
		if r.Surface && r.IntN(2) == 0 {
			shape = guardedRecursions[r.IntN(len(guardedRecursions))]
		}
		rest := strings.NewReplacer("F", name, "G", name+"'").Replace(shape.text)
		for strings.Contains(rest, "<") {
			before, hole, _ := strings.Cut(rest, "<")
			hole, rest, _ = strings.Cut(hole, ">")
			text.WriteString(before + r.Term(1+r.IntN(2), strings.Fields(hole)...))
		}
		text.WriteString(rest + "\n")
		r.functions = append(r.functions, logic.Func{Name: name, Arity: shape.arity})
	}
	return text.String()
}

// Term writes a term over the leaves, of at most this depth.
func (r *Random) Term(depth int, leaves ...string) string {
	if depth == 0 || r.IntN(8) == 0 {
		if len(leaves) == 0 || r.IntN(4) == 0 {
			return fmt.Sprint(r.IntN(2 + r.IntN(5)))
		}
		return leaves[r.IntN(len(leaves))]
	}
	part := func() string { return r.Term(depth-1, leaves...) }
	if r.Surface && r.IntN(3) == 0 {
		switch choice := r.IntN(6); choice {
		case 0:
			return "(if " + r.condition(1, part) + " then " + part() + " else " + part() + ")"
		case 1: // a small exponent keeps the value within reach
			return "(" + part() + " ^ " + r.exponent(leaves) + ")"
		default:
			return "(" + part() + " " + "/%"[choice%2:choice%2+1] + " " + part() + ")"
		}
	}
	choice := r.IntN(8 + 3*len(r.functions))
	switch {
	case choice < 2:
		return "sp"[choice:choice+1] + "(" + part() + ")"
	case choice < 8:
		return "(" + part() + " " + "++--**"[choice-2:choice-1] + " " + part() + ")"
	}
	f := r.functions[(choice-8)/3]
	args := make([]string, f.Arity)
	for i := range args {
		args[i] = part()
	}
	return f.Name + "(" + strings.Join(args, ", ") + ")"
}

// exponent writes a variable of a sequent, or else a small remainder.
func (r *Random) exponent(leaves []string) string {
	leaf := r.Term(0, leaves...)
	if leaf == "x" || leaf == "y" {
		return leaf
	}
	return "(" + leaf + " % 4)"
}

// condition writes comparisons of terms, under connectives of at most this depth.
func (r *Random) condition(depth int, term func() string) string {
	if depth == 0 || r.IntN(2) == 0 {
		return term() + []string{" = ", " != ", " <= ", " < ", " >= ", " > "}[r.IntN(6)] + term()
	}
	return []string{"(", "(", "!("}[r.IntN(3)] + r.condition(depth-1, term) + []string{" && ", " || ", " ==> "}[r.IntN(3)] + r.condition(depth-1, term) + ")"
}

// Sequent writes a sequent as a lemma states one. It may be true or false.
func (r *Random) Sequent() string {
	leaves := []string{"x", "y", "z", "w"}[:1+r.IntN(4)]
	if r.IntN(2) == 0 { // a repeated part makes a true sequent likelier
		leaves = append(leaves, r.Term(2, leaves...))
	}
	if r.IntN(12) == 0 {
		leaves = append(leaves, "undefined("+r.Term(1, leaves...)+")", "undefined("+r.Term(1, leaves...)+")")
	}
	claim := func(depth int) string {
		if r.Surface {
			return r.condition(2, func() string { return r.Term(r.IntN(depth+1), leaves...) })
		}
		return r.Term(1+r.IntN(depth), leaves...) + []string{" = ", " <= ", " <= ", " < "}[r.IntN(4)] + r.Term(1+r.IntN(depth), leaves...)
	}
	hypotheses := make([]string, r.IntN(4)+12*(r.IntN(20)/19))
	for i := range hypotheses {
		hypotheses[i] = claim(2)
	}
	switch {
	case len(hypotheses) == 0:
		return claim(3)
	case r.IntN(8) == 0:
		return strings.Join(hypotheses, ", ") + " |- $"
	}
	return strings.Join(hypotheses, ", ") + " |- " + claim(3)
}

// Values gives each variable a value below the bound.
func (r *Random) Values(vars []*logic.Var, bound int) logic.Valuation {
	at := logic.Valuation{}
	for _, v := range vars {
		at[v] = logic.NewInt(int64(r.IntN(bound)))
	}
	return at
}
