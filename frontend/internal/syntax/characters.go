package syntax

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// typeset returns the token that r stands for in a typeset page, so that a
// program pasted out of a PDF reads as it was typed.
func typeset(r rune) kind {
	switch r {
	case '˜', '∼', '¬', '⁓', '\u0303':
		return tilde
	case '−', '–', '‐', '‑':
		return minus
	case '∗', '×', '·', '⋅', '⋆':
		return star
	case '≤', '⩽':
		return atMost
	case '⊢':
		return turnstile
	case '⊥':
		return dollar
	case '≔':
		return becomes
	}
	return illegal
}

func isPrime(r rune) bool { return r == '’' || r == '′' }

func isLigature(r rune) bool { return 'ﬀ' <= r && r <= 'ﬆ' }

func isASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// canonicalName gives one text to the ways in which one name may be saved.
func canonicalName(text string) string {
	if isASCII(text) {
		return text
	}
	var b strings.Builder
	for _, r := range text {
		switch {
		case isPrime(r):
			b.WriteByte('\'')
		case isLigature(r):
			b.WriteString(norm.NFKC.String(string(r)))
		default:
			b.WriteRune(r)
		}
	}
	return norm.NFC.String(b.String())
}

// explainIllegal says what is wrong with text that is no token, and what to type.
func explainIllegal(text string) (message, hint string) {
	if strings.HasPrefix(text, "/*") {
		return "this comment is never closed", `end it with "*/"`
	}
	r, _ := utf8.DecodeRuneInString(text)
	if !unicode.IsGraphic(r) {
		return fmt.Sprintf("the invisible character %U is not part of the language", r), "delete it"
	}
	message = fmt.Sprintf("%q is not part of the language", text)
	if r == '"' {
		message = `'"' is not part of the language`
	}
	return message, replacementFor(text)
}

func replacementFor(text string) string {
	switch text {
	case ">":
		return `swap the sides and type "<"`
	case ">=", "≥", "⩾":
		return `swap the sides and type "<="`
	case "==", "≡":
		return `type "="`
	case "!=", "≠":
		return `as a type, write "~(t = u)"; in an if, test "=" and use the else branch`
	case "!":
		return `negation is "~"`
	case "—":
		return `type "-"`
	case "←":
		return `type ":="`
	case "#":
		return `a comment starts with "//"`
	case "/", "%", "^", "÷":
		return `terms have "+", "-" and "*"; define anything else with "fun"`
	case "'", "‘", "’", "′", "´", "`":
		return `a prime is typed "'", and only after the start of a name`
	case `"`, "“", "”", "„":
		return `there are no strings: delete it, or type "'" for a prime in a name`
	}
	if plain := norm.NFKC.String(text); plain != text && isASCII(plain) {
		return fmt.Sprintf("type %q", plain)
	}
	return ""
}
