package syntax

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/mtibben/confusables"
	"golang.org/x/text/unicode/norm"

	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
)

// unreserved are the words with a meaning of their own that can also be names.
const unreserved = "s p _ fun lemma witness if then else true false while assert break continue return " +
	"requires ensures invariant decreases by import"

// lookalikes warns of each name that can be taken for another of the file, or
// for a word of the language. Names in ASCII are trusted to differ from each other.
func lookalikes(file *source.File) (found []source.Diagnostic) {
	if isASCII(file.Text) {
		return nil
	}
	var foreign []token
	alike := map[string][]token{} // by skeleton
	note := func(t token) (earlier []token) {
		key := skeleton(t.text)
		if earlier = alike[key]; len(earlier) < source.MaxErrors {
			alike[key] = append(alike[key], t)
		}
		return earlier
	}
	for _, word := range slices.Concat(spellings[kwCst:], strings.Fields(unreserved)) {
		note(token{text: word})
	}
	seen := map[string]bool{}
	for t := range tokens(file) {
		if t.kind != name || seen[t.text] {
			continue
		}
		if seen[t.text] = true; isASCII(t.text) {
			note(t)
		} else {
			foreign = append(foreign, t)
		}
	}
	for _, t := range foreign {
		earlier := note(t)
		if i := slices.IndexFunc(earlier, func(other token) bool { return !areDistinct(t.text, other.text) }); i >= 0 {
			found = append(found, lookalike(t, earlier[i]))
		}
		if len(found) == source.MaxErrors {
			break
		}
	}
	return found
}

func lookalike(t, other token) source.Diagnostic {
	d := source.Diagnostic{Code: source.Lookalike, Span: t.span, Hint: "if they are meant to be one, type it again; if not, rename it",
		Message: fmt.Sprintf("the name %s looks like %s, but has %U", source.Shorten(t.text), source.Shorten(other.text), difference(t.text, other.text))}
	if other.span != (logic.Span{}) {
		d.Related = []source.Related{{Span: other.span, Message: "the other name is"}}
	}
	return d
}

// difference returns the character that best tells name from other.
func difference(name, other string) rune {
	at := strings.IndexFunc(name, func(r rune) bool { return r >= utf8.RuneSelf && !strings.ContainsRune(other, r) })
	if at < 0 {
		at = max(strings.IndexFunc(name, func(r rune) bool { return !strings.ContainsRune(other, r) }), 0)
	}
	r, _ := utf8.DecodeRuneInString(name[at:])
	return r
}

// distinctive are letters that Unicode lists as confusable with Latin ones, and
// that people nonetheless write beside those: α with a, ρ with p.
const distinctive = "αγηινρσυϱбгшь"

// skeleton is the same for names that look the same, by Unicode's UTS #39.
func skeleton(name string) string { return confusables.Skeleton(norm.NFKC.String(name)) }

// areDistinct reports whether two names with one skeleton are ordinary all the
// same: one has no Latin letter, and a distinctive one that the other lacks.
func areDistinct(a, b string) bool {
	standsOut := func(name, other string) bool {
		return !strings.ContainsFunc(name, func(r rune) bool { return unicode.Is(unicode.Latin, r) }) &&
			strings.ContainsFunc(name, func(r rune) bool { return strings.ContainsRune(distinctive, r) && !strings.ContainsRune(other, r) })
	}
	return standsOut(a, b) || standsOut(b, a)
}
