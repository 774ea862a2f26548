package programgen

import (
	"fmt"
	"strings"
)

const definitions = `fun tri(0) = 0 | tri(s(n)) = tri(n) + s(n);
fun even(0) = 1 | even(s(n)) = odd(n);
fun odd(0) = 0 | odd(s(n)) = even(n);
fun div(0, 0) = 5 | div(_, 0) = 3 | div(val, n + 1) = if val <= n then val else div(val, n) + 1;
`

// compose returns an expression of the operands, with its term if they have theirs.
func compose(format string, operands ...name) name {
	texts := make([]any, len(operands))
	for i, operand := range operands {
		if texts[i] = operand.text; strings.Contains(operand.term, " ") {
			operands[i].term = "(" + operand.term + ")"
		}
	}
	return name{text: fmt.Sprintf(format, texts...), term: apply(format, operands...)}
}

// arithmetic returns an expression whose value is small, since loops run up to such values.
func (g *generator) arithmetic(s *scope) name { return compose("(%s %% 7)", g.term(s, 2)) }

func (g *generator) term(s *scope, depth int) name {
	if depth == 0 || g.oneIn(5) {
		return g.operand(s, name.isNumber)
	}
	format := pick(g, []string{
		"(%s + %s)", "(%s - %s)", "(%s * %s)", "(%s / %s)", "(%s %% %s)", "(%s ^ (%s %% 4))", "((%s + 2) ^ 70 / s(%s))",
		"s(%s)", "p(%s)", "tri(%s %% 9)", "even(%s %% 9)", "div(%s, %s %% 5)", "(if %s then %s else %s)",
	})
	operands := make([]name, strings.Count(format, "%s"))
	for i := range operands {
		operands[i] = g.term(s, depth-1)
	}
	if len(operands) == 3 {
		operands[0] = g.condition(s, depth-1)
	}
	return compose(format, operands...)
}

// condition returns a claim that needs no parentheses as a part of another.
func (g *generator) condition(s *scope, depth int) name {
	side := func() name { return g.term(s, g.random.IntN(min(depth, 1)+1)) }
	switch {
	case g.oneIn(30):
		return compose(pick(g, []string{"true", "false"}))
	case g.oneIn(8):
		return compose(pick(g, []string{"%s < %s <= %s", "%s >= %s > %s", "%s <= %s = %s"}), side(), side(), side())
	case depth == 0 || g.oneIn(2):
		return compose("%s "+pick(g, []string{"=", "!=", "<", "<=", ">", ">="})+" %s", side(), side())
	case g.oneIn(4):
		return compose("!(%s)", g.condition(s, depth-1))
	}
	return compose("(%s "+pick(g, []string{"&&", "||", "==>"})+" %s)", g.condition(s, depth-1), g.condition(s, depth-1))
}
