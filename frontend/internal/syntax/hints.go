package syntax

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
)

// What to type instead, for those who bring the habits of another language.

const (
	arrayHint         = "there are no arrays; square brackets give a generic constant its types and functions"
	claimAsNumberHint = `a claim is no number: write "if c then 1 else 0"`
	clauseHint        = `a clause stands before the "{" of its procedure or loop, with no ";"`
	commentHint       = `a comment is "/* ... */", or starts with "//"`
	loopHint          = `a loop reads "for i := 0 until N { ... }", and stops before N`
	negationHint      = `negation is "!(c)"`
	quantifierHint    = `claims have no quantifiers: a lemma holds for all values of its variables, and a type binds them as "proc({x} in ...; {y} out ...)"`
	returnHint        = `assign the out parameters, then write "return;"`
)

// prefixHint is for a word that other languages put before a claim.
func prefixHint(word string) string {
	switch word {
	case "not":
		return negationHint
	case "forall", "exists":
		return quantifierHint
	}
	return ""
}

// infixHint is for a word that other languages put after a term or a claim.
func infixHint(word string) string {
	switch word {
	case "and":
		return `type "&&"`
	case "or":
		return `type "||"`
	case "implies":
		return `type "==>"`
	case "mod":
		return `type "%"`
	case "div":
		return `type "/"`
	}
	return ""
}

// foreignHint explains an unexpected token that is part of another language's notation.
func (p *parser) foreignHint() string {
	t, before := p.token, p.previous
	switch {
	case p.atForeignComment(t), p.atForeignComment(before) && t.kind == star:
		return commentHint
	case before.kind == star && t.kind == star:
		return `a power is "^"`
	case before.kind == star && t.kind == equals:
		return `write "X := X * ..."`
	case t.kind == leftBracket && before.kind == name:
		return arrayHint
	case t.kind == mapsTo:
		return `implication is "==>", and "at least" is ">="`
	case t.kind == name && infixHint(t.text) != "":
		return infixHint(t.text)
	case before.kind == name && (t.kind == name || t.kind == numeral):
		return prefixHint(before.text)
	}
	return ""
}

// atForeignComment reports whether t opens (* ... *), and not arguments that start with *.
func (p *parser) atForeignComment(t token) bool {
	if t.kind != leftParen {
		return false
	}
	rest, starred := strings.CutPrefix(p.text[t.span.End-p.base:], "*")
	return starred && !strings.ContainsAny(firstOf(strings.TrimLeft(rest, " ")), ",;:)")
}

func firstOf(text string) string { return text[:min(1, len(text))] }

// skipForeignComment reports and passes a (* ... *) that stands where a command would.
func (p *parser) skipForeignComment() bool {
	if !p.atForeignComment(p.token) {
		return false
	}
	length := strings.Index(p.text[p.offset+1:], "*)")
	if length < 0 {
		return false
	}
	span := logic.Span{Start: p.token.span.Start, End: p.token.span.End + 1}
	p.offset += 1 + length + len("*)")
	p.scan(&p.token)
	p.report(source.Syntax, span, `"(*" does not start a comment`, commentHint)
	return true
}

func isClauseWord(word string) bool {
	return word == "requires" || word == "ensures" || word == "invariant" || word == "decreases"
}

// hintAfterName is for a command that starts with word, and then makes no sense.
func hintAfterName(word string, next kind) string {
	switch {
	case next == equals:
		return `assignment is ":="`
	case next == plus || next == minus || next == star || next == slash || next == percent:
		return fmt.Sprintf(`write "%s := %[1]s %s ..."`, source.Shorten(word), spellings[next])
	case word == "return":
		return returnHint
	case word == "break" || word == "continue":
		return "it belongs to the nearest loop; to leave another, jump to a label around that one"
	case word == "import":
		return `the file stands in quotes: import "name.loop"`
	case word == "else":
		return `delete the ";" before else`
	case isClauseWord(word):
		return clauseHint
	case word == "const" || word == "let" || word == "val":
		return `declare with "cst X = ..." or "var X := ..."`
	case word == "method" || word == "procedure":
		return `a procedure reads "cst name = proc(in X:nat; out Y:nat) { ... };"`
	case word == "function" || word == "predicate":
		return `a function reads "fun name(x) = ...;", and gives 1 or 0 where it tests something`
	case next == name:
		return source.DidYouMean(word, strings.FieldsSeq("cst var for fun lemma while assert"))
	}
	return ""
}

// hintForComparison is for a term that stands where a claim should.
func (p *parser) hintForComparison() string {
	switch p.token.kind {
	case becomes:
		return `equality is "="`
	case leftBrace, and, or, implies:
		return `a number is no claim: compare it, as in "X != 0"`
	default:
		return ""
	}
}

// hintInArguments is for the arguments of a function that do not end where they should.
func (p *parser) hintInArguments(function Ident) string {
	switch p.token.kind {
	case rightParen:
		return ""
	case semicolon:
		return "a call is a command of its own, with its results after the semicolon: f(X; Result)"
	default:
		return prefixHint(function.Text)
	}
}

// refuseSuffix fails at a name that touches the numeral before it.
func (p *parser) refuseSuffix() {
	whole := logic.Span{Start: p.previous.span.Start, End: p.token.span.End}
	text := source.Shorten(p.previous.text + p.token.text)
	suffix := strings.ToLower(p.token.text)
	if suffix[0] == '_' {
		p.fail(whole, fmt.Sprintf("%s is not a numeral", text), `a "_" stands between two digits: 1_000_000`)
	}
	for _, radix := range []struct{ prefix, digits, name string }{
		{"x", "0123456789abcdef_", "hexadecimal"}, {"o", "01234567_", "octal"}, {"b", "01_", "binary"},
	} {
		if rest, ok := strings.CutPrefix(suffix, radix.prefix); ok && p.previous.text == "0" && rest != "" && strings.Trim(rest, radix.digits) == "" {
			p.fail(whole, fmt.Sprintf("%s is %s, and numerals are decimal", text, radix.name), inDecimal(text))
		}
	}
	if exponent, ok := strings.CutPrefix(suffix, "e"); ok && exponent != "" && strings.Trim(exponent, "0123456789") == "" {
		p.fail(whole, fmt.Sprintf("%s has an exponent, and numerals have none", text),
			fmt.Sprintf(`write "%s * 10 ^ %s"`, source.Shorten(p.previous.text), source.Shorten(exponent)))
	}
	if !followsTerm(p.token.text) {
		p.unexpected("an operator", `a product needs its "*"`)
	}
}

func inDecimal(numeral string) string {
	if value, ok := new(big.Int).SetString(numeral, 0); ok {
		return "write " + value.String()
	}
	return ""
}

// refuseIndex fails at a bracket that evidently indexes an array.
func (p *parser) refuseIndex() {
	var first, second, third token
	ahead := p.lookahead()
	ahead.scan(&first)
	ahead.scan(&second)
	ahead.scan(&third)
	if first.kind == numeral || first.kind == name && (second.kind.isOperator() ||
		second.kind == rightBracket && (third.kind == becomes || third.kind.isOperator())) {
		p.fail(p.token.span, "a name cannot be indexed", arrayHint)
	}
}
