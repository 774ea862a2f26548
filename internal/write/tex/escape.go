package tex

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/loopw/loopw/internal/source"
)

const (
	// longest is the text past which the rest is "...": TeX holds a paragraph in memory.
	longest = 12_000
	// unbroken is how many characters may pass without a place to end the line.
	unbroken = 24
	// cut is such a place, in the source too. The braces keep a blank that follows.
	cut = "\\cut\n{}"
)

// escaper turns text into LaTeX. Letters stay as they are, and the preamble declares those beyond ASCII.
type escaper struct{ letters map[rune]bool }

func clipped(text string) string {
	if len(text) > longest {
		text = strings.ToValidUTF8(text[:longest], "") + "..."
	}
	return source.Printable(text)
}

// code is for the typewriter font, which has every ASCII character.
func (e *escaper) code(text string) string {
	var b strings.Builder
	e.write(&b, clipped(text), func(r rune) string {
		switch {
		case r == '\'':
			return spelt(r, `\char13`)
		case strings.ContainsRune("\\{}$&#^_%~`\"", r):
			return fmt.Sprintf(`{\char%d}`, r)
		}
		return ""
	})
	return b.String()
}

// formula is for types, terms and sequents as logic.Printer and package formula write them.
func (e *escaper) formula(text string) string {
	var b strings.Builder
	for rest, run := clipped(text), 0; rest != ""; run++ {
		if run%unbroken == unbroken-1 {
			b.WriteString(cut)
		}
		word := rest[:len(rest)-len(strings.TrimLeftFunc(rest, inName))]
		if word == "" {
			length, picture := symbol(rest)
			b.WriteString(picture)
			rest = rest[length:]
			continue
		}
		rest = rest[len(word):]
		e.word(&b, word, rest)
	}
	return b.String()
}

func inName(r rune) bool {
	return r >= utf8.RuneSelf || unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' || r == '\''
}

func (e *escaper) word(b *strings.Builder, word, rest string) {
	// A name may be Forall too, but no name is followed by a blank and another.
	next, _ := utf8.DecodeRuneInString(strings.TrimPrefix(rest, " "))
	font := `\textit{`
	switch {
	case (word == "Forall" || word == "Exists") && strings.HasPrefix(rest, " ") && inName(next):
		b.WriteString(`$\` + strings.ToLower(word) + `$\ignorespaces `)
		return
	case slices.Contains([]string{"in", "out", "if", "then", "else", "true", "false", "decreases"}, word):
		font = `\texttt{`
	case word == "nat" || word == "proc" || '0' <= word[0] && word[0] <= '9':
		font = "{"
	}
	b.WriteString(font)
	e.write(b, word, func(r rune) string {
		switch r {
		case '_':
			return `{\upshape\ttfamily\char95}`
		case '\'':
			return spelt(r, `$'$`)
		}
		return ""
	})
	b.WriteByte('}')
}

// symbol returns the length and the picture of the symbol that text starts with.
func symbol(text string) (int, string) {
	for _, s := range [...][2]string{
		{"==>", `$\rightarrow$`}, {"&&", `$\wedge$`}, {"||", `$\vee$`}, {"!=", `$\neq$`}, {"!", `$\neg$`}, {">=", `$\geq$`}, {">", `$>$`},
		{"%", `\%`}, {"^", `$\uparrow$`},
		{"|-", `$\vdash$`}, {"<=", `$\leq$`}, {"=>", `$\Rightarrow$`}, {"...", `\dots{}`}, {"<", `$<$`}, {"-", `$-$`}, {"*", `$\times$`},
		{"~", `$\neg$`}, {"$", `$\bot$`}, {"&", `$\wedge$`}, {"{", `$\{$`}, {"}", `$\}$`}, {"#", `\#`},
	} {
		if strings.HasPrefix(text, s[0]) {
			return len(s[0]), "{" + s[1] + "}"
		}
	}
	return 1, text[:1]
}

// write writes text, with what special gives for an ASCII character unless that is empty.
func (e *escaper) write(b *strings.Builder, text string, special func(rune) string) {
	run := 0
	for _, r := range text {
		if run++; r == ' ' {
			run = 0
		} else if run > unbroken {
			b.WriteString(cut)
			run = 0
		}
		if r >= utf8.RuneSelf {
			if e.letters == nil {
				e.letters = map[rune]bool{}
			}
			e.letters[r] = true
		} else if picture := special(r); picture != "" {
			b.WriteString(picture)
			continue
		}
		b.WriteRune(r)
	}
}

func spelt(r rune, picture string) string {
	var units strings.Builder
	for _, unit := range utf16.AppendRune(nil, r) {
		fmt.Fprintf(&units, "%04X", unit)
	}
	return `\spelt{` + units.String() + "}{" + picture + "}"
}

// declarations tells LaTeX how to draw each character beyond ASCII that was written.
func (e *escaper) declarations() string {
	var b strings.Builder
	for _, r := range slices.Sorted(maps.Keys(e.letters)) {
		fmt.Fprintf(&b, "\\DeclareUnicodeCharacter{%04X}{%s}\n", r, spelt(r, picture(r)))
	}
	return b.String()
}

// The letters and the accents that Computer Modern has, each before its command.
const (
	letters = `ß\ss æ\ae Æ\AE œ\oe Œ\OE ø\o Ø\O ł\textrm{\l} Ł\textrm{\L} ı\i ℓ$\ell$ µ$\mu$
		α$\alpha$ β$\beta$ γ$\gamma$ δ$\delta$ ε$\varepsilon$ ζ$\zeta$ η$\eta$ θ$\theta$ ι$\iota$ κ$\kappa$ λ$\lambda$ μ$\mu$
		ν$\nu$ ξ$\xi$ π$\pi$ ρ$\rho$ ς$\varsigma$ σ$\sigma$ τ$\tau$ υ$\upsilon$ φ$\varphi$ χ$\chi$ ψ$\psi$ ω$\omega$ ο$o$
		Γ$\Gamma$ Δ$\Delta$ Θ$\Theta$ Λ$\Lambda$ Ξ$\Xi$ Π$\Pi$ Σ$\Sigma$ Υ$\Upsilon$ Φ$\Phi$ Ψ$\Psi$ Ω$\Omega$`
	accents = "\u0300\\` \u0301\\' \u0302\\^ \u0303\\~ \u0304\\= \u0306\\u \u0308\\\" \u030a\\r \u030c\\v \u0327\\c \u0323\\d"
)

func command(table string, r rune) (string, bool) {
	for entry := range strings.FieldsSeq(table) {
		if command, found := strings.CutPrefix(entry, string(r)); found {
			return command, true
		}
	}
	return "", false
}

func picture(r rune) string {
	if letter, found := command(letters, r); found {
		return letter
	}
	if parts := []rune(norm.NFD.String(string(r))); len(parts) == 2 && parts[0] < utf8.RuneSelf && unicode.IsLetter(parts[0]) {
		if accent, found := command(accents, parts[1]); found {
			base := string(parts[0])
			if (base == "i" || base == "j") && parts[1] < '\u0320' { // an accent above takes the dot's place
				base = `\` + base
			}
			return accent + "{" + base + "}"
		}
	}
	return fmt.Sprintf(`\codepoint{%04X}`, r)
}
