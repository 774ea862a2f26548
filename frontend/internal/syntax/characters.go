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
	case '≥', '⩾':
		return atLeast
	case '≠':
		return unequal
	case '∧':
		return and
	case '∨':
		return or
	case '⇒', '⟹':
		return implies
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

// isInvisible reports whether r leaves no mark, as some letters and accents do not.
func isInvisible(r rune) bool {
	const khitanFiller, egyptianBlank, egyptianHalfBlank = 0x16FE4, 0x13441, 0x13442
	return !unicode.IsGraphic(r) || unicode.In(r, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point) ||
		r == khitanFiller || r == egyptianBlank || r == egyptianHalfBlank
}

// explainInvisible names the first invisible character of a token, or returns "".
func explainInvisible(text string) string {
	at := strings.IndexFunc(text, isInvisible)
	if at < 0 || strings.HasPrefix(text, "/*") {
		return ""
	}
	r, size := utf8.DecodeRuneInString(text[at:])
	if size < len(text) {
		return fmt.Sprintf("this name holds the invisible character %U", r)
	}
	return fmt.Sprintf("the invisible character %U is not part of the language", r)
}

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
	if message = explainInvisible(text); message != "" {
		return message, "delete it"
	}
	message = fmt.Sprintf("%q is not part of the language", text)
	if text == `"` {
		return "this string does not end on its line", `a string names the file of an import: import "name.loop"`
	}
	return message, replacementFor(text)
}

func replacementFor(text string) string {
	switch text {
	case "==", "≡":
		return `type "="`
	case "<>":
		return `type "!="`
	case "->", "→":
		return `implication is "==>", and the type of a procedure is proc(in ...; out ...)`
	case "<=>", "<==>", "⇔", "↔":
		return `write both implications: "(a ==> b) && (b ==> a)"`
	case "+=", "-=":
		return fmt.Sprintf(`write "X := X %c ..."`, text[0])
	case "&":
		return `type "&&"`
	case "∀", "∃":
		return quantifierHint
	case "—":
		return `type "-"`
	case "←":
		return `type ":="`
	case "#":
		return `a comment starts with "//"`
	case "÷":
		return `type "/"`
	case "'", "‘", "’", "′", "´", "`":
		return `a prime is typed "'", and only after the start of a name`
	case "“", "”", "„":
		return `the file of an import stands in straight quotes, and a prime in a name is "'"`
	}
	if plain := norm.NFKC.String(text); plain != text && isASCII(plain) {
		return fmt.Sprintf("type %q", plain)
	}
	return ""
}
